// Short geodesics from the chord, with no iteration.
//
// A geodesic bends only along the surface normal: r'' = -kappa n. Integrating that twice gives its
// length and its direction from the chord. What is left out is of order e^2 s^5 / a^4, which on
// the Earth is about a nanometre at the limit here.
#pragma once

#include "kernels/geodesic_ends.h"
#include "kernels/site.h"

namespace nvec::NVEC_ISA {

/// The largest angle between the normals of a short line, in radians: 25 km on the Earth.
inline constexpr double short_line_limit = 1.0 / 256;

inline Mask is_short(const Tilt& tilt) {
  return tilt.down < short_line_limit * short_line_limit / 2;
}

namespace detail {

// The geodesic leaves the vertical plane of the chord because the normal twists along it. The
// twist is known at the start from the two radii of curvature, and in total from the far normal.
inline SinCos direction(const Context& context, const SinCos& lat, const Tilt& tilt,
                        const Vector& chord, Real curvature) {
  const Real twist_at_start = context.second_e2 * lat.cos * lat.cos * chord.x * tilt.east;
  const Real twist_in_all = difference_of_products(chord.x, tilt.east, chord.y, tilt.north);
  const Real turn = curvature * (1.0 / 12) * (twist_in_all - twist_at_start);
  return {fma(turn, chord.x, chord.y), fma(-turn, chord.y, chord.x)};
}

}  // namespace detail

/// `tilt` is that to the second end from the first.
inline Line short_line(const Context& context, const Ends& ends, const Tilt& tilt) {
  const Elevation first{normal_excess(context, ends.lat1.sin), 0};
  const Elevation second{normal_excess(context, ends.lat2.sin), 0};
  const Vector chord = ned_between(context, ends.lat1, first, tilt, second);
  const Real square = dot(chord, chord);

  // The curvature at the middle is (1 + e'^2 t_z^2) / N, for the unit tangent t.
  const Real axial = difference_of_products(chord.x, ends.lat1.cos, chord.z, ends.lat1.sin);
  const Real normal = fma(0.5, first.excess + second.excess, context.a);
  const Real curvature =
      fma(context.second_e2 * axial, axial, square) / max(normal * square, tiny_square);

  // The arc of a circle: 2 asin(kappa c / 2) / kappa.
  constexpr double arc_series[] = {1.0 / 24, 3.0 / 640, 5.0 / 7168};
  const Real bend = curvature * curvature * square;
  const Real straight = sqrt(square);
  Line line{fma(straight * bend, polynomial(bend, arc_series), straight)};

  if (context.wants(1)) line.alpha1 = detail::direction(context, ends.lat1, tilt, chord, curvature);
  if (context.wants(2)) {
    const Tilt back = tilt_between(ends.lat2, ends.lat1, -ends.lon);
    const SinCos away = detail::direction(
        context, ends.lat2, back, ned_between(context, ends.lat2, second, back, first), curvature);
    line.alpha2 = {-away.sin, -away.cos};
  }
  return line;
}

}  // namespace nvec::NVEC_ISA
