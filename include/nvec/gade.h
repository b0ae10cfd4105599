// The operations under the names of Gade (2010) and the n-vector libraries that follow it. Angles
// are radians whatever Options::angles says, and z is depth: minus the height. An n-vector is a
// plain Vector3. Each function has the contract and the bits of the one that its comment names.
//
// Operations that have no such name take `gade::radians` as their options.
#pragma once

#include "nvec/options.h"
#include "nvec/records.h"

namespace nvec::gade {

inline constexpr Options radians{.angles = AngleUnit::radians};

struct Angles {
  double lat = 0, lon = 0;
};

/// An n-vector and a depth.
struct Located {
  Vector3 n_EB_E;
  double z_EB = 0;
};

/// Two n-vectors.
template <class Cell>
struct BasicPath {
  BasicVector3<Cell> start, end;
  NVEC_DETAIL_RECORD(BasicPath, start, end)
};
using Path = BasicPath<double>;
using PathView = BasicPath<Column>;

/// from_lat_lon and to_lat_lon.
void lat_lon2n_E(const Column& lat, const Column& lon, const Vector3Span& n_E,
                 const Options& options = {});
inline Vector3 lat_lon2n_E(double lat, double lon, const Options& options = {}) {
  Vector3 n_E;
  lat_lon2n_E(lat, lon, n_E, options);
  return n_E;
}
void n_E2lat_lon(const Vector3View& n_E, const OutColumn& lat, const OutColumn& lon,
                 const Options& options = {});
inline Angles n_E2lat_lon(const Vector3& n_E, const Options& options = {}) {
  Angles result;
  n_E2lat_lon(n_E, result.lat, result.lon, options);
  return result;
}

/// normalize.
void unit(const Vector3View& vector, const Vector3Span& n_E, const Options& options = {});
inline Vector3 unit(const Vector3& vector, const Options& options = {}) {
  Vector3 n_E;
  unit(vector, n_E, options);
  return n_E;
}

/// to_ecef and from_ecef.
void n_EB_E2p_EB_E(const Vector3View& n_EB_E, const Column& z_EB, const Vector3Span& p_EB_E,
                   const Options& options = {});
inline Vector3 n_EB_E2p_EB_E(const Vector3& n_EB_E, double z_EB = 0, const Options& options = {}) {
  Vector3 p_EB_E;
  n_EB_E2p_EB_E(n_EB_E, z_EB, p_EB_E, options);
  return p_EB_E;
}
void p_EB_E2n_EB_E(const Vector3View& p_EB_E, const Vector3Span& n_EB_E, const OutColumn& z_EB,
                   const Options& options = {});
inline Located p_EB_E2n_EB_E(const Vector3& p_EB_E, const Options& options = {}) {
  Located result;
  p_EB_E2n_EB_E(p_EB_E, result.n_EB_E, result.z_EB, options);
  return result;
}

/// delta, in frame E and in north-east-down at A.
void n_EA_E_and_n_EB_E2p_AB_E(const Vector3View& n_EA_E, const Vector3View& n_EB_E,
                              const Column& z_EA, const Column& z_EB, const Vector3Span& p_AB_E,
                              const Options& options = {});
inline Vector3 n_EA_E_and_n_EB_E2p_AB_E(const Vector3& n_EA_E, const Vector3& n_EB_E,
                                        double z_EA = 0, double z_EB = 0,
                                        const Options& options = {}) {
  Vector3 p_AB_E;
  n_EA_E_and_n_EB_E2p_AB_E(n_EA_E, n_EB_E, z_EA, z_EB, p_AB_E, options);
  return p_AB_E;
}
void n_EA_E_and_n_EB_E2p_AB_N(const Vector3View& n_EA_E, const Vector3View& n_EB_E,
                              const Column& z_EA, const Column& z_EB, const Vector3Span& p_AB_N,
                              const Options& options = {});
inline Vector3 n_EA_E_and_n_EB_E2p_AB_N(const Vector3& n_EA_E, const Vector3& n_EB_E,
                                        double z_EA = 0, double z_EB = 0,
                                        const Options& options = {}) {
  Vector3 p_AB_N;
  n_EA_E_and_n_EB_E2p_AB_N(n_EA_E, n_EB_E, z_EA, z_EB, p_AB_N, options);
  return p_AB_N;
}

/// displace, in the same two frames.
void n_EA_E_and_p_AB_E2n_EB_E(const Vector3View& n_EA_E, const Vector3View& p_AB_E,
                              const Column& z_EA, const Vector3Span& n_EB_E, const OutColumn& z_EB,
                              const Options& options = {});
inline Located n_EA_E_and_p_AB_E2n_EB_E(const Vector3& n_EA_E, const Vector3& p_AB_E,
                                        double z_EA = 0, const Options& options = {}) {
  Located result;
  n_EA_E_and_p_AB_E2n_EB_E(n_EA_E, p_AB_E, z_EA, result.n_EB_E, result.z_EB, options);
  return result;
}
void n_EA_E_and_p_AB_N2n_EB_E(const Vector3View& n_EA_E, const Vector3View& p_AB_N,
                              const Column& z_EA, const Vector3Span& n_EB_E, const OutColumn& z_EB,
                              const Options& options = {});
inline Located n_EA_E_and_p_AB_N2n_EB_E(const Vector3& n_EA_E, const Vector3& p_AB_N,
                                        double z_EA = 0, const Options& options = {}) {
  Located result;
  n_EA_E_and_p_AB_N2n_EB_E(n_EA_E, p_AB_N, z_EA, result.n_EB_E, result.z_EB, options);
  return result;
}

/// The azimuth of delta in Frame::aer, between points on the surface.
void n_EA_E_and_n_EB_E2azimuth(const Vector3View& n_EA_E, const Vector3View& n_EB_E,
                               const OutColumn& azimuth, const Options& options = {});
inline double n_EA_E_and_n_EB_E2azimuth(const Vector3& n_EA_E, const Vector3& n_EB_E,
                                        const Options& options = {}) {
  double azimuth = 0;
  n_EA_E_and_n_EB_E2azimuth(n_EA_E, n_EB_E, azimuth, options);
  return azimuth;
}

/// to_ned_frame and from_ned_frame.
void n_E2R_EN(const Vector3View& n_E, const RotationSpan& R_EN, const Options& options = {});
inline Rotation n_E2R_EN(const Vector3& n_E, const Options& options = {}) {
  Rotation R_EN;
  n_E2R_EN(n_E, R_EN, options);
  return R_EN;
}
void R_EN2n_E(const RotationView& R_EN, const Vector3Span& n_E, const Options& options = {});
inline Vector3 R_EN2n_E(const Rotation& R_EN, const Options& options = {}) {
  Vector3 n_E;
  R_EN2n_E(R_EN, n_E, options);
  return n_E;
}

/// to_wander_frame and from_wander_frame.
void n_E_and_wa2R_EL(const Vector3View& n_E, const Column& wander, const RotationSpan& R_EL,
                     const Options& options = {});
inline Rotation n_E_and_wa2R_EL(const Vector3& n_E, double wander, const Options& options = {}) {
  Rotation R_EL;
  n_E_and_wa2R_EL(n_E, wander, R_EL, options);
  return R_EL;
}
void R_EL2n_E(const RotationView& R_EL, const Vector3Span& n_E, const Options& options = {});
inline Vector3 R_EL2n_E(const Rotation& R_EL, const Options& options = {}) {
  Vector3 n_E;
  R_EL2n_E(R_EL, n_E, options);
  return n_E;
}

/// from_zyx, to_zyx, from_xyz and to_xyz.
void zyx2R(const Column& z, const Column& y, const Column& x, const RotationSpan& R_AB,
           const Options& options = {});
inline Rotation zyx2R(double z, double y, double x, const Options& options = {}) {
  Rotation R_AB;
  zyx2R(z, y, x, R_AB, options);
  return R_AB;
}
void R2zyx(const RotationView& R_AB, const AttitudeSpan& zyx, const Options& options = {});
inline Attitude R2zyx(const Rotation& R_AB, const Options& options = {}) {
  Attitude zyx;
  R2zyx(R_AB, zyx, options);
  return zyx;
}
void xyz2R(const Column& x, const Column& y, const Column& z, const RotationSpan& R_AB,
           const Options& options = {});
inline Rotation xyz2R(double x, double y, double z, const Options& options = {}) {
  Rotation R_AB;
  xyz2R(x, y, z, R_AB, options);
  return R_AB;
}
void R2xyz(const RotationView& R_AB, const Vector3Span& xyz, const Options& options = {});
inline Vector3 R2xyz(const Rotation& R_AB, const Options& options = {}) {
  Vector3 xyz;
  R2xyz(R_AB, xyz, options);
  return xyz;
}

/// sphere::distance and sphere::chord.
void great_circle_distance(const Vector3View& n_EA_E, const Vector3View& n_EB_E,
                           const OutColumn& metres, const Options& options = {});
inline double great_circle_distance(const Vector3& n_EA_E, const Vector3& n_EB_E,
                                    const Options& options = {}) {
  double metres = 0;
  great_circle_distance(n_EA_E, n_EB_E, metres, options);
  return metres;
}
void euclidean_distance(const Vector3View& n_EA_E, const Vector3View& n_EB_E,
                        const OutColumn& metres, const Options& options = {});
inline double euclidean_distance(const Vector3& n_EA_E, const Vector3& n_EB_E,
                                 const Options& options = {}) {
  double metres = 0;
  euclidean_distance(n_EA_E, n_EB_E, metres, options);
  return metres;
}

/// sphere::destination, with the distance as an angle at the centre.
void n_EA_E_distance_and_azimuth2n_EB_E(const Vector3View& n_EA_E, const Column& arc,
                                        const Column& azimuth, const Vector3Span& n_EB_E,
                                        const Options& options = {});
inline Vector3 n_EA_E_distance_and_azimuth2n_EB_E(const Vector3& n_EA_E, double arc, double azimuth,
                                                  const Options& options = {}) {
  Vector3 n_EB_E;
  n_EA_E_distance_and_azimuth2n_EB_E(n_EA_E, arc, azimuth, n_EB_E, options);
  return n_EB_E;
}

/// sphere::blend.
void interpolate(const PathView& path, const Column& t, const Vector3Span& n_E,
                 const Options& options = {});
inline Vector3 interpolate(const Path& path, double t, const Options& options = {}) {
  Vector3 n_E;
  interpolate(path, t, n_E, options);
  return n_E;
}

/// sphere::intersection, cross_track, closest_point and lies_on, of whole great circles.
void intersect(const PathView& first, const PathView& second, const Vector3Span& n_E,
               const Options& options = {});
inline Vector3 intersect(const Path& first, const Path& second, const Options& options = {}) {
  Vector3 n_E;
  intersect(first, second, n_E, options);
  return n_E;
}
void cross_track_distance(const PathView& path, const Vector3View& n_EB_E, const OutColumn& metres,
                          const Options& options = {});
inline double cross_track_distance(const Path& path, const Vector3& n_EB_E,
                                   const Options& options = {}) {
  double metres = 0;
  cross_track_distance(path, n_EB_E, metres, options);
  return metres;
}
void closest_point_on_great_circle(const PathView& path, const Vector3View& n_EB_E,
                                   const Vector3Span& n_E, const Options& options = {});
inline Vector3 closest_point_on_great_circle(const Path& path, const Vector3& n_EB_E,
                                             const Options& options = {}) {
  Vector3 n_E;
  closest_point_on_great_circle(path, n_EB_E, n_E, options);
  return n_E;
}
void on_great_circle(const PathView& path, const Vector3View& n_EB_E, const Column& tolerance,
                     const OutColumn& answer, const Options& options = {});
inline double on_great_circle(const Path& path, const Vector3& n_EB_E, double tolerance,
                              const Options& options = {}) {
  double answer = 0;
  on_great_circle(path, n_EB_E, tolerance, answer, options);
  return answer;
}

/// sphere::lies_on, of an arc.
void on_great_circle_path(const PathView& path, const Vector3View& n_EB_E, const Column& tolerance,
                          const OutColumn& answer, const Options& options = {});
inline double on_great_circle_path(const Path& path, const Vector3& n_EB_E, double tolerance,
                                   const Options& options = {}) {
  double answer = 0;
  on_great_circle_path(path, n_EB_E, tolerance, answer, options);
  return answer;
}

/// sphere::mean.
Vector3 mean_horizontal_position(const Vector3View& n_EB_E, const Options& options = {});

}  // namespace nvec::gade
