// What a kernel knows besides its row: the same for every row of a call.
#pragma once

#include "kernels/job.h"
#include "simd/trig.h"

namespace nvec::NVEC_ISA {

/// Oblate, and no flatter than Mars: short polynomials and iterations suffice.
inline bool is_mild(double e2) { return e2 >= 0 && e2 <= 0.012; }

struct Context {
  explicit Context(const Job& job)
      : unit(job.options->angles == AngleUnit::degrees ? degrees : radians),
        frame(job.frame),
        wanted(job.wanted),
        a(job.options->ellipsoid.a()),
        b(job.options->ellipsoid.b()),
        f(job.options->ellipsoid.f()),
        e2(job.options->ellipsoid.e2()),
        second_e2(e2 / ((1 - f) * (1 - f))),
        radius(job.options->ellipsoid.mean_radius()),
        mild(is_mild(e2)) {
    double scale = a;
    for (std::size_t k = 0; k < 6; ++k) excess[k] = polynomials::rsqrt_excess[k] * (scale *= e2);
  }

  /// Whether any of `count` outputs, starting at output `first`, was asked for.
  [[nodiscard]] bool wants(unsigned first, unsigned count = 1) const {
    return (wanted >> first & ((1U << count) - 1)) != 0;
  }

  const Unit& unit;
  Frame frame;
  std::uint32_t wanted;
  double a, b, f, e2;
  double second_e2;  ///< e^2 / (1 - e^2)
  double radius;     ///< of the sphere
  bool mild;
  double excess[6];  ///< if mild, N - a = t P(t) with t = sin^2 latitude
};

/// For a kernel that runs on mild ellipsoids alone. A branch in the middle of a short kernel spills
/// its registers, and can take a quarter of its time.
struct MildContext : Context {
  using Context::Context;
  static constexpr bool mild = true;
};

template <JobFunction IfMild, JobFunction Otherwise>
[[gnu::flatten]] void by_flattening(const Job& job) {
  (is_mild(job.options->ellipsoid.e2()) ? IfMild : Otherwise)(job);
}

}  // namespace nvec::NVEC_ISA
