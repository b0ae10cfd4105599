// Rows that a kernel could not finish, gathered so that a slower kernel gets full batches of them.
#pragma once

#include "kernels/job.h"

namespace nvec {

/// Its functions are out of line, so they are compiled for the baseline CPU alone.
class Queue {
 public:
  Queue(const Job& job, JobFunction finish);

  /// Copies the inputs of row `first + k` for each bit k of `lanes`. Call it before the outputs of
  /// those rows are stored, since they may overwrite the inputs.
  void push(std::size_t first, std::uint32_t lanes);
  /// Both compute the waiting rows and write their outputs to the job.
  void flush_if_full();
  void flush();

 private:
  static constexpr std::size_t capacity = 4 * Job::cycle;

  const Job& job_;
  JobFunction finish_;
  std::size_t size_ = 0;
  std::size_t row_[capacity];
  alignas(64) double in_[Job::max_inputs][capacity];
  alignas(64) double out_[Job::max_outputs][capacity];
};

}  // namespace nvec
