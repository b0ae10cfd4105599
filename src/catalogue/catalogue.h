// Every batch function behind one signature, so that tests and benchmarks cover them all.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "nvec/column.h"
#include "nvec/options.h"

namespace nvec::catalogue {

struct Entry {
  /// The function's name, and after a slash the form of its arguments if that is not the plainest.
  std::string name;
  /// A letter an argument; see samples.h.
  std::string arguments;
  std::size_t outputs;
  /// Bit k: output k is a height that is only copied or set to 0, which few callers ask for.
  unsigned idle_outputs;
  void (*call)(const Column* in, const OutColumn* out, const Options& options);
};

std::span<const Entry> entries();

/// Throws std::out_of_range for an unknown name.
const Entry& entry(std::string_view name);

}  // namespace nvec::catalogue
