// A position with its north-east-down frame: the A of a local delta.
#pragma once

#include "kernels/horizon.h"
#include "kernels/position.h"

namespace nvec::NVEC_ISA {

/// Another position's n-vector minus a site's own, in the site's frame. Taking the difference
/// first gives exact zeros for a point straight above or below.
struct Tilt {
  Real north, east, down;
  Real sin_lat;  ///< of the other position
};

/// The tilt to B from A, given the longitude of B minus that of A.
inline Tilt tilt_between(const SinCos& lat_a, const SinCos& lat_b, const SinCos& lon) {
  const Vector change{fma(lat_b.cos, lon.cos, -lat_a.cos), lat_b.cos * lon.sin,
                      lat_b.sin - lat_a.sin};
  return {difference_of_products(lat_a.cos, change.z, lat_a.sin, change.x), change.y,
          0.5 * dot(change, change), lat_b.sin};
}

/// What a delta needs to know of one end besides its direction.
struct Elevation {
  Real excess;  ///< see normal_excess
  Real height;
};

/// From ECEF = (N + h) n - e^2 N n_z z, with both ends decomposed in the frame at A.
inline Vector ned_between(const Context& context, const SinCos& lat_a, const Elevation& a,
                          const Tilt& tilt, const Elevation& b) {
  const Real radius_b = (b.excess + b.height) + context.a;
  const Real axial =
      context.e2 * ((context.a + b.excess) * tilt.sin_lat - (context.a + a.excess) * lat_a.sin);
  const Real rise = (b.excess - a.excess) + (b.height - a.height);
  return {difference_of_products(radius_b, tilt.north, axial, lat_a.cos), radius_b * tilt.east,
          fma(radius_b, tilt.down, fma(axial, lat_a.sin, -rise))};
}

template <class Form>
struct Site;

template <>
struct Site<NVector> : Horizon {
  using Source = NVector;
  Vector n_E;
  Elevation elevation;

  Site() = default;
  Site(const auto& context, const NVector& a)
      : Horizon(normal_of(a)),
        n_E(normal_of(a)),
        elevation{normal_excess(context, a.z), a.height} {}

  [[nodiscard]] Tilt tilt_to(const Context& /*context*/, const NVector& b) const {
    const Vector change = normal_of(b) - n_E;
    return {north_of(change), east_of(change), 0.5 * dot(change, change), b.z};
  }

  /// The point at a delta from here, from the Earth's centre.
  [[nodiscard]] Vector point_at(const Context& context, const Vector& p_AB_N) const {
    return ecef_plus(radii(context, elevation.excess, elevation.height - p_AB_N.z), n_E,
                     vector(p_AB_N.x, p_AB_N.y));
  }

  /// The position of a point_at, given its foot.
  static NVector position_of(const Context& /*context*/, const NVector& foot) { return foot; }
};

/// Works in frame E turned about the axis to the site's own meridian. That saves a sine and a
/// cosine, and a step due north keeps its longitude exactly.
template <>
struct Site<LatLon> {
  using Source = LatLon;
  SinCos lat;
  Real lon;
  Elevation elevation;

  Site() = default;
  Site(const auto& context, const LatLon& a)
      : lat(sincos_latitude(a.lat, context.unit)),
        lon(a.lon),
        elevation{normal_excess(context, lat.sin), a.height} {}

  [[nodiscard]] Tilt tilt_to(const Context& context, const LatLon& b) const {
    return tilt_between(lat, sincos_latitude(b.lat, context.unit),
                        sincos_difference(b.lon, lon, context.unit));
  }

  [[nodiscard]] Vector point_at(const Context& context, const Vector& p_AB_N) const {
    const Radii r = radii(context, elevation.excess, elevation.height - p_AB_N.z);
    return {difference_of_products(r.to_axis, lat.cos, p_AB_N.x, lat.sin), p_AB_N.y,
            sum_of_products(r.to_equator, lat.sin, p_AB_N.x, lat.cos)};
  }

  [[nodiscard]] LatLon position_of(const Context& context, const NVector& foot) const {
    const LatLon turned = lat_lon_of(context, foot);
    return {turned.lat, wrapped_sum(lon, turned.lon, context.unit), turned.height};
  }
};

}  // namespace nvec::NVEC_ISA
