// The places where the SIMD layer does not trust xsimd.
#include "simd_probe.h"
#include "support.h"

namespace nvec::test {
namespace {

class Simd : public OnEveryBackend {
 protected:
  void SetUp() override {
    if (GetParam() == Backend::reference) GTEST_SKIP() << "the reference has no SIMD layer";
  }

  static Probed probe(double a, double b = 0, double c = 0) {
#ifdef __aarch64__
    return neon::probe(a, b, c);
#else
    const Backend backend = GetParam();
    return (backend == Backend::avx512 ? avx512::probe
            : backend == Backend::avx2 ? avx2::probe
                                       : sse2::probe)(a, b, c);
#endif
  }
};
NVEC_INSTANTIATE(Simd);

TEST_P(Simd, MultiplyAddRoundsOnce) {
  EXPECT_EQ(probe(1 + 0x1p-30, 1 - 0x1p-30, -1).fma, GetParam() == Backend::sse2 ? 0 : -0x1p-60);
}

TEST_P(Simd, NegationFlipsTheSignOfZero) { EXPECT_TRUE(std::signbit(probe(0).negated)); }

TEST_P(Simd, MinAndMaxGiveTheSecondWhenUnorderedOrEqual) {
  EXPECT_EQ(probe(nan, 2).min, 2);
  EXPECT_EQ(probe(nan, 2).max, 2);
  EXPECT_TRUE(std::isnan(probe(2, nan).min) && std::isnan(probe(2, nan).max));
  EXPECT_TRUE(std::signbit(probe(0.0, -0.0).max) && !std::signbit(probe(-0.0, 0.0).min));
}

TEST_P(Simd, MasksAndNaN) {
  EXPECT_FALSE(probe(nan, nan).equal);
  for (const double x : {nan, infinity, -infinity})
    EXPECT_FALSE(probe(x).finite || probe(x).all_finite);
  EXPECT_TRUE(probe(1).finite && probe(1).all_finite);
  EXPECT_EQ(probe(2, 1, 7).selected, 2);
  EXPECT_EQ(probe(nan, 1, 7).selected, 7);
  const unsigned last = probe(0).lanes - 1;
  EXPECT_EQ(probe(last).lanes_below, (1U << last) - 1);
}

TEST_P(Simd, ArctangentOfZerosAndNaN) {
  EXPECT_EQ(probe(0, 0).atan2, 0);
  EXPECT_EQ(probe(-0.0, -0.0).atan2, 0);
  EXPECT_EQ(probe(-0.0, -1).atan2, 180);
  EXPECT_EQ(probe(-3, -3).atan2, -135);
  EXPECT_TRUE(std::isnan(probe(nan, 1).atan2) && std::isnan(probe(1, nan).atan2));
}

TEST_P(Simd, InverseSquareRoot) {
  Worst worst("rsqrt", 1.5 * 0x1p-52);
  Random random(1);
  for (std::size_t i = samples(50'000); i > 0; --i) {
    const double x = random.log_uniform(1e-290, 1e300);
    worst.see(probe(x).rsqrt * std::sqrt(Wide{x}) - 1, x);
  }
}

}  // namespace
}  // namespace nvec::test
