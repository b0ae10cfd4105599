// Frames and rotations.
#include "nvec/rotation.h"

#include "nvec/delta.h"
#include "nvec/framed.h"
#include "support.h"

namespace nvec::test {
namespace {

NVEC_SUITE(Rotations);

using oracle::Axes;

Wide largest_gap(const Axes& a, const Axes& b) {
  Wide largest = 0;
  for (const Vec& gap : {a.x - b.x, a.y - b.y, a.z - b.z}) {
    for (const Wide x : {gap.x, gap.y, gap.z}) {
      if (!(std::fabs(x) <= largest)) largest = std::isnan(x) ? infinity : std::fabs(x);
    }
  }
  return largest;
}

Wide gap(const Rotation& m, const Axes& expected) {
  return largest_gap(oracle::axes_of(m), expected);
}

Rotation rounded(const Axes& m) {
  const Vector3 x = test::rounded(m.x);
  const Vector3 y = test::rounded(m.y);
  const Vector3 z = test::rounded(m.z);
  return {x.x, y.x, z.x, x.y, y.y, z.y, x.z, y.z, z.z};
}

// The middle angle leans on gimbal lock.
Attitude draw_angles(Random& random, const Options& options) {
  const LatLon two = as<LatLon>(random.awkward(), options);
  return {two.lon, two.lat, as<LatLon>(random.awkward(), options).lon};
}

Axes xyz_axes(const Vector3& angles, const Options& options) {
  return oracle::about_x(oracle::in_radians(angles.x, options)) *
         oracle::about_y(oracle::in_radians(angles.y, options)) *
         oracle::about_z(oracle::in_radians(angles.z, options));
}

TEST_P(Rotations, NorthEastDownAtTheOriginAndThePoles) {
  EXPECT_TRUE(is(to_ned_frame({1, 0, 0}, options), {0, 0, -1, 0, 1, 0, 1, 0, 0}));
  EXPECT_TRUE(is(to_ned_frame({0, 0, 1}, options), {-1, 0, 0, 0, 1, 0, 0, 0, -1}));
  EXPECT_TRUE(is(to_ned_frame({0, 0, -1}, options), {1, 0, 0, 0, 1, 0, 0, 0, 1}));
}

TEST_P(Rotations, AtGimbalLockTheLastAngleTakesAll) {
  EXPECT_TRUE(is(to_zyx(from_zyx({50, 90, 20}, options), options), {30, 90, 0}, {1e-13}));
  EXPECT_TRUE(is(to_zyx(from_zyx({50, -90, 20}, options), options), {70, -90, 0}, {1e-13}));
  EXPECT_TRUE(is(to_xyz(from_xyz({20, 90, 50}, options), options), {0, 90, 70}, {1e-13}));
  EXPECT_TRUE(is(to_zyx(from_zyx({-170, 20, 130}, options), options), {-170, 20, 130}, {1e-13}));
}

TEST_P(Rotations, LocalFramesBound) {
  Worst ned("to_ned_frame", accuracy::rotation);
  Worst to("to_wander_frame", accuracy::rotation);
  Worst from("from_wander_frame", accuracy::rotation);
  Random random(1);
  for (std::size_t i = samples(30'000); i > 0; --i) {
    const NVector n_E = as<NVector>(random.awkward());
    const Axes R_EN = oracle::north_east_down(n_E);
    ned.see(gap(to_ned_frame(n_E, options), R_EN), n_E);
    ASSERT_TRUE(is(from_ned_frame(rounded(R_EN), options), cells_of(n_E), {3e-16}));

    const double wander = random.awkward().lon;
    const Axes R_EL = R_EN * oracle::about_z(oracle::in_radians(wander, options));
    to.see(gap(to_wander_frame(n_E, wander, options), R_EL), n_E, wander);
    const WanderPosition back = from_wander_frame(rounded(R_EL), options);
    const Axes again = oracle::north_east_down(back.position) *
                       oracle::about_z(oracle::in_radians(back.wander, options));
    from.see(largest_gap(again, R_EL), n_E, wander);
  }
}

TEST_P(Rotations, AnglesBoundAtAndNearGimbalLock) {
  Worst from("from angles", accuracy::rotation);
  Worst to("to angles", accuracy::rotation);
  Random random(2);
  for (std::size_t i = samples(30'000); i > 0; --i) {
    options.angles = i % 2 == 0 ? AngleUnit::degrees : AngleUnit::radians;
    const Attitude zyx = draw_angles(random, options);
    const Axes R_AB = oracle::body_axes(zyx, options);
    from.see(gap(from_zyx(zyx, options), R_AB), zyx);
    to.see(largest_gap(oracle::body_axes(to_zyx(rounded(R_AB), options), options), R_AB), zyx);

    const Vector3 xyz{zyx.roll, zyx.pitch, zyx.yaw};
    const Axes R_AC = xyz_axes(xyz, options);
    from.see(gap(from_xyz(xyz, options), R_AC), xyz);
    to.see(largest_gap(xyz_axes(to_xyz(rounded(R_AC), options), options), R_AC), xyz);
  }
}

TEST_P(Rotations, ClosestFramesCancel) {
  Worst composed("compose", accuracy::rotation);
  Worst rotated("rotate", accuracy::rotation);
  Worst inverse("R_AB R_BA - I", accuracy::rotation);
  Random random(3);
  for (std::size_t i = samples(20'000); i > 0; --i) {
    const Rotation R_AB = rounded(oracle::body_axes(draw_angles(random, options), options));
    const Rotation R_BC = rounded(oracle::body_axes(draw_angles(random, options), options));
    const Vector3 v_B = random.direction();
    composed.see(gap(compose(R_AB, R_BC, options), oracle::axes_of(R_AB) * oracle::axes_of(R_BC)),
                 R_AB, R_BC);
    rotated.see(length(Vec(rotate(R_AB, v_B, options)) - oracle::axes_of(R_AB) * v_B), R_AB, v_B);
    const Rotation R_BA = transpose(R_AB, options);
    ASSERT_TRUE(is(transpose(R_BA, options), cells_of(R_AB)));
    inverse.see(gap(compose(R_AB, R_BA, options), oracle::about_x(0)), R_AB);
  }
}

using frames::B;
using frames::E;
using frames::N;

template <class Left, class Right>
concept Multiplies = requires(Left left, Right right) {
  left* right;
};
template <class Left, class Right>
concept Adds = requires(Left left, Right right) {
  left + right;
};

static_assert(Multiplies<RotationOf<E, N>, VectorIn<N>> &&
              !Multiplies<RotationOf<E, N>, VectorIn<E>>);
static_assert(Multiplies<RotationOf<E, N>, RotationOf<N, B>> &&
              !Multiplies<RotationOf<E, N>, RotationOf<E, B>>);
static_assert(!Multiplies<RotationOf<E, N>, Vector3>);
static_assert(Adds<VectorIn<N>, VectorIn<N>> && !Adds<VectorIn<N>, VectorIn<E>>);
static_assert(!std::is_constructible_v<VectorIn<N>, VectorIn<E>>);
static_assert(sizeof(VectorIn<N>) == sizeof(Vector3) &&
              std::is_trivially_copyable_v<RotationOf<E, N>>);

TEST(Framed, GivesWhatTheFusedFunctionsGive) {
  const NVector a = at(60, 10);
  const NVector b = at(60.1, 10.2);
  const Attitude attitude{10, 20, 30};
  const RotationOf<E, B> R_EB =
      RotationOf<E, N>(to_ned_frame(a)) * RotationOf<N, B>(from_zyx(attitude));
  const VectorIn<E> p_AB_E(delta(a, b, Frame::ecef));
  const VectorIn<B> p_AB_B(delta(a, b, attitude));
  EXPECT_TRUE(is(R_EB * p_AB_B, cells_of(p_AB_E), {1e-8}));
  EXPECT_TRUE(is(2 * (R_EB.transposed() * p_AB_E) - p_AB_B, cells_of(p_AB_B), {2e-8}));
}

}  // namespace
}  // namespace nvec::test
