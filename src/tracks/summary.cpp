// A track is summed in blocks and pieces that count from its own start, which fixes the bits.
#include "tracks/summary.h"

#include <algorithm>
#include <array>

#include "nvec/geodesic.h"
#include "nvec/position.h"

namespace nvec::tracks {
namespace toolbox {
namespace {

struct Extent {
  double least = infinity;
  double most = -infinity;

  void add(double value) { add({value, value}); }
  void add(const Extent& other) {
    least = std::min(least, other.least);
    most = std::max(most, other.most);
  }
  [[nodiscard]] bool empty() const { return least > most; }
};

struct Totals {
  double distance = 0;
  Vector3 n_E_sum;
  Extent speed, lat;
  // Of the longitudes below 0, and of the others.
  std::array<Extent, 2> lon;
  Time start = std::numeric_limits<Time>::max();
  Time end = no_time;
  bool all_timed = true;

  void add(const Totals& other) {
    distance += other.distance;
    n_E_sum = n_E_sum + other.n_E_sum;
    speed.add(other.speed);
    lat.add(other.lat);
    lon[0].add(other.lon[0]);
    lon[1].add(other.lon[1]);
    start = std::min(start, other.start);
    end = std::max(end, other.end);
    all_timed &= other.all_timed;
  }
};

Totals total_block(const Path& path, std::size_t begin, std::size_t size, std::span<double> steps) {
  std::array<double, block> x, y, z, step;
  const LatLonView positions = path.positions(begin, size);
  from_lat_lon(positions, {{x.data(), size}, {y.data(), size}, {z.data(), size}}, path.options());
  const std::size_t skip = begin == 0 ? 1 : 0;
  step[0] = 0;
  if (const std::size_t count = size - skip; count > 0) {
    geodesic_inverse(path.positions(begin + skip - 1, count), path.positions(begin + skip, count),
                     {{&step[skip], count}}, path.options());
  }
  if (!steps.empty()) std::copy_n(step.begin(), size, &steps[begin]);

  Totals totals;
  const double half = half_turn(path.options());
  for (std::size_t i = 0; i < size; ++i) {
    totals.distance += step[i];
    totals.n_E_sum = totals.n_E_sum + Vector3{x[i], y[i], z[i]};
    totals.lat.add(positions.lat[i]);
    const double lon = wrap_longitude(positions.lon[i], half);
    totals.lon[lon < 0 ? 0 : 1].add(lon);
    const Time time = path.time(begin + i);
    totals.all_timed &= time != no_time;
    if (time == no_time) continue;
    totals.start = std::min(totals.start, time);
    totals.end = std::max(totals.end, time);
    const double duration = i < skip ? 0 : seconds_between(path.time(begin + i - 1), time);
    if (duration > 0) totals.speed.add(step[i] / duration);
  }
  return totals;
}

Totals total(const Path& path, std::span<double> steps) {
  if (path.size() <= block) return total_block(path, 0, path.size(), steps);
  std::vector<Totals> pieces((path.size() + piece - 1) / piece);
  engine::parallel_for(
      path.size(), piece, path.options().threads, [&](std::size_t begin, std::size_t end) {
        for (std::size_t at = begin; at < end; at += block) {
          pieces[begin / piece].add(total_block(path, at, std::min(block, end - at), steps));
        }
      });
  Totals totals;
  for (const Totals& part : pieces) totals.add(part);
  return totals;
}

// The widest gap between equal sectors of longitude is the widest of all, once it is as wide as a
// sector. With more sectors than points, it must be.
struct Gap {
  double width = 0;
  double west = 0, east = 0;  // of the box that leaves it out
};

Gap widest_gap(std::span<const Extent> sectors, double half) {
  Extent all;
  Gap widest;
  for (const Extent& sector : sectors) {
    if (sector.empty()) continue;
    if (!all.empty() && sector.least - all.most > widest.width) {
      widest = {sector.least - all.most, sector.least, all.most};
    }
    all.add(sector);
  }
  const double at_date_line = 2 * half - (all.most - all.least);
  return at_date_line >= widest.width ? Gap{at_date_line, all.least, all.most} : widest;
}

Gap widest_gap(const Path& path, const Totals& totals) {
  const double half = half_turn(path.options());
  Gap gap = widest_gap(totals.lon, half);
  const Column lon = path.positions(0, path.size()).lon;
  for (std::size_t count = 2; gap.width * static_cast<double>(count) < 2 * half;) {
    if (count > path.size()) break;
    count = std::min(count * 256, path.size() + 1);
    std::vector<Extent> sectors(count);
    const double per_angle = static_cast<double>(count) / (2 * half);
    for (std::size_t i = 0; i < path.size(); ++i) {
      const double value = wrap_longitude(lon[i], half);
      sectors[std::min(count - 1, static_cast<std::size_t>((value + half) * per_angle))].add(value);
    }
    gap = widest_gap(sectors, half);
  }
  // A box that only touches the date line does not cross it.
  if (gap.west == half && gap.east != half) gap.west = -half;
  if (gap.east == -half && gap.west != -half) gap.east = half;
  return gap;
}

}  // namespace

Summary summarize(const Path& path, std::span<double> steps) {
  const Totals totals = total(path, steps);
  const Time start = totals.end == no_time ? no_time : totals.start;
  const double duration = seconds_between(start, totals.end);
  // Below this, what is left of the sum is rounding.
  const Vector3& sum = totals.n_E_sum;
  const bool has_mean = norm(sum) > 1e-14 * static_cast<double>(path.size());
  const LatLon mean =
      has_mean ? to_lat_lon(NVector{sum.x, sum.y, sum.z}, path.options()) : LatLon{nan, nan};
  const Gap gap = widest_gap(path, totals);
  return {.points = static_cast<std::uint32_t>(path.size()),
          .start = start,
          .end = totals.end,
          .duration = duration,
          .distance = totals.distance,
          .mean_speed = duration > 0 && totals.all_timed ? totals.distance / duration : nan,
          .max_speed = totals.speed.empty() ? nan : totals.speed.most,
          .mean_lat = mean.lat,
          .mean_lon = mean.lon,
          .south = totals.lat.least,
          .west = gap.west,
          .north = totals.lat.most,
          .east = gap.east};
}

}  // namespace toolbox

std::vector<Summary> summary(const Tracks& tracks, const TrackPoints& points,
                             const Options& options) {
  using toolbox::nan;
  std::vector<Summary> summaries(
      tracks.size(), {0, no_time, no_time, nan, nan, nan, nan, nan, nan, nan, nan, nan, nan});
  for_each_path(tracks, points, toolbox::Order::travel, options,
                [&](const toolbox::Path& path) { summaries[path.track()] = summarize(path); });
  return summaries;
}

}  // namespace nvec::tracks
