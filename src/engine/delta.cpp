#include "nvec/delta.h"

#include "engine/call.h"

namespace nvec {

using engine::Call;

void delta(const NVectorView& a, const NVectorView& b, Frame frame, const Vector3Span& p_AB,
           const Options& options) {
  const Operation& operation = frame == Frame::ecef ? op::delta : op::delta_local;
  Call("delta", options, frame).in(a, b).out(p_AB).run(operation);
}

void delta(const LatLonView& a, const LatLonView& b, Frame frame, const Vector3Span& p_AB,
           const Options& options) {
  const Operation& operation = frame == Frame::ecef ? op::delta_lat_lon : op::delta_local_lat_lon;
  Call("delta", options, frame).in(a, b).out(p_AB).run(operation);
}

void delta(const NVectorView& a, const NVectorView& b, const AttitudeView& attitude,
           const Vector3Span& p_AB_B, const Options& options) {
  Call("delta", options).in(a, b, attitude).out(p_AB_B).run(op::delta_body);
}

void delta(const LatLonView& a, const LatLonView& b, const AttitudeView& attitude,
           const Vector3Span& p_AB_B, const Options& options) {
  Call("delta", options).in(a, b, attitude).out(p_AB_B).run(op::delta_body_lat_lon);
}

void displace(const NVectorView& a, const Vector3View& p_AB, Frame frame, const NVectorSpan& b,
              const Options& options) {
  const Operation& operation = frame == Frame::ecef ? op::displace : op::displace_local;
  Call("displace", options, frame).in(a, p_AB).out(b).run(operation);
}

void displace(const LatLonView& a, const Vector3View& p_AB, Frame frame, const LatLonSpan& b,
              const Options& options) {
  const Operation& operation =
      frame == Frame::ecef ? op::displace_lat_lon : op::displace_local_lat_lon;
  Call("displace", options, frame).in(a, p_AB).out(b).run(operation);
}

void displace(const NVectorView& a, const Vector3View& p_AB_B, const AttitudeView& attitude,
              const NVectorSpan& b, const Options& options) {
  Call("displace", options).in(a, p_AB_B, attitude).out(b).run(op::displace_body);
}

void displace(const LatLonView& a, const Vector3View& p_AB_B, const AttitudeView& attitude,
              const LatLonSpan& b, const Options& options) {
  Call("displace", options).in(a, p_AB_B, attitude).out(b).run(op::displace_body_lat_lon);
}

}  // namespace nvec
