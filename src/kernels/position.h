// Conversions between the forms of a position, as pieces for kernels.
#pragma once

#include "kernels/horizon.h"
#include "kernels/loop.h"
#include "kernels/quadrant_root.h"
#include "kernels/vector.h"

namespace nvec::NVEC_ISA {

inline NVector n_vector_of(const Context& /*context*/, const NVector& n_E) { return n_E; }

inline NVector n_vector_of(const Context& context, const LatLon& position) {
  const SinCos lat = sincos_latitude(position.lat, context.unit);
  const SinCos lon = sincos(position.lon, context.unit);
  // Adding 0 turns -0 into +0.
  return {fma(lat.cos, lon.cos, 0), fma(lat.cos, lon.sin, 0), lat.sin, position.height};
}

/// `n_E` may have any length whose square neither overflows nor underflows.
inline LatLon lat_lon_of(const Context& context, const NVector& n_E) {
  const Real square = sum_of_products(n_E.x, n_E.x, n_E.y, n_E.y);
  return {atan2_right(n_E.z, sqrt(square), context.unit),
          select(square < tiny_square, 0, atan2(n_E.y, n_E.x, context.unit)), n_E.height};
}

template <class Form>
Form in_form(const Context& context, const NVector& n_E) {
  if constexpr (std::is_same_v<Form, LatLon>) {
    return lat_lon_of(context, n_E);
  } else {
    return n_E;
  }
}

/// N - a, where N is the length of the normal from the surface to the axis. Keeping the small part
/// apart saves a rounding at the size of the Earth.
inline Real normal_excess(const Context& context, Real sin_lat) {
  const Real t = sin_lat * sin_lat;
  if (context.mild) [[likely]]
    return t * polynomial(t, context.excess);
  const double ratio = context.b / context.a;
  const Real root = sqrt(fma(t, ratio * ratio, max((1 - sin_lat) * (1 + sin_lat), 0)));
  return context.a * context.e2 * t / fma(root, root, root);
}

/// The lengths of the normal from a point to the axis and to the equatorial plane.
struct Radii {
  Real to_axis, to_equator;
};

inline Radii radii(const Context& context, Real excess, Real height) {
  const Real above_a = excess + height;
  return {above_a + context.a, fma(excess + context.a, -context.e2, above_a) + context.a};
}

inline Vector ecef_of(const Context& context, const NVector& n_E) {
  const Radii r = radii(context, normal_excess(context, n_E.z), n_E.height);
  return {r.to_axis * n_E.x, r.to_axis * n_E.y, r.to_equator * n_E.z};
}

/// The point's distance along `n_E` from the place on the surface that has this normal.
inline NVector with_height(const Context& context, const Vector& p_E, const Vector& n_E) {
  const Radii r = radii(context, normal_excess(context, n_E.z), 0);
  const Vector above{fma(-r.to_axis, n_E.x, p_E.x), fma(-r.to_axis, n_E.y, p_E.y),
                     fma(-r.to_equator, n_E.z, p_E.z)};
  return at_height(n_E, dot(above, n_E));
}

/// From ECEF by two steps of Bowring's iteration, which are exact to rounding outside 0.55 a on a
/// mild ellipsoid.
///
/// The normal is (u x, u y, v z) and the foot's reduced latitude is that of (u x, u y, (1 - f) v
/// z). Working on u and v needs no trigonometry and no division, and the axis is no special case.
inline Partial<NVector> foot_by_iteration(const Context& context, const Vector& p_E) {
  const Real across = sum_of_products(p_E.x, p_E.x, p_E.y, p_E.y);
  const Real z_scaled = (1 - context.f) * p_E.z;
  const Real along = z_scaled * z_scaled;
  const Real u_factor = -context.e2 * context.a * across;
  const Real v_factor = context.e2 * context.a * along;
  Real u = 1 - context.f;
  Real v = 1 / (1 - context.f);
  const auto step = [&](auto inverse_root) {
    const Real scale = inverse_root(sum_of_products(u * u, across, v * v, along));
    const Real c = u * scale;
    const Real s = v * scale;
    u = fma(c * c, c * u_factor, 1);
    v = fma(s * s, s * v_factor, 1);
  };
  step([](Real x) { return rough_rsqrt(x); });
  step([](Real x) { return rsqrt(x); });
  const Vector normal{u * p_E.x, u * p_E.y, v * p_E.z};
  const Vector n_E = rsqrt(dot(normal, normal)) * normal;

  const Real square = across + along;
  const double least = context.mild ? 0.3 * context.a * context.a : infinity;
  return {with_height(context, p_E, n_E), (square > least) & (square < 1e120)};
}

/// From ECEF for any point and any ellipsoid.
inline Partial<NVector> foot_by_bisection(const Context& context, const Vector& p_E) {
  const Real scale = 1 / max(max(abs(p_E.x), abs(p_E.y)), max(abs(p_E.z), context.a));
  const Vector p = scale * p_E;
  const Horizon meridian(p);
  const double ratio = context.b / context.a;
  const SinCos reduced =
      quadrant_root(meridian.lat.cos, ratio * abs(p.z), context.a * context.e2 * scale, 53);
  const SinCos lat =
      select(meridian.lat.cos == 0, {1, 0}, normalized(SinCos{reduced.sin, ratio * reduced.cos}));
  const Vector n_E{lat.cos * meridian.lon.cos, lat.cos * meridian.lon.sin,
                   select(p_E.z < 0, -lat.sin, lat.sin)};
  return {with_height(context, p_E, n_E), Mask::filled(true)};
}

}  // namespace nvec::NVEC_ISA
