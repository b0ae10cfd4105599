#include "simd_probe.h"

#include "simd/trig.h"

namespace nvec::NVEC_ISA {

[[gnu::flatten]] Probed probe(double a, double b, double c) {
  double cells[Real::size];
  for (std::size_t i = 0; i < Real::size; ++i) cells[i] = static_cast<double>(i);
  const Real counting = Real::load(cells);
  const auto last = [&](Real x) {
    x.store(cells);
    return cells[Real::size - 1];
  };
  const Real x = a;
  const Real y = b;
  return {last(fma(x, y, c)),
          last(-x),
          last(min(x, y)),
          last(max(x, y)),
          last(atan2(x, y, degrees)),
          last(rsqrt(x)),
          last(select(~(x < y) & ((x == x) | (y < 0)), x, c)),
          any(x == y),
          all(is_finite(x)),
          all_finite(x),
          Real::size,
          lanes(counting < x)};
}

}  // namespace nvec::NVEC_ISA
