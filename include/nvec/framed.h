// Single vectors and rotations that carry their frames in their types, at no cost at run time.
//
//   const RotationOf<E, N> R_EN{to_ned_frame(n_EA_E)};
//   const VectorIn<N> p_AB_N{100, 20, 0};
//   const VectorIn<E> p_AB_E = R_EN * p_AB_N;  // R_EN * p_AB_E does not compile
//
// Any type can name a frame. The arithmetic is inline and follows the program's own compiler
// flags, so its last bits may differ from those of rotate and compose.
#pragma once

#include "nvec/records.h"

namespace nvec {

namespace frames {
struct E;  ///< Earth-centred, Earth-fixed
struct N;  ///< north, east, down
struct L;  ///< wander azimuth
struct B;  ///< body: forward, right, down
}  // namespace frames

/// A vector decomposed in frame A. It is a Vector3, and can be passed as one.
template <class A>
struct VectorIn : Vector3 {
  constexpr VectorIn() = default;
  constexpr VectorIn(double first, double second, double third) : Vector3{first, second, third} {}
  constexpr explicit VectorIn(const Vector3& plain) : Vector3(plain) {}
  template <class Other>
  VectorIn(const VectorIn<Other>&) = delete;

  friend constexpr VectorIn operator+(const VectorIn& a, const VectorIn& b) {
    return {a.x + b.x, a.y + b.y, a.z + b.z};
  }
  friend constexpr VectorIn operator-(const VectorIn& a) { return {-a.x, -a.y, -a.z}; }
  friend constexpr VectorIn operator-(const VectorIn& a, const VectorIn& b) { return a + -b; }
  friend constexpr VectorIn operator*(double k, const VectorIn& a) {
    return {k * a.x, k * a.y, k * a.z};
  }
};

/// R_AB, which takes vectors from frame B to frame A. It is a Rotation, and can be passed as one.
template <class A, class B>
struct RotationOf : Rotation {
  constexpr explicit RotationOf(const Rotation& plain) : Rotation(plain) {}
  template <class OtherA, class OtherB>
  RotationOf(const RotationOf<OtherA, OtherB>&) = delete;

  [[nodiscard]] constexpr RotationOf<B, A> transposed() const {
    return RotationOf<B, A>(Rotation{xx, yx, zx, xy, yy, zy, xz, yz, zz});
  }

  constexpr VectorIn<A> operator*(const VectorIn<B>& v) const {
    return {xx * v.x + xy * v.y + xz * v.z, yx * v.x + yy * v.y + yz * v.z,
            zx * v.x + zy * v.y + zz * v.z};
  }

  template <class C>
  constexpr RotationOf<A, C> operator*(const RotationOf<B, C>& m) const {
    const Vector3 x = *this * VectorIn<B>{m.xx, m.yx, m.zx};
    const Vector3 y = *this * VectorIn<B>{m.xy, m.yy, m.zy};
    const Vector3 z = *this * VectorIn<B>{m.xz, m.yz, m.zz};
    return RotationOf<A, C>(Rotation{x.x, y.x, z.x, x.y, y.y, z.y, x.z, y.z, z.z});
  }
};

}  // namespace nvec
