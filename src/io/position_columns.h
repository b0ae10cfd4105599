// Finding and reading the columns that hold a position.
#pragma once

#include <optional>
#include <string>

#include "io/coordinate.h"
#include "io/survey.h"

namespace nvec::io {

/// Which position of a row is meant: its only one, or one end of a line.
enum class End { only, first, second };

/// What tells that end's columns and flags from the other's: "", "1" or "2".
constexpr const char* suffix_of(End end) {
  return end == End::only ? "" : end == End::first ? "1" : "2";
}

/// Whether a name's qualifier, such as "", "1" or "dropoff", suits that end.
bool qualifies(std::string_view qualifier, End end);

struct CoordinateColumn {
  std::size_t column = no_column;
  /// Columns that complete it, if any.
  std::size_t hemisphere = no_column;
  std::size_t minutes = no_column;
  std::size_t seconds = no_column;
  /// Degrees in one unit of a plain number.
  double unit = 1;
  /// Numbers are ddmm.mmmm.
  bool packed = false;
};

struct PositionColumns {
  /// Both are the same column if a cell holds the pair.
  CoordinateColumn lat;
  CoordinateColumn lon;
  /// In a pair that does not say.
  bool lon_first = false;
  /// AIS sends longitude 181 for "not available".
  bool refuses_181 = false;
  double largest_lon = 0;
  char decimal = '.';

  /// The column that holds both coordinates, or no_column.
  [[nodiscard]] std::size_t pair_column() const {
    return lat.column == lon.column ? lat.column : no_column;
  }
  /// Degrees. The latitude is within 90, and the longitude within `largest_lon`.
  Fault read(const Record& row, double& lat_degrees, double& lon_degrees) const;
};

struct PositionRequest {
  Choice lat{"--lat"};
  Choice lon{"--lon"};
  End end = End::only;
  /// Which comes first in a cell that holds both.
  Axis pair_starts_with = Axis::unknown;
  /// In a track, a longitude far outside the usual ranges is a damaged value.
  bool any_longitude = false;
};

/// Throws Error, naming the flags that settle it, if there is no position or more than one.
PositionColumns find_position(Survey& survey, const PositionRequest& request);

}  // namespace nvec::io
