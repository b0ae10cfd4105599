// Local frames and rotation matrices. The rules at the top of position.h apply, so one matrix can
// serve all rows. Elements and angles (in radians) are within accuracy::rotation.
// Matrices are taken to be rotations; nothing checks or repairs them.
#pragma once

#include "nvec/options.h"
#include "nvec/records.h"

namespace nvec {

/// The frame whose axes are north, east and down. At a pole east is +y. Heights are ignored.
void to_ned_frame(const NVectorView& n_E, const RotationSpan& R_EN, const Options& options = {});
/// The position of such a frame, at height 0.
void from_ned_frame(const RotationView& R_EN, const NVectorSpan& n_E, const Options& options = {});

/// The wander-azimuth frame: north-east-down turned about down by `wander`. North jumps at a pole,
/// but a frame that is carried as R_EL does not.
void to_wander_frame(const NVectorView& n_E, const Column& wander, const RotationSpan& R_EL,
                     const Options& options = {});
/// The position, at height 0, and the wander angle, in [-180, 180], that give this frame again.
void from_wander_frame(const RotationView& R_EL, const NVectorSpan& n_E, const OutColumn& wander,
                       const Options& options = {});

/// R_AB, where B is A turned about z by yaw, the new y by pitch and the new x by roll.
void from_zyx(const AttitudeView& angles, const RotationSpan& R_AB, const Options& options = {});
/// Pitch lies in [-90, 90], the others in [-180, 180]. At a pitch of 90 or -90 only the difference
/// or sum of the others is defined, and roll is 0. Near there each of the two is sensitive to
/// rounding, but together they give the matrix again within the bound.
void to_zyx(const RotationView& R_AB, const AttitudeSpan& angles, const Options& options = {});

/// R_AB, where B is A turned about x, the new y and the new z by the components of `angles`.
void from_xyz(const Vector3View& angles, const RotationSpan& R_AB, const Options& options = {});
/// As to_zyx: y lies in [-90, 90], and x is 0 at the ends of that range.
void to_xyz(const RotationView& R_AB, const Vector3Span& angles, const Options& options = {});

/// The inverse rotation. Exact.
void transpose(const RotationView& R_AB, const RotationSpan& R_BA, const Options& options = {});
/// R_AC = R_AB R_BC.
void compose(const RotationView& R_AB, const RotationView& R_BC, const RotationSpan& R_AC,
             const Options& options = {});
/// v_A = R_AB v_B. The bound is relative to the vector's length.
void rotate(const RotationView& R_AB, const Vector3View& v_B, const Vector3Span& v_A,
            const Options& options = {});

/// A position and a wander angle.
struct WanderPosition {
  NVector position;
  double wander = 0;
  constexpr auto members() { return std::tie(position, wander); }
  constexpr auto members() const { return std::tie(position, wander); }
};

inline Rotation to_ned_frame(const NVector& n_E, const Options& options = {}) {
  Rotation R_EN;
  to_ned_frame(n_E, R_EN, options);
  return R_EN;
}

inline NVector from_ned_frame(const Rotation& R_EN, const Options& options = {}) {
  NVector n_E;
  from_ned_frame(R_EN, n_E, options);
  return n_E;
}

inline Rotation to_wander_frame(const NVector& n_E, double wander, const Options& options = {}) {
  Rotation R_EL;
  to_wander_frame(n_E, wander, R_EL, options);
  return R_EL;
}

inline WanderPosition from_wander_frame(const Rotation& R_EL, const Options& options = {}) {
  WanderPosition result;
  from_wander_frame(R_EL, result.position, result.wander, options);
  return result;
}

inline Rotation from_zyx(const Attitude& angles, const Options& options = {}) {
  Rotation R_AB;
  from_zyx(angles, R_AB, options);
  return R_AB;
}

inline Attitude to_zyx(const Rotation& R_AB, const Options& options = {}) {
  Attitude angles;
  to_zyx(R_AB, angles, options);
  return angles;
}

inline Rotation from_xyz(const Vector3& angles, const Options& options = {}) {
  Rotation R_AB;
  from_xyz(angles, R_AB, options);
  return R_AB;
}

inline Vector3 to_xyz(const Rotation& R_AB, const Options& options = {}) {
  Vector3 angles;
  to_xyz(R_AB, angles, options);
  return angles;
}

inline Rotation transpose(const Rotation& R_AB, const Options& options = {}) {
  Rotation R_BA;
  transpose(R_AB, R_BA, options);
  return R_BA;
}

inline Rotation compose(const Rotation& R_AB, const Rotation& R_BC, const Options& options = {}) {
  Rotation R_AC;
  compose(R_AB, R_BC, R_AC, options);
  return R_AC;
}

inline Vector3 rotate(const Rotation& R_AB, const Vector3& v_B, const Options& options = {}) {
  Vector3 v_A;
  rotate(R_AB, v_B, v_A, options);
  return v_A;
}

}  // namespace nvec
