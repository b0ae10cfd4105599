// The one loop over rows. A kernel is a function
//
//   Result kernel(const Context&, const Argument&...)
//
// whose arguments and result are Reals or records of Reals. The loop reads the columns off that
// signature, loads and stores them, and turns rows with bad input into NaN.
#pragma once

#include <tuple>

#include "kernels/context.h"
#include "kernels/queue.h"
#include "kernels/weighted_sum.h"
#include "nvec/records.h"

namespace nvec::NVEC_ISA {

static_assert(Job::cycle % Real::size == 0);

/// Whether a NaN or infinite height makes its row NaN.
enum class Heights { needed, optional };

/// The result of a kernel that leaves the lanes outside `done` to the next kernel.
template <class Result>
struct Partial {
  Result result;
  Mask done;
};

/// An argument that is derived from a record, such as the local frame of a position. It is
/// constructed from the context and its Source, and only once if the source is broadcast.
template <class T>
concept Derived = requires {
  typename T::Source;
};

namespace loop {

using ::nvec::detail::for_each_cell;

template <class T>
struct SourceOf {
  using Type = T;
};
template <Derived T>
struct SourceOf<T> {
  using Type = typename T::Source;
};
template <class T>
using Source = typename SourceOf<T>::Type;

template <class T>
inline constexpr std::size_t cells = sizeof(T) / sizeof(Real);

template <class Record>
Record load(const JobColumn<const double>* column, std::size_t row) {
  Record record;
  for_each_cell(
      [&](Real& cell) {
        cell = Real::load(column->data + (row & column->mask));
        ++column;
      },
      record);
  return record;
}

template <class Record>
void store(const Record& record, const JobColumn<double>* column, std::size_t row) {
  for_each_cell(
      [&](const Real& cell) {
        cell.store(column->data + (row & column->mask));
        ++column;
      },
      record);
}

// Passes the cells that must be finite to `check.number`, and latitudes to `check.latitude`.
template <Heights H, class Check, class T>
void inspect(Check& check, const T& x) {
  if constexpr (std::is_same_v<T, Real>) {
    check.number(x);
  } else if constexpr (std::is_same_v<T, BasicLatLon<Real>>) {
    check.latitude(x.lat);
    check.number(x.lon);
    if constexpr (H == Heights::needed) check.number(x.height);
  } else if constexpr (std::is_same_v<T, BasicNVector<Real>>) {
    inspect<H>(check, BasicVector3<Real>{x.x, x.y, x.z});
    if constexpr (H == Heights::needed) check.number(x.height);
  } else if constexpr (std::is_same_v<T, WeightedSum<Real>> && H == Heights::optional) {
    // A NaN stays in a sum by itself, and one in the heights must not spread.
  } else {
    std::apply([&](const auto&... member) { (inspect<H>(check, member), ...); }, x.members());
  }
}

struct ExactCheck {
  double pole;
  Mask valid = Mask::filled(true);

  void latitude(Real x) { valid = valid & (abs(x) <= pole); }
  void number(Real x) { valid = valid & is_finite(x); }
};

// Takes two numbers an instruction: their product is finite only if both are. An overflow raises a
// false alarm, which ExactCheck then clears.
struct QuickCheck {
  double pole;
  Mask valid = Mask::filled(true);
  Real sum = 0, held = 0;
  bool holding = false;

  void latitude(Real x) { valid = valid & (abs(x) <= pole); }
  void number(Real x) {
    if (holding) sum = fma(held, x, sum);
    held = x;
    holding = !holding;
  }
  [[nodiscard]] Mask passed() const { return valid & is_finite(holding ? sum + held : sum); }
};

// One argument of a kernel, and the columns it comes from.
template <class T>
class Input {
 public:
  Input(const Job& job, std::size_t first) : columns_(job.in + first) {
    constexpr std::uint32_t mine = (1U << cells<Source<T>>)-1;
    constant_ = (job.broadcast >> first & mine) == mine;
  }

  template <Heights H, class Check>
  void check(Check& check, std::size_t row) const {
    inspect<H>(check, load<Source<T>>(columns_, row));
  }

  T get(const Context& context, std::size_t row) {
    if constexpr (Derived<T>) {
      if (row == 0 || !constant_) derived_ = T(context, load<Source<T>>(columns_, row));
      return derived_;
    } else {
      return load<T>(columns_, row);
    }
  }

 private:
  const JobColumn<const double>* columns_;
  bool constant_;
  T derived_;
};

template <class Result>
Partial<Result> as_partial(const Result& result) {
  return {result, Mask::filled(true)};
}
template <class Result>
Partial<Result> as_partial(const Partial<Result>& partial) {
  return partial;
}

template <auto Kernel, Heights H, class Signature = decltype(Kernel)>
struct Loop;

template <auto Kernel, Heights H, class Result, class Ctx, class... Args>
struct Loop<Kernel, H, Result (*)(const Ctx&, const Args&...)> {
  template <std::size_t I>
  static constexpr std::size_t first_column() {
    constexpr std::size_t counts[] = {cells<Source<Args>>...};
    std::size_t first = 0;
    for (std::size_t k = 0; k != I; ++k) first += counts[k];
    return first;
  }

  template <std::size_t... I>
  static void over(const Job& job, Queue* queue, std::index_sequence<I...> /*arguments*/) {
    rows(job, queue, Input<Args>(job, first_column<I>())...);
  }

  static void rows(const Job& job, Queue* queue, Input<Args>... inputs) {
    const Ctx context(job);
    const std::size_t count = job.rows;
    for (std::size_t row = 0; row < count; row += Real::size) {
      QuickCheck quick{context.unit.quarter_turn};
      (inputs.template check<H>(quick, row), ...);
      auto [result, done] = as_partial(Kernel(context, inputs.get(context, row)...));
      inspect<Heights::needed>(quick, result);
      if (all(quick.passed() & done)) [[likely]] {
        store(result, job.out, row);
        continue;
      }
      ExactCheck exact{context.unit.quarter_turn};
      (inputs.template check<H>(exact, row), ...);
      // Every NaN gets the same bits, whichever operand or instruction set it came from.
      for_each_cell([&](Real& x) { x = select(exact.valid & is_finite(x), x, nan); }, result);
      if (queue != nullptr) queue->push(row, lanes(exact.valid & ~done));
      store(result, job.out, row);
      if (queue != nullptr) queue->flush_if_full();
    }
  }

  static void run(const Job& job, Queue* queue) {
    over(job, queue, std::index_sequence_for<Args...>{});
  }
};

}  // namespace loop

/// Computes a job with `Kernel`. Rows that it leaves undone go, gathered, to the next kernel.
///
/// Everything is inlined here. That is faster, and it leaves behind no copy of a shared inline
/// function with wide instructions in it, which the linker could pick for use on any CPU.
template <Heights H, auto Kernel, auto... Next>
[[gnu::flatten, gnu::noinline]] void run(const Job& job) {
  if constexpr (sizeof...(Next) == 0) {
    loop::Loop<Kernel, H>::run(job, nullptr);
  } else {
    Queue queue(job, &run<H, Next...>);
    loop::Loop<Kernel, H>::run(job, &queue);
    queue.flush();
  }
}

}  // namespace nvec::NVEC_ISA
