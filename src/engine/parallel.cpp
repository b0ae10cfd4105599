#include "engine/parallel.h"

#include <algorithm>

#include "nvec/options.h"

#ifdef NVEC_WITH_TBB
#include <pthread.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <atomic>
#endif

namespace nvec::engine {
namespace {

#ifdef NVEC_WITH_TBB
// A forked child inherits TBB's state but not its workers, and can wait for them for ever. The
// handler is set at load time, because the program may have started TBB without us.
std::atomic<bool> forked{false};
[[maybe_unused]] const int fork_handler = pthread_atfork(nullptr, nullptr, [] { forked = true; });

// One task a thread, each taking pieces until none is left. That bounds the thread count without
// an arena of our own, so the caller's arena stays in charge.
template <class Piece>
bool spread(std::size_t pieces, unsigned threads, const Piece& piece) {
  if (forked) return false;
  const auto arena = static_cast<std::size_t>(tbb::this_task_arena::max_concurrency());
  const std::size_t tasks = std::min({pieces, std::size_t{threads}, arena});
  if (tasks < 2) return false;
  std::atomic<std::size_t> next{0};
  const auto task = [&](std::size_t /*index*/) {
    try {
      for (std::size_t i = next++; i < pieces; i = next++) piece(i);
    } catch (...) {
      next = pieces;
      throw;
    }
  };
  // A caller that cancels its own task group must not leave our outputs half written.
  tbb::task_group_context context(tbb::task_group_context::isolated);
  tbb::this_task_arena::isolate(
      [&] { tbb::parallel_for(std::size_t{0}, tasks, task, tbb::simple_partitioner(), context); });
  return true;
}
#else
template <class Piece>
bool spread(std::size_t /*pieces*/, unsigned /*threads*/, const Piece& /*piece*/) {
  return false;
}
#endif

}  // namespace

void parallel_for(std::size_t count, std::size_t grain, unsigned threads, RangeFunction function,
                  const void* state) {
  const std::size_t pieces = (count + grain - 1) / grain;
  const auto piece = [&](std::size_t i) {
    function(state, i * grain, std::min(count, (i + 1) * grain));
  };
  if (pieces > 1) {
    if (threads == 0) threads = default_threads();
    if (threads > 1 && spread(pieces, threads, piece)) return;
  }
  for (std::size_t i = 0; i < pieces; ++i) piece(i);
}

}  // namespace nvec::engine
