#include "nvec/rotation.h"

#include "engine/call.h"

namespace nvec {

using engine::Call;

void to_ned_frame(const NVectorView& n_E, const RotationSpan& R_EN, const Options& options) {
  Call("to_ned_frame", options).in(n_E).out(R_EN).run(op::to_ned_frame);
}

void from_ned_frame(const RotationView& R_EN, const NVectorSpan& n_E, const Options& options) {
  Call("from_ned_frame", options).in(R_EN).out(n_E).run(op::from_ned_frame);
}

void to_wander_frame(const NVectorView& n_E, const Column& wander, const RotationSpan& R_EL,
                     const Options& options) {
  Call("to_wander_frame", options).in(n_E, wander).out(R_EL).run(op::to_wander_frame);
}

void from_wander_frame(const RotationView& R_EL, const NVectorSpan& n_E, const OutColumn& wander,
                       const Options& options) {
  Call("from_wander_frame", options).in(R_EL).out(n_E, wander).run(op::from_wander_frame);
}

void from_zyx(const AttitudeView& angles, const RotationSpan& R_AB, const Options& options) {
  Call("from_zyx", options).in(angles).out(R_AB).run(op::from_zyx);
}

void to_zyx(const RotationView& R_AB, const AttitudeSpan& angles, const Options& options) {
  Call("to_zyx", options).in(R_AB).out(angles).run(op::to_zyx);
}

void from_xyz(const Vector3View& angles, const RotationSpan& R_AB, const Options& options) {
  Call("from_xyz", options).in(angles).out(R_AB).run(op::from_xyz);
}

void to_xyz(const RotationView& R_AB, const Vector3Span& angles, const Options& options) {
  Call("to_xyz", options).in(R_AB).out(angles).run(op::to_xyz);
}

void transpose(const RotationView& R_AB, const RotationSpan& R_BA, const Options& options) {
  Call("transpose", options).in(R_AB).out(R_BA).run(op::transpose);
}

void compose(const RotationView& R_AB, const RotationView& R_BC, const RotationSpan& R_AC,
             const Options& options) {
  Call("compose", options).in(R_AB, R_BC).out(R_AC).run(op::compose);
}

void rotate(const RotationView& R_AB, const Vector3View& v_B, const Vector3Span& v_A,
            const Options& options) {
  Call("rotate", options).in(R_AB, v_B).out(v_A).run(op::rotate);
}

}  // namespace nvec
