#include "io/sniff.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <compare>
#include <map>
#include <span>

#include "io/bounds.h"
#include "io/coordinate.h"
#include "io/names.h"
#include "io/timestamp.h"

namespace nvec::io {
namespace {

constexpr std::size_t head_bytes = std::size_t{256} << 10;
constexpr std::size_t enough_data_lines = 100;
constexpr std::size_t most_cells = 200'000;
constexpr std::size_t most_bytes = std::size_t{4} << 20;
// Lines are compared and classified by their start.
constexpr std::size_t longest_kept = std::size_t{64} << 10;

// A record near the top of the file.
struct Line {
  std::uint64_t begin = 0;
  std::uint64_t end = 0;
  std::uint64_t number = 0;
  std::uint64_t next_number = 0;
  std::string text;
  std::vector<std::string> cells;
  std::size_t filled = 0;
  // Numbers, coordinates and times.
  std::size_t values = 0;
  std::size_t value_bytes = 0;
  int evidence = 0;

  [[nodiscard]] bool is_comment() const { return text.starts_with('#'); }
  [[nodiscard]] bool is_data() const { return values >= 2 && evidence < 2; }
  [[nodiscard]] std::size_t width() const { return cells.size(); }
};

// The top of the file, split one way.
struct Reading {
  Dialect dialect;
  std::vector<Line> lines;  // those that are not empty
  std::optional<RecordError> error;
  std::size_t width = 0;  // of most data lines
  const Line* header = nullptr;
  std::size_t value_bytes = 0;
};

int count_values(std::string_view cell) {
  if (cell.size() > 160 || std::none_of(cell.begin(), cell.end(), is_digit)) return 0;
  if (!std::isnan(parse_number(cell, '.')) || parse_stamp(cell)) return 1;
  if (parse_pair(cell)) return 2;
  // "E1" and "N2" are more often names than coordinates.
  return cell.size() > 3 && !std::isnan(parse_coordinate(cell).degrees) ? 1 : 0;
}

Line make_line(const Record& record, const Dialect& dialect) {
  Line line;
  line.text = trim(record.text()).substr(0, longest_kept);
  for (std::size_t i = 0; i < record.size(); ++i) {
    const std::string_view cell = record[i];
    if (i == 0 && dialect.aligned && is_among(cell, "# % //")) continue;
    line.cells.emplace_back(cell.substr(0, 256));
    const int values = count_values(cell);
    line.filled += cell.empty() ? 0 : 1;
    line.values += values;
    // Two coordinates in a bare cell are more likely two cells of another dialect.
    const bool doubtful = values == 2 && is_digit(cell.back()) && trim(record.raw(i))[0] != '"';
    if (values > 0) line.value_bytes += doubtful ? cell.size() / 2 : cell.size();
  }
  if (line.values <= line.filled / 2) line.evidence = header_evidence(line.cells);
  return line;
}

std::size_t usual_width(const std::vector<Line>& lines) {
  const bool has_data = std::any_of(lines.begin(), lines.end(), std::mem_fn(&Line::is_data));
  std::map<std::size_t, std::size_t> counts;
  for (const Line& line : lines) {
    if (has_data ? line.is_data() && !line.is_comment() : line.width() > 1) ++counts[line.width()];
  }
  std::size_t width = lines.empty() ? 0 : lines.back().width();
  std::size_t most = 0;
  for (const auto& [candidate, count] : counts) {
    if (count >= most) std::tie(width, most) = std::pair(candidate, count);
  }
  return width;
}

// How good a header a line makes for rows of some width. Better ones compare greater.
struct HeaderRank {
  int evidence = 0;
  bool fits = false;
  bool is_not_units = false;
  std::size_t filled = 0;

  HeaderRank() = default;
  HeaderRank(const Line& line, const Reading& reading)
      : evidence(line.evidence),
        fits(line.width() + 1 >= reading.width && line.filled <= reading.width),
        is_not_units(evidence > 0 ||
                     std::none_of(line.cells.begin(), line.cells.end(), looks_like_unit)),
        filled(line.filled) {
    // Prose splits into words at spaces, and into phrases at commas.
    if (!fits && (reading.dialect.aligned || line.is_comment())) evidence = 0;
  }

  [[nodiscard]] bool is_sure() const { return evidence == 2 && fits; }
  auto operator<=>(const HeaderRank&) const = default;
};

// The header is the most convincing line of words above the first full row of data. Details above
// a table may hold numbers too, so a line that names the coordinates may come even after that.
const Line* find_header(const Reading& reading) {
  const std::size_t width = reading.width;
  const Line* best = nullptr;
  HeaderRank best_rank;
  bool past_data = false;
  for (const Line& line : reading.lines) {
    if (best_rank.is_sure() && line.values > 0 && !line.is_comment()) break;
    const bool full = line.width() + 1 >= width && line.filled * 2 > width;
    if (line.is_data()) {
      past_data |= full && !line.is_comment();
      continue;
    }
    const HeaderRank rank(line, reading);
    const bool is_words = full && line.values == 0 && (line.width() == width || !line.is_comment());
    if (past_data ? !rank.is_sure() : rank.evidence < 2 && !is_words) continue;
    // Of two that are as good, the first is a remark on the second; unless it is a mere repeat.
    if (best == nullptr || rank > best_rank ||
        (rank == best_rank && rank.evidence == 2 && line.text != best->text)) {
      best = &line;
      best_rank = rank;
    }
  }
  return best;
}

Reading read_top(const Source& source, const Dialect& dialect) {
  Reading reading{dialect};
  RecordReader reader;
  const std::uint64_t start = source.head(3) == byte_order_mark ? 3 : 0;
  reader.open(source, dialect, start, source.size());
  std::size_t data_lines = 0;
  std::size_t cells = 0;
  std::size_t bytes = 0;
  try {
    for (std::uint64_t begin = start;
         data_lines < enough_data_lines && reading.lines.size() < max_title_lines + 2 &&
         cells < most_cells && bytes < most_bytes && reader.next();
         begin = reader.offset()) {
      if (reader.record().filled_size() == 0) continue;
      Line& line = reading.lines.emplace_back(make_line(reader.record(), dialect));
      line.begin = begin;
      line.end = reader.offset();
      line.number = reader.line() + 1;
      line.next_number = reader.lines() + 1;
      data_lines += line.is_data() && !line.is_comment() ? 1 : 0;
      cells += line.width();
      bytes += line.text.size();
    }
  } catch (RecordError& error) {
    reading.error = std::move(error);
  }
  reading.width = usual_width(reading.lines);
  reading.header = find_header(reading);
  for (const Line& line : reading.lines) {
    if (line.width() == reading.width && line.is_data()) reading.value_bytes += line.value_bytes;
  }
  return reading;
}

int evidence_of(const Reading& reading) {
  if (reading.header == nullptr) return 0;
  const bool stands_alone = reading.header == &reading.lines.back() || reading.header->width() > 1;
  return reading.value_bytes > 0 || stands_alone ? reading.header->evidence : 0;
}

// Blanks separate cells in three ways: in runs; in runs, with times that hold a blank; or singly,
// with empty cells between them.
Reading read_spaced(const Source& source) {
  Reading joined = read_top(source, {.separator = ' ', .aligned = true, .joins_time = true});
  Reading runs = read_top(source, {.separator = ' ', .aligned = true});
  const auto misfits = [](const Reading& reading) {
    if (reading.header == nullptr) return reading.lines.size() + 1;
    std::size_t count = 0;
    for (const Line& line : reading.lines) {
      count += line.is_data() && line.width() != reading.header->width() ? 1 : 0;
    }
    return count;
  };
  Reading best = std::move(misfits(joined) < misfits(runs) ? joined : runs);
  if (best.header == nullptr || misfits(best) == 0) return best;
  Reading single = read_top(source, {.separator = ' '});
  return std::move(misfits(single) == 0 && single.header->filled == single.width ? single : best);
}

std::optional<char> declared_separator(std::string_view head) {
  skip(head, byte_order_mark);
  skip(head, "\"");
  if (head.size() > 4 && lower(head.substr(0, 4)) == "sep=" && is_ascii(head[4]) &&
      !is_line_end(head[4]) && head[4] != '"') {
    return head[4];
  }
  return std::nullopt;
}

Reading choose_reading(const Source& source, std::string_view head, std::optional<char> given) {
  if (!given) given = declared_separator(head);
  if (given) return *given == ' ' ? read_spaced(source) : read_top(source, {.separator = *given});

  const auto rank = [](const Reading& reading) {
    // Cells that are separated otherwise may hold blanks, so blanks must win clearly.
    const std::size_t weight = reading.dialect.separator == ' ' ? 3 : 4;
    const bool split = reading.width > 1;
    return std::tuple(evidence_of(reading) == 2, reading.value_bytes * weight,
                      split && reading.dialect.separator != ' ', evidence_of(reading));
  };
  Reading best = read_top(source, {});
  std::optional<RecordError> first_error = best.error;
  for (const char separator : {'\t', ';', '|', ' '}) {
    if (separator == ' ' ? evidence_of(best) == 2 : head.find(separator) == head.npos) continue;
    Reading other = separator == ' ' ? read_spaced(source) : read_top(source, {separator});
    if (!first_error && separator != ' ') first_error = other.error;
    if (rank(other) > rank(best)) best = std::move(other);
  }
  if (first_error && best.value_bytes == 0 && evidence_of(best) < 2) {
    throw Error(source.name(), first_error->line + 1, first_error->cause);
  }
  return best;
}

char find_decimal_mark(std::span<const Line> rows, char separator) {
  // Three digits after a mark may be thousands, so they count only if nothing else does.
  std::ptrdiff_t commas = 0;
  std::ptrdiff_t possible_commas = 0;
  for (const Line& row : rows) {
    for (const std::string& cell : row.cells) {
      const std::size_t mark = cell.find_last_of(".,");
      if (mark == cell.npos || std::isnan(parse_plain_number(cell, cell[mark]))) continue;
      (cell.size() - mark == 4 ? possible_commas : commas) += cell[mark] == ',' ? 1 : -1;
    }
  }
  if (commas == 0 && separator != ',') commas = possible_commas;
  return commas > 0 ? ',' : '.';
}

// A row of units, or of dashes where there is none or as a rule under the header.
bool is_units_row(const Line& line) {
  std::size_t units = 0;
  std::size_t dashes = 0;
  for (const std::string& cell : line.cells) {
    // 1 is the unit of a pure number.
    if (count_values(cell) > 0 && parse_number(cell, '.') != 1) return false;
    units += looks_like_unit(cell) ? 1 : 0;
    dashes += !cell.empty() && cell.find_first_not_of("-=+:") == cell.npos ? 1 : 0;
  }
  // A lone word in the first cell may as well be the id of a row that has no position.
  return dashes == line.filled || units >= 2 || (units == 1 && !looks_like_unit(line.cells[0]));
}

// R writes a name at the start of each row, and no heading for it.
bool has_row_names(const Line& header, std::span<const Line> rows) {
  double last = 0;
  for (const Line& row : rows) {
    const double number = all_digits(row.cells[0]) ? parse_plain_number(row.cells[0]) : 0;
    if (row.width() != header.width() + 1 || number <= last) return false;
    last = number;
  }
  return !rows.empty() && rows[0].cells[0] == "1" && !rows[0].cells.back().empty();
}

std::vector<Heading> read_headings(const Table& table, const Line& header) {
  RecordReader reader;
  reader.open(table.text.source, table.dialect, header.begin, header.end);
  reader.next();
  const Record& record = reader.record();
  std::vector<Heading> headings;
  for (std::size_t i = record.size() - header.width(); i < record.size(); ++i) {
    const std::string_view raw = table.dialect.aligned ? trim(record.raw(i)) : record.raw(i);
    headings.push_back({std::string(trim(unquote(raw))), std::string(raw)});
  }
  return headings;
}

std::size_t find_probe(const Table& table, std::span<const Line> rows) {
  std::size_t best = 0;
  std::ptrdiff_t most = 0;
  for (std::size_t i = 0; i < table.columns.size(); ++i) {
    const std::string& name = table.columns[i].name;
    if (table.has_header && (name.empty() || is_digit(name.front()))) continue;
    const auto count = std::count_if(rows.begin(), rows.end(), [&](const Line& row) {
      return i < row.width() && count_values(row.cells[i]) > 0;
    });
    if (count > most) std::tie(best, most) = std::pair(i, count);
  }
  return best;
}

void refuse_other_text(const Source& source, std::string_view head) {
  const std::string_view start = head.substr(0, 1024);
  const auto is_control = [](char c) { return is_ascii(c) && c < '\t'; };
  if (std::count_if(start.begin(), start.end(), is_control) * 50 > std::ssize(start) + 50 &&
      !trim(start).empty() &&
      std::count(start.begin(), start.end(), ',') * 50 < std::ssize(start)) {
    throw Error(source.name(), "this is binary data, and not a table, GPX, NMEA or PLT");
  }
  std::string_view text = trim(start);
  if (skip(text, "[")) text = trim(text);
  if (skip(text, "{") && trim(text).starts_with('"')) {
    throw Error(source.name(),
                "this is JSON, which nvec does not read; convert it to CSV or GPX, for instance "
                "with ogr2ogr or jq");
  }
}

}  // namespace

Table sniff_table(Text text, std::optional<char> separator, Report& report) {
  Table table{std::move(text)};
  const Source& source = table.text.source;
  const std::string head = source.head(head_bytes);
  refuse_other_text(source, head);
  const Reading reading = choose_reading(source, head, separator);
  if (reading.lines.empty()) {
    if (reading.error) throw Error(source.name(), reading.error->line + 1, reading.error->cause);
    throw Error(source.name(), "the file is empty");
  }
  table.dialect = reading.dialect;
  const std::span<const Line> lines = reading.lines;

  // With no header, the rows start at the first line that holds a value and is wide enough.
  const Line* header = reading.header;
  const auto starts_rows = [&](const Line& line) {
    return !line.is_comment() &&
           (line.is_data() || (line.values > 0 && line.width() == reading.width));
  };
  const std::size_t first_row =
      std::find_if(lines.begin(), lines.end(), starts_rows) - lines.begin();
  if (header == nullptr && first_row == lines.size()) header = &lines.front();
  std::size_t above = header != nullptr ? header - lines.data() + 1 : first_row;

  table.has_header = header != nullptr;
  table.title_lines = (header != nullptr ? *header : lines[above]).number - 1;
  if (header != nullptr) {
    table.columns = read_headings(table, *header);
    for (; above < lines.size() && is_units_row(lines[above]); ++above) {
      const Line& units = lines[above];
      table.has_units = true;
      for (std::size_t i = 0; i < std::min(units.width(), table.columns.size()); ++i) {
        if (is_missing(table.columns[i].unit)) table.columns[i].unit = units.cells[i];
      }
    }
    if (has_row_names(*header, lines.subspan(above))) {
      table.columns.insert(table.columns.begin(), {"", "\"\""});
    }
    const auto numbers = std::count_if(lines.data(), header, [&](const Line& line) {
      return starts_rows(line) && line.is_data() && line.width() == reading.width;
    });
    if (numbers > 0) {
      report.notice(fmt::format("{}: the header is on line {}; {} with numbers above it skipped",
                                source.name(), header->number, counted(numbers, "line")));
    }
  } else {
    table.columns.resize(reading.width);
    for (std::size_t i = 0; i < reading.width; ++i) table.label(i, fmt::format("column_{}", i + 1));
  }
  table.data_offset = header != nullptr ? lines[above - 1].end : lines[above].begin;
  table.data_line = header != nullptr ? lines[above - 1].next_number : lines[above].number;
  for (const Line& line : lines.first(above)) table.preamble.push_back(line.text);
  std::sort(table.preamble.begin(), table.preamble.end());
  table.dialect.decimal = find_decimal_mark(lines.subspan(above), table.dialect.separator);
  table.probe = find_probe(table, lines.subspan(above));
  return table;
}

}  // namespace nvec::io
