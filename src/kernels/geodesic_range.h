// The ellipsoids on which geodesics are computed.
#pragma once

#include <stdexcept>

#include "nvec/geodesic.h"

namespace nvec {

/// On flatter bodies the series fall short of the error bound, and on prolate ones a meridian is
/// not always the shortest way.
inline void check_geodesic_flattening(const Ellipsoid& ellipsoid) {
  if (ellipsoid.f() < 0 || ellipsoid.f() > max_geodesic_flattening) {
    throw std::invalid_argument("geodesics need a flattening from 0 to 1/100");
  }
}

}  // namespace nvec
