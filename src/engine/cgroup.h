// The share of the machine that this process's control groups (version 1 or 2) allow: the tightest
// limit of the groups that `membership` lists, and of their ancestors under `mount`.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace nvec::engine {

/// The CPU quota, rounded up to whole cores. TBB 2021.8 does not look at quotas.
std::optional<unsigned> cgroup_cores(const std::string& membership = "/proc/self/cgroup",
                                     const std::string& mount = "/sys/fs/cgroup");

/// In bytes.
std::optional<std::uint64_t> cgroup_memory(const std::string& membership = "/proc/self/cgroup",
                                           const std::string& mount = "/sys/fs/cgroup");

}  // namespace nvec::engine
