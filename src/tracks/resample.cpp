// Each point owns the samples after the point before it, up to its own time. Counting those first
// lets any stretch of the samples be made on any thread.
#include <algorithm>
#include <array>
#include <stdexcept>
#include <string>

#include "nvec/geodesic.h"
#include "text/numbers.h"
#include "tracks/path.h"
#include "tracks/resampler.h"

namespace nvec::tracks {
namespace {

using toolbox::block;

constexpr std::uint64_t uncountable = std::numeric_limits<std::uint64_t>::max();

// The number of the last sample at or before `time`.
Time tick(Time time, Time every) { return time / every - (time % every < 0 ? 1 : 0); }

Time to_interval(double seconds) {
  toolbox::require(seconds >= 1e-9 && seconds <= 9e9,
                   "the interval must be from a nanosecond to 285 years");
  return std::llround(seconds * 1e9);
}

// A block of samples, each a share of the way from A to B.
struct Legs {
  std::array<double, block> lat_a, lon_a, lat_b, lon_b, share;

  void interpolate(std::size_t size, double* lat, double* lon, const Options& options) const {
    const LatLonView a{{lat_a.data(), size}, {lon_a.data(), size}};
    const LatLonView b{{lat_b.data(), size}, {lon_b.data(), size}};
    std::array<double, block> distance, azimuth;
    geodesic_inverse(a, b, {{distance.data(), size}, {azimuth.data(), size}}, options);
    for (std::size_t i = 0; i < size; ++i) distance[i] *= share[i];
    geodesic_direct(a, {azimuth.data(), size}, {distance.data(), size}, {{lat, size}, {lon, size}},
                    {}, options);
    for (std::size_t i = 0; i < size; ++i) {
      if (distance[i] != 0) continue;
      lat[i] = lat_a[i];
      lon[i] = toolbox::wrap_longitude(lon_a[i], toolbox::half_turn(options));
    }
  }
};

}  // namespace

void check_sample_count(const ResampleRules& rules, std::uint64_t samples, std::uint64_t rows) {
  const std::uint64_t most =
      rules.max_rows.value_or(std::max<std::uint64_t>(100'000'000, 10 * rows));
  if (samples <= most && samples != uncountable) return;
  throw std::invalid_argument(
      "this interval would give " + std::string(samples == uncountable ? "at least " : "") +
      text::grouped(samples) + " rows, and the limit is " + text::grouped(most));
}

Resampler::Resampler(const Tracks& tracks, const TrackPoints& points, const ResampleRules& rules,
                     const Options& options)
    : points_(points),
      options_(options),
      every_(to_interval(rules.every)),
      first_sample_(tracks.size() + 1),
      first_place_(tracks.size() + 1),
      rows_(tracks.order().size()),
      samples_so_far_(tracks.order().size()) {
  toolbox::require(rules.max_gap >= 0, "max_gap must be 0 or more");
  toolbox::require_times(points, tracks, "resampling");
  for (std::size_t track = 0; track < tracks.size(); ++track) {
    first_place_[track + 1] = first_place_[track] + static_cast<Row>(tracks[track].size());
  }
  for_each_path(tracks, points, toolbox::Order::time, options, [&](const toolbox::Path& path) {
    std::size_t place = first_place_[path.track()];
    std::uint64_t count = 0;
    std::uint64_t tick_before = 0;
    for (std::size_t i = 0; i < path.size(); ++i, ++place) {
      const auto tick_now = static_cast<std::uint64_t>(tick(path.time(i), every_));
      if (i > 0 && seconds_between(path.time(i - 1), path.time(i)) <= rules.max_gap) {
        count += tick_now - tick_before;
      } else if (path.time(i) % every_ == 0) {
        ++count;
      }
      tick_before = tick_now;
      rows_[place] = path.row(i);
      samples_so_far_[place] = count;
    }
    for (; place < first_place_[path.track() + 1]; ++place) samples_so_far_[place] = count;
    first_sample_[path.track() + 1] = count;
  });
  for (std::size_t track = 0; track < tracks.size(); ++track) {
    const std::uint64_t room = uncountable - first_sample_[track];
    first_sample_[track + 1] = first_sample_[track] + std::min(room, first_sample_[track + 1]);
  }
}

Samples Resampler::samples(std::uint64_t first, std::size_t count) const {
  toolbox::require(first <= size() && count <= size() - first, "the samples pass the last one");
  Samples out{std::vector<std::uint32_t>(count), std::vector<Time>(count), LatLonBuffer(count)};
  engine::parallel_for(count, toolbox::piece, options_.threads,
                       [&](std::size_t begin, std::size_t end) {
                         for (std::size_t at = begin; at < end; at += block) {
                           fill(first + at, std::min(block, end - at), out, at);
                         }
                       });
  return out;
}

void Resampler::fill(std::uint64_t first, std::size_t count, Samples& out, std::size_t at) const {
  const LatLonView& position = points_.position;
  Legs legs;
  std::size_t track = 0;
  std::size_t place = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const std::uint64_t sample = first + i;
    if (i == 0 || sample >= first_sample_[track + 1]) {
      track = std::upper_bound(first_sample_.begin(), first_sample_.end(), sample) -
              first_sample_.begin() - 1;
      const std::uint64_t* const counts = samples_so_far_.data();
      place = std::upper_bound(counts + first_place_[track], counts + first_place_[track + 1],
                               sample - first_sample_[track]) -
              counts;
    }
    const std::uint64_t in_track = sample - first_sample_[track];
    while (samples_so_far_[place] <= in_track) ++place;

    const Row b = rows_[place];
    const std::uint64_t ticks_back = samples_so_far_[place] - 1 - in_track;
    const Time time = static_cast<Time>(tick(points_.time[b], every_) - ticks_back) * every_;
    const Row a = time == points_.time[b] ? b : rows_[place - 1];
    const double share = a == b ? 0
                                : seconds_between(points_.time[a], time) /
                                      seconds_between(points_.time[a], points_.time[b]);
    legs.lat_a[i] = position.lat[a];
    legs.lon_a[i] = position.lon[a];
    legs.lat_b[i] = position.lat[b];
    legs.lon_b[i] = position.lon[b];
    legs.share[i] = share;
    out.track[at + i] = static_cast<std::uint32_t>(track);
    out.time[at + i] = time;
    out.position.height[at + i] =
        position.height[a] + share * (position.height[b] - position.height[a]);
  }
  legs.interpolate(count, &out.position.lat[at], &out.position.lon[at], options_);
}

Samples resample(const Tracks& tracks, const TrackPoints& points, const ResampleRules& rules,
                 const Options& options) {
  const Resampler resampler(tracks, points, rules, options);
  check_sample_count(rules, resampler.size(), tracks.rows());
  return resampler.samples(0, resampler.size());
}

}  // namespace nvec::tracks
