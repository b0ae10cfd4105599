#include "kernels/weighted_sum.h"
#include "nvec/reference.h"
#include "reference/rows.h"
#include "reference/scalar.h"

namespace nvec::reference {
namespace {

using sphere::Approach;
using sphere::Arc;
using sphere::GreatCircle;
using sphere::Motion;

constexpr double noise = 1e-15;

double radius(const Options& options) { return options.ellipsoid.mean_radius(); }

// a x b, in the form that keeps its digits for nearby and for nearly opposite vectors.
Vector3 span(const Vector3& a, const Vector3& b) { return 0.5 * cross(a - b, a + b); }

double angle_between(const Vector3& a, const Vector3& b) {
  return finite(a, b) ? std::atan2(length(span(a, b)), dot(a, b)) : nan;
}

Vector3 unit_above_noise(const Vector3& v) {
  const double size = length(v);
  return v / (size > noise ? size : nan);
}

template <class Path>
Vector3 left_of(const Path& path) {
  return unit(span(normal_of(path.start), normal_of(path.end)));
}

template <class Path>
double side_of(const Path& path, const Vector3& left, const NVector& point) {
  return finite_or_nan(dot(left, normal_of(path.start) - normal_of(point)));
}

Vector3 heading_of(const NVector& n_E, double course, const Options& options) {
  const SinCos angle = sincos(course, options);
  return local_axes(n_E, options) * Vector3{angle.cos, angle.sin, 0};
}

double height_between(const NVector& a, const NVector& b, double t) {
  return t > 0.5 ? b.height + (t - 1) * (b.height - a.height)
                 : a.height + t * (b.height - a.height);
}

double yes_if_within(double metres, double tolerance) {
  return finite(metres, tolerance) ? static_cast<double>(std::fabs(metres) <= tolerance) : nan;
}

Vector3 passage(const Arc& arc, const Arc& other) {
  const Vector3 left = left_of(other);
  const double start = side_of(other, left, arc.start);
  const double end = side_of(other, left, arc.end);
  const bool one_side = (start > noise && end > noise) || (start < -noise && end < -noise);
  if (one_side || (std::fabs(start) <= noise && std::fabs(end) <= noise)) return all_nan<Vector3>();
  return std::fabs(end) * normal_of(arc.start) + std::fabs(start) * normal_of(arc.end);
}

WeightedSum<double> add_row(const NVector& n_E, double weight, const WeightedSum<double>& so_far) {
  const double w = weight < 0 ? nan : weight;
  return {so_far.x.plus(w * n_E.x), so_far.y.plus(w * n_E.y), so_far.z.plus(w * n_E.z),
          so_far.weight.plus(w), so_far.height.plus(w * n_E.height)};
}

}  // namespace

double sphere::distance(const NVector& a, const NVector& b, const Options& options) {
  return radius(options) * angle_between(normal_of(a), normal_of(b));
}

double sphere::chord(const NVector& a, const NVector& b, const Options& options) {
  return finite_or_nan(radius(options) * length(normal_of(b) - normal_of(a)));
}

double sphere::azimuth(const NVector& a, const NVector& b, const Options& options) {
  if (!finite(normal_of(a), normal_of(b))) return nan;
  // The axis of the great circle points to the left of the way.
  const Vector3 left = transposed(local_axes(a, options)) * span(normal_of(a), normal_of(b));
  return azimuth_of(left.x, -left.y, options);
}

NVector sphere::destination(const NVector& a, double azimuth, double distance,
                            const Options& options) {
  const double arc = distance / radius(options);
  return at_height(std::cos(arc) * normal_of(a) + std::sin(arc) * heading_of(a, azimuth, options),
                   0);
}

NVector sphere::blend(const NVector& a, const NVector& b, double t, const Options& /*options*/) {
  return at_height(unit_above_noise((1 - t) * normal_of(a) + t * normal_of(b)),
                   height_between(a, b, t));
}

NVector sphere::interpolate(const NVector& a, const NVector& b, double t,
                            const Options& /*options*/) {
  const Vector3 start = normal_of(t > 0.5 ? b : a);
  const Vector3 end = normal_of(t > 0.5 ? a : b);
  const double arc = (t > 0.5 ? 1 - t : t) * angle_between(start, end);
  const Vector3 toward = cross(span(start, end), start);
  const bool same = dot(toward, toward) == 0 && dot(start, end) > 0;
  return at_height(std::cos(arc) * start + std::sin(arc) * (same ? toward : unit(toward)),
                   height_between(a, b, t));
}

NVector sphere::intersection(const GreatCircle& first, const GreatCircle& second,
                             const Options& /*options*/) {
  const Vector3 crossing = unit_above_noise(span(left_of(first), left_of(second)));
  return at_height((dot(crossing, normal_of(first.start)) < 0 ? -1 : 1) * crossing, 0);
}

NVector sphere::intersection(const Arc& first, const Arc& second, const Options& /*options*/) {
  const Vector3 crossing = passage(first, second);
  return dot(crossing, passage(second, first)) > 0 ? at_height(unit(crossing), 0)
                                                   : all_nan<NVector>();
}

double sphere::cross_track(const GreatCircle& path, const NVector& point, const Options& options) {
  const Vector3 left = left_of(path);
  return radius(options) *
         std::atan2(side_of(path, left, point), length(cross(left, normal_of(point))));
}

double sphere::plane_distance(const GreatCircle& path, const NVector& point,
                              const Options& options) {
  return radius(options) * side_of(path, left_of(path), point);
}

double sphere::along_track(const GreatCircle& path, const NVector& point, const Options& options) {
  const Vector3 start = normal_of(path.start);
  const double ahead = dot(cross(left_of(path), start), normal_of(point) - start);
  const double behind = dot(start, normal_of(point));
  if (!finite(ahead) || std::fabs(ahead) + std::fabs(behind) <= noise) return nan;
  return radius(options) * std::atan2(ahead + 0.0, behind);
}

NVector sphere::closest_point(const GreatCircle& path, const NVector& point,
                              const Options& /*options*/) {
  const Vector3 left = left_of(path);
  return at_height(unit_above_noise(cross(cross(left, normal_of(point)), left)), 0);
}

NVector sphere::closest_point(const Arc& path, const NVector& point, const Options& /*options*/) {
  const Vector3 a = normal_of(path.start);
  const Vector3 b = normal_of(path.end);
  const Vector3 p = normal_of(point);
  const Vector3 left = left_of(path);
  if (!finite(a, b, p) || (!finite(left) && dot(a, b) < 0)) return all_nan<NVector>();
  if (dot(cross(left, a), p - a) > 0 && dot(cross(left, b), p - b) < 0) {
    const Vector3 foot = unit_above_noise(cross(cross(left, p), left));
    if (finite(foot)) return at_height(foot, 0);
  }
  const bool nearer_b =
      dot(p, a) > 0 ? dot(p - b, p - b) < dot(p - a, p - a) : dot(p + b, p + b) > dot(p + a, p + a);
  return at_height(nearer_b ? b : a, 0);
}

double sphere::distance(const Arc& path, const NVector& point, const Options& options) {
  return sphere::distance(sphere::closest_point(path, point, options), point, options);
}

double sphere::lies_on(const GreatCircle& path, const NVector& point, double tolerance,
                       const Options& options) {
  return yes_if_within(sphere::cross_track(path, point, options), tolerance);
}

double sphere::lies_on(const Arc& path, const NVector& point, double tolerance,
                       const Options& options) {
  return yes_if_within(sphere::distance(path, point, options), tolerance);
}

// Steps as far as the bound on the third derivative of the distance's cosine shows to be safe.
Approach sphere::closest_approach(const Motion& a, const Motion& b, const Options& options) {
  const Vector3 start_a = normal_of(a.position);
  const Vector3 start_b = normal_of(b.position);
  if (!finite(start_a, a.course, a.speed, start_b, b.course, b.speed)) return all_nan<Approach>();
  const Vector3 way_a = std::copysign(1.0, a.speed) * heading_of(a.position, a.course, options);
  const Vector3 way_b = std::copysign(1.0, b.speed) * heading_of(b.position, b.course, options);
  const double u = std::fabs(a.speed) / radius(options);
  const double v = std::fabs(b.speed) / radius(options);
  const Vector3 axes = cross(start_a, way_a) - cross(start_b, way_b);
  const double q = std::min(dot(axes, axes) / 4, 1.0);
  const auto cube = [](double x) { return x * x * x; };
  const double bound = (1 - q) * cube(std::fabs(u - v)) + q * cube(u + v);
  const double horizon = 2 * pi / std::max(u, v);

  double time = 0;
  bool converged = false;
  for (int count = 0;; ++count) {
    const SinCos turn_a{std::sin(u * time), std::cos(u * time)};
    const SinCos turn_b{std::sin(v * time), std::cos(v * time)};
    const Vector3 at_a = turn_a.cos * start_a + turn_a.sin * way_a;
    const Vector3 at_b = turn_b.cos * start_b + turn_b.sin * way_b;
    const Vector3 gap = at_b - at_a;
    const Vector3 drift = v * (turn_b.cos * way_b - turn_b.sin * start_b) -
                          u * (turn_a.cos * way_a - turn_a.sin * start_a);
    const double closing = -dot(gap, drift);
    const double rounding = 1e-31 * ((u + v) * (u + v) * dot(gap, gap) + dot(drift, drift));
    if (converged || closing <= 0 || closing * closing <= rounding || count == 200) {
      return {time, radius(options) * angle_between(at_a, at_b)};
    }
    const double easing = dot(drift, drift) - dot(gap, v * v * at_b - u * u * at_a);
    const double root = std::sqrt(easing * easing + 2 * bound * closing);
    const double step = easing > 0 ? 2 * closing / (root + easing) : (root - easing) / bound;
    time = std::min(horizon, time + step);
    converged = time == horizon || bound * step * step * (u + v) <= 2e-16 * easing;
  }
}

NVector sphere::mean(const NVectorView& positions, const Column& weights, const Options& options) {
  Options scalar = options;
  scalar.backend = Backend::reference;
  scalar.threads = 1;
  return nvec::sphere::mean(positions, weights, scalar);
}

namespace {

// Picks one of two overloads by its parameters.
template <class Result, class... Args>
using Of = Result (*)(Args..., const Options&);
constexpr Of<double, const NVector&, const NVector&> point_distance = sphere::distance;
constexpr Of<double, const Arc&, const NVector&> arc_distance = sphere::distance;
template <class Path>
constexpr Of<NVector, const Path&, const Path&> crossing = sphere::intersection;
template <class Path>
constexpr Of<NVector, const Path&, const NVector&> closest = sphere::closest_point;
template <class Path>
constexpr Of<double, const Path&, const NVector&, double> is_on = sphere::lies_on;

}  // namespace

NVEC_DEFINE(sphere_distance, rows<point_distance>);
NVEC_DEFINE(sphere_chord, rows<sphere::chord>);
NVEC_DEFINE(sphere_azimuth, rows<sphere::azimuth>);
NVEC_DEFINE(sphere_destination, rows<sphere::destination>);
NVEC_DEFINE(sphere_blend, rows<sphere::blend>);
NVEC_DEFINE(sphere_interpolate, rows<sphere::interpolate>);
NVEC_DEFINE(sphere_intersection, rows<crossing<GreatCircle>>);
NVEC_DEFINE(sphere_intersection_arc, rows<crossing<Arc>>);
NVEC_DEFINE(sphere_cross_track, rows<sphere::cross_track>);
NVEC_DEFINE(sphere_plane_distance, rows<sphere::plane_distance>);
NVEC_DEFINE(sphere_along_track, rows<sphere::along_track>);
NVEC_DEFINE(sphere_closest_point, rows<closest<GreatCircle>>);
NVEC_DEFINE(sphere_closest_point_arc, rows<closest<Arc>>);
NVEC_DEFINE(sphere_distance_arc, rows<arc_distance>);
NVEC_DEFINE(sphere_lies_on, rows<is_on<GreatCircle>>);
NVEC_DEFINE(sphere_lies_on_arc, rows<is_on<Arc>>);
NVEC_DEFINE(sphere_closest_approach, rows<sphere::closest_approach>);
NVEC_DEFINE(sphere_sum, rows<add_row>);

}  // namespace nvec::reference
