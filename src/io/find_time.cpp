#include "io/find_time.h"

#include <fmt/core.h>

#include <cmath>

namespace nvec::io {
namespace {

using Kind = TimePart::Kind;
using Values = std::vector<std::string>;

constexpr std::string_view time_words =
    "time times timestamp timestamps date datetime stamp epoch utc gmt ts t unix zeit datum "
    "uhrzeit "
    "zeitstempel zeitpunkt heure horodatage fecha hora ora tijd tid время дата 时间 時間 日時";
constexpr std::string_view time_fillers =
    "gps gnss base iso 8601 data position pos location fix of day record recorded event obs "
    "observation observed acquisition measurement report message msg sample log logging at in z "
    "and posix since 1970 elapsed local device point track yyyy mm dd hh ss yyyymmdd hhmmss hhmm";
constexpr std::string_view not_the_time =
    "eta etd ata atd estimated expected scheduled birth expiry expires zone tz offset duration "
    "delta diff used lag delay interval step error accuracy to dest destination";

// What most cells of a column are.
enum class Shape { blank, instant, date, clock, number, other };

Shape shape_of(const std::string& cell) {
  if (!std::isnan(parse_number(cell, '.'))) return Shape::number;
  const std::optional<Stamp> stamp = parse_stamp(cell);
  if (!stamp) return Shape::other;
  return !stamp->has_date ? Shape::clock : stamp->has_clock ? Shape::instant : Shape::date;
}

struct Column {
  std::size_t index = no_column;
  int name_score = 0;
  std::optional<double> unit = std::nullopt;
  Values values = {};
  Shape shape = Shape::blank;

  [[nodiscard]] bool is_constant() const {
    return values.size() > 1 && each_of(values, [&](auto& cell) { return cell == values[0]; });
  }
};

// Digits such as 20240314100000, 20240314 or 2024074 that are all dates of our era.
std::optional<Shape> compact_shape(const Values& values, const Name& name) {
  const std::size_t size = values[0].size();
  const auto is_date = [&](const std::string& cell) {
    const std::optional<Stamp> stamp = cell.size() == size ? parse_stamp(cell) : std::nullopt;
    return stamp && stamp->has_date && stamp->year >= (size == 10 ? 1900 : 1800) &&
           stamp->year < 2100 && to_time(*stamp) != no_time;
  };
  // Seven digits, or ten, are dates by chance too often to go by most of them.
  const bool strict = size == 7 || size == 10;
  if (name.has("epoch unix posix") || (size == 7 && !name.has("date")) ||
      !(strict ? each_of(values, is_date) : most_of(values, is_date))) {
    return std::nullopt;
  }
  return size <= 8 ? Shape::date : Shape::instant;
}

Column examine(const Survey& survey, std::size_t index, bool chosen) {
  const Name& name = survey.names[index];
  Column column{index};
  if (const auto match = name.match(time_words, time_fillers, Dimension::duration)) {
    column.name_score = (match->qualifier.empty() ? 100 : 60) - std::min(match->fillers, 4) -
                        (name.has("local") ? 10 : 0) - (name.key() == "t" ? 5 : 0);
    column.unit = name.has("yyyy hh of") ? std::nullopt : match->unit;
  } else if (const auto unit =
                 name.match("elapsed seconds secs millis milliseconds", "", Dimension::duration);
             unit && unit->qualifier.empty()) {
    column.name_score = 90;
    column.unit = name.has("millis milliseconds") ? 1e-3 : unit->unit.value_or(1);
  }
  if (!chosen && name.has(not_the_time)) return {index, -1};

  column.values = chosen || column.name_score >= 85 ? survey.sample.first_values(index)
                                                    : survey.sample.values(index);
  if (column.values.empty()) return column;
  // A spread of the values is enough to tell their shape.
  std::array<std::size_t, 6> counts{};
  for (std::size_t i = 0; i < column.values.size(); i += 1 + column.values.size() / 50) {
    ++counts[static_cast<std::size_t>(shape_of(column.values[i]))];
  }
  const auto count = [&](Shape shape) -> std::size_t& {
    return counts[static_cast<std::size_t>(shape)];
  };
  // Some programs leave out the time of day at midnight.
  if (count(Shape::instant) > 0) count(Shape::instant) += std::exchange(count(Shape::date), 0);
  if (column.name_score > 0 || chosen) count(Shape::other) = (count(Shape::other) + 3) / 4;
  column.shape =
      static_cast<Shape>(std::max_element(counts.begin(), counts.end()) - counts.begin());
  if (column.shape == Shape::number && (column.name_score > 0 || chosen) && !column.unit) {
    column.shape = compact_shape(column.values, name).value_or(Shape::number);
  }
  return column;
}

Time nanoseconds(double seconds) { return std::llround(seconds * one_second); }

double median_size(const Values& values) {
  std::vector<double> sizes{0};
  for (const std::string& cell : values) {
    const double number = parse_number(cell, cell.find('.') == cell.npos ? ',' : '.');
    if (!std::isnan(number)) sizes.push_back(std::abs(number));
  }
  std::sort(sizes.begin(), sizes.end());
  return sizes[sizes.size() / 2];
}

bool is_epoch(const Column& column) {
  return column.shape == Shape::number && median_size(column.values) >= 1e8;
}

// Whether each value could be a time of day with its colons left out, as 93005 or 0930.
std::optional<Kind> packed_kind(const Column& column) {
  std::size_t widest = 0;
  for (const std::string& cell : column.values) {
    widest = std::max(widest, std::min(cell.size(), cell.find_first_of(".,")));
  }
  const Kind kind = widest <= 4 ? Kind::hhmm : Kind::hhmmss;
  const auto fits = [&](auto& cell) { return parse_packed_clock(cell, kind) != no_time; };
  if (widest < 3 || !each_of(column.values, fits)) return std::nullopt;
  return kind;
}

// A way to read the times, and how likely it is to be the one that is meant.
struct Option {
  TimeColumns columns;
  int score = 0;
  // Why it cannot be used without a flag.
  std::string objection = {};
};

// "hours since 2000-01-01", as netCDF has it, in the units row or in the name.
std::optional<Time> stated_epoch(const Heading& heading, std::optional<double>& unit) {
  for (const std::string& text : {heading.unit, heading.name}) {
    const std::size_t since = lower(text).find(" since ");
    if (since == text.npos) continue;
    const Name before(text.substr(0, since));
    std::string_view date = std::string_view(text).substr(since + 7);
    const auto stamp =
        parse_stamp(trim(take_while(date, [](char c) { return c != ')' && c != ']'; })));
    if (!stamp || to_time(*stamp) == no_time || before.words().empty()) continue;
    unit = unit_size(before.words().back(), Dimension::duration);
    if (unit) return to_time(*stamp);
  }
  return std::nullopt;
}

Option count_option(const Survey& survey, const Column& column) {
  std::optional<double> unit = column.unit;
  const std::optional<Time> epoch = stated_epoch(survey.table.columns[column.index], unit);
  const double size = median_size(column.values);
  const double by_size = size >= 1e17 ? 1e-9 : size >= 1e14 ? 1e-6 : size >= 1e11 ? 1e-3 : 1;
  Option option{{{{column.index, Kind::count, nanoseconds(unit.value_or(by_size))}}}};
  option.columns.epoch = epoch.value_or(0);
  option.score = epoch || size >= 1e8 ? 19 : -25;
  if (unit || size >= 1e8) return option;

  const Name& name = survey.names[column.index];
  const auto is_serial = [](const std::string& cell) {
    const Time time = parse_count(cell, one_second);
    return time > 20'000 * one_second && time < 60'000 * one_second;
  };
  const bool could_be_days = each_of(column.values, is_serial);
  const bool has_fractions = !each_of(column.values, all_digits);
  const bool says_date = name.has("date datum");
  if (could_be_days && has_fractions && says_date) {
    return {{.parts = {{column.index, Kind::count, one_day}}, .epoch = spreadsheet_epoch}, 15};
  }
  std::vector<std::string> readings;
  if (could_be_days && (has_fractions || says_date))
    readings.emplace_back("excel for spreadsheet days");
  if (packed_kind(column) == Kind::hhmmss) readings.emplace_back("%H%M%S for a time of day");
  if (says_date) readings.emplace_back("a pattern such as %d%m%y");
  if (readings.empty()) return option;
  option.objection = fmt::format(
      "the time {} in {} is ambiguous; say --time none, or --time-format with {}, or s for seconds",
      shown(column.values[0]), survey.table.describe(column.index), join(readings, ", "));
  return option;
}

Option single_option(const Survey& survey, const Column& column) {
  switch (column.shape) {
    case Shape::instant:
      return {{{{column.index}}}, 20};
    case Shape::date:
      return {{{{column.index}}}, -30};
    case Shape::number:
      return count_option(survey, column);
    case Shape::clock:
      return {{.parts = {{column.index, Kind::clock}}, .is_undated = true}, -35};
    case Shape::blank:
      return {{}, -200};
    case Shape::other:
      break;
  }
  return {{},
          -28,
          fmt::format("cannot read the time {} in {}; give its pattern with --time-format, such as "
                      "'%d/%m/%Y %H:%M:%S', or say --time none",
                      shown(column.values[0]), survey.table.describe(column.index))};
}

// How `column` gives the time of day that goes with a date, if it does.
std::optional<TimePart> clock_part(const Survey& survey, const Column& column) {
  if (column.shape == Shape::clock) return TimePart{column.index, Kind::clock};
  if (column.shape != Shape::number || is_epoch(column)) return std::nullopt;
  const std::string& key = survey.names[column.index].key();
  const bool is_hour = is_among(key, "hour hours hr hh hourutc stunde");
  if (column.unit && !is_hour)
    return TimePart{column.index, Kind::count, nanoseconds(*column.unit)};
  if (const auto kind = packed_kind(column)) return TimePart{column.index, *kind};
  if (is_hour) return TimePart{column.index, Kind::count, 3600 * one_second};
  return std::nullopt;
}

// Columns named hour, minute and second.
void add_named_clock(const Survey& survey, std::vector<TimePart>& parts) {
  const std::size_t hour = survey.find_key("hour hours hr hh hourutc stunde");
  const auto part =
      hour == no_column ? std::nullopt : clock_part(survey, examine(survey, hour, true));
  if (!part) return;
  parts.push_back(*part);
  const std::size_t minute = survey.find_key("minute minutes min mins mn mi");
  if (minute == no_column || part->kind != Kind::count) return;
  parts.push_back({minute, Kind::count, 60 * one_second});
  const std::size_t second = survey.find_key("second seconds sec secs ss");
  if (second != no_column) parts.push_back({second, Kind::count, one_second});
}

std::optional<Option> calendar_option(const Survey& survey) {
  const std::size_t year = survey.find_key("year yyyy yr jahr");
  const std::size_t month = survey.find_key("month mon mo mm monat");
  const std::size_t day = survey.find_key("day dd dy tag");
  const std::size_t ordinal = survey.find_key("posdoy") != no_column
                                  ? survey.find_key("posdoy")
                                  : survey.find_key("doy dayofyear yday yearday");
  if (year == no_column) return std::nullopt;
  Option option{{{{year, Kind::year}}}};
  std::vector<TimePart>& parts = option.columns.parts;
  if (month != no_column && day != no_column) {
    parts.insert(parts.end(), {{month, Kind::month}, {day, Kind::day}});
  } else if (ordinal != no_column) {
    parts.push_back({ordinal, Kind::day_of_year});
    if (!each_of(survey.sample.values(ordinal), all_digits)) return option.score = 110, option;
  } else {
    return std::nullopt;
  }
  const std::size_t date_parts = parts.size();
  add_named_clock(survey, parts);
  if (const std::size_t time = survey.find_key("time timeutc utc");
      parts.size() == date_parts && time != no_column) {
    if (const auto part = clock_part(survey, examine(survey, time, true))) parts.push_back(*part);
  }
  option.score = parts.size() > date_parts ? 105 : 60;
  return option;
}

// A date column, with the time of day from another if there is one.
std::optional<Option> dated_option(const Survey& survey, const Column& date,
                                   const std::vector<Column>& columns) {
  const auto at_midnight = [](const std::string& cell) {
    return parse_stamp(cell).value_or(Stamp{}).clock == 0;
  };
  if (date.shape != Shape::date &&
      !(date.shape == Shape::instant && each_of(date.values, at_midnight))) {
    return std::nullopt;
  }
  const Column* best = nullptr;
  const auto rank = [&](const Column& column) {
    // UTC DATE goes with UTC TIME, and LOCAL DATE with LOCAL TIME.
    const bool alike =
        survey.names[column.index].has("local") == survey.names[date.index].has("local");
    return std::tuple(alike, column.shape == Shape::clock, column.name_score,
                      column.index == date.index + 1);
  };
  for (const Column& column : columns) {
    const bool may_be =
        column.shape == Shape::clock ? column.name_score >= 0 : column.name_score >= 85;
    if (may_be && clock_part(survey, column) && (best == nullptr || rank(column) > rank(*best))) {
      best = &column;
    }
  }
  Option option{{{{date.index, Kind::date}}}, 22};
  add_named_clock(survey, option.columns.parts);
  if (best != nullptr && (best->shape == Shape::clock || option.columns.parts.size() == 1)) {
    option.columns.parts = {{date.index, Kind::date}, *clock_part(survey, *best)};
  }
  if (option.columns.parts.size() == 1) return std::nullopt;
  return option;
}

std::vector<Option> list_options(const Survey& survey) {
  std::vector<Column> columns;
  for (std::size_t i = 0; i < survey.names.size(); ++i)
    columns.push_back(examine(survey, i, false));
  const bool has_dates = std::any_of(columns.begin(), columns.end(), [](const Column& column) {
    return column.shape == Shape::date && column.name_score > 0 && !column.is_constant();
  });
  std::vector<Option> options;
  for (const Column& column : columns) {
    if (column.name_score < 0 || column.shape == Shape::blank) continue;
    const int by_name = std::max(column.name_score, 40);
    if (std::optional<Option> option = dated_option(survey, column, columns)) {
      option->score += by_name;
      options.push_back(std::move(*option));
    }
    // Without a name that says so, only a date or a plausible epoch is a time.
    const double size = column.shape == Shape::number ? median_size(column.values) : 0;
    const bool recent = (size > 9e8 && size < 2.2e9) || (size > 9e11 && size < 2.2e12);
    const bool evident = column.shape == Shape::instant || column.shape == Shape::date ||
                         (column.name_score > 0 && is_epoch(column)) ||
                         (!survey.table.has_header && !column.is_constant() &&
                          (recent || column.shape == Shape::clock));
    if (!evident && column.name_score < 85) continue;
    Option option = single_option(survey, column);
    if (has_dates && option.score < 0 && column.shape == Shape::number &&
        option.objection.empty()) {
      option.objection = fmt::format(
          "it is ambiguous how {} goes with the date; name the columns with --time DATE,TIME and "
          "give their pattern with --time-format",
          survey.table.describe(column.index));
    }
    if (column.is_constant() && column.name_score < 85) continue;
    option.score += by_name - (column.is_constant() ? 50 : 0);
    options.push_back(std::move(option));
  }
  if (std::optional<Option> option = calendar_option(survey)) options.push_back(std::move(*option));
  std::stable_sort(options.begin(), options.end(),
                   [](const Option& a, const Option& b) { return a.score > b.score; });
  return options;
}

TimeColumns accept(const Survey& survey, Option option) {
  if (!option.objection.empty()) survey.fail(option.objection);
  return std::move(option.columns);
}

TimeColumns find_unaided(const Survey& survey) {
  std::vector<Option> options = list_options(survey);
  if (options.empty()) return {};
  const Option& best = options[0];
  if (best.objection.empty() && best.score <= 82 && best.columns.parts[0].kind != Kind::year) {
    const std::size_t column = best.columns.parts[0].column;
    if (options.size() > 1 && options[1].score + 4 >= best.score && options[1].columns) {
      survey.fail(fmt::format("the time is ambiguous between {} and {}; choose with --time",
                              survey.table.describe(column),
                              survey.table.describe(options[1].columns.parts[0].column)));
    }
  }
  return accept(survey, std::move(options[0]));
}

TimeColumns read_chosen(const Survey& survey, const std::vector<std::size_t>& chosen) {
  const Column first = examine(survey, chosen[0], true);
  if (chosen.size() == 1) {
    if (first.shape == Shape::blank) return {{{first.index}}};
    if (first.shape == Shape::clock) {
      // A time of day still needs the table's date.
      for (Option& option : list_options(survey)) {
        const std::vector<TimePart>& parts = option.columns.parts;
        if (parts.size() > 1 && parts.back().column == first.index)
          return std::move(option.columns);
      }
    }
    return accept(survey, single_option(survey, first));
  }
  const Column second = examine(survey, chosen[1], true);
  const bool date_first = first.shape == Shape::date || first.shape == Shape::instant;
  const Column& date = date_first ? first : second;
  const auto clock = clock_part(survey, date_first ? second : first);
  if (chosen.size() > 2 || !clock || (date.shape != Shape::date && date.shape != Shape::instant)) {
    survey.fail(
        "--time: these columns are not a date and a time of day; give the pattern of their "
        "cells, joined by spaces, with --time-format");
  }
  return {{{date.index, Kind::date}, *clock}};
}

// The columns for a format: those that are named as times, and that it reads.
std::vector<std::size_t> columns_for_format(const Survey& survey, const std::string& format) {
  std::vector<Column> named;
  for (std::size_t i = 0; i < survey.names.size(); ++i) {
    Column column = examine(survey, i, false);
    if (column.name_score >= 0 && !column.values.empty()) named.push_back(std::move(column));
  }
  std::stable_sort(named.begin(), named.end(),
                   [](const Column& a, const Column& b) { return a.name_score > b.name_score; });
  const bool is_pattern = format.find('%') != format.npos && format != "%s";
  const auto reads = [&](const std::string& text) { return parse_stamp(text, format).has_value(); };
  for (const Column& a : named) {
    if (is_pattern ? most_of(a.values, reads) : a.name_score > 0 && a.shape == Shape::number) {
      return {a.index};
    }
    for (const Column& b : named) {
      if (!is_pattern || a.name_score == 0 || b.name_score == 0) break;
      if (reads(a.values[0] + " " + b.values[0])) return {a.index, b.index};
    }
  }
  if (!named.empty() && named[0].name_score > 0) return {named[0].index};
  survey.fail("--time-format needs --time to name its column; " + survey.hint());
}

TimeColumns apply_format(const std::vector<std::size_t>& chosen, const std::string& format) {
  if (format == "excel")
    return {.parts = {{chosen[0], Kind::count, one_day}}, .epoch = spreadsheet_epoch};
  if (const auto unit = unit_size(format == "%s" ? "s" : format, Dimension::duration)) {
    if (chosen.size() == 1) return {{{chosen[0], Kind::count, nanoseconds(*unit)}}};
    return {{{chosen[0], Kind::date}, {chosen[1], Kind::count, nanoseconds(*unit)}}};
  }
  TimeColumns columns{.parts = {}, .pattern = format};
  for (const std::size_t column : chosen) columns.parts.push_back({column});
  columns.is_undated = true;
  for (const char* field : {"%Y", "%y", "%d", "%e", "%j", "%F"}) {
    columns.is_undated &= format.find(field) == format.npos;
  }
  return columns;
}

}  // namespace

void check_time_format(std::string_view format) {
  if (!is_among(format, "excel %s") && !unit_size(format, Dimension::duration))
    check_pattern(format);
}

TimeColumns find_time(Survey& survey, const TimeRequest& request) {
  if (request.time.is_none()) return {};
  TimeColumns found;
  if (survey.table.converted() && !request.time.given()) {
    const Column column = examine(survey, survey.find_key("time"), true);
    found = column.shape == Shape::clock ? single_option(survey, column).columns
                                         : TimeColumns{{{column.index}}};
  } else if (!request.format.empty()) {
    found = apply_format(request.time.given() ? survey.require_all(request.time)
                                              : columns_for_format(survey, request.format),
                         request.format);
  } else {
    found = request.time.given() ? read_chosen(survey, survey.require_all(request.time))
                                 : find_unaided(survey);
  }
  found.month_first = request.month_first;
  if (found) survey.table.label(found.parts.back().column, "time");
  if (found.parts.size() == 2) survey.table.label(found.parts[0].column, "date");
  return found;
}

DateOrder find_date_order(const Survey& survey, const TimeColumns& time) {
  if (!time || !time.pattern.empty() || time.month_first) return {time.month_first};
  if (time.parts[0].kind != Kind::stamp && time.parts[0].kind != Kind::date) return {};
  const std::size_t column = time.parts[0].column;
  const std::string where = survey.table.describe(column);

  // The first date that proves each order, that fits either, and the first of all.
  std::string day_first;
  std::string month_first;
  std::string either;
  std::optional<Stamp> first;
  bool only_year_varies = true;
  bool year_varies = false;
  const auto see = [&](std::string_view cell) {
    const std::optional<Stamp> stamp = parse_stamp(cell);
    if (!stamp || stamp->unsettled == 0) return;
    if (!first) first = stamp;
    year_varies |= stamp->year != first->year;
    only_year_varies &= stamp->day == first->day;
    const bool as_day = to_time(*stamp, false) != no_time;
    const bool as_month = to_time(*stamp, true) != no_time;
    std::string& example = as_day == as_month ? either : as_day ? day_first : month_first;
    if (example.empty() && (as_day || as_month) && stamp->day != stamp->month) example = cell;
  };
  for (const std::string& cell : survey.sample.first_values(column)) see(cell);
  if (!first) return {};
  if (first->short_year && year_varies && only_year_varies) {
    survey.fail(
        fmt::format("the dates in {} are ambiguous, as the year may come first; give their "
                    "pattern with --time-format",
                    where));
  }
  const bool danish_ais = survey.has_keys("timestamp typeofmobile mmsi");
  const auto settled = [&] { return !day_first.empty() || !month_first.empty(); };
  if (!settled() && !danish_ais && !survey.sample.is_whole()) {
    for_each_row(survey.table, [&](const Record& row) { return see(row[column]), !settled(); });
  }
  if (!day_first.empty() && !month_first.empty()) {
    survey.fail(
        fmt::format("{} has both {} and {}; say which is right with --day-first or "
                    "--month-first",
                    where, shown(day_first), shown(month_first)));
  }
  if (first->short_year) {
    survey.notice(
        fmt::format("the last two digits of the dates in {} are taken as the year; "
                    "--time-format says otherwise",
                    where));
  }
  if (settled()) return {day_first.empty()};
  // Nobody writes the month first with dots.
  if (danish_ais || first->unsettled == '.') return {false};
  if (either.empty()) return {};
  return {std::nullopt, fmt::format("the date {} in {} is ambiguous, and no row settles it; say "
                                    "--day-first or --month-first",
                                    shown(either), where)};
}

}  // namespace nvec::io
