#include "engine/cgroup.h"

#include <algorithm>
#include <cmath>
#include <fstream>

namespace nvec::engine {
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

std::optional<std::uint64_t> memory_in(const std::string& folder) {
  for (const char* file : {"/memory.max", "/memory.limit_in_bytes"}) {
    if (std::uint64_t limit = 0; std::ifstream(folder + file) >> limit) return limit;
  }
  return std::nullopt;
}

template <class Limit>
std::optional<Limit> tightest(const std::string& membership, const std::string& mount,
                              const std::string& controller,
                              std::optional<Limit> (*limit_in)(const std::string& folder)) {
  const std::string in_list = "," + controller + ",";
  const std::string version1_root = mount + "/" + controller;
  std::optional<Limit> least;
  std::ifstream lines(membership);
  for (std::string id, controllers, path; std::getline(lines, id, ':') &&
                                          std::getline(lines, controllers, ':') &&
                                          std::getline(lines, path);) {
    const bool version1 = !controllers.empty();
    if (version1 && ("," + controllers + ",").find(in_list) == std::string::npos) continue;
    for (std::size_t end = path.size(); end != std::string::npos; end = path.rfind('/')) {
      path.resize(end);
      const std::optional<Limit> limit = limit_in((version1 ? version1_root : mount) + path);
      if (limit && (!least || *limit < *least)) least = limit;
    }
  }
  return least;
}

}  // namespace

std::optional<unsigned> cgroup_cores(const std::string& membership, const std::string& mount) {
  return tightest(membership, mount, "cpu", quota_in);
}

std::optional<std::uint64_t> cgroup_memory(const std::string& membership,
                                           const std::string& mount) {
  return tightest(membership, mount, "memory", memory_in);
}

}  // namespace nvec::engine
