#include "tracks/map.h"

#include <algorithm>
#include <ctime>
#include <numeric>
#include <queue>

#include "text/numbers.h"
#include "tracks/cutter.h"
#include "tracks/summary.h"

namespace nvec {
namespace toolbox {
namespace {

constexpr std::uint64_t most_tracks = 10'000;
constexpr std::uint64_t most_vertices = 100'000;
// Metres. Nothing smaller is worth a vertex.
constexpr double finest = 0.1;

std::string counted(std::uint64_t number, const char* noun) {
  return text::grouped(number) + ' ' + noun + (number == 1 ? "" : "s");
}

std::string time_text(Time time) {
  constexpr Time second = 1'000'000'000;
  const std::time_t seconds = time / second - (time % second < 0 ? 1 : 0);
  std::tm parts{};
  gmtime_r(&seconds, &parts);
  std::array<char, 32> buffer;
  return {buffer.data(), std::strftime(buffer.data(), buffer.size(), "%Y-%m-%d %H:%M:%S", &parts)};
}

std::string describe(const TrackSummary& summary) {
  std::string lines = counted(summary.points, "point") + ", " + length_text(summary.distance);
  if (summary.start != no_time) {
    lines += '\n' + time_text(summary.start) + " to " + time_text(summary.end) + " UTC";
  }
  if (!std::isnan(summary.mean_speed + summary.max_speed)) {
    lines += "\nmean " + text::decimal(summary.mean_speed, 2) + " m/s, max " +
             text::decimal(summary.max_speed, 2) + " m/s";
  }
  return lines;
}

// Douglas and Peucker's method, always cutting where the line is farthest off.
std::vector<std::size_t> thin(const Path& path, std::size_t budget, bool time_aware) {
  std::vector<std::size_t> kept(std::min(path.size(), budget));
  if (path.size() <= budget) {
    std::iota(kept.begin(), kept.end(), 0);
    return kept;
  }
  struct Open {
    Stretch stretch;
    Cut cut;
    bool operator<(const Open& other) const { return cut.distance < other.cut.distance; }
  };
  std::priority_queue<Open> open;
  const auto add = [&](const Stretch& stretch) {
    if (stretch.inner_points() == 0) return;
    open.push({stretch, find_cut(path, stretch, finest, time_aware, path.options().threads)});
  };
  kept = {0, path.size() - 1};
  add({0, path.size() - 1});
  while (kept.size() < budget && !open.empty() && open.top().cut.distance > finest) {
    const Open worst = open.top();
    open.pop();
    kept.push_back(worst.cut.point);
    for (const Stretch& part : worst.stretch.cut_at(worst.cut.point)) add(part);
  }
  std::sort(kept.begin(), kept.end());
  return kept;
}

Sketch sketch(Path& path, std::size_t budget, ColorBy color) {
  std::vector<double> steps(color == ColorBy::speed ? path.size() : 0);
  Sketch result{{}, describe(summarize(path, steps)), {}};
  path.to_ecef();
  std::size_t before = 0;
  for (const std::size_t i : thin(path, budget, color == ColorBy::speed)) {
    const double duration = seconds_between(path.time(before), path.time(i));
    double speed = nan;
    if (!steps.empty() && duration > 0) {
      speed = std::accumulate(steps.data() + before + 1, steps.data() + i + 1, 0.0) / duration;
    }
    result.vertices.push_back({path.normal(i), speed});
    before = i;
  }
  return result;
}

// Of the projected vertices.
struct Bounds {
  Vector3 least{1, 1, 1};
  Vector3 most{-1, -1, -1};
  Vector3 farthest;  // not projected
};

Bounds bounds_of(const Map& map, const View& view) {
  Bounds bounds;
  auto& [least, most, farthest] = bounds;
  for (const Sketch& sketch : map.sketches) {
    for (const Vertex& vertex : sketch.vertices) {
      const Vector3 at = view.project(vertex.n_E);
      if (at.z < least.z) farthest = vertex.n_E;
      least = {std::min(least.x, at.x), std::min(least.y, at.y), std::min(least.z, at.z)};
      most = {std::max(most.x, at.x), std::max(most.y, at.y), std::max(most.z, at.z)};
    }
  }
  return bounds;
}

Map map_of(const Tracks& tracks, const TrackPoints& points, const PlotStyle& style,
           const Options& options) {
  require(style.names.empty() || style.names.size() >= tracks.size(), "each track needs a name");
  std::vector<std::uint32_t> sizes(tracks.size());
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    sizes[i] = static_cast<std::uint32_t>(tracks[i].size());
  }
  Map map(sizes, style, options);
  map.add(0, tracks, points, [&](std::size_t track) {
    return style.names.empty() ? std::to_string(track) : style.names[track];
  });
  return map;
}

}  // namespace

Map::Map(std::span<const std::uint32_t> track_sizes, const PlotStyle& style,
         const Options& library_options)
    : title(style.title),
      color(style.color),
      options(library_options),
      budgets_(track_sizes.begin(), track_sizes.end()) {
  const std::uint64_t tracks = budgets_.size() - std::count(budgets_.begin(), budgets_.end(), 0);
  const auto points = [&] {
    return std::accumulate(budgets_.begin(), budgets_.end(), std::uint64_t{0});
  };
  caption = counted(tracks, "track") + ", " + counted(points(), "point");
  if (tracks > most_tracks) {
    caption += '\n' + counted(most_tracks, "track") + " are shown";
    std::uint64_t seen = 0;
    for (std::uint32_t& budget : budgets_) {
      if (budget > 0 && seen++ * most_tracks % tracks >= most_tracks) budget = 0;
    }
  }
  const std::uint64_t shown = points();
  if (shown <= most_vertices) return;
  for (std::uint32_t& budget : budgets_) {
    if (budget > 0) budget = static_cast<std::uint32_t>(2 + budget * most_vertices / shown);
  }
}

void Map::add(std::size_t first_track, const Tracks& tracks, const TrackPoints& points,
              const std::function<std::string(std::size_t track)>& name_of) {
  if (color == ColorBy::speed) require_times(points, tracks, "colouring by speed");
  const auto is_shown = [&](std::size_t track) { return budgets_[first_track + track] > 0; };
  std::vector<std::size_t> shown;
  for (std::size_t track = 0; track < tracks.size(); ++track) {
    if (is_shown(track)) shown.push_back(track);
  }
  std::vector<Sketch> added(shown.size());
  const auto visit = [&](Path& path) {
    added[std::lower_bound(shown.begin(), shown.end(), path.track()) - shown.begin()] =
        sketch(path, budgets_[first_track + path.track()], color);
  };
  for_each_path(tracks, points, Order::travel, options, visit, is_shown);
  for (std::size_t i = 0; i < shown.size(); ++i) {
    added[i].name = name_of(first_track + shown[i]);
    if (!added[i].vertices.empty()) sketches.push_back(std::move(added[i]));
  }
}

View::View(const Map& map) {
  // Each track counts alike, so that a crowded one does not push the others out of sight.
  Vector3 mean;
  for (const Sketch& sketch : map.sketches) {
    const double weight = 1 / static_cast<double>(sketch.vertices.size());
    for (const Vertex& vertex : sketch.vertices) mean = mean + weight * vertex.n_E;
  }
  look_at(mean);
  if (map.sketches.empty()) return;

  // Lean ever less towards the farthest vertex, until all are on the near side or hope is gone.
  constexpr int most_leans = 100;
  Bounds bounds = bounds_of(map, *this);
  Vector3 direction = up;
  for (int lean = 2; lean < most_leans && bounds.least.z < 0; ++lean) {
    look_at(direction = direction + bounds.farthest);
    bounds = bounds_of(map, *this);
  }
  constexpr int moves = 4;
  for (int move = 0; move < moves && bounds.least.z >= 0; ++move) {
    const Vector3 before = up;
    const Vector3 middle = 0.5 * (bounds.least + bounds.most);
    look_at(up + middle.x * east + middle.y * north);
    const Bounds moved = bounds_of(map, *this);
    if (moved.least.z < 0) {
      look_at(before);
      break;
    }
    bounds = moved;
  }
  if (bounds.least.z < 0) {
    look_at(mean);
    return;
  }
  const double closest = 20 / map.options.ellipsoid.mean_radius();
  half_width = std::min(1.0, std::max({bounds.most.x, -bounds.least.x, closest}));
  half_height = std::min(1.0, std::max({bounds.most.y, -bounds.least.y, closest}));
}

void View::look_at(const Vector3& direction) {
  lat = std::atan2(direction.z, std::hypot(direction.x, direction.y));
  lon = std::atan2(direction.y, direction.x);
  const Vector3 out{std::cos(lon), std::sin(lon), 0};
  east = {-out.y, out.x, 0};
  north = Vector3{0, 0, std::cos(lat)} - std::sin(lat) * out;
  up = Vector3{0, 0, std::sin(lat)} + std::cos(lat) * out;
}

double top_speed(const Map& map) {
  std::vector<double> speeds;
  for (const Sketch& sketch : map.sketches) {
    for (const Vertex& vertex : sketch.vertices) {
      if (vertex.speed > 0) speeds.push_back(vertex.speed);
    }
  }
  if (speeds.empty()) return speed_steps;
  const auto high = speeds.begin() + std::ssize(speeds) * 97 / 100;
  std::nth_element(speeds.begin(), high, speeds.end());
  const double step = std::max(*high, 0.001) / speed_steps;
  const double power = std::pow(10, std::floor(std::log10(step)));
  const double unit = step < 2 * power ? power / 2 : power;
  return std::ceil(step / unit) * unit * speed_steps;
}

std::size_t speed_step(double speed, double top) {
  if (std::isnan(speed)) return speed_steps;
  return static_cast<std::size_t>(std::min(speed / top * speed_steps, speed_steps - 1.0));
}

std::string length_text(double metres) {
  if (metres < 999.5) return text::decimal(metres, 0) + " m";
  if (metres < 99'950) return text::decimal(metres / 1000, 1) + " km";
  return text::grouped(std::llround(metres / 1000)) + " km";
}

}  // namespace toolbox

std::string plot_svg(const Tracks& tracks, const TrackPoints& points, const PlotStyle& style,
                     const Options& options) {
  return draw_svg(toolbox::map_of(tracks, points, style, options));
}

std::string plot_html(const Tracks& tracks, const TrackPoints& points, const PlotStyle& style,
                      const Options& options) {
  return draw_html(toolbox::map_of(tracks, points, style, options));
}

}  // namespace nvec
