// Angles, vectors and matrices in plain doubles.
#pragma once

#include <cmath>
#include <limits>
#include <numbers>

#include "nvec/options.h"
#include "nvec/records.h"

namespace nvec::reference {

inline constexpr double pi = std::numbers::pi;
inline constexpr double nan = std::numeric_limits<double>::quiet_NaN();

template <class Record>
Record all_nan() {
  Record record;
  detail::for_each_cell([](double& x) { x = nan; }, record);
  return record;
}

template <class... Records>
bool finite(const Records&... records) {
  bool result = true;
  (detail::for_each_cell([&](double x) { result = result && std::isfinite(x); }, records), ...);
  return result;
}

template <class Record>
Record finite_or_nan(const Record& record) {
  return finite(record) ? record : all_nan<Record>();
}

inline double half_turn(const Options& options) {
  return options.angles == AngleUnit::degrees ? 180 : pi;
}

struct SinCos {
  double sin, cos;
};

/// Degrees are first reduced to within 45 of a right angle, which is exact.
inline SinCos sincos(double angle, const Options& options) {
  if (options.angles == AngleUnit::radians) return {std::sin(angle), std::cos(angle)};
  if (!(std::fabs(angle) < 1e9)) angle = std::fmod(angle, 360);
  if (std::isnan(angle)) return {nan, nan};
  const auto quarters = static_cast<long>(angle * (1.0 / 90) + std::copysign(0.5, angle));
  const double rest = (angle - 90 * static_cast<double>(quarters)) * (pi / 180);
  const double s = std::sin(rest);
  const double c = std::cos(rest);
  const double cycle[] = {s, c, 0 - s, -c, s};
  return {cycle[quarters & 3], cycle[(quarters & 3) + 1]};
}

inline SinCos sincos_latitude(double lat, const Options& options) {
  return sincos(std::fabs(lat) <= half_turn(options) / 2 ? lat : nan, options);
}

inline double from_radians(double angle, const Options& options) {
  return options.angles == AngleUnit::degrees ? angle * (180 / pi) : angle;
}

/// Zeros count as positive. Degrees are taken from the nearer end of the x axis, so that radians
/// near pi do not add their own rounding.
inline double atan2(double y, double x, const Options& options) {
  if (x < 0 && options.angles == AngleUnit::degrees) {
    return (y < 0 ? -180 : 180) - from_radians(std::atan2(y, -x), options);
  }
  return from_radians(std::atan2(y + 0.0, x + 0.0), options);
}

inline double azimuth_of(double east, double north, const Options& options) {
  if (east == 0 && north == 0) return nan;
  const double angle = atan2(east, north, options);
  const double turn = 2 * half_turn(options);
  return angle < 0 ? std::fmod(angle + turn, turn) : angle;
}

inline Vector3 operator+(const Vector3& a, const Vector3& b) {
  return {a.x + b.x, a.y + b.y, a.z + b.z};
}
inline Vector3 operator-(const Vector3& a, const Vector3& b) {
  return {a.x - b.x, a.y - b.y, a.z - b.z};
}
inline Vector3 operator*(double k, const Vector3& a) { return {k * a.x, k * a.y, k * a.z}; }
inline Vector3 operator/(const Vector3& a, double k) { return {a.x / k, a.y / k, a.z / k}; }
inline double dot(const Vector3& a, const Vector3& b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
inline double length(const Vector3& a) { return std::sqrt(dot(a, a)); }
inline Vector3 unit(const Vector3& a) { return a / length(a); }
inline Vector3 cross(const Vector3& a, const Vector3& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

inline Vector3 normal_of(const NVector& n) { return {n.x, n.y, n.z}; }

/// NaN throughout if the direction is not finite, and in the height alone if that is not.
inline NVector at_height(const Vector3& n, double height) {
  return finite(n) ? NVector{n.x, n.y, n.z, finite_or_nan(height)} : all_nan<NVector>();
}

inline Rotation from_columns(const Vector3& x, const Vector3& y, const Vector3& z) {
  return {x.x, y.x, z.x, x.y, y.y, z.y, x.z, y.z, z.z};
}
inline Rotation transposed(const Rotation& m) {
  return {m.xx, m.yx, m.zx, m.xy, m.yy, m.zy, m.xz, m.yz, m.zz};
}
inline Vector3 operator*(const Rotation& m, const Vector3& v) {
  return {dot({m.xx, m.xy, m.xz}, v), dot({m.yx, m.yy, m.yz}, v), dot({m.zx, m.zy, m.zz}, v)};
}

/// R_EN: its columns are north, east and down.
inline Rotation local_axes(const SinCos& lat, const SinCos& lon) {
  return from_columns({-lat.sin * lon.cos, -lat.sin * lon.sin, lat.cos}, {-lon.sin, lon.cos, 0},
                      {-lat.cos * lon.cos, -lat.cos * lon.sin, -lat.sin});
}

struct Angles {
  SinCos lat, lon;
};

inline Angles angles_of(const LatLon& position, const Options& options) {
  return {sincos_latitude(position.lat, options), sincos(position.lon, options)};
}

inline Angles angles_of(const NVector& n_E, const Options& /*options*/) {
  const double across = std::sqrt(n_E.x * n_E.x + n_E.y * n_E.y);
  if (across < 1e-145) return {{n_E.z, 0}, {0, 1}};
  return {{n_E.z, across}, {n_E.y / across, n_E.x / across}};
}

template <Position P>
Rotation local_axes(const P& position, const Options& options) {
  const Angles angles = angles_of(position, options);
  return local_axes(angles.lat, angles.lon);
}

inline Rotation body_axes(const Attitude& attitude, const Options& options) {
  const auto [sz, cz] = sincos(attitude.yaw, options);
  const auto [sy, cy] = sincos(attitude.pitch, options);
  const auto [sx, cx] = sincos(attitude.roll, options);
  return from_columns({cz * cy, sz * cy, -sy},
                      {cz * sy * sx - sz * cx, sz * sy * sx + cz * cx, cy * sx},
                      {cz * sy * cx + sz * sx, sz * sy * cx - cz * sx, cy * cx});
}

}  // namespace nvec::reference
