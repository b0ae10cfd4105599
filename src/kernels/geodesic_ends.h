// The question and the answer of the inverse geodesic problem.
#pragma once

#include "kernels/context.h"
#include "kernels/horizon.h"
#include "nvec/geodesic.h"

namespace nvec::NVEC_ISA {

/// Two latitudes, and the second longitude minus the first.
struct Ends {
  SinCos lat1, lat2, lon;
};

inline Ends ends_of(const Context& context, const LatLon& a, const LatLon& b) {
  return {sincos_latitude(a.lat, context.unit), sincos_latitude(b.lat, context.unit),
          sincos_difference(b.lon, a.lon, context.unit)};
}

inline Ends ends_of(const Context& /*context*/, const NVector& a, const NVector& b) {
  const Horizon from(normal_of(a));
  const Horizon to(normal_of(b));
  // Not fused, so that equal and opposite longitudes give exactly 0, and then a cosine of 1 or -1.
  const Real sin = to.lon.sin * from.lon.cos - to.lon.cos * from.lon.sin;
  const Real cos = sum_of_products(to.lon.cos, from.lon.cos, to.lon.sin, from.lon.sin);
  return {from.lat, to.lat, {sin, select(sin == 0, flip_sign(1, cos), cos)}};
}

/// A geodesic, with its azimuths at any radius.
struct Line {
  Real distance;
  SinCos alpha1, alpha2;
};

using Geodesic = BasicGeodesic<Real>;

inline Geodesic geodesic_of(const Context& context, const Line& line) {
  Geodesic geodesic{line.distance};
  if (context.wants(1))
    geodesic.azimuth1 = azimuth_of(line.alpha1.sin, line.alpha1.cos, context.unit);
  if (context.wants(2))
    geodesic.azimuth2 = azimuth_of(line.alpha2.sin, line.alpha2.cos, context.unit);
  return geodesic;
}

}  // namespace nvec::NVEC_ISA
