// Algebraic functions of Real.
#pragma once

#include <limits>

#include "simd/polynomials.h"
#include "simd/real.h"

namespace nvec::NVEC_ISA {

inline constexpr double nan = std::numeric_limits<double>::quiet_NaN();
inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// A sum of squares below this may have lost bits to underflow.
inline constexpr double tiny_square = 1e-290;

inline Mask is_finite(Real x) { return abs(x) < infinity; }

/// a b + c d.
inline Real sum_of_products(Real a, Real b, Real c, Real d) { return fma(a, b, c * d); }
/// a b - c d.
inline Real difference_of_products(Real a, Real b, Real c, Real d) { return fma(a, b, -(c * d)); }
/// For arguments whose squares neither overflow nor underflow.
inline Real hypot(Real a, Real b) { return sqrt(sum_of_products(a, a, b, b)); }

/// A rounded sum, and what the rounding lost.
struct ExactSum {
  Real sum, error;
};

inline ExactSum exact_sum(Real a, Real b) {
  const Real sum = a + b;
  const Real b_part = sum - a;
  return {sum, (a - (sum - b_part)) + (b - b_part)};
}

/// The polynomial with the rising coefficients c[First], c[First + Step], ...
template <std::size_t First = 0, std::size_t Step = 1, std::size_t N>
Real polynomial(Real x, const double (&c)[N]) {
  if constexpr (First + Step >= N) {
    return c[First];
  } else {
    return fma(polynomial<First + Step, Step>(x, c), x, c[First]);
  }
}

/// The same as its even and odd halves side by side: one instruction more, half the latency.
template <std::size_t N>
Real shallow_polynomial(Real x, const double (&c)[N]) {
  const Real square = x * x;
  return fma(polynomial<1, 2>(square, c), x, polynomial<0, 2>(square, c));
}

/// 1 / sqrt(x) to a relative 1e-6, for x of at least tiny_square.
///
/// The estimate instructions differ between instruction sets, and the exact square root and
/// division together take five times as long as this on Intel's AVX-512 units. Halving the exponent
/// by integer arithmetic is the same everywhere, and lands within 3.5 %.
inline Real rough_rsqrt(Real x) {
  const Real y = x.map_bits([](native::Bits bits) { return 0x5fe6eb50c7b537a9ULL - (bits >> 1); });
  return y * polynomial(x * y * y, polynomials::rsqrt_near_one);
}

/// 1 / sqrt(x) to 1.5 units in the last place, for x of at least tiny_square.
inline Real rsqrt(Real x) {
  if constexpr (!has_fma) return 1 / sqrt(x);
  const Real y = rough_rsqrt(x);
  const Real residual = fma(-(x * y), y, 1);
  return fma(y * residual, fma(residual, 0.375, 0.5), y);
}

/// The same, sooner, given an estimate `y` within a relative 2e-4.
inline Real refined_rsqrt(Real x, Real y) {
  if constexpr (!has_fma) return rsqrt(x);
  const Real residual = fma(-(x * y), y, 1);
  const Real series =
      fma(residual * residual, fma(residual, 35.0 / 128, 5.0 / 16), fma(residual, 0.375, 0.5));
  return fma(y * residual, series, y);
}

}  // namespace nvec::NVEC_ISA
