#include "cli/track_job.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "cli/memory_limit.h"
#include "io/line_writer.h"

namespace nvec::cli {
namespace {

using Text = const std::string&;

double checked(double value, Zero zero, Text text, const char* examples) {
  if (value > 0 || (value == 0 && zero == Zero::allowed)) return value;
  throw std::invalid_argument(fmt::format("{} is not {}{}", io::shown(text), examples,
                                          zero == Zero::refused ? ", above 0" : ""));
}

// Each thread has buffers, so a small limit allows only a few.
MemoryPlan plan_memory(TrackSettings& settings, const Needs& needs) {
  constexpr std::uint64_t program = 14'000'000;
  constexpr std::uint64_t a_thread = 4'000'000;
  settings.resolve();
  const std::uint64_t limit = settings.memory ? *settings.memory : default_memory();
  const std::uint64_t most_threads = settings.library.threads;
  const std::uint64_t threads =
      std::clamp<std::uint64_t>(limit / 4 / a_thread, 1, settings.library.threads);
  settings.library.threads = static_cast<unsigned>(threads);
  const auto fixed = [&](std::uint64_t count) { return program + needs.bytes + count * a_thread; };
  if (fixed(threads) + program / 2 > limit) {
    throw UsageError("--memory: this command needs " + memory_text(2 * fixed(1)) + " or more");
  }
  const bool has_lines = settings.format_number() != 0;
  return {limit, fixed(threads), needs.bytes_a_row + (has_lines ? 40 : 0), fixed(most_threads)};
}

io::Place place_of(const Part& part, Row row) {
  const LatLonView& position = part.points.position;
  return {part.points.time.empty() ? no_time : part.points.time[row], position.lat[row],
          position.lon[row], part.has_heights ? position.height[row] : io::no_number};
}

}  // namespace

std::vector<FlagGroup> TrackSettings::flags(std::vector<Flag> own) {
  own.push_back({"--format", "NAME",
                 fmt::format("{} (default: by the ending of -o, else {})", io::join(formats, ", "),
                             formats[0]),
                 [this](Text value) { chosen_format = parse_choice(value, formats); }});
  own.push_back({"--memory", "SIZE", "Such as 500MB; more goes to TMPDIR (default: 3/4 of all)",
                 [this](Text value) { memory = parse_memory(value); }});
  return {{"Options", std::move(own)}, point_flags(), input_flags(), general_flags()};
}

std::size_t TrackSettings::format_number() const {
  if (chosen_format) return *chosen_format;
  const std::string ending = format_ending(output);
  const auto found =
      std::find(formats.begin(), formats.end(), ending == "json" ? "geojson" : ending);
  if (found != formats.end()) return found - formats.begin();
  if (io::is_among(ending, "csv geojson json gpx svg html png jpg jpeg pdf kml kmz shp gpkg")) {
    throw UsageError(fmt::format("-o: this command does not write .{} files; it writes {}", ending,
                                 io::join(formats, ", ")));
  }
  return 0;
}

std::string format_ending(const std::string& path) {
  const std::string name = io::lower(path.substr(path.rfind('/') + 1));
  std::vector<std::string_view> parts = io::split(name, '.');
  if (parts.size() > 1 && io::is_among(parts.back(), "gz zst bz2 xz zip")) parts.pop_back();
  return parts.size() > 1 ? std::string(parts.back()) : "";
}

double parse_length(Text text, Zero zero) {
  return checked(io::parse_quantity(text, '.', io::Dimension::length, 1), zero, text,
                 "a length such as 50m, 5km or 2nmi");
}

double parse_duration(Text text, Zero zero) {
  return checked(io::parse_quantity(text, '.', io::Dimension::duration, 1), zero, text,
                 "a duration such as 30s, 10min, 2h or 1d");
}

double parse_speed(Text text) {
  constexpr std::array<std::pair<std::string_view, double>, 4> units{
      {{"m/s mps", 1},
       {"kn kt kts knot knots", 1852.0 / 3600},
       {"km/h kmh kph kmph", 1 / 3.6},
       {"mph mi/h", 1609.344 / 3600}}};
  const std::size_t digits = text.find_last_of("0123456789") + 1;
  const std::string unit = io::lower(io::trim(text.substr(digits)));
  double size = unit.empty() ? 1 : io::no_number;
  for (const auto& [names, metres_a_second] : units) {
    if (!unit.empty() && io::is_among(unit, names)) size = metres_a_second;
  }
  return checked(io::parse_plain_number(text.substr(0, digits)) * size, Zero::refused, text,
                 "a speed such as 60kn, 30m/s, 200km/h or 80mph");
}

RowSink::RowSink(const io::Dataset& dataset, std::vector<io::NewColumn> columns, io::Output& output)
    : dataset_(dataset), layout_(dataset), columns_(std::move(columns)), output_(output) {
  std::vector<std::string> names;
  names.reserve(columns_.size());
  for (const io::NewColumn& column : columns_) names.push_back(column.name);
  output.write(layout_.header(names));
}

void RowSink::write(const Window& window, std::span<const std::uint8_t> keep) const {
  io::rescan(dataset_, window.chunks,
             [&] { return io::filling_task(layout_, columns_, window.fill, output_, keep); });
}

std::vector<std::uint8_t> rows_with(const Window& window, double value) {
  std::vector<std::uint8_t> matches(window.rows);
  std::array<double, 1024> buffer;
  for (std::size_t first = 0; first < window.rows; first += buffer.size()) {
    const std::span<double> cells(buffer.data(), std::min(buffer.size(), window.rows - first));
    window.fill(first, {&cells, 1});
    for (std::size_t i = 0; i < cells.size(); ++i) matches[first + i] = cells[i] == value ? 1 : 0;
  }
  return matches;
}

TrackJob::TrackJob(TrackSettings& settings, const Needs& needs)
    : settings_(settings),
      plan_(plan_memory(settings, needs)),
      job_(settings),
      columns_(io::find_point_columns(job_.dataset(), settings.columns)),
      store_(job_.dataset(), columns_, needs.heights, plan_, settings.library),
      names_(job_.dataset(), columns_, store_.ids()) {
  if (needs.times_for == nullptr || store_.has_times() || store_.rows() == 0) return;
  throw io::Error(
      dataset().tables[0].name(),
      fmt::format("{} needs times, and none were found; --time names a column", needs.times_for));
}

io::Document TrackJob::document() {
  return {settings_.point_format(),           names_,   settings_.format(Quantity::degrees),
          settings_.format(Quantity::metres), output(), settings_.library.threads};
}

void TrackJob::write_annotated(const std::vector<io::NewColumn>& columns,
                               const Annotate& annotate) {
  if (settings_.point_format() == io::Format::geojson) return write_points(columns, annotate);
  if (settings_.point_format() == io::Format::gpx) {
    return write_lines(
        [](const Part& part) { return std::vector<std::uint32_t>(part.tracks.rows()); });
  }
  const RowSink sink(dataset(), columns, output());
  store_.for_each_window(columns.size(), annotate,
                         [&](const Window& window) { sink.write(window); });
  output().commit();
}

void TrackJob::write_points(const std::vector<io::NewColumn>& columns, const Annotate& annotate) {
  std::vector<io::Field> fields{{"time"}};
  for (const io::NewColumn& column : columns) fields.push_back({column.name, column.format});
  io::Document out = document();
  io::ItemWriter writer(out, fields);
  store_.for_each_part([&](const Part& part) {
    // Cells are made in the order of the rows, and written in the order of the tracks.
    const std::size_t rows = part.tracks.rows();
    std::vector<double> values(columns.size() * rows);
    std::vector<std::span<double>> spans;
    for (std::size_t i = 0; i < columns.size(); ++i)
      spans.emplace_back(values.data() + i * rows, rows);
    annotate(part)(0, spans);
    writer.write(part.tracks.order().size(),
                 [&](std::size_t begin, std::size_t end, io::Items& items) {
                   std::vector<io::Cell> cells(fields.size());
                   for (const Row row : part.tracks.order().subspan(begin, end - begin)) {
                     const io::Place place = place_of(part, row);
                     cells[0] = place.time;
                     for (std::size_t i = 0; i < spans.size(); ++i) cells[i + 1] = spans[i][row];
                     items.add(part.first_track + part.track_of_row[row], place, cells);
                   }
                 });
  });
  out.finish();
}

void TrackJob::write_lines(const Mark& mark, bool marks_are_segments) {
  io::Document out = document();
  store_.for_each_part([&](const Part& part) {
    const std::vector<std::uint32_t> marks = mark(part);
    std::vector<Row> rows;
    rows.reserve(marks.size());
    io::Lines all{.has_times = store_.has_times()};
    for (std::uint32_t track = 0; track < part.tracks.size(); ++track) {
      std::uint32_t last_mark = no_mark;
      for (const Row row : part.tracks[track]) {
        if (marks[row] == no_mark) continue;
        if (std::exchange(last_mark, marks[row]) != marks[row]) {
          all.lines.push_back({rows.size(), 0, part.first_track + track});
          if (marks_are_segments) all.lines.back().segment = marks[row];
        }
        rows.push_back(row);
        all.lines.back().end = rows.size();
      }
    }
    all.fetch = [&](std::uint64_t first, std::span<io::Place> places) {
      for (io::Place& place : places) place = place_of(part, rows[first++]);
    };
    io::write_lines(out, all);
  });
  out.finish();
}

}  // namespace nvec::cli
