#include "cli/format_choice.h"

#include <fmt/core.h>

#include <algorithm>

#include "io/text.h"

namespace nvec::cli {
namespace {

// In lower case, and before any that only compresses.
std::string ending_of(const std::string& path) {
  const std::string name = io::lower(path.substr(path.rfind('/') + 1));
  std::vector<std::string_view> parts = io::split(name, '.');
  if (parts.size() > 1 && io::is_among(parts.back(), "gz zst bz2 xz zip")) parts.pop_back();
  return parts.size() > 1 ? std::string(parts.back()) : "";
}

}  // namespace

Flag FormatChoice::flag() {
  return {
      "--format", "NAME",
      fmt::format("{} (default: by the ending of -o, else {})", io::join(names, ", "), names[0]),
      [this](const std::string& value) { chosen = parse_choice(value, names); }};
}

std::size_t FormatChoice::number(const std::string& output) const {
  if (chosen) return *chosen;
  const std::string ending = ending_of(output);
  const auto found = std::find(names.begin(), names.end(), ending == "json" ? "geojson" : ending);
  if (found != names.end()) return found - names.begin();
  if (io::is_among(ending, "csv geojson json gpx svg html png jpg jpeg pdf kml kmz shp gpkg")) {
    throw UsageError(fmt::format("-o: these results cannot be written as .{}, only as {}", ending,
                                 io::join(names, ", ")));
  }
  return 0;
}

}  // namespace nvec::cli
