// Conversions between the forms of a position, inline for the functions that build on them.
#pragma once

#include <algorithm>

#include "reference/scalar.h"

namespace nvec::reference {

inline Vector3 normal_of(const NVector& n_E, const Options& /*options*/) { return normal_of(n_E); }

inline Vector3 normal_of(const LatLon& position, const Options& options) {
  const auto [lat, lon] = angles_of(position, options);
  return {lat.cos * lon.cos, lat.cos * lon.sin, lat.sin};
}

/// `n_E` is finite and of ordinary length, or NaN throughout.
template <Position P>
P in_form(const NVector& n_E, const Options& options) {
  if constexpr (std::is_same_v<P, NVector>) {
    return n_E;
  } else {
    const double across = std::sqrt(n_E.x * n_E.x + n_E.y * n_E.y);
    return {atan2(n_E.z, across, options), across < 1e-145 ? 0 : atan2(n_E.y, n_E.x, options),
            n_E.height};
  }
}

inline Vector3 ecef_of(const Vector3& n_E, double height, const Ellipsoid& ellipsoid) {
  const double e2 = ellipsoid.e2();
  const double normal = ellipsoid.a() / std::sqrt(1 - e2 * n_E.z * n_E.z);
  return {(normal + height) * n_E.x, (normal + height) * n_E.y,
          (normal + (height - e2 * normal)) * n_E.z};
}

/// For any point and ellipsoid, by bisection of the reduced latitude.
NVector foot_by_bisection(const Vector3& p_E, const Ellipsoid& ellipsoid);

/// Gade (2010), equation 23. It has no real solution near the centre, and loses digits on very
/// flat or prolate bodies.
inline NVector foot_of(const Vector3& p_E, const Ellipsoid& ellipsoid) {
  const double e2 = ellipsoid.e2();
  const double a2 = ellipsoid.a() * ellipsoid.a();
  const double across2 = p_E.x * p_E.x + p_E.y * p_E.y;
  const double p = across2 / a2;
  const double q = (1 - e2) * p_E.z * p_E.z / a2;
  const double r = (p + q - e2 * e2) / 6;
  if (!(r > 1e-3 && r < 1e60 && e2 >= 0 && e2 < 0.05)) return foot_by_bisection(p_E, ellipsoid);
  const double s = e2 * e2 * p * q / (4 * r * r * r);
  const double t = std::cbrt(1 + s + std::sqrt(s * (2 + s)));
  const double u = r * (1 + t + 1 / t);
  const double v = std::sqrt(u * u + e2 * e2 * q);
  const double w = e2 * (u + v - q) / (2 * v);
  const double k = std::sqrt(u + v + w * w) - w;
  const double shrink = k / (k + e2);
  const Vector3 normal{shrink * p_E.x, shrink * p_E.y, p_E.z};
  const double size = length(normal);
  const Vector3 n_E = normal / size;
  return {n_E.x, n_E.y, n_E.z, (k - 1 + e2) / k * size};
}

}  // namespace nvec::reference
