// Which of a command's formats to write: as --format says, or else by the ending of -o.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cli/command.h"

namespace nvec::cli {

/// Throws UsageError if the ending of `path` promises a format that is not among `formats`.
void check_ending(std::string_view flag, const std::string& path,
                  const std::vector<std::string>& formats);

struct FormatChoice {
  /// The first is the default. These are in the order of io::Format.
  std::vector<std::string> names{"csv", "geojson", "gpx"};
  std::optional<std::size_t> chosen = std::nullopt;

  Flag flag();
  /// The place in `names`. Throws UsageError if the ending is that of another format.
  [[nodiscard]] std::size_t number(const std::string& output) const;
};

}  // namespace nvec::cli
