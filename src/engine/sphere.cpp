#include "nvec/sphere.h"

#include "engine/call.h"

namespace nvec::sphere {

using engine::Call;

void distance(const NVectorView& a, const NVectorView& b, const OutColumn& metres,
              const Options& options) {
  Call("sphere::distance", options).in(a, b).out(metres).run(op::sphere_distance);
}

void chord(const NVectorView& a, const NVectorView& b, const OutColumn& metres,
           const Options& options) {
  Call("sphere::chord", options).in(a, b).out(metres).run(op::sphere_chord);
}

void azimuth(const NVectorView& a, const NVectorView& b, const OutColumn& angle,
             const Options& options) {
  Call("sphere::azimuth", options).in(a, b).out(angle).run(op::sphere_azimuth);
}

void destination(const NVectorView& a, const Column& azimuth, const Column& distance,
                 const NVectorSpan& b, const Options& options) {
  Call("sphere::destination", options).in(a, azimuth, distance).out(b).run(op::sphere_destination);
}

void blend(const NVectorView& a, const NVectorView& b, const Column& t, const NVectorSpan& n_E,
           const Options& options) {
  Call("sphere::blend", options).in(a, b, t).out(n_E).run(op::sphere_blend);
}

void interpolate(const NVectorView& a, const NVectorView& b, const Column& t,
                 const NVectorSpan& n_E, const Options& options) {
  Call("sphere::interpolate", options).in(a, b, t).out(n_E).run(op::sphere_interpolate);
}

void intersection(const GreatCircleView& first, const GreatCircleView& second,
                  const NVectorSpan& n_E, const Options& options) {
  Call("sphere::intersection", options).in(first, second).out(n_E).run(op::sphere_intersection);
}

void intersection(const ArcView& first, const ArcView& second, const NVectorSpan& n_E,
                  const Options& options) {
  Call("sphere::intersection", options).in(first, second).out(n_E).run(op::sphere_intersection_arc);
}

void cross_track(const GreatCircleView& path, const NVectorView& point, const OutColumn& metres,
                 const Options& options) {
  Call("sphere::cross_track", options).in(path, point).out(metres).run(op::sphere_cross_track);
}

void plane_distance(const GreatCircleView& path, const NVectorView& point, const OutColumn& metres,
                    const Options& options) {
  Call("sphere::plane_distance", options)
      .in(path, point)
      .out(metres)
      .run(op::sphere_plane_distance);
}

void along_track(const GreatCircleView& path, const NVectorView& point, const OutColumn& metres,
                 const Options& options) {
  Call("sphere::along_track", options).in(path, point).out(metres).run(op::sphere_along_track);
}

void closest_point(const GreatCircleView& path, const NVectorView& point, const NVectorSpan& n_E,
                   const Options& options) {
  Call("sphere::closest_point", options).in(path, point).out(n_E).run(op::sphere_closest_point);
}

void closest_point(const ArcView& path, const NVectorView& point, const NVectorSpan& n_E,
                   const Options& options) {
  Call("sphere::closest_point", options).in(path, point).out(n_E).run(op::sphere_closest_point_arc);
}

void distance(const ArcView& path, const NVectorView& point, const OutColumn& metres,
              const Options& options) {
  Call("sphere::distance", options).in(path, point).out(metres).run(op::sphere_distance_arc);
}

void lies_on(const GreatCircleView& path, const NVectorView& point, const Column& tolerance,
             const OutColumn& answer, const Options& options) {
  Call("sphere::lies_on", options).in(path, point, tolerance).out(answer).run(op::sphere_lies_on);
}

void lies_on(const ArcView& path, const NVectorView& point, const Column& tolerance,
             const OutColumn& answer, const Options& options) {
  Call("sphere::lies_on", options)
      .in(path, point, tolerance)
      .out(answer)
      .run(op::sphere_lies_on_arc);
}

void closest_approach(const MotionView& a, const MotionView& b, const ApproachSpan& approach,
                      const Options& options) {
  Call("sphere::closest_approach", options).in(a, b).out(approach).run(op::sphere_closest_approach);
}

}  // namespace nvec::sphere
