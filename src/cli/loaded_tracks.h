// The points of a job's dataset in memory, grouped into tracks.
#pragma once

#include <vector>

#include "cli/settings.h"
#include "io/points.h"
#include "nvec/tracks.h"

namespace nvec::cli {

enum class Heights { skip, load };

struct LoadedTracks {
  /// Finds the columns, reads all rows and reports those that cannot be used.
  LoadedTracks(Job& job, Heights heights);

  /// For the functions in nvec/tracks.h.
  [[nodiscard]] TrackPoints view() const;

  std::vector<io::PointColumns> columns;
  io::Points points;
  Tracks tracks;
};

}  // namespace nvec::cli
