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
inline constexpr std::size_t cells = sizeof(T) / sizeof(Real);  // NOLINT(*-sizeof-expression)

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
template <Rules R, class Check, class T>
void inspect(Check& check, const T& x) {
  if constexpr (std::is_same_v<T, Real>) {
    check.number(x);
  } else if constexpr (std::is_same_v<T, BasicLatLon<Real>>) {
    check.latitude(x.lat);
    check.number(x.lon);
    if constexpr ((R & optional_heights) == 0) check.number(x.height);
  } else if constexpr (std::is_same_v<T, BasicNVector<Real>>) {
    inspect<R>(check, BasicVector3<Real>{x.x, x.y, x.z});
    if constexpr ((R & optional_heights) == 0) check.number(x.height);
  } else if constexpr (std::is_same_v<T, WeightedSum<Real>> && (R & optional_heights) != 0) {
    // A NaN stays in a sum by itself, and one in the heights must not spread.
  } else {
    std::apply([&](const auto&... member) { (inspect<R>(check, member), ...); }, x.members());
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
  bool skip_numbers;
  Mask valid = Mask::filled(true);
  Real sum = 0, held = 0;
  std::size_t count = 0;

  void latitude(Real x) { valid = valid & (abs(x) <= pole); }
  void number(Real x) {
    if (skip_numbers) return;
    if (count == 0) sum = x;
    if (count != 0 && count % 2 == 0) sum = fma(held, x, sum);
    held = x;
    ++count;
  }
  [[nodiscard]] bool passed(Mask done) const {
    return all_finite(count % 2 == 0 ? sum + held : sum) && all(valid & done);
  }
};

// One argument of a kernel, and the columns it comes from.
template <class T>
class Input {
 public:
  Input(const Job& job, std::size_t first) : columns_(job.in + first) {
    constexpr std::uint32_t mine = (1U << cells<Source<T>>)-1;
    constant_ = (job.broadcast >> first & mine) == mine;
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

template <auto Kernel, Rules R, class Signature = decltype(Kernel)>
struct Loop;

template <auto Kernel, Rules R, class Result, class Ctx, class... Args>
struct Loop<Kernel, R, Result (*)(const Ctx&, const Args&...)> {
  template <std::size_t I>
  static constexpr std::size_t first_column() {
    constexpr std::size_t counts[] = {cells<Source<Args>>...};
    std::size_t first = 0;
    for (std::size_t k = 0; k != I; ++k) first += counts[k];
    return first;
  }

  // Stores a step that has bad or undone rows. It is out of line, or the compiler would keep every
  // input at hand for it through the whole kernel.
  template <std::size_t... I>
  [[gnu::flatten, gnu::noinline]] static void repair(const Job& job, Queue* queue, std::size_t row,
                                                     double pole, auto outcome) {
    ExactCheck exact{pole};
    (inspect<R>(exact, load<Source<Args>>(job.in + first_column<I>(), row)), ...);
    // Every NaN gets the same bits, whichever operand or instruction set it came from.
    for_each_cell([&](Real& x) { x = select(exact.valid & is_finite(x), x, nan); }, outcome.result);
    if (queue != nullptr) queue->push(row, lanes(exact.valid & ~outcome.done));
    store(outcome.result, job.out, row);
    if (queue != nullptr) queue->flush_if_full();
  }

  template <std::size_t... I>
  static void over(const Job& job, Queue* queue, std::index_sequence<I...> /*arguments*/) {
    const Ctx context(job);
    std::tuple inputs{Input<Args>(job, first_column<I>())...};
    const std::size_t count = job.rows;
    for (std::size_t row = 0; row < count; row += Real::size) {
      QuickCheck quick{context.unit.quarter_turn, (R & revealing) != 0};
      (inspect<R>(quick, load<Source<Args>>(job.in + first_column<I>(), row)), ...);
      const auto outcome = as_partial(Kernel(context, std::get<I>(inputs).get(context, row)...));
      quick.skip_numbers = false;
      inspect<strict>(quick, outcome.result);
      if (quick.passed(outcome.done)) [[likely]] {
        store(outcome.result, job.out, row);
      } else {
        repair<I...>(job, queue, row, quick.pole, outcome);
      }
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
template <Rules R, auto Kernel, auto... Next>
[[gnu::flatten, gnu::noinline]] void run(const Job& job) {
  if constexpr (sizeof...(Next) == 0) {
    loop::Loop<Kernel, R>::run(job, nullptr);
  } else {
    Queue queue(job, &run<R, Next...>);
    loop::Loop<Kernel, R>::run(job, &queue);
    queue.flush();
  }
}

}  // namespace nvec::NVEC_ISA
