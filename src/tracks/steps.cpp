// Step columns: the ends of a block of steps are gathered, and handed to the batch functions.
#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <stdexcept>

#include "engine/parallel.h"
#include "nvec/delta.h"
#include "nvec/geodesic.h"
#include "nvec/tracks.h"

namespace nvec::tracks {
namespace {

constexpr std::size_t block = 256;
constexpr std::size_t grain = 64 * block;
constexpr double nan = std::numeric_limits<double>::quiet_NaN();

using Values = std::array<double, block>;

// One end of each step of a block. A step with no such end has NaN there.
struct Ends {
  std::size_t size;
  std::array<Row, block> row;
  Values lat, lon, height;
  std::array<Time, block> time;

  template <class RowOf>
  Ends(const TrackPoints& points, std::size_t count, const RowOf& row_of) : size(count) {
    for (std::size_t i = 0; i < size; ++i) {
      const Row at = row[i] = row_of(i);
      const bool exists = at != no_row;
      lat[i] = exists ? points.position.lat[at] : nan;
      lon[i] = exists ? points.position.lon[at] : nan;
      height[i] = exists ? points.position.height[at] : nan;
      time[i] = exists && !points.time.empty() ? points.time[at] : no_time;
    }
  }

  [[nodiscard]] LatLonView on_surface() const { return {{lat.data(), size}, {lon.data(), size}}; }
  [[nodiscard]] LatLonView at(const Values& heights) const {
    return {{lat.data(), size}, {lon.data(), size}, {heights.data(), size}};
  }
};

double rate(double change, double duration) { return duration > 0 ? change / duration : nan; }

class BlockOfSteps {
 public:
  // `out` is where the block's first row goes in the outputs.
  BlockOfSteps(const Tracks& tracks, const TrackPoints& points, const StepSpan& steps,
               std::size_t first_row, std::size_t out, std::size_t size, const Options& options)
      : tracks_(tracks),
        points_(points),
        steps_(steps),
        options_(options),
        out_(out),
        size_(size),
        a_(points, size, [&](std::size_t i) { return tracks.previous(first_row + i); }),
        b_(points, size, [&](std::size_t i) { return static_cast<Row>(first_row + i); }) {}

  void compute() {
    for (std::size_t i = 0; i < size_; ++i) duration_[i] = seconds_between(a_.time[i], b_.time[i]);
    put(steps_.duration, [&](std::size_t i) { return duration_[i]; });
    put(steps_.climb,
        [&](std::size_t i) { return rate(b_.height[i] - a_.height[i], duration_[i]); });
    along_geodesic();
    if (steps_.accel.wanted() || steps_.turn.wanted()) against_step_before();
    if (steps_.north.wanted() || steps_.east.wanted() || steps_.down.wanted() ||
        steps_.range.wanted()) {
      along_straight_line();
    }
  }

 private:
  template <class Value>
  void put(const OutColumn& column, const Value& value) const {
    if (!column.wanted()) return;
    for (std::size_t i = 0; i < size_; ++i) column.data()[out_ + i] = value(i);
  }

  [[nodiscard]] OutColumn scratch(Values& values, bool wanted = true) const {
    return wanted ? OutColumn(values.data(), size_) : OutColumn();
  }

  void along_geodesic() {
    const bool distance =
        steps_.distance.wanted() || steps_.speed.wanted() || steps_.accel.wanted();
    const bool course = steps_.course.wanted() || steps_.turn.wanted();
    if (!distance && !course) return;
    geodesic_inverse(a_.on_surface(), b_.on_surface(),
                     {scratch(distance_, distance), scratch(course_, course)}, options_);
    put(steps_.distance, [&](std::size_t i) { return distance_[i]; });
    put(steps_.speed, [&](std::size_t i) { return rate(distance_[i], duration_[i]); });
    put(steps_.course, [&](std::size_t i) { return course_[i]; });
  }

  void against_step_before() const {
    const Ends before(points_, size_, [&](std::size_t i) {
      return a_.row[i] == no_row ? no_row : tracks_.previous(a_.row[i]);
    });
    Values distance;
    Values arrival;
    geodesic_inverse(before.on_surface(), a_.on_surface(),
                     {scratch(distance), {}, scratch(arrival, steps_.turn.wanted())}, options_);
    put(steps_.accel, [&](std::size_t i) {
      const double speed_before = rate(distance[i], seconds_between(before.time[i], a_.time[i]));
      return rate(rate(distance_[i], duration_[i]) - speed_before, duration_[i]);
    });
    const double half = options_.angles == AngleUnit::degrees ? 180 : std::numbers::pi;
    put(steps_.turn, [&](std::size_t i) {
      const double turn = course_[i] - arrival[i];
      return turn > half ? turn - 2 * half : turn <= -half ? turn + 2 * half : turn;
    });
  }

  // A's height only moves it along its own vertical, so north and east can do without it.
  void along_straight_line() const {
    Values height;
    for (std::size_t i = 0; i < size_; ++i) height[i] = std::isnan(a_.height[i]) ? 0 : a_.height[i];
    Values north;
    Values east;
    Values down;
    delta(a_.at(height), b_.at(b_.height), Frame::ned,
          {scratch(north), scratch(east), scratch(down)}, options_);
    for (std::size_t i = 0; i < size_; ++i) down[i] = std::isnan(a_.height[i]) ? nan : down[i];
    put(steps_.north, [&](std::size_t i) { return north[i]; });
    put(steps_.east, [&](std::size_t i) { return east[i]; });
    put(steps_.down, [&](std::size_t i) { return down[i]; });
    put(steps_.range, [&](std::size_t i) {
      return std::sqrt(north[i] * north[i] + east[i] * east[i] + down[i] * down[i]);
    });
  }

  const Tracks& tracks_;
  const TrackPoints& points_;
  const StepSpan& steps_;
  const Options& options_;
  std::size_t out_;
  std::size_t size_;
  Ends a_;
  Ends b_;
  Values duration_;
  Values distance_;
  Values course_;
};

void check_points(const Tracks& tracks, const TrackPoints& points) {
  const auto fits = [&](const Column& column) {
    return column.size() == tracks.rows() || column.size() == 1;
  };
  if (!fits(points.position.lat) || !fits(points.position.lon) || !fits(points.position.height) ||
      (!points.time.empty() && points.time.size() != tracks.rows())) {
    throw std::invalid_argument("the points and the tracks differ in length");
  }
}

}  // namespace

void steps(const Tracks& tracks, const TrackPoints& points, const StepSpan& steps,
           std::size_t first_row, const Options& options) {
  check_points(tracks, points);
  std::size_t count = 0;
  detail::for_each_cell([&](const OutColumn& column) { count = std::max(count, column.size()); },
                        steps);
  detail::for_each_cell(
      [&](const OutColumn& column) {
        if (column.wanted() && column.size() != count) {
          throw std::invalid_argument("the step columns differ in length");
        }
      },
      steps);
  if (first_row > tracks.rows() || count > tracks.rows() - first_row) {
    throw std::invalid_argument("the step columns reach past the last row");
  }
  engine::parallel_for(count, grain, options.threads, [&](std::size_t begin, std::size_t end) {
    for (std::size_t out = begin; out < end; out += block) {
      BlockOfSteps(tracks, points, steps, first_row + out, out, std::min(block, end - out), options)
          .compute();
    }
  });
}

void total_distance(const Tracks& tracks, const TrackPoints& points, const OutColumn& total,
                    const Options& options) {
  if (total.size() != tracks.rows()) throw std::invalid_argument("the total needs an entry a row");
  steps(tracks, points, {.distance = total}, 0, options);
  const std::size_t tracks_a_piece = 1 + tracks.size() * grain / (tracks.rows() + 1);
  engine::parallel_for(tracks.size(), tracks_a_piece, options.threads,
                       [&](std::size_t begin, std::size_t end) {
                         for (std::size_t track = begin; track < end; ++track) {
                           const std::span<const Row> rows = tracks[track];
                           for (std::size_t i = 2; i < rows.size(); ++i) {
                             total.data()[rows[i]] += total.data()[rows[i - 1]];
                           }
                         }
                       });
}

}  // namespace nvec::tracks
