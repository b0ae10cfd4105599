// The running sums behind a mean position.
#pragma once

#include <tuple>

namespace nvec {

/// A sum, and what its roundings have lost.
template <class Cell>
struct CompensatedSum {
  Cell sum{}, error{};
  auto members() { return std::tie(sum, error); }
  [[nodiscard]] auto members() const { return std::tie(sum, error); }

  [[nodiscard]] CompensatedSum plus(Cell term) const {
    const Cell next = sum + term;
    const Cell taken = next - sum;
    return {next, error + ((sum - (next - taken)) + (term - taken))};
  }
};

template <class Cell>
struct WeightedSum {
  CompensatedSum<Cell> x, y, z, weight, height;
  auto members() { return std::tie(x, y, z, weight, height); }
  [[nodiscard]] auto members() const { return std::tie(x, y, z, weight, height); }
};

}  // namespace nvec
