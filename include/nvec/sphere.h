// Great circles on a SPHERE, of radius Options::ellipsoid.mean_radius(). Against geodesics on WGS
// 84, distances differ by up to 0.57 %; geodesic.h has the exact ones.
//
// The rules at the top of position.h apply. Results are within accuracy::great_circle wherever the
// question is well conditioned. Unless a function says otherwise, it ignores input heights and
// gives height 0.
#pragma once

#include "nvec/options.h"
#include "nvec/records.h"

namespace nvec::sphere {

/// The whole circle through two points, directed from the first to the second. Identical or
/// antipodal points define none, and give NaN.
template <class Cell>
struct BasicGreatCircle {
  BasicNVector<Cell> start, end;
  NVEC_DETAIL_RECORD(BasicGreatCircle, start, end)
};
using GreatCircle = BasicGreatCircle<double>;
using GreatCircleView = BasicGreatCircle<Column>;

/// The shorter way between two points, ends included. Identical ends make it that one point;
/// antipodal ends give NaN.
template <class Cell>
struct BasicArc {
  BasicNVector<Cell> start, end;
  NVEC_DETAIL_RECORD(BasicArc, start, end)
};
using Arc = BasicArc<double>;
using ArcView = BasicArc<Column>;

/// An object that follows a great circle, leaving `position` on `course` at `speed` m/s.
template <class Cell>
struct BasicMotion {
  BasicNVector<Cell> position;
  Cell course{}, speed{};
  NVEC_DETAIL_RECORD(BasicMotion, position, course, speed)
};
using Motion = BasicMotion<double>;
using MotionView = BasicMotion<Column>;

/// Seconds from now, and metres apart then.
template <class Cell>
struct BasicApproach {
  Cell time{}, distance{};
  NVEC_DETAIL_RECORD(BasicApproach, time, distance)
};
using Approach = BasicApproach<double>;
using ApproachSpan = BasicApproach<OutColumn>;
using ApproachBuffer = Buffer<BasicApproach>;

/// Metres along the surface.
void distance(const NVectorView& a, const NVectorView& b, const OutColumn& metres,
              const Options& options = {});

/// Metres along the straight line through the sphere.
void chord(const NVectorView& a, const NVectorView& b, const OutColumn& metres,
           const Options& options = {});

/// The direction to B at A, in [0, 360). NaN if B is A or its antipode.
void azimuth(const NVectorView& a, const NVectorView& b, const OutColumn& angle,
             const Options& options = {});

/// Where one arrives after `distance` metres from A. A negative distance goes backwards.
void destination(const NVectorView& a, const Column& azimuth, const Column& distance,
                 const NVectorSpan& b, const Options& options = {});

/// (1 - t) A + t B, normalised: on the great circle, but not at constant speed. NaN where that sum
/// vanishes. The height is interpolated linearly.
void blend(const NVectorView& a, const NVectorView& b, const Column& t, const NVectorSpan& n_E,
           const Options& options = {});

/// The point a share t of the way from A to B at constant speed; outside [0, 1] it extrapolates.
/// Identical points give that point, antipodes NaN. The height is interpolated linearly.
void interpolate(const NVectorView& a, const NVectorView& b, const Column& t,
                 const NVectorSpan& n_E, const Options& options = {});

/// Of the two crossings, the one nearer `first.start`. NaN if the circles coincide.
void intersection(const GreatCircleView& first, const GreatCircleView& second,
                  const NVectorSpan& n_E, const Options& options = {});

/// Where the arcs cross or touch. NaN if they do not, if they lie on one circle, or if one has no
/// length.
void intersection(const ArcView& first, const ArcView& second, const NVectorSpan& n_E,
                  const Options& options = {});

/// Metres from the circle along the surface, positive to the right of its direction.
void cross_track(const GreatCircleView& path, const NVectorView& point, const OutColumn& metres,
                 const Options& options = {});

/// Metres from the plane of the circle in a straight line, with the sign of cross_track.
void plane_distance(const GreatCircleView& path, const NVectorView& point, const OutColumn& metres,
                    const Options& options = {});

/// Metres from `path.start` to the closest point, negative if that is behind. NaN at the two poles
/// of the circle, from which all its points are equally far.
void along_track(const GreatCircleView& path, const NVectorView& point, const OutColumn& metres,
                 const Options& options = {});

/// NaN at the two poles of the circle.
void closest_point(const GreatCircleView& path, const NVectorView& point, const NVectorSpan& n_E,
                   const Options& options = {});

/// An end, if the closest point of the whole circle is not on the arc.
void closest_point(const ArcView& path, const NVectorView& point, const NVectorSpan& n_E,
                   const Options& options = {});

/// Metres along the surface to the closest point of the arc.
void distance(const ArcView& path, const NVectorView& point, const OutColumn& metres,
              const Options& options = {});

/// 1 if the point is within `tolerance` metres of the path, else 0; NaN for a bad row. Allow at
/// least accuracy::great_circle for rounding.
void lies_on(const GreatCircleView& path, const NVectorView& point, const Column& tolerance,
             const OutColumn& answer, const Options& options = {});
void lies_on(const ArcView& path, const NVectorView& point, const Column& tolerance,
             const OutColumn& answer, const Options& options = {});

/// The first moment from now at which two objects stop closing. That is time 0 if they are not
/// closing now. The search ends when the faster has gone once round the sphere.
void closest_approach(const MotionView& a, const MotionView& b, const ApproachSpan& approach,
                      const Options& options = {});

/// The normalised weighted sum of the n-vectors, with the weighted mean of the heights. The sum is
/// compensated, and its bits do not depend on the thread count. NaN if there are no rows, if any
/// row is bad or has a negative weight, or if the sum vanishes, as for antipodes. A NaN height
/// spoils only the height.
NVector mean(const NVectorView& positions, const Column& weights = 1, const Options& options = {});

inline double distance(const NVector& a, const NVector& b, const Options& options = {}) {
  double metres = 0;
  distance(a, b, metres, options);
  return metres;
}

inline double chord(const NVector& a, const NVector& b, const Options& options = {}) {
  double metres = 0;
  chord(a, b, metres, options);
  return metres;
}

inline double azimuth(const NVector& a, const NVector& b, const Options& options = {}) {
  double angle = 0;
  azimuth(a, b, angle, options);
  return angle;
}

inline NVector destination(const NVector& a, double azimuth, double distance,
                           const Options& options = {}) {
  NVector b;
  destination(a, azimuth, distance, b, options);
  return b;
}

inline NVector blend(const NVector& a, const NVector& b, double t, const Options& options = {}) {
  NVector n_E;
  blend(a, b, t, n_E, options);
  return n_E;
}

inline NVector interpolate(const NVector& a, const NVector& b, double t,
                           const Options& options = {}) {
  NVector n_E;
  interpolate(a, b, t, n_E, options);
  return n_E;
}

inline NVector intersection(const GreatCircle& first, const GreatCircle& second,
                            const Options& options = {}) {
  NVector n_E;
  intersection(first, second, n_E, options);
  return n_E;
}

inline NVector intersection(const Arc& first, const Arc& second, const Options& options = {}) {
  NVector n_E;
  intersection(first, second, n_E, options);
  return n_E;
}

inline double cross_track(const GreatCircle& path, const NVector& point,
                          const Options& options = {}) {
  double metres = 0;
  cross_track(path, point, metres, options);
  return metres;
}

inline double plane_distance(const GreatCircle& path, const NVector& point,
                             const Options& options = {}) {
  double metres = 0;
  plane_distance(path, point, metres, options);
  return metres;
}

inline double along_track(const GreatCircle& path, const NVector& point,
                          const Options& options = {}) {
  double metres = 0;
  along_track(path, point, metres, options);
  return metres;
}

inline NVector closest_point(const GreatCircle& path, const NVector& point,
                             const Options& options = {}) {
  NVector n_E;
  closest_point(path, point, n_E, options);
  return n_E;
}

inline NVector closest_point(const Arc& path, const NVector& point, const Options& options = {}) {
  NVector n_E;
  closest_point(path, point, n_E, options);
  return n_E;
}

inline double distance(const Arc& path, const NVector& point, const Options& options = {}) {
  double metres = 0;
  distance(path, point, metres, options);
  return metres;
}

inline double lies_on(const GreatCircle& path, const NVector& point, double tolerance,
                      const Options& options = {}) {
  double answer = 0;
  lies_on(path, point, tolerance, answer, options);
  return answer;
}

inline double lies_on(const Arc& path, const NVector& point, double tolerance,
                      const Options& options = {}) {
  double answer = 0;
  lies_on(path, point, tolerance, answer, options);
  return answer;
}

inline Approach closest_approach(const Motion& a, const Motion& b, const Options& options = {}) {
  Approach approach;
  closest_approach(a, b, approach, options);
  return approach;
}

}  // namespace nvec::sphere
