// From a public batch function to a back end: shape checks, dispatch, tails and threads.
#pragma once

#include "kernels/operations.h"
#include "nvec/records.h"

namespace nvec::engine {

/// The function that computes `operation` on the back end that the options choose.
JobFunction function_for(const Operation& operation, const Options& options);

/// Used as `Call("delta", options).in(a, b).out(p_AB).run(op::delta)`. Arguments are columns or
/// records of columns, in the order of the kernel's signature, and must outlive the call.
class Call {
 public:
  Call(const char* name, const Options& options, Frame frame = Frame::ecef)
      : name_(name), options_(options), frame_(frame) {}

  template <class... Views>
  Call& in(const Views&... views) {
    const auto add = [&](const Column& column) { in_[inputs_++] = &column; };
    (detail::for_each_cell(add, views), ...);
    return *this;
  }

  template <class... Spans>
  Call& out(const Spans&... spans) {
    const auto add = [&](const OutColumn& column) { out_[outputs_++] = &column; };
    (detail::for_each_cell(add, spans), ...);
    return *this;
  }

  /// Checks the columns and computes every row.
  void run(const Operation& operation);

  /// The number of rows. Throws std::invalid_argument for unequal lengths and overlaps.
  [[nodiscard]] std::size_t checked_rows();

  /// Computes some rows on this thread, unchecked. With `sums`, that many further columns of
  /// Job::cycle running sums follow the inputs, and are the outputs.
  void compute(JobFunction function, std::size_t begin, std::size_t end,
               std::span<double[Job::cycle]> sums = {}) const;

 private:
  [[nodiscard]] std::size_t rows_to_alignment() const;
  [[noreturn, gnu::cold]] void refuse_length(const char* kind, std::size_t k, std::size_t length,
                                             std::size_t rows) const;
  [[noreturn, gnu::cold]] void refuse_overlap(std::size_t output, const char* kind,
                                              std::size_t k) const;

  const char* name_;
  const Options& options_;
  Frame frame_;
  bool streaming_ = false;
  std::size_t inputs_ = 0, outputs_ = 0;
  const Column* in_[Job::max_inputs];
  const OutColumn* out_[Job::max_outputs];
};

/// Rows that one thread takes at a time: enough that even the cheapest kernel outweighs a
/// hand-over.
inline constexpr std::size_t rows_per_piece = 16384;

}  // namespace nvec::engine
