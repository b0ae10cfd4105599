// One equation, which gives both the foot of a point on an ellipse and the direction to a near
// antipode.
#pragma once

#include "simd/trig.h"

namespace nvec::NVEC_ISA {

/// The angle in the first quadrant at which p sin - q cos - r sin cos turns positive, for p, q >=
/// 0. Bisects the tangent of the half angle to `bits` bits, so it cannot fail and takes the same
/// time in every lane. The result's radius is between 1 and 2.
inline SinCos quadrant_root(Real p, Real q, Real r, int bits) {
  const auto angle = [](Real t) { return SinCos{t + t, (1 - t) * (1 + t)}; };
  Real low = 0;
  double step = 1;
  for (int bit = 0; bit < bits; ++bit) {
    const Real t = low + (step /= 2);
    const SinCos x = angle(t);
    const Real left = difference_of_products(p, x.sin, q, x.cos) * fma(t, t, 1);
    low = select(left <= r * x.sin * x.cos, t, low);
  }
  return angle(low);
}

}  // namespace nvec::NVEC_ISA
