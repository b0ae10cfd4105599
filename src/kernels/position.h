// Conversions between the forms of a position, as pieces for kernels.
#pragma once

#include "kernels/horizon.h"
#include "kernels/loop.h"
#include "kernels/quadrant_root.h"
#include "kernels/vector.h"

namespace nvec::NVEC_ISA {

inline NVector n_vector_of(const Context& /*context*/, const NVector& n_E) { return n_E; }

inline NVector n_vector_of(const Context& context, const LatLon& position) {
  const SinCos lon = sincos(position.lon, context.unit);
  const SinCos lat = sincos_latitude(position.lat, context.unit);
  // Adding 0 turns -0 into +0.
  return {fma(lat.cos, lon.cos, 0), fma(lat.cos, lon.sin, 0), lat.sin, position.height};
}

/// `n_E` may have any length from 1e-40 to 1e40.
inline LatLon lat_lon_of(const Context& context, const NVector& n_E) {
  const Real square = sum_of_products(n_E.x, n_E.x, n_E.y, n_E.y);
  const auto [lon, lat] = Arctangent::pair(abs(n_E.y), abs(n_E.x), abs(n_E.z), sqrt(square));
  const Real longitude = signed_as(lon.upper_half(n_E.x, context.unit), n_E.y);
  return {signed_as(lat.first_quadrant(context.unit), n_E.z),
          keep(~(square < tiny_square), longitude), n_E.height};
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
Real normal_excess(const auto& context, Real sin_lat) {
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
  return {(excess + height) + context.a,
          fma(excess, 1 - context.e2, height - context.a * context.e2) + context.a};
}

Vector ecef_of(const auto& context, const NVector& n_E) {
  const Radii r = radii(context, normal_excess(context, n_E.z), n_E.height);
  return {r.to_axis * n_E.x, r.to_axis * n_E.y, r.to_equator * n_E.z};
}

/// The point at the ends of `r` along the normal, plus a vector in frame E.
inline Vector ecef_plus(const Radii& r, const Vector& n_E, const Vector& p_E) {
  return {fma(r.to_axis, n_E.x, p_E.x), fma(r.to_axis, n_E.y, p_E.y),
          fma(r.to_equator, n_E.z, p_E.z)};
}

/// ecef_of, plus a vector in frame E.
Vector ecef_plus(const auto& context, const NVector& n_E, const Vector& p_E) {
  return ecef_plus(radii(context, normal_excess(context, n_E.z), n_E.height), normal_of(n_E), p_E);
}

/// From ECEF by two steps of Bowring's iteration. They are exact to rounding for all but deep
/// points: on the Earth, down to 2000 km.
///
/// The normal is (u x, u y, v z), and its foot on the surface is (a c x, a c y, b s (1 - f) z).
/// Working on these factors needs no trigonometry and no division, and the axis is no special case.
inline Partial<NVector> foot_by_iteration(const MildContext& context, const Vector& p_E) {
  const double ratio = 1 - context.f;
  const double reach = context.e2 * context.a;
  const Real across = sum_of_products(p_E.x, p_E.x, p_E.y, p_E.y);
  const Real along = p_E.z * p_E.z;
  const Real along_scaled = ratio * ratio * along;

  // The first foot is straight towards the centre.
  const Real square = fma(across, ratio * ratio, along);
  const Real rough = rough_rsqrt(square);
  const Real cube = rough * rough * rough;
  const Real u1 = fma(-reach * ratio * ratio * ratio * across, cube, 1);
  const Real v1 = fma(reach / ratio * along, cube, 1);

  const Real scale = rsqrt(sum_of_products(u1 * across, u1, v1 * along_scaled, v1));
  const Real c = u1 * scale;
  const Real s = v1 * scale;
  const Real sin2 = s * along_scaled * s;
  const Real u = fma(c * across * c, -reach * c, 1);
  const Real v = fma(sin2, reach * s, 1);

  const Real u_across = u * across;
  const Real v_along = v * along;
  const Real inverse = refined_rsqrt(sum_of_products(u_across, u, v_along, v),
                                     scale * fma(sin2, -context.second_e2 / 2, 1));
  // The height is stationary at the true foot, so the foot of the step before will do.
  const Real height = inverse * sum_of_products(u_across, fma(c, -context.a, 1), v_along,
                                                fma(s, -(context.a - reach), 1));
  const Real level = u * inverse;
  const double least = (70 * context.e2 + 1e-3) * context.a * context.a;
  return {{level * p_E.x, level * p_E.y, v * inverse * p_E.z, height},
          (square > least) & (square < 1e120)};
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
  const Radii r = radii(context, normal_excess(context, n_E.z), 0);
  const Vector above{fma(-r.to_axis, n_E.x, p_E.x), fma(-r.to_axis, n_E.y, p_E.y),
                     fma(-r.to_equator, n_E.z, p_E.z)};
  return {at_height(n_E, dot(above, n_E)), Mask::filled(true)};
}

/// Runs a kernel that ends in foot_by_iteration where that works, and otherwise its twin that ends
/// in foot_by_bisection.
template <auto Usual, auto Deep>
inline constexpr JobFunction run_to_foot =
    by_flattening<run<revealing, Usual, Deep>, run<revealing, Deep>>;

}  // namespace nvec::NVEC_ISA
