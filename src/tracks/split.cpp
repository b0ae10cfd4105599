#include "nvec/toolbox.h"
#include "tracks/path.h"

namespace nvec::tracks {

std::vector<std::uint32_t> split(const Tracks& tracks, const TrackPoints& points,
                                 const SplitRules& rules, const Options& options) {
  constexpr double usual_gap = 30 * 60;
  const double gap = rules.gap.value_or(rules.jump ? toolbox::infinity : usual_gap);
  toolbox::require(gap >= 0, "gap must be 0 or more");
  toolbox::require(rules.jump.value_or(0) >= 0, "jump must be 0 or more");
  if (gap != toolbox::infinity) toolbox::require_times(points, tracks, "splitting at gaps");

  std::vector<std::uint32_t> segments(tracks.rows(), no_segment);
  for_each_path(tracks, points, toolbox::Order::travel, options, [&](toolbox::Path& path) {
    if (rules.jump && path.size() > 1) path.to_ecef();
    std::uint32_t segment = 0;
    Time last_time = no_time;
    for (std::size_t i = 0; i < path.size(); ++i) {
      const bool jumps = i > 0 && rules.jump && !path.within(i - 1, i, *rules.jump);
      if (jumps || std::abs(seconds_between(last_time, path.time(i))) > gap) ++segment;
      if (jumps || path.time(i) != no_time) last_time = path.time(i);
      segments[path.row(i)] = segment;
    }
  });
  return segments;
}

}  // namespace nvec::tracks
