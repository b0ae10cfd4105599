// The settings that every function takes last, and what they default to on this machine.
#pragma once

#include <span>
#include <string_view>

#include "nvec/ellipsoid.h"

namespace nvec {

enum class AngleUnit { degrees, radians };

/// `avx512`, `avx2` and `neon` agree bit for bit. `sse2` and `reference` keep the error bounds.
enum class Backend { automatic, reference, sse2, avx2, avx512, neon };

/// Written at the call as `{.angles = AngleUnit::radians, .threads = 1}`.
struct Options {
  Ellipsoid ellipsoid = Ellipsoid::wgs84();
  /// The unit of every angle, in and out.
  AngleUnit angles = AngleUnit::degrees;
  /// The most threads to use; 0 is default_threads(). The caller's TBB arena limits it too.
  unsigned threads = 0;
  /// `automatic` is default_backend(). One that this CPU lacks throws std::invalid_argument.
  Backend backend = Backend::automatic;
};

/// The back ends that this CPU runs, fastest first. The last is `reference`.
std::span<const Backend> available_backends();

/// The back end that NVEC_BACKEND names, or else the fastest. The variable is read once.
/// Throws std::invalid_argument if it names one that is unknown or that this CPU lacks.
Backend default_backend();

std::string_view backend_name(Backend backend);

/// The inverse of backend_name(). Throws std::invalid_argument, listing the choices, if the name
/// is unknown or this CPU lacks the back end.
Backend backend_named(std::string_view name);

/// NVEC_THREADS, or else what the CPU affinity and the cgroup's quota allow. These are read once.
/// Throws std::invalid_argument if the variable is not a whole number.
unsigned default_threads();

/// The library's version, such as "1.2.3".
std::string_view version();

}  // namespace nvec
