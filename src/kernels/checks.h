// Which cells of a row must be finite, and what becomes of a row in which one is not.
#pragma once

#include "kernels/job.h"
#include "kernels/weighted_sum.h"
#include "nvec/records.h"
#include "simd/math.h"

namespace nvec::NVEC_ISA {

/// How a kernel treats NaN and infinity. Combined with |.
enum Rules : unsigned {
  /// Any such input makes its row NaN.
  strict = 0,
  /// Except a height, which the kernel ignores or only passes on.
  optional_heights = 1,
  /// Any such input shows in the result or leaves the row undone, so the inputs need a look only
  /// then. This is for speed alone.
  revealing = 2,
};

constexpr Rules operator|(Rules a, Rules b) { return Rules{a + b}; }

namespace loop {

/// What some columns must hold, as one bit a column.
struct Demands {
  std::uint32_t columns = 0;
  std::uint32_t finite = 0;
  std::uint32_t latitudes = 0;

  /// These columns, and then those.
  constexpr Demands operator+(Demands next) const {
    return {columns + next.columns, finite | next.finite << columns,
            latitudes | next.latitudes << columns};
  }
};

template <Rules R, class T>
constexpr Demands demands_of() {
  constexpr Demands number{1, 1, 0};
  constexpr Demands height{1, (R & optional_heights) == 0, 0};
  if constexpr (std::is_same_v<T, Real>) {
    return number;
  } else if constexpr (std::is_same_v<T, BasicLatLon<Real>>) {
    return Demands{1, 1, 1} + number + height;
  } else if constexpr (std::is_same_v<T, BasicNVector<Real>>) {
    return number + number + number + height;
  } else if constexpr (std::is_same_v<T, WeightedSum<Real>>) {
    // A NaN stays in a sum by itself, and one in the heights must not spread.
    return {sizeof(T) / sizeof(Real), 0, 0};  // NOLINT(*-sizeof-expression)
  } else {
    return []<class... Members>(std::tuple<Members&...>* /*members*/) {
      return (Demands{} + ... + demands_of<R, Members>());
    }(static_cast<decltype(std::declval<T&>().members())*>(nullptr));
  }
}

/// Whether a whole step is in order. It takes two numbers an instruction, since their product is
/// finite only if both are. An overflow raises a false alarm, which costs only time.
class QuickCheck {
 public:
  void latitude(Real x) {
    steepest_ = has_latitudes_ ? max(steepest_, abs(x)) : abs(x);
    has_latitudes_ = true;
  }

  void number(Real x) {
    if (count_ == 0) sum_ = x;
    if (count_ != 0 && count_ % 2 == 0) sum_ = fma(held_, x, sum_);
    held_ = x;
    ++count_;
  }

  /// A latitude that is NaN must also have been seen by `number`, or have shown in a result.
  [[nodiscard]] bool passed(double pole) const {
    return all_finite(count_ % 2 == 0 ? sum_ + held_ : sum_) &&
           (!has_latitudes_ || none_above(steepest_, pole));
  }

 private:
  Real sum_, held_, steepest_;
  std::size_t count_ = 0;
  bool has_latitudes_ = false;
};

/// The rows of a step whose inputs meet the demands.
inline Mask valid_rows(const Job& job, std::size_t row, Demands demands, double pole) {
  Mask valid = Mask::filled(true);
  for (std::size_t k = 0; k < demands.columns; ++k) {
    if ((demands.finite >> k & 1) == 0) continue;
    const double limit =
        (demands.latitudes >> k & 1) != 0 ? pole : std::numeric_limits<double>::max();
    valid = valid & (abs(Real::load(job.in[k].at(row))) <= limit);
  }
  return valid;
}

}  // namespace loop
}  // namespace nvec::NVEC_ISA
