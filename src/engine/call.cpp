#include "engine/call.h"

#include <algorithm>
#include <cstring>
#include <string>

#include "engine/parallel.h"

namespace nvec::engine {
namespace {

struct Bytes {
  std::uintptr_t begin, end;

  template <class AnyColumn>
  static Bytes of(const AnyColumn& column) {
    const auto begin = reinterpret_cast<std::uintptr_t>(column.data());
    return {begin, begin + column.size() * sizeof(double)};
  }
  [[nodiscard]] bool overlaps(const Bytes& other) const {
    return begin < other.end && other.begin < end;
  }
  bool operator==(const Bytes&) const = default;
};

std::string numbered(const char* kind, std::size_t index) {
  return std::string(kind) + " column " + std::to_string(index + 1);
}

// `count` values, then the last of them again up to a full cycle.
void fill_cycle(double* to, const double* from, std::size_t count) {
  double last = 0;
  std::memcpy(&last, from + count - 1, sizeof last);
  std::fill_n(to, Job::cycle, last);
  if (count > 1) std::memcpy(to, from, count * sizeof(double));
}

}  // namespace

JobFunction function_for(const Operation& operation, const Options& options) {
  static const std::span<const Backend> available = available_backends();
  const Backend backend =
      options.backend == Backend::automatic ? default_backend() : options.backend;
  if (backend != available.front() && std::ranges::find(available, backend) == available.end()) {
    backend_named(backend_name(backend));  // throws, and lists the choices
  }
  switch (backend) {
    case Backend::sse2:
      return *operation.sse2;
    case Backend::avx2:
      return *operation.avx2;
    case Backend::avx512:
      return *operation.avx512;
    case Backend::neon:
      return *operation.neon;
    default:
      return *operation.reference;
  }
}

void Call::refuse_length(const char* kind, std::size_t k, std::size_t length,
                         std::size_t rows) const {
  throw std::invalid_argument(std::string("nvec::") + name_ + ": " + numbered(kind, k) +
                              " has length " + std::to_string(length) +
                              ", but another has length " + std::to_string(rows));
}

void Call::refuse_overlap(std::size_t output, const char* kind, std::size_t k) const {
  throw std::invalid_argument(std::string("nvec::") + name_ + ": " + numbered("output", output) +
                              " overlaps " + numbered(kind, k));
}

std::size_t Call::checked_rows() {
  constexpr std::size_t unknown = ~std::size_t{0};
  std::size_t rows = unknown;
  const auto check_length = [&](const char* kind, std::size_t k, std::size_t length) {
    if (rows == unknown) rows = length;
    if (length != rows) refuse_length(kind, k, length, rows);
  };
  Bytes written[Job::max_outputs];
  for (std::size_t k = 0; k < outputs_; ++k) {
    if (out_[k]->wanted()) check_length("output", k, out_[k]->size());
    written[k] = Bytes::of(*out_[k]);
    for (std::size_t j = 0; j < k; ++j) {
      if (written[k].overlaps(written[j])) refuse_overlap(k, "output", j);
    }
  }
  for (std::size_t k = 0; k < inputs_; ++k) {
    if (in_[k]->size() != 1) check_length("input", k, in_[k]->size());
    const Bytes read = Bytes::of(*in_[k]);
    for (std::size_t j = 0; j < outputs_; ++j) {
      if (read.overlaps(written[j]) && read != written[j]) refuse_overlap(j, "part of input", k);
    }
  }
  if (rows == unknown) return 1;
  // More than a core's own cache holds.
  constexpr std::size_t cached_cells = (2 << 20) / sizeof(double);
  streaming_ = rows * (inputs_ + outputs_) > cached_cells;
  return rows;
}

// Columns from malloc start 16 bytes into a cache line, where every wide load and store would touch
// two lines. The number of rows after which most columns are aligned is the same for all of them.
std::size_t Call::rows_to_alignment() const {
  constexpr std::size_t line = 64;
  std::size_t votes[line / sizeof(double)] = {};
  const auto vote = [&](const auto* column) {
    if (column->size() > 1) ++votes[(0 - Bytes::of(*column).begin) % line / sizeof(double)];
  };
  std::for_each_n(in_, inputs_, vote);
  std::for_each_n(out_, outputs_, vote);
  return std::ranges::max_element(votes) - votes;
}

void Call::run(const Operation& operation) {
  const std::size_t rows = checked_rows();
  const JobFunction function = function_for(operation, options_);
  // The first rows cost a whole step of their own, which fewer rows than this do not win back.
  constexpr std::size_t worth_aligning = 1024;
  if (rows < worth_aligning) return compute(function, 0, rows);
  const std::size_t head = rows_to_alignment();
  if (head != 0) compute(function, 0, head);
  parallel_for(
      rows - head, rows_per_piece, options_.threads,
      [&](std::size_t begin, std::size_t end) { compute(function, head + begin, head + end); });
}

// The last rows that do not fill a cycle are copied to padded buffers and go through the very same
// code as the others, so a row's bits do not depend on where it stands.
void Call::compute(JobFunction function, std::size_t begin, std::size_t end,
                   std::span<double[Job::cycle]> sums) const {
  alignas(64) double in_buffer[Job::max_inputs][Job::cycle];
  alignas(64) double out_buffer[Job::max_outputs][Job::cycle];
  const std::size_t tail = (end - begin) % Job::cycle;

  Job job;
  job.options = &options_;
  job.frame = frame_;
  job.streaming = streaming_;
  job.rows = end - begin - tail;
  job.inputs = inputs_;
  job.outputs = outputs_;
  job.broadcast = job.wanted = 0;
  for (std::size_t k = 0; k < inputs_; ++k) {
    if (in_[k]->size() == 1) {
      job.broadcast |= 1U << k;
      fill_cycle(in_buffer[k], in_[k]->data(), 1);
      job.in[k] = {in_buffer[k], Job::cyclic};
    } else {
      job.in[k] = {in_[k]->data() + begin, Job::whole};
    }
  }
  for (std::size_t k = 0; k < outputs_; ++k) {
    if (out_[k]->wanted()) {
      job.wanted |= 1U << k;
      job.out[k] = {out_[k]->data() + begin, Job::whole};
    } else {
      job.out[k] = {out_buffer[k], Job::cyclic};
    }
  }
  for (double* sum : sums) {
    job.in[job.inputs++] = {sum, Job::cyclic};
    job.out[job.outputs++] = {sum, Job::cyclic};
  }
  if (job.rows != 0) function(job);
  if (tail == 0) return;

  job.rows = tail;
  for (std::size_t k = 0; k < inputs_; ++k) {
    if (job.in[k].mask == Job::cyclic) continue;
    fill_cycle(in_buffer[k], in_[k]->data() + end - tail, tail);
    job.in[k].data = in_buffer[k];
  }
  for (std::size_t k = 0; k < job.outputs; ++k) job.out[k].data = out_buffer[k];
  function(job);
  for (std::size_t k = 0; k < job.outputs; ++k) {
    if (k < outputs_ && !out_[k]->wanted()) continue;
    double* to = k < outputs_ ? out_[k]->data() + end - tail : sums[k - outputs_];
    std::memcpy(to, out_buffer[k], tail * sizeof(double));
  }
}

}  // namespace nvec::engine
