// From north-east-down to the other local frames, and back.
#pragma once

#include "kernels/context.h"
#include "kernels/vector.h"

namespace nvec::NVEC_ISA {

struct Body {
  using Source = Attitude;
  Matrix R_NB;

  Body() = default;
  Body(const Context& context, const Attitude& attitude)
      : R_NB(zyx_matrix(attitude, context.unit)) {}
};

// Between north-east-down and east-north-up, either way.
inline Vector swap_axes(const Vector& p) { return {p.y, p.x, 0 - p.z}; }

inline Vector from_ned(const Context& context, const Vector& p_N) {
  if (context.frame == Frame::ned) return p_N;
  if (context.frame == Frame::enu) return swap_axes(p_N);
  const Real level = sum_of_products(p_N.x, p_N.x, p_N.y, p_N.y);
  const Real range = sqrt(fma(p_N.z, p_N.z, level));
  return {azimuth_of(p_N.y, p_N.x, context.unit),
          select(range == 0, nan, atan2_right(-p_N.z, sqrt(level), context.unit)), range};
}

inline Vector to_ned(const Context& context, const Vector& p) {
  if (context.frame == Frame::ned) return p;
  if (context.frame == Frame::enu) return swap_axes(p);
  const SinCos azimuth = sincos(p.x, context.unit);
  const SinCos elevation = sincos(p.y, context.unit);
  const Real level = p.z * elevation.cos;
  return {level * azimuth.cos, level * azimuth.sin, -(p.z * elevation.sin)};
}

}  // namespace nvec::NVEC_ISA
