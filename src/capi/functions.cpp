#include "capi/convert.h"
#include "nvec/position.h"
#include "nvec/rotation.h"

using nvec::capi::cpp;
using nvec::capi::guarded;

const char* nvec_last_error() { return nvec::capi::last_error.data(); }

const char* nvec_version() { return nvec::version().data(); }

nvec_status nvec_from_lat_lon(nvec_lat_lon_view position, nvec_n_vector_span n_E,
                              const nvec_options* options) {
  return guarded([&] { nvec::from_lat_lon(cpp(position), cpp(n_E), cpp(options)); });
}

nvec_status nvec_to_lat_lon(nvec_n_vector_view n_E, nvec_lat_lon_span position,
                            const nvec_options* options) {
  return guarded([&] { nvec::to_lat_lon(cpp(n_E), cpp(position), cpp(options)); });
}

nvec_status nvec_normalize(nvec_n_vector_view vector, nvec_n_vector_span n_E,
                           const nvec_options* options) {
  return guarded([&] { nvec::normalize(cpp(vector), cpp(n_E), cpp(options)); });
}

nvec_status nvec_to_ecef(nvec_n_vector_view n_EB_E, nvec_vector3_span p_EB_E,
                         const nvec_options* options) {
  return guarded([&] { nvec::to_ecef(cpp(n_EB_E), cpp(p_EB_E), cpp(options)); });
}

nvec_status nvec_to_ecef_lat_lon(nvec_lat_lon_view position, nvec_vector3_span p_EB_E,
                                 const nvec_options* options) {
  return guarded([&] { nvec::to_ecef(cpp(position), cpp(p_EB_E), cpp(options)); });
}

nvec_status nvec_from_ecef(nvec_vector3_view p_EB_E, nvec_n_vector_span n_EB_E,
                           const nvec_options* options) {
  return guarded([&] { nvec::from_ecef(cpp(p_EB_E), cpp(n_EB_E), cpp(options)); });
}

nvec_status nvec_from_ecef_lat_lon(nvec_vector3_view p_EB_E, nvec_lat_lon_span position,
                                   const nvec_options* options) {
  return guarded([&] { nvec::from_ecef(cpp(p_EB_E), cpp(position), cpp(options)); });
}

nvec_status nvec_delta(nvec_n_vector_view a, nvec_n_vector_view b, nvec_frame frame,
                       nvec_vector3_span p_AB, const nvec_options* options) {
  return guarded([&] { nvec::delta(cpp(a), cpp(b), cpp(frame), cpp(p_AB), cpp(options)); });
}

nvec_status nvec_delta_lat_lon(nvec_lat_lon_view a, nvec_lat_lon_view b, nvec_frame frame,
                               nvec_vector3_span p_AB, const nvec_options* options) {
  return guarded([&] { nvec::delta(cpp(a), cpp(b), cpp(frame), cpp(p_AB), cpp(options)); });
}

nvec_status nvec_delta_body(nvec_n_vector_view a, nvec_n_vector_view b, nvec_attitude_view attitude,
                            nvec_vector3_span p_AB_B, const nvec_options* options) {
  return guarded([&] { nvec::delta(cpp(a), cpp(b), cpp(attitude), cpp(p_AB_B), cpp(options)); });
}

nvec_status nvec_delta_body_lat_lon(nvec_lat_lon_view a, nvec_lat_lon_view b,
                                    nvec_attitude_view attitude, nvec_vector3_span p_AB_B,
                                    const nvec_options* options) {
  return guarded([&] { nvec::delta(cpp(a), cpp(b), cpp(attitude), cpp(p_AB_B), cpp(options)); });
}

nvec_status nvec_displace(nvec_n_vector_view a, nvec_vector3_view p_AB, nvec_frame frame,
                          nvec_n_vector_span b, const nvec_options* options) {
  return guarded([&] { nvec::displace(cpp(a), cpp(p_AB), cpp(frame), cpp(b), cpp(options)); });
}

nvec_status nvec_displace_lat_lon(nvec_lat_lon_view a, nvec_vector3_view p_AB, nvec_frame frame,
                                  nvec_lat_lon_span b, const nvec_options* options) {
  return guarded([&] { nvec::displace(cpp(a), cpp(p_AB), cpp(frame), cpp(b), cpp(options)); });
}

nvec_status nvec_displace_body(nvec_n_vector_view a, nvec_vector3_view p_AB_B,
                               nvec_attitude_view attitude, nvec_n_vector_span b,
                               const nvec_options* options) {
  return guarded([&] { nvec::displace(cpp(a), cpp(p_AB_B), cpp(attitude), cpp(b), cpp(options)); });
}

nvec_status nvec_displace_body_lat_lon(nvec_lat_lon_view a, nvec_vector3_view p_AB_B,
                                       nvec_attitude_view attitude, nvec_lat_lon_span b,
                                       const nvec_options* options) {
  return guarded([&] { nvec::displace(cpp(a), cpp(p_AB_B), cpp(attitude), cpp(b), cpp(options)); });
}

nvec_status nvec_geodesic_inverse(nvec_n_vector_view a, nvec_n_vector_view b,
                                  nvec_geodesic_span geodesic, const nvec_options* options) {
  return guarded([&] { nvec::geodesic_inverse(cpp(a), cpp(b), cpp(geodesic), cpp(options)); });
}

nvec_status nvec_geodesic_inverse_lat_lon(nvec_lat_lon_view a, nvec_lat_lon_view b,
                                          nvec_geodesic_span geodesic,
                                          const nvec_options* options) {
  return guarded([&] { nvec::geodesic_inverse(cpp(a), cpp(b), cpp(geodesic), cpp(options)); });
}

nvec_status nvec_geodesic_direct(nvec_n_vector_view a, nvec_column azimuth1, nvec_column distance,
                                 nvec_n_vector_span b, nvec_out_column azimuth2,
                                 const nvec_options* options) {
  return guarded([&] {
    nvec::geodesic_direct(cpp(a), cpp(azimuth1), cpp(distance), cpp(b), cpp(azimuth2),
                          cpp(options));
  });
}

nvec_status nvec_geodesic_direct_lat_lon(nvec_lat_lon_view a, nvec_column azimuth1,
                                         nvec_column distance, nvec_lat_lon_span b,
                                         nvec_out_column azimuth2, const nvec_options* options) {
  return guarded([&] {
    nvec::geodesic_direct(cpp(a), cpp(azimuth1), cpp(distance), cpp(b), cpp(azimuth2),
                          cpp(options));
  });
}

nvec_status nvec_to_ned_frame(nvec_n_vector_view n_E, nvec_rotation_span R_EN,
                              const nvec_options* options) {
  return guarded([&] { nvec::to_ned_frame(cpp(n_E), cpp(R_EN), cpp(options)); });
}

nvec_status nvec_from_ned_frame(nvec_rotation_view R_EN, nvec_n_vector_span n_E,
                                const nvec_options* options) {
  return guarded([&] { nvec::from_ned_frame(cpp(R_EN), cpp(n_E), cpp(options)); });
}

nvec_status nvec_to_wander_frame(nvec_n_vector_view n_E, nvec_column wander,
                                 nvec_rotation_span R_EL, const nvec_options* options) {
  return guarded([&] { nvec::to_wander_frame(cpp(n_E), cpp(wander), cpp(R_EL), cpp(options)); });
}

nvec_status nvec_from_wander_frame(nvec_rotation_view R_EL, nvec_n_vector_span n_E,
                                   nvec_out_column wander, const nvec_options* options) {
  return guarded([&] { nvec::from_wander_frame(cpp(R_EL), cpp(n_E), cpp(wander), cpp(options)); });
}

nvec_status nvec_from_zyx(nvec_attitude_view angles, nvec_rotation_span R_AB,
                          const nvec_options* options) {
  return guarded([&] { nvec::from_zyx(cpp(angles), cpp(R_AB), cpp(options)); });
}

nvec_status nvec_to_zyx(nvec_rotation_view R_AB, nvec_attitude_span angles,
                        const nvec_options* options) {
  return guarded([&] { nvec::to_zyx(cpp(R_AB), cpp(angles), cpp(options)); });
}

nvec_status nvec_from_xyz(nvec_vector3_view angles, nvec_rotation_span R_AB,
                          const nvec_options* options) {
  return guarded([&] { nvec::from_xyz(cpp(angles), cpp(R_AB), cpp(options)); });
}

nvec_status nvec_to_xyz(nvec_rotation_view R_AB, nvec_vector3_span angles,
                        const nvec_options* options) {
  return guarded([&] { nvec::to_xyz(cpp(R_AB), cpp(angles), cpp(options)); });
}

nvec_status nvec_transpose(nvec_rotation_view R_AB, nvec_rotation_span R_BA,
                           const nvec_options* options) {
  return guarded([&] { nvec::transpose(cpp(R_AB), cpp(R_BA), cpp(options)); });
}

nvec_status nvec_compose(nvec_rotation_view R_AB, nvec_rotation_view R_BC, nvec_rotation_span R_AC,
                         const nvec_options* options) {
  return guarded([&] { nvec::compose(cpp(R_AB), cpp(R_BC), cpp(R_AC), cpp(options)); });
}

nvec_status nvec_rotate(nvec_rotation_view R_AB, nvec_vector3_view v_B, nvec_vector3_span v_A,
                        const nvec_options* options) {
  return guarded([&] { nvec::rotate(cpp(R_AB), cpp(v_B), cpp(v_A), cpp(options)); });
}

nvec_status nvec_sphere_distance(nvec_n_vector_view a, nvec_n_vector_view b, nvec_out_column metres,
                                 const nvec_options* options) {
  return guarded([&] { nvec::sphere::distance(cpp(a), cpp(b), cpp(metres), cpp(options)); });
}

nvec_status nvec_sphere_chord(nvec_n_vector_view a, nvec_n_vector_view b, nvec_out_column metres,
                              const nvec_options* options) {
  return guarded([&] { nvec::sphere::chord(cpp(a), cpp(b), cpp(metres), cpp(options)); });
}

nvec_status nvec_sphere_azimuth(nvec_n_vector_view a, nvec_n_vector_view b, nvec_out_column angle,
                                const nvec_options* options) {
  return guarded([&] { nvec::sphere::azimuth(cpp(a), cpp(b), cpp(angle), cpp(options)); });
}

nvec_status nvec_sphere_destination(nvec_n_vector_view a, nvec_column azimuth, nvec_column distance,
                                    nvec_n_vector_span b, const nvec_options* options) {
  return guarded([&] {
    nvec::sphere::destination(cpp(a), cpp(azimuth), cpp(distance), cpp(b), cpp(options));
  });
}

nvec_status nvec_sphere_blend(nvec_n_vector_view a, nvec_n_vector_view b, nvec_column t,
                              nvec_n_vector_span n_E, const nvec_options* options) {
  return guarded([&] { nvec::sphere::blend(cpp(a), cpp(b), cpp(t), cpp(n_E), cpp(options)); });
}

nvec_status nvec_sphere_interpolate(nvec_n_vector_view a, nvec_n_vector_view b, nvec_column t,
                                    nvec_n_vector_span n_E, const nvec_options* options) {
  return guarded(
      [&] { nvec::sphere::interpolate(cpp(a), cpp(b), cpp(t), cpp(n_E), cpp(options)); });
}

nvec_status nvec_sphere_intersection(nvec_great_circle_view first, nvec_great_circle_view second,
                                     nvec_n_vector_span n_E, const nvec_options* options) {
  return guarded(
      [&] { nvec::sphere::intersection(cpp(first), cpp(second), cpp(n_E), cpp(options)); });
}

nvec_status nvec_sphere_intersection_arc(nvec_arc_view first, nvec_arc_view second,
                                         nvec_n_vector_span n_E, const nvec_options* options) {
  return guarded(
      [&] { nvec::sphere::intersection(cpp(first), cpp(second), cpp(n_E), cpp(options)); });
}

nvec_status nvec_sphere_cross_track(nvec_great_circle_view path, nvec_n_vector_view point,
                                    nvec_out_column metres, const nvec_options* options) {
  return guarded(
      [&] { nvec::sphere::cross_track(cpp(path), cpp(point), cpp(metres), cpp(options)); });
}

nvec_status nvec_sphere_plane_distance(nvec_great_circle_view path, nvec_n_vector_view point,
                                       nvec_out_column metres, const nvec_options* options) {
  return guarded(
      [&] { nvec::sphere::plane_distance(cpp(path), cpp(point), cpp(metres), cpp(options)); });
}

nvec_status nvec_sphere_along_track(nvec_great_circle_view path, nvec_n_vector_view point,
                                    nvec_out_column metres, const nvec_options* options) {
  return guarded(
      [&] { nvec::sphere::along_track(cpp(path), cpp(point), cpp(metres), cpp(options)); });
}

nvec_status nvec_sphere_closest_point(nvec_great_circle_view path, nvec_n_vector_view point,
                                      nvec_n_vector_span n_E, const nvec_options* options) {
  return guarded(
      [&] { nvec::sphere::closest_point(cpp(path), cpp(point), cpp(n_E), cpp(options)); });
}

nvec_status nvec_sphere_closest_point_arc(nvec_arc_view path, nvec_n_vector_view point,
                                          nvec_n_vector_span n_E, const nvec_options* options) {
  return guarded(
      [&] { nvec::sphere::closest_point(cpp(path), cpp(point), cpp(n_E), cpp(options)); });
}

nvec_status nvec_sphere_distance_arc(nvec_arc_view path, nvec_n_vector_view point,
                                     nvec_out_column metres, const nvec_options* options) {
  return guarded([&] { nvec::sphere::distance(cpp(path), cpp(point), cpp(metres), cpp(options)); });
}

nvec_status nvec_sphere_lies_on(nvec_great_circle_view path, nvec_n_vector_view point,
                                nvec_column tolerance, nvec_out_column answer,
                                const nvec_options* options) {
  return guarded([&] {
    nvec::sphere::lies_on(cpp(path), cpp(point), cpp(tolerance), cpp(answer), cpp(options));
  });
}

nvec_status nvec_sphere_lies_on_arc(nvec_arc_view path, nvec_n_vector_view point,
                                    nvec_column tolerance, nvec_out_column answer,
                                    const nvec_options* options) {
  return guarded([&] {
    nvec::sphere::lies_on(cpp(path), cpp(point), cpp(tolerance), cpp(answer), cpp(options));
  });
}

nvec_status nvec_sphere_closest_approach(nvec_motion_view a, nvec_motion_view b,
                                         nvec_approach_span approach, const nvec_options* options) {
  return guarded(
      [&] { nvec::sphere::closest_approach(cpp(a), cpp(b), cpp(approach), cpp(options)); });
}

nvec_status nvec_sphere_mean(nvec_n_vector_view positions, nvec_column weights,
                             nvec_n_vector_span n_E, const nvec_options* options) {
  return guarded([&] {
    nvec::capi::store_one(
        nvec::sphere::mean(cpp(positions), nvec::capi::or_else(weights, 1), cpp(options)),
        cpp(n_E));
  });
}
