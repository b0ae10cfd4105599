// The share of the machine that this process may use.
#pragma once

#include <optional>
#include <string>

namespace nvec::engine {

/// The tightest CPU quota, rounded up to whole cores, of the cgroups (version 1 or 2) that
/// `membership` lists and of their ancestors under `mount`. TBB 2021.8 does not look at quotas.
std::optional<unsigned> cgroup_cores(const std::string& membership = "/proc/self/cgroup",
                                     const std::string& mount = "/sys/fs/cgroup");

}  // namespace nvec::engine
