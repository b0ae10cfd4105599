#include <algorithm>
#include <array>
#include <mutex>

#include "nvec/position.h"
#include "nvec/toolbox.h"
#include "tracks/path.h"

namespace nvec::tracks {
namespace {

using namespace toolbox;

// Whether all of a window of points is near its first. Reading each window afresh would take
// quadratic time, so the points that spoilt earlier windows are tried first. Windows are read from
// their end, which finds the stray that stays ahead for longest.
class Windows {
 public:
  Windows(const Path& path, double radius) : path_(path), radius_(radius) {}

  bool is_still(std::size_t first, std::size_t last) {
    if (!path_.within(first, last, radius_)) return false;
    for (auto* stray = strays_.begin(); stray != strays_.end(); ++stray) {
      if (*stray <= first || path_.within(first, *stray, radius_)) continue;
      std::rotate(strays_.begin(), stray, stray + 1);
      return false;
    }
    for (std::size_t i = last; i > first; --i) {
      if (path_.within(first, i, radius_)) continue;
      std::rotate(strays_.begin(), strays_.end() - 1, strays_.end());
      strays_[0] = i;
      return false;
    }
    return true;
  }

 private:
  const Path& path_;
  double radius_;
  std::array<std::size_t, 64> strays_{};
};

struct Stay {
  std::size_t begin;
  std::size_t end;
  Vector3 n_E_sum;
};

Stay stay_of(const Path& path, std::size_t begin, std::size_t end) {
  // Small offsets add up with less rounding than whole vectors.
  const Vector3 n_EA_E = path.normal(begin);
  Vector3 offsets;
  for (std::size_t i = begin + 1; i < end; ++i) offsets = offsets + (path.normal(i) - n_EA_E);
  return {begin, end, static_cast<double>(end - begin) * n_EA_E + offsets};
}

std::vector<Stay> find_stays(const Path& path, const StopRules& rules) {
  const double same_place = rules.radius / 2 / path.options().ellipsoid.mean_radius();
  std::vector<Stay> stays;
  Windows windows(path, rules.radius);
  for (std::size_t first = 0, last = 0;;) {
    last = std::max(last, first + 1);
    while (last < path.size() &&
           seconds_between(path.time(first), path.time(last)) < rules.min_duration) {
      ++last;
    }
    if (last >= path.size()) return stays;
    if (!windows.is_still(first, last)) {
      ++first;
      continue;
    }
    while (last < path.size() && path.within(first, last, rules.radius)) ++last;
    const Stay stay = stay_of(path, first, last);
    if (!stays.empty() && stays.back().end == first &&
        norm(unit(stay.n_E_sum) - unit(stays.back().n_E_sum)) <= same_place) {
      stays.back() = {stays.back().begin, last, stays.back().n_E_sum + stay.n_E_sum};
    } else {
      stays.push_back(stay);
    }
    first = last;
  }
}

}  // namespace

std::vector<Stop> stops(const Tracks& tracks, const TrackPoints& points, const StopRules& rules,
                        const Options& options) {
  require(rules.radius > 0, "radius must be above 0");
  require(rules.min_duration > 0, "min_duration must be above 0");
  require_times(points, tracks, "finding stops");
  std::vector<Stop> stops;
  std::mutex mutex;
  for_each_path(tracks, points, Order::time, options, [&](Path& path) {
    if (path.size() == 1) return;
    path.to_ecef();
    for (const Stay& stay : find_stays(path, rules)) {
      const Vector3& sum = stay.n_E_sum;
      const LatLon mean = to_lat_lon(NVector{sum.x, sum.y, sum.z}, options);
      const Time start = path.time(stay.begin);
      const Time end = path.time(stay.end - 1);
      const std::lock_guard lock(mutex);
      stops.push_back({static_cast<std::uint32_t>(path.track()),
                       static_cast<std::uint32_t>(stay.end - stay.begin), start, end,
                       seconds_between(start, end), mean.lat, mean.lon});
    }
  });
  std::sort(stops.begin(), stops.end(), [](const Stop& a, const Stop& b) {
    return std::pair(a.track, a.start) < std::pair(b.track, b.start);
  });
  return stops;
}

}  // namespace nvec::tracks
