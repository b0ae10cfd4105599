#include "cli/loaded_tracks.h"

namespace nvec::cli {

// The readers know nothing of the library, so their columns pass to it by agreement.
static_assert(io::no_time == no_time && io::no_track == no_track);

LoadedTracks::LoadedTracks(Job& job, Heights heights)
    : columns(io::find_point_columns(job.dataset(), job.settings().columns)),
      points(io::load_points(job.dataset(), columns, heights == Heights::load)),
      tracks(points.track, points.time, points.in_file_order, job.settings().library) {}

TrackPoints LoadedTracks::view() const {
  return {{points.lat, points.lon, points.height.empty() ? Column() : points.height}, points.time};
}

}  // namespace nvec::cli
