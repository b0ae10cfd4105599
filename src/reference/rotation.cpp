#include "nvec/reference.h"
#include "reference/rows.h"
#include "reference/scalar.h"

namespace nvec::reference {
namespace {

Rotation product(const Rotation& a, const Rotation& b) {
  return from_columns(a * Vector3{b.xx, b.yx, b.zx}, a * Vector3{b.xy, b.yy, b.zy},
                      a * Vector3{b.xz, b.yz, b.zz});
}

constexpr double gimbal_lock = 2.5e-16;

}  // namespace

Rotation to_ned_frame(const NVector& n_E, const Options& options) {
  return finite(normal_of(n_E)) ? local_axes(n_E, options) : all_nan<Rotation>();
}

NVector from_ned_frame(const Rotation& R_EN, const Options& /*options*/) {
  return finite(R_EN) ? NVector{-R_EN.xz, -R_EN.yz, -R_EN.zz, 0} : all_nan<NVector>();
}

Rotation to_wander_frame(const NVector& n_E, double wander, const Options& options) {
  if (!finite(normal_of(n_E), wander)) return all_nan<Rotation>();
  const Rotation R_EN = local_axes(n_E, options);
  const auto [s, c] = sincos(wander, options);
  const Vector3 north{R_EN.xx, R_EN.yx, R_EN.zx};
  const Vector3 east{R_EN.xy, R_EN.yy, R_EN.zy};
  return from_columns(c * north + s * east, c * east - s * north, -1 * normal_of(n_E));
}

WanderPosition from_wander_frame(const Rotation& R_EL, const Options& options) {
  const NVector n_E = reference::from_ned_frame(R_EL, options);
  const Vector3 x_axis = transposed(local_axes(n_E, options)) * Vector3{R_EL.xx, R_EL.yx, R_EL.zx};
  return {n_E, atan2(x_axis.y, x_axis.x, options)};
}

Rotation from_zyx(const Attitude& angles, const Options& options) {
  return finite(angles) ? body_axes(angles, options) : all_nan<Rotation>();
}

Attitude to_zyx(const Rotation& R_AB, const Options& options) {
  const Rotation& m = R_AB;
  if (!finite(m)) return all_nan<Attitude>();
  const double cos_pitch = std::sqrt(m.zy * m.zy + m.zz * m.zz);
  const auto [s, c] = cos_pitch < gimbal_lock ? SinCos{0, 1} : SinCos{m.zy, m.zz};
  return {atan2(s * m.xz - c * m.xy, c * m.yy - s * m.yz, options),
          atan2(-m.zx, cos_pitch, options), atan2(s, c, options)};
}

Rotation from_xyz(const Vector3& angles, const Options& options) {
  if (!finite(angles)) return all_nan<Rotation>();
  const auto [sx, cx] = sincos(angles.x, options);
  const auto [sy, cy] = sincos(angles.y, options);
  const auto [sz, cz] = sincos(angles.z, options);
  return from_columns({cy * cz, sx * sy * cz + cx * sz, sx * sz - cx * sy * cz},
                      {-cy * sz, cx * cz - sx * sy * sz, cx * sy * sz + sx * cz},
                      {sy, -sx * cy, cx * cy});
}

Vector3 to_xyz(const Rotation& R_AB, const Options& options) {
  const Rotation& m = R_AB;
  if (!finite(m)) return all_nan<Vector3>();
  const double cos_y = std::sqrt(m.yz * m.yz + m.zz * m.zz);
  const auto [s, c] = cos_y < gimbal_lock ? SinCos{0, 1} : SinCos{-m.yz, m.zz};
  return {atan2(s, c, options), atan2(m.xz, cos_y, options),
          atan2(c * m.yx + s * m.zx, c * m.yy + s * m.zy, options)};
}

Rotation transpose(const Rotation& R_AB, const Options& /*options*/) {
  return finite_or_nan(transposed(R_AB));
}

Rotation compose(const Rotation& R_AB, const Rotation& R_BC, const Options& /*options*/) {
  return finite_or_nan(product(R_AB, R_BC));
}

Vector3 rotate(const Rotation& R_AB, const Vector3& v_B, const Options& /*options*/) {
  return finite_or_nan(R_AB * v_B);
}

NVEC_DEFINE(to_ned_frame, rows<to_ned_frame>);
NVEC_DEFINE(from_ned_frame, rows<from_ned_frame>);
NVEC_DEFINE(to_wander_frame, rows<to_wander_frame>);
NVEC_DEFINE(from_wander_frame, rows<from_wander_frame>);
NVEC_DEFINE(from_zyx, rows<from_zyx>);
NVEC_DEFINE(to_zyx, rows<to_zyx>);
NVEC_DEFINE(from_xyz, rows<from_xyz>);
NVEC_DEFINE(to_xyz, rows<to_xyz>);
NVEC_DEFINE(transpose, rows<transpose>);
NVEC_DEFINE(compose, rows<compose>);
NVEC_DEFINE(rotate, rows<rotate>);

}  // namespace nvec::reference
