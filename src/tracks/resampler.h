// The samples of resample() a stretch at a time, for when they would not fit in memory.
#pragma once

#include "nvec/toolbox.h"

namespace nvec::tracks {

/// Throws std::invalid_argument, with the count, if `samples` are too many for `rows` of input.
void check_sample_count(const ResampleRules& rules, std::uint64_t samples, std::uint64_t rows);

/// It does not apply max_rows. The points must outlive it. Takes 12 bytes a row and 8 a track.
class Resampler {
 public:
  Resampler(const Tracks& tracks, const TrackPoints& points, const ResampleRules& rules = {},
            const Options& options = {});

  /// The number of samples. It stops at the largest std::uint64_t.
  [[nodiscard]] std::uint64_t size() const { return first_sample_.back(); }
  /// Where a track's samples start. The track after the last gives size().
  [[nodiscard]] std::uint64_t first_sample(std::size_t track) const { return first_sample_[track]; }
  /// Throws std::invalid_argument if the stretch passes the end.
  [[nodiscard]] Samples samples(std::uint64_t first, std::size_t count) const;

 private:
  void fill(std::uint64_t first, std::size_t count, Samples& out, std::size_t at) const;

  TrackPoints points_;
  Options options_;
  Time every_;
  std::vector<std::uint64_t> first_sample_;
  // Each track's timed rows, and how many of its samples come no later than each.
  std::vector<Row> first_place_;
  std::vector<Row> rows_;
  std::vector<std::uint64_t> samples_so_far_;
};

}  // namespace nvec::tracks
