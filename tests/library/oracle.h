// The expected values of the accuracy tests: defining formulas in long double, whose 64 or more
// bits leave errors of a few picometres.
#pragma once

#include <array>
#include <cmath>
#include <limits>
#include <numbers>

#include "nvec/options.h"
#include "nvec/records.h"

namespace nvec::oracle {

using Wide = long double;
static_assert(std::numeric_limits<Wide>::digits >= 64);
inline constexpr Wide pi = std::numbers::pi_v<Wide>;

struct Vec {
  Wide x, y, z;

  Vec(Wide first, Wide second, Wide third) : x(first), y(second), z(third) {}
  Vec(const Vector3& v) : Vec(v.x, v.y, v.z) {}

  friend Vec operator+(const Vec& a, const Vec& b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
  friend Vec operator-(const Vec& a, const Vec& b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
  friend Vec operator*(Wide k, const Vec& a) { return {k * a.x, k * a.y, k * a.z}; }
  friend Wide dot(const Vec& a, const Vec& b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
  friend Vec cross(const Vec& a, const Vec& b) {
    return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
  }
  friend Wide length(const Vec& a) { return std::sqrt(dot(a, a)); }
  friend Vec unit(const Vec& a) { return (1 / length(a)) * a; }
};

/// A rotation, as the images of the three axes.
struct Axes {
  Vec x, y, z;

  Vec operator*(const Vec& v) const { return v.x * x + v.y * y + v.z * z; }
  Axes operator*(const Axes& m) const { return {*this * m.x, *this * m.y, *this * m.z}; }
  [[nodiscard]] Vec components_of(const Vec& v) const { return {dot(x, v), dot(y, v), dot(z, v)}; }
};

Wide in_radians(double angle, const Options& options);
Axes about_x(Wide radians);
Axes about_y(Wide radians);
Axes about_z(Wide radians);
Axes axes_of(const Rotation& m);
Axes body_axes(const Attitude& attitude, const Options& options);

Vec normal(const LatLon& position, const Options& options = {});
Vec normal(const NVector& n_E, const Options& options = {});
Axes north_east_down(const LatLon& position, const Options& options = {});
Axes north_east_down(const NVector& n_E, const Options& options = {});

Vec ecef(const Vec& n_E, Wide height, const Ellipsoid& ellipsoid);
template <Position P>
Vec ecef(const P& position, const Options& options = {}) {
  return ecef(normal(position, options), position.height, options.ellipsoid);
}

/// In radians.
inline Wide angle_between(const Vec& a, const Vec& b) {
  return std::atan2(length(cross(a, b - (dot(a, b) < 0 ? -1 : 1) * a)), dot(a, b));
}

/// The horizontal unit vector at an azimuth.
inline Vec heading(const Axes& R_EN, Wide azimuth) {
  return R_EN * Vec{std::cos(azimuth), std::sin(azimuth), 0};
}

struct GeodesicEnd {
  Vec n_E;
  Vec heading;
};

/// Follows a geodesic from the origin of the frame `R_EN`, by numerical integration.
GeodesicEnd follow_geodesic(const Axes& R_EN, Wide azimuth, Wide distance,
                            const Ellipsoid& ellipsoid);

}  // namespace nvec::oracle
