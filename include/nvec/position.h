// Conversions between latitude and longitude, n-vectors and ECEF coordinates.
//
// What holds for every batch function of nvec:
//   - Arguments are inputs, then outputs, then Options. Each has a twin for one value that returns
//     its result, with the same bits.
//   - The outputs set the number of rows. An input has that length, or length 1 to be broadcast.
//   - An output may be the very same column as an input. Unequal lengths or a partial overlap throw
//     std::invalid_argument before anything is written.
//   - Data never throws. A NaN, an infinity or a latitude beyond the poles makes its row NaN.
//   - A row's result depends on that row alone. Nothing is allocated.
//   - n-vectors are taken to be of unit length, except by normalize and to_lat_lon.
#pragma once

#include "nvec/options.h"
#include "nvec/records.h"

namespace nvec {

/// Any finite longitude is accepted. Exact at multiples of 90 degrees; see accuracy::lat_lon.
/// The height is copied, and a NaN there spoils nothing else.
void from_lat_lon(const LatLonView& position, const NVectorSpan& n_E, const Options& options = {});

/// Accepts any length but 0, which gives NaN. Longitude lies in [-180, 180], and is 0 at a pole.
/// See accuracy::lat_lon. The height is copied, and a NaN there spoils nothing else.
void to_lat_lon(const NVectorView& n_E, const LatLonSpan& position, const Options& options = {});

/// Scales x, y and z to unit length; the zero vector gives NaN. The height is copied.
void normalize(const NVectorView& vector, const NVectorSpan& n_E, const Options& options = {});

/// Metres from the centre, in frame E. See accuracy::ecef and accuracy::ecef_lat_lon.
void to_ecef(const NVectorView& n_EB_E, const Vector3Span& p_EB_E, const Options& options = {});
void to_ecef(const LatLonView& position, const Vector3Span& p_EB_E, const Options& options = {});

/// The inverse of to_ecef, for any point. Within about 43 km of the Earth's centre several normals
/// pass through a point; the result is one of them. See accuracy::ecef and accuracy::far_relative.
void from_ecef(const Vector3View& p_EB_E, const NVectorSpan& n_EB_E, const Options& options = {});
void from_ecef(const Vector3View& p_EB_E, const LatLonSpan& position, const Options& options = {});

inline NVector from_lat_lon(const LatLon& position, const Options& options = {}) {
  NVector n_E;
  from_lat_lon(position, n_E, options);
  return n_E;
}

inline LatLon to_lat_lon(const NVector& n_E, const Options& options = {}) {
  LatLon position;
  to_lat_lon(n_E, position, options);
  return position;
}

inline NVector normalize(const NVector& vector, const Options& options = {}) {
  NVector n_E;
  normalize(vector, n_E, options);
  return n_E;
}

template <Position P>
Vector3 to_ecef(const P& position, const Options& options = {}) {
  Vector3 p_EB_E;
  to_ecef(position, p_EB_E, options);
  return p_EB_E;
}

/// `from_ecef(p)` gives an NVector, and `from_ecef<LatLon>(p)` a LatLon.
template <Position P = NVector>
P from_ecef(const Vector3& p_EB_E, const Options& options = {}) {
  P position;
  from_ecef(p_EB_E, position, options);
  return position;
}

}  // namespace nvec
