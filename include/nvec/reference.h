// The scalar reference: every operation on one value, by textbook formulas on the C math library.
// It shares no mathematics with the SIMD kernels, and keeps the same contracts and error bounds.
// Backend::reference runs these functions on columns.
#pragma once

#include "nvec/delta.h"
#include "nvec/geodesic.h"

namespace nvec::reference {

NVector from_lat_lon(const LatLon& position, const Options& options = {});
LatLon to_lat_lon(const NVector& n_E, const Options& options = {});
NVector normalize(const NVector& vector, const Options& options = {});

template <Position P>
Vector3 to_ecef(const P& position, const Options& options = {});
template <Position P = NVector>
P from_ecef(const Vector3& p_EB_E, const Options& options = {});

template <Position P, Axes F>
Vector3 delta(const P& a, const P& b, const F& frame, const Options& options = {});
template <Position P, Axes F>
P displace(const P& a, const Vector3& p_AB, const F& frame, const Options& options = {});

template <Position P>
Geodesic geodesic_inverse(const P& a, const P& b, const Options& options = {});
template <Position P>
Destination<P> geodesic_direct(const P& a, double azimuth1, double distance,
                               const Options& options = {});

}  // namespace nvec::reference
