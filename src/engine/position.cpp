#include "nvec/position.h"

#include "engine/call.h"

namespace nvec {

using engine::Call;

void from_lat_lon(const LatLonView& position, const NVectorSpan& n_E, const Options& options) {
  Call("from_lat_lon", options).in(position).out(n_E).run(op::from_lat_lon);
}

void to_lat_lon(const NVectorView& n_E, const LatLonSpan& position, const Options& options) {
  Call("to_lat_lon", options).in(n_E).out(position).run(op::to_lat_lon);
}

void normalize(const NVectorView& vector, const NVectorSpan& n_E, const Options& options) {
  Call("normalize", options).in(vector).out(n_E).run(op::normalize);
}

void to_ecef(const NVectorView& n_EB_E, const Vector3Span& p_EB_E, const Options& options) {
  Call("to_ecef", options).in(n_EB_E).out(p_EB_E).run(op::to_ecef);
}

void to_ecef(const LatLonView& position, const Vector3Span& p_EB_E, const Options& options) {
  Call("to_ecef", options).in(position).out(p_EB_E).run(op::to_ecef_lat_lon);
}

void from_ecef(const Vector3View& p_EB_E, const NVectorSpan& n_EB_E, const Options& options) {
  Call("from_ecef", options).in(p_EB_E).out(n_EB_E).run(op::from_ecef);
}

void from_ecef(const Vector3View& p_EB_E, const LatLonSpan& position, const Options& options) {
  Call("from_ecef", options).in(p_EB_E).out(position).run(op::from_ecef_lat_lon);
}

}  // namespace nvec
