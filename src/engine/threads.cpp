#include "engine/threads.h"

#include <sched.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <thread>

#include "nvec/options.h"

namespace nvec {
namespace {

// No limit reads as "max" in version 2 and as -1 in version 1.
std::optional<unsigned> quota_in(const std::string& folder) {
  double quota = 0;
  double period = 0;
  if (!(std::ifstream(folder + "/cpu.max") >> quota >> period)) {
    std::ifstream(folder + "/cpu.cfs_quota_us") >> quota;
    std::ifstream(folder + "/cpu.cfs_period_us") >> period;
  }
  if (quota <= 0 || period <= 0) return std::nullopt;
  return static_cast<unsigned>(std::min(std::ceil(quota / period), 1e6));
}

unsigned allowed_cores() {
  unsigned cores = std::max(1U, std::thread::hardware_concurrency());
#ifdef __linux__
  cpu_set_t affinity;
  if (sched_getaffinity(0, sizeof affinity, &affinity) == 0) cores = CPU_COUNT(&affinity);
#endif
  return std::min(cores, engine::cgroup_cores().value_or(cores));
}

unsigned from_environment() {
  const char* variable = std::getenv("NVEC_THREADS");
  const std::string_view text = variable == nullptr ? "" : variable;
  unsigned threads = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), threads);
  if (!text.empty() && (error != std::errc() || end != text.data() + text.size())) {
    throw std::invalid_argument("NVEC_THREADS: '" + std::string(text) + "' is not a whole number");
  }
  return threads != 0 ? threads : allowed_cores();
}

}  // namespace

std::optional<unsigned> engine::cgroup_cores(const std::string& membership,
                                             const std::string& mount) {
  std::optional<unsigned> tightest;
  std::ifstream lines(membership);
  for (std::string id, controllers, path; std::getline(lines, id, ':') &&
                                          std::getline(lines, controllers, ':') &&
                                          std::getline(lines, path);) {
    const bool version1 = !controllers.empty();
    if (version1 && ("," + controllers + ",").find(",cpu,") == std::string::npos) continue;
    const std::string root = version1 ? mount + "/cpu" : mount;
    for (std::size_t end = path.size(); end != std::string::npos; end = path.rfind('/')) {
      path.resize(end);
      const std::optional<unsigned> cores = quota_in(root + path);
      if (cores && (!tightest || *cores < *tightest)) tightest = cores;
    }
  }
  return tightest;
}

unsigned default_threads() {
  static const unsigned threads = from_environment();
  return threads;
}

}  // namespace nvec
