#include "tracks/path.h"

#include <algorithm>
#include <atomic>
#include <stdexcept>
#include <string>

#include "nvec/geodesic.h"
#include "nvec/position.h"

namespace nvec::tracks::toolbox {
namespace {

// The first track that starts at or after this place in the order.
std::size_t track_from(const Tracks& tracks, std::size_t place) {
  std::size_t low = 0;
  for (std::size_t high = tracks.size(); low < high;) {
    const std::size_t middle = low + (high - low) / 2;
    if (tracks[middle].data() < tracks.order().data() + place) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

}  // namespace

void require(bool holds, const char* problem) {
  if (!holds) throw std::invalid_argument(problem);
}

void check_inputs(const Tracks& tracks, const TrackPoints& points, const Options& options) {
  // These make their own checks, even with nothing to compute.
  steps(tracks, points, {}, 0, options);
  geodesic_inverse(LatLon{}, LatLon{}, options);
}

void require_times(const TrackPoints& points, const Tracks& tracks, const char* purpose) {
  if (!points.time.empty() || tracks.rows() == 0) return;
  throw std::invalid_argument(std::string(purpose) + " needs times, and the points have none");
}

void Path::load(std::size_t track, std::span<const Row> rows, Order order) {
  track_ = track;
  size_ = rows.size();
  if (size_ > capacity_) {
    capacity_ = size_;
    row_ = std::make_unique_for_overwrite<Row[]>(capacity_);
    time_ = std::make_unique_for_overwrite<Time[]>(capacity_);
    for (auto* axis : {&x_, &y_, &z_}) *axis = std::make_unique_for_overwrite<double[]>(capacity_);
  }
  std::copy(rows.begin(), rows.end(), row_.get());
  if (gather(order)) return;

  const double half = half_turn(options_);
  std::size_t usable = 0;
  for (std::size_t i = 0; i < size_; ++i) {
    if (is_usable(x_[i], y_[i], half) && (order == Order::travel || time_[i] != no_time)) {
      row_[usable++] = row_[i];
    }
  }
  size_ = usable;
  if (order == Order::time) {
    std::sort(row_.get(), row_.get() + size_, [&](Row a, Row b) {
      return std::pair(points_.time[a], a) < std::pair(points_.time[b], b);
    });
  }
  gather(order);
}

// Returns whether all the rows are usable and in order.
bool Path::gather(Order order) {
  std::atomic<bool> all_fit = true;
  const double half = half_turn(options_);
  engine::parallel_for(size_, piece, options_.threads, [&](std::size_t begin, std::size_t end) {
    const TrackPoints points = points_;
    const auto time_of = [&](Row row) { return points.time.empty() ? no_time : points.time[row]; };
    bool fit = true;
    Time before = begin == 0 ? no_time + 1 : time_of(row_[begin - 1]);
    for (std::size_t i = begin; i < end; ++i) {
      const Row row = row_[i];
      const double lat = x_[i] = points.position.lat[row];
      const double lon = y_[i] = points.position.lon[row];
      const Time time = time_[i] = time_of(row);
      fit &= is_usable(lat, lon, half) && (order == Order::travel || time >= before);
      before = time;
    }
    if (!fit) all_fit = false;
  });
  return all_fit;
}

void Path::to_ecef() {
  nvec::to_ecef(positions(0, size_), {{x_.get(), size_}, {y_.get(), size_}, {z_.get(), size_}},
                options_);
}

double Path::geodesic(std::size_t i, std::size_t j) const {
  const LatLon a = position(i);
  const LatLon b = position(j);
  if (a.lat == b.lat && a.lon == b.lon) return 0;
  return geodesic_inverse(a, b, options_).distance;
}

void for_each_path(const Tracks& tracks, const TrackPoints& points, Order order,
                   const Options& options, const std::function<void(Path&)>& visit,
                   const std::function<bool(std::size_t track)>& wanted) {
  check_inputs(tracks, points, options);
  const unsigned threads = options.threads != 0 ? options.threads : default_threads();
  const std::size_t share = std::max(4 * piece, tracks.order().size() / threads);
  const auto run = [&](std::size_t first, std::size_t last, bool alone) {
    Options own = options;
    own.threads = alone ? threads : 1;
    Path path(points, own);
    for (std::size_t track = first; track < last; ++track) {
      if ((tracks[track].size() > share) != alone || (wanted && !wanted(track))) continue;
      path.load(track, tracks[track], order);
      if (path.size() > 0) visit(path);
    }
  };
  engine::parallel_for(tracks.order().size(), piece, threads,
                       [&](std::size_t begin, std::size_t end) {
                         run(track_from(tracks, begin), track_from(tracks, end), false);
                       });
  run(0, tracks.size(), true);
}

}  // namespace nvec::tracks::toolbox
