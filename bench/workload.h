// The inputs of a benchmark, and its name: "operation|contender|threads|points".
#pragma once

#include <benchmark/benchmark.h>

#include <functional>

#include "catalogue/samples.h"

namespace nvec::bench {

/// As many points as leave an operation's columns room in a first-level cache of 32 KiB.
std::size_t in_cache(const catalogue::Entry& entry);
/// Enough that the cost of the call hardly shows, and still in a second-level cache.
inline constexpr std::size_t in_second_cache = 4096;
inline constexpr std::size_t in_memory = 8'000'000;

struct Workload {
  const catalogue::Entry* entry;
  catalogue::Spread spread;
  std::size_t points;
};

struct Data {
  catalogue::Table in, out;
};

/// Adds a benchmark. `prepare` gets the workload's data, and returns what is to be timed. It may
/// set counters, or fail the benchmark.
using Prepare = std::function<std::function<void()>(Data&, benchmark::State&)>;
void add(const Workload& workload, std::string_view contender, unsigned threads, Prepare prepare);

void add_peers();

}  // namespace nvec::bench
