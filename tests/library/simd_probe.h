// The SIMD layer on single numbers. Only the probe is compiled for each instruction set, so that
// no wide instruction gets into the test framework's inline functions.
#pragma once

namespace nvec {

struct Probed {
  double fma, negated, min, max, atan2, rsqrt, selected;
  bool equal, finite, all_finite;
  unsigned lanes, lanes_below;  ///< of lanes holding 0, 1, 2, ... those less than a
};

// clang-format off
namespace sse2 { Probed probe(double a, double b, double c); }
namespace avx2 { Probed probe(double a, double b, double c); }
namespace avx512 { Probed probe(double a, double b, double c); }
namespace neon { Probed probe(double a, double b, double c); }
// clang-format on

}  // namespace nvec
