#include "reference/position.h"

#include "nvec/reference.h"
#include "reference/rows.h"

namespace nvec::reference {
namespace {

// The same direction, at a length whose square is safe. The zero vector becomes NaN.
NVector tamed(const NVector& n) {
  const Vector3 v = normal_of(n);
  const double square = dot(v, v);
  if (square > 1e-40 && square < 1e40) return {n.x, n.y, n.z, finite_or_nan(n.height)};
  return at_height(v / std::max({std::fabs(v.x), std::fabs(v.y), std::fabs(v.z)}), n.height);
}

}  // namespace

NVector foot_by_bisection(const Vector3& p_E, const Ellipsoid& ellipsoid) {
  if (!finite(p_E)) return all_nan<NVector>();
  using Wide = long double;
  const Wide a = ellipsoid.a();
  const Wide b = a * (1 - Wide{ellipsoid.f()});
  const Wide across = std::hypot(Wide{p_E.x}, Wide{p_E.y});
  const Wide along = std::fabs(p_E.z);
  const double north = p_E.z < 0 ? -1 : 1;
  if (across == 0) return {0, 0, north, static_cast<double>(along - b)};
  Wide low = 0;
  Wide high = std::numbers::pi_v<Wide> / 2;
  for (int step = 0; step < 64; ++step) {
    const Wide beta = (low + high) / 2;
    const Wide s = std::sin(beta);
    const Wide c = std::cos(beta);
    // The slope of the squared distance to the ellipse.
    (a * across * s - b * along * c - (a * a - b * b) * s * c <= 0 ? low : high) = beta;
  }
  const Wide lat = std::atan2(a * std::sin(low), b * std::cos(low));
  const Wide height =
      (across - a * std::cos(low)) * std::cos(lat) + (along - b * std::sin(low)) * std::sin(lat);
  return {static_cast<double>(std::cos(lat) * p_E.x / across),
          static_cast<double>(std::cos(lat) * p_E.y / across),
          static_cast<double>(north * std::sin(lat)), finite_or_nan(static_cast<double>(height))};
}

NVector from_lat_lon(const LatLon& position, const Options& options) {
  return at_height(normal_of(position, options), position.height);
}

LatLon to_lat_lon(const NVector& n_E, const Options& options) {
  return in_form<LatLon>(tamed(n_E), options);
}

NVector normalize(const NVector& vector, const Options& /*options*/) {
  return at_height(unit(normal_of(tamed(vector))), vector.height);
}

template <Position P>
Vector3 to_ecef(const P& position, const Options& options) {
  return finite_or_nan(ecef_of(normal_of(position, options), position.height, options.ellipsoid));
}

template <Position P>
P from_ecef(const Vector3& p_EB_E, const Options& options) {
  return in_form<P>(foot_of(p_EB_E, options.ellipsoid), options);
}

template Vector3 to_ecef(const NVector&, const Options&);
template Vector3 to_ecef(const LatLon&, const Options&);
template NVector from_ecef(const Vector3&, const Options&);
template LatLon from_ecef(const Vector3&, const Options&);

NVEC_DEFINE(from_lat_lon, rows<from_lat_lon>);
NVEC_DEFINE(to_lat_lon, rows<to_lat_lon>);
NVEC_DEFINE(normalize, rows<normalize>);
NVEC_DEFINE(to_ecef, rows<to_ecef<NVector>>);
NVEC_DEFINE(to_ecef_lat_lon, rows<to_ecef<LatLon>>);
NVEC_DEFINE(from_ecef, rows<from_ecef<NVector>>);
NVEC_DEFINE(from_ecef_lat_lon, rows<from_ecef<LatLon>>);

}  // namespace nvec::reference
