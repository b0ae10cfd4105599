// The library's one way of using several cores.
#pragma once

#include <cstddef>

namespace nvec::engine {

using RangeFunction = void (*)(const void* state, std::size_t begin, std::size_t end);

void parallel_for(std::size_t count, std::size_t grain, unsigned threads, RangeFunction function,
                  const void* state);

/// Calls `body(begin, end)` once for each piece of [0, count): pieces start at multiples of
/// `grain`, whatever the thread count, and are handed out in rising order. Runs on at most
/// `threads` threads (0 is default_threads()) of the caller's TBB arena. A single piece, and
/// everything in a forked child, runs on the calling thread. An exception reaches the caller.
template <class Body>
void parallel_for(std::size_t count, std::size_t grain, unsigned threads, const Body& body) {
  const RangeFunction call = [](const void* state, std::size_t begin, std::size_t end) {
    (*static_cast<const Body*>(state))(begin, end);
  };
  parallel_for(count, grain, threads, call, &body);
}

}  // namespace nvec::engine
