// The two core functions: A and B give the delta, and A and a delta give B.
// The rules at the top of position.h apply.
#pragma once

#include "nvec/options.h"
#include "nvec/records.h"

namespace nvec {

/// What the x, y and z of a delta mean. The local frames are those at A. At a pole they follow the
/// meridian of A's longitude, which for an n-vector is 0, so that east is +y.
enum class Frame {
  ecef,  ///< frame E, in metres
  ned,   ///< north, east, down, in metres
  enu,   ///< east, north, up, in metres
  aer,   ///< azimuth in [0, 360), elevation above the horizon, range in metres
};

/// The straight line from A to B. See accuracy::delta and accuracy::delta_lat_lon.
/// In Frame::aer the azimuth is NaN if B is straight above or below A, and the elevation too if B
/// is A.
void delta(const NVectorView& a, const NVectorView& b, Frame frame, const Vector3Span& p_AB,
           const Options& options = {});
void delta(const LatLonView& a, const LatLonView& b, Frame frame, const Vector3Span& p_AB,
           const Options& options = {});

/// The same in the frame of a body at A: forward, right, down.
void delta(const NVectorView& a, const NVectorView& b, const AttitudeView& attitude,
           const Vector3Span& p_AB_B, const Options& options = {});
void delta(const LatLonView& a, const LatLonView& b, const AttitudeView& attitude,
           const Vector3Span& p_AB_B, const Options& options = {});

/// The position that lies at a delta from A. See accuracy::delta and accuracy::delta_lat_lon, and
/// from_ecef for results near the centre. In Frame::aer any finite angles and range are accepted.
void displace(const NVectorView& a, const Vector3View& p_AB, Frame frame, const NVectorSpan& b,
              const Options& options = {});
void displace(const LatLonView& a, const Vector3View& p_AB, Frame frame, const LatLonSpan& b,
              const Options& options = {});

/// The same from a delta in the frame of a body at A: forward, right, down.
void displace(const NVectorView& a, const Vector3View& p_AB_B, const AttitudeView& attitude,
              const NVectorSpan& b, const Options& options = {});
void displace(const LatLonView& a, const Vector3View& p_AB_B, const AttitudeView& attitude,
              const LatLonSpan& b, const Options& options = {});

/// A Frame, or the Attitude of a body.
template <class T>
concept Axes = std::same_as<T, Frame> || std::same_as<T, Attitude>;

template <Position P, Axes F>
Vector3 delta(const P& a, const P& b, const F& frame, const Options& options = {}) {
  Vector3 p_AB;
  delta(a, b, frame, p_AB, options);
  return p_AB;
}

template <Position P, Axes F>
P displace(const P& a, const Vector3& p_AB, const F& frame, const Options& options = {}) {
  P b;
  displace(a, p_AB, frame, b, options);
  return b;
}

}  // namespace nvec
