#include "nvec/geodesic.h"

#include "engine/call.h"
#include "kernels/geodesic_range.h"

namespace nvec {
namespace {

engine::Call call(const char* name, const Options& options) {
  check_geodesic_flattening(options.ellipsoid);
  return {name, options};
}

}  // namespace

void geodesic_inverse(const NVectorView& a, const NVectorView& b, const GeodesicSpan& geodesic,
                      const Options& options) {
  call("geodesic_inverse", options).in(a, b).out(geodesic).run(op::geodesic_inverse);
}

void geodesic_inverse(const LatLonView& a, const LatLonView& b, const GeodesicSpan& geodesic,
                      const Options& options) {
  call("geodesic_inverse", options).in(a, b).out(geodesic).run(op::geodesic_inverse_lat_lon);
}

void geodesic_direct(const NVectorView& a, const Column& azimuth1, const Column& distance,
                     const NVectorSpan& b, const OutColumn& azimuth2, const Options& options) {
  call("geodesic_direct", options)
      .in(a, azimuth1, distance)
      .out(b, azimuth2)
      .run(op::geodesic_direct);
}

void geodesic_direct(const LatLonView& a, const Column& azimuth1, const Column& distance,
                     const LatLonSpan& b, const OutColumn& azimuth2, const Options& options) {
  call("geodesic_direct", options)
      .in(a, azimuth1, distance)
      .out(b, azimuth2)
      .run(op::geodesic_direct_lat_lon);
}

}  // namespace nvec
