// Shortest paths on the ellipsoid. The rules at the top of position.h apply.
//
// Geodesics lie on the surface: input heights are ignored, and output heights are 0. Azimuths run
// clockwise from north, in [0, 360). At a pole they are taken along the meridian of the position's
// longitude, which for an n-vector is 0.
//
// An ellipsoid whose flattening is outside [0, max_geodesic_flattening] throws
// std::invalid_argument. Inside that range accuracy::geodesic holds, in proportion to the radius.
#pragma once

#include "nvec/options.h"
#include "nvec/records.h"

namespace nvec {

inline constexpr double max_geodesic_flattening = 0.01;

/// The length of a geodesic in metres, and the direction of travel at its start and at its end.
template <class Cell>
struct BasicGeodesic {
  Cell distance{}, azimuth1{}, azimuth2{};
  NVEC_DETAIL_RECORD(BasicGeodesic, distance, azimuth1, azimuth2)
};
using Geodesic = BasicGeodesic<double>;
using GeodesicSpan = BasicGeodesic<OutColumn>;
using GeodesicBuffer = Buffer<BasicGeodesic>;

/// The shortest path from A to B. Outputs that are left out are not computed.
/// Identical points give distance 0 and NaN azimuths. Where several paths are equally short, as
/// between antipodes, the azimuths are those of one of them.
void geodesic_inverse(const NVectorView& a, const NVectorView& b, const GeodesicSpan& geodesic,
                      const Options& options = {});
void geodesic_inverse(const LatLonView& a, const LatLonView& b, const GeodesicSpan& geodesic,
                      const Options& options = {});

/// Where one arrives, and heading which way, after `distance` metres from A. Outputs that are left
/// out are not computed. A negative distance goes backwards. Past half way round the Earth the
/// error grows in proportion to the distance.
void geodesic_direct(const NVectorView& a, const Column& azimuth1, const Column& distance,
                     const NVectorSpan& b, const OutColumn& azimuth2, const Options& options = {});
void geodesic_direct(const LatLonView& a, const Column& azimuth1, const Column& distance,
                     const LatLonSpan& b, const OutColumn& azimuth2, const Options& options = {});

/// The end of a geodesic, and the direction of travel there.
template <Position P>
struct Destination {
  P position;
  double azimuth2 = 0;
  constexpr auto members() { return std::tie(position, azimuth2); }
  constexpr auto members() const { return std::tie(position, azimuth2); }
};

template <Position P>
Geodesic geodesic_inverse(const P& a, const P& b, const Options& options = {}) {
  Geodesic geodesic;
  geodesic_inverse(a, b, geodesic, options);
  return geodesic;
}

template <Position P>
Destination<P> geodesic_direct(const P& a, double azimuth1, double distance,
                               const Options& options = {}) {
  Destination<P> end;
  geodesic_direct(a, azimuth1, distance, end.position, end.azimuth2, options);
  return end;
}

}  // namespace nvec
