// The directions north and east at an n-vector.
#pragma once

#include "kernels/vector.h"

namespace nvec::NVEC_ISA {

struct Horizon {
  SinCos lat, lon;

  Horizon() = default;

  /// At a pole the longitude is 0.
  explicit Horizon(const Vector& n_E) {
    const Real square = sum_of_products(n_E.x, n_E.x, n_E.y, n_E.y);
    const Mask pole = square < tiny_square;
    const Real scale = keep(~pole, rsqrt(square));
    lat = {n_E.z, square * scale};
    lon = {n_E.y * scale, select(pole, 1, n_E.x * scale)};
  }

  [[nodiscard]] Real north_of(const Vector& v_E) const {
    const Real outward = sum_of_products(lon.cos, v_E.x, lon.sin, v_E.y);
    return difference_of_products(lat.cos, v_E.z, lat.sin, outward);
  }

  [[nodiscard]] Real east_of(const Vector& v_E) const {
    return difference_of_products(lon.cos, v_E.y, lon.sin, v_E.x);
  }

  /// The horizontal vector with these components, in frame E.
  [[nodiscard]] Vector vector(Real north, Real east) const {
    const Real outward = -(north * lat.sin);
    return {difference_of_products(outward, lon.cos, east, lon.sin),
            sum_of_products(outward, lon.sin, east, lon.cos), north * lat.cos};
  }
};

}  // namespace nvec::NVEC_ISA
