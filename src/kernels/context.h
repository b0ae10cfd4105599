// What a kernel knows besides its row: the same for every row of a call.
#pragma once

#include "kernels/job.h"
#include "simd/trig.h"

namespace nvec::NVEC_ISA {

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
        mild(e2 >= 0 && e2 <= 0.012) {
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
  bool mild;         ///< oblate, and no flatter than Mars: short polynomials and iterations suffice
  double excess[6];  ///< if mild, N - a = t P(t) with t = sin^2 latitude
};

}  // namespace nvec::NVEC_ISA
