#include "kernels/queue.h"

#include <algorithm>
#include <bit>

namespace nvec {

Queue::Queue(const Job& job, JobFunction finish) : job_(job), finish_(finish) {}

void Queue::push(std::size_t first, std::uint32_t lanes) {
  const std::size_t start = size_;
  std::size_t end = start;
  for (; lanes != 0; lanes &= lanes - 1) row_[end++] = first + std::countr_zero(lanes);
  for (std::size_t k = 0; k < job_.inputs; ++k) {
    const JobColumn<const double> column = job_.in[k];
    for (std::size_t i = start; i < end; ++i) in_[k][i] = *column.at(row_[i]);
  }
  size_ = end;
}

void Queue::flush_if_full() {
  if (size_ > capacity - Job::cycle) flush();
}

void Queue::flush() {
  if (size_ == 0) return;
  Job gathered = job_;
  gathered.rows = size_;
  gathered.streaming = false;
  const std::size_t padded = (size_ + Job::cycle - 1) / Job::cycle * Job::cycle;
  for (std::size_t k = 0; k < job_.inputs; ++k) {
    std::fill(in_[k] + size_, in_[k] + padded, in_[k][size_ - 1]);
    gathered.in[k] = {in_[k], Job::whole};
  }
  for (std::size_t k = 0; k < job_.outputs; ++k) gathered.out[k] = {out_[k], Job::whole};
  finish_(gathered);
  for (std::size_t k = 0; k < job_.outputs; ++k) {
    if ((job_.wanted >> k & 1) == 0) continue;
    const JobColumn<double> column = job_.out[k];
    for (std::size_t i = 0; i < gathered.rows; ++i) *column.at(row_[i]) = out_[k][i];
  }
  size_ = 0;
}

}  // namespace nvec
