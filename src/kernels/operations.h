// The list of batch operations. Every back end defines each of them, or the library does not link.
#pragma once

#include "kernels/job.h"

namespace nvec {

/// One operation on every back end. Those of other processor families are null.
struct Operation {
  const JobFunction *reference, *sse2, *avx2, *avx512, *neon;
};

#if defined(__x86_64__)
#define NVEC_SIMD_ENTRIES(name) \
  &sse2::entry::name, &avx2::entry::name, &avx512::entry::name, nullptr
#elif defined(__aarch64__)
#define NVEC_SIMD_ENTRIES(name) nullptr, nullptr, nullptr, &neon::entry::name
#else
#define NVEC_SIMD_ENTRIES(name) nullptr, nullptr, nullptr, nullptr
#endif

// clang-format off
// NOLINTBEGIN(bugprone-macro-parentheses)
#define NVEC_OPERATION(name)                                     \
  namespace reference::entry { extern const JobFunction name; }  \
  namespace sse2::entry { extern const JobFunction name; }       \
  namespace avx2::entry { extern const JobFunction name; }       \
  namespace avx512::entry { extern const JobFunction name; }     \
  namespace neon::entry { extern const JobFunction name; }       \
  namespace op { inline constexpr Operation name{&reference::entry::name, NVEC_SIMD_ENTRIES(name)}; }

/// In the namespace of a back end: names the function that computes an operation there.
#define NVEC_DEFINE(name, ...)                            \
  constexpr JobFunction name##_job = __VA_ARGS__;         \
  constinit const JobFunction entry::name = name##_job
// NOLINTEND(bugprone-macro-parentheses)
// clang-format on

NVEC_OPERATION(from_lat_lon)
NVEC_OPERATION(to_lat_lon)
NVEC_OPERATION(normalize)
NVEC_OPERATION(to_ecef)
NVEC_OPERATION(to_ecef_lat_lon)
NVEC_OPERATION(from_ecef)
NVEC_OPERATION(from_ecef_lat_lon)

NVEC_OPERATION(delta)
NVEC_OPERATION(delta_lat_lon)
NVEC_OPERATION(delta_local)
NVEC_OPERATION(delta_local_lat_lon)
NVEC_OPERATION(delta_body)
NVEC_OPERATION(delta_body_lat_lon)
NVEC_OPERATION(displace)
NVEC_OPERATION(displace_lat_lon)
NVEC_OPERATION(displace_local)
NVEC_OPERATION(displace_local_lat_lon)
NVEC_OPERATION(displace_body)
NVEC_OPERATION(displace_body_lat_lon)

NVEC_OPERATION(geodesic_inverse)
NVEC_OPERATION(geodesic_inverse_lat_lon)
NVEC_OPERATION(geodesic_direct)
NVEC_OPERATION(geodesic_direct_lat_lon)

NVEC_OPERATION(to_ned_frame)
NVEC_OPERATION(from_ned_frame)
NVEC_OPERATION(to_wander_frame)
NVEC_OPERATION(from_wander_frame)
NVEC_OPERATION(from_zyx)
NVEC_OPERATION(to_zyx)
NVEC_OPERATION(from_xyz)
NVEC_OPERATION(to_xyz)
NVEC_OPERATION(transpose)
NVEC_OPERATION(compose)
NVEC_OPERATION(rotate)

NVEC_OPERATION(sphere_distance)
NVEC_OPERATION(sphere_chord)
NVEC_OPERATION(sphere_azimuth)
NVEC_OPERATION(sphere_destination)
NVEC_OPERATION(sphere_blend)
NVEC_OPERATION(sphere_interpolate)
NVEC_OPERATION(sphere_intersection)
NVEC_OPERATION(sphere_intersection_arc)
NVEC_OPERATION(sphere_cross_track)
NVEC_OPERATION(sphere_plane_distance)
NVEC_OPERATION(sphere_along_track)
NVEC_OPERATION(sphere_closest_point)
NVEC_OPERATION(sphere_closest_point_arc)
NVEC_OPERATION(sphere_distance_arc)
NVEC_OPERATION(sphere_lies_on)
NVEC_OPERATION(sphere_lies_on_arc)
NVEC_OPERATION(sphere_closest_approach)
NVEC_OPERATION(sphere_sum)

}  // namespace nvec
