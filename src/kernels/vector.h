// The library's records with Real cells, and linear algebra on them.
#pragma once

#include "nvec/records.h"
#include "simd/trig.h"

namespace nvec::NVEC_ISA {

using LatLon = BasicLatLon<Real>;
using NVector = BasicNVector<Real>;
using Vector = BasicVector3<Real>;
using Attitude = BasicAttitude<Real>;
using Matrix = BasicRotation<Real>;

inline Vector normal_of(const NVector& n) { return {n.x, n.y, n.z}; }
inline NVector at_height(const Vector& n, Real height) { return {n.x, n.y, n.z, height}; }

inline Vector operator+(const Vector& a, const Vector& b) {
  return {a.x + b.x, a.y + b.y, a.z + b.z};
}
inline Vector operator-(const Vector& a, const Vector& b) {
  return {a.x - b.x, a.y - b.y, a.z - b.z};
}
inline Vector operator*(Real k, const Vector& a) { return {k * a.x, k * a.y, k * a.z}; }

/// k a + b.
inline Vector fma(Real k, const Vector& a, const Vector& b) {
  return {fma(k, a.x, b.x), fma(k, a.y, b.y), fma(k, a.z, b.z)};
}
inline Vector select(Mask m, const Vector& a, const Vector& b) {
  return {select(m, a.x, b.x), select(m, a.y, b.y), select(m, a.z, b.z)};
}
inline Real dot(const Vector& a, const Vector& b) {
  return fma(a.x, b.x, fma(a.y, b.y, a.z * b.z));
}
inline Real length(const Vector& a) { return sqrt(dot(a, a)); }

inline Vector cross(const Vector& a, const Vector& b) {
  return {difference_of_products(a.y, b.z, a.z, b.y), difference_of_products(a.z, b.x, a.x, b.z),
          difference_of_products(a.x, b.y, a.y, b.x)};
}

/// Of unit length, or NaN if the squared length is not above `least_square`.
inline Vector normalized(const Vector& a, double least_square = tiny_square) {
  const Real square = dot(a, a);
  return select(square > least_square, rsqrt(square), nan) * a;
}

inline Matrix transpose(const Matrix& m) {
  return {m.xx, m.yx, m.zx, m.xy, m.yy, m.zy, m.xz, m.yz, m.zz};
}
inline Matrix from_columns(const Vector& x, const Vector& y, const Vector& z) {
  return {x.x, y.x, z.x, x.y, y.y, z.y, x.z, y.z, z.z};
}
inline Vector operator*(const Matrix& m, const Vector& v) {
  return {dot({m.xx, m.xy, m.xz}, v), dot({m.yx, m.yy, m.yz}, v), dot({m.zx, m.zy, m.zz}, v)};
}

/// The rotation about z, then the new y, then the new x.
inline Matrix zyx_matrix(const SinCos& z, const SinCos& y, const SinCos& x) {
  const Real a = z.cos * y.sin;
  const Real b = z.sin * y.sin;
  return {z.cos * y.cos,
          difference_of_products(a, x.sin, z.sin, x.cos),
          sum_of_products(a, x.cos, z.sin, x.sin),
          z.sin * y.cos,
          sum_of_products(b, x.sin, z.cos, x.cos),
          difference_of_products(b, x.cos, z.cos, x.sin),
          -y.sin,
          y.cos * x.sin,
          y.cos * x.cos};
}

inline Matrix zyx_matrix(const Attitude& a, const Unit& unit) {
  return zyx_matrix(sincos(a.yaw, unit), sincos(a.pitch, unit), sincos(a.roll, unit));
}

}  // namespace nvec::NVEC_ISA
