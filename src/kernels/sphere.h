// Angles between unit vectors, accurate from a nanometre apart to antipodal.
#pragma once

#include "kernels/vector.h"

namespace nvec::NVEC_ISA {

/// B minus A, or minus A's antipode if that is nearer. Across A it has the components of B, and it
/// is small and exact where B's own would cancel.
inline Vector offset_from(const Vector& a, const Vector& b) {
  return fma(flip_sign(-1, dot(a, b)), a, b);
}

/// a x b, to full relative precision.
inline Vector precise_cross(const Vector& a, const Vector& b) {
  return cross(a, offset_from(a, b));
}

/// In radians.
inline Real angle_between(const Vector& a, const Vector& b) {
  return atan2_upper(length(precise_cross(a, b)), dot(a, b), radians);
}

/// The point at an angle from `start`, in the direction of the unit vector `heading`.
inline Vector advanced(const Vector& start, const Vector& heading, const SinCos& angle) {
  return fma(angle.cos, start, angle.sin * heading);
}

}  // namespace nvec::NVEC_ISA
