#include "io/row_writer.h"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "io/layout.h"

namespace nvec::io {
namespace {

constexpr std::size_t block_rows = 512;
// A buffer that one huge record made larger than this is not kept.
constexpr std::size_t largest_kept = std::size_t{4} << 20;

// Room for block_rows rows of some columns.
class Columns {
 public:
  explicit Columns(std::size_t count) : values_(count * block_rows), spans_(count) {}

  double& at(std::size_t column, std::size_t row) { return values_[column * block_rows + row]; }
  Block first(std::size_t rows) {
    for (std::size_t i = 0; i < spans_.size(); ++i) spans_[i] = {&at(i, 0), rows};
    return spans_;
  }

 private:
  std::vector<double> values_;
  std::vector<std::span<double>> spans_;
};

// Holds a block of rows until their new cells are known, and then prints them together.
class WritingTask : public ChunkTask {
 public:
  WritingTask(const Layout& layout, std::span<const NewColumn> columns, Output& output)
      : layout_(layout), columns_(columns), output_(output), cells_(columns.size()) {
    for (const NewColumn& column : columns) {
      std::size_t longest = max_number_bytes;
      for (const std::string& label : column.labels) longest = std::max(longest, 2 * label.size());
      most_new_bytes_ += longest + 3;
    }
  }

  void read(const Chunk& chunk, RowReader& rows) final {
    size_ = 0;
    // Only a second pass knows that a chunk is regular, and it needs no cells.
    const bool copies = chunk.is_regular && layout_.copies_rows(chunk.table);
    if (copies) rows.stop_splitting();
    for (bool more = true; more;) {
      const std::uint64_t first_row = chunk.first_row + rows.count();
      held_.clear();
      ends_.clear();
      while (ends_.size() < block_rows && (more = rows.next())) {
        const bool wanted = take(chunk, rows, ends_.size());
        if (wanted && copies) held_ += rows.row().text();
        if (wanted && !copies) layout_.append_cells(chunk.table, rows.row(), held_);
        const std::size_t cells_end = held_.size();
        if (wanted && !copies) layout_.append_surplus(chunk.table, rows.row(), held_);
        ends_.push_back({wanted, cells_end, held_.size()});
      }
      if (ends_.empty()) break;
      fill(first_row, ends_.size(), cells_.first(ends_.size()));
      print_block();
    }
  }

  void commit(const Chunk& /*chunk*/) final {
    output_.write({text_.data(), size_});
    if (text_.size() > largest_kept) text_ = std::string(), held_ = std::string();
  }

 private:
  // Sees each row, as row `index` of its block. Returns whether to write it.
  virtual bool take(const Chunk& chunk, RowReader& rows, std::size_t index) = 0;
  virtual void fill(std::uint64_t first_row, std::size_t rows, Block cells) = 0;

  void print_block() {
    const Dialect dialect = layout_.dialect();
    std::size_t begin = 0;
    for (std::size_t row = 0; row < ends_.size(); begin = ends_[row++].surplus) {
      const Ends& ends = ends_[row];
      if (!ends.wanted) continue;
      const std::size_t needed = size_ + (ends.surplus - begin) + most_new_bytes_;
      if (text_.size() < needed) text_.resize(needed + std::min(needed / 4, largest_kept));
      char* out = std::copy(held_.data() + begin, held_.data() + ends.cells, text_.data() + size_);
      for (std::size_t i = 0; i < columns_.size(); ++i) {
        *out++ = dialect.separator;
        out = print_cell(out, cells_.at(i, row), columns_[i], dialect);
      }
      out = std::copy(held_.data() + ends.cells, held_.data() + ends.surplus, out);
      *out++ = '\n';
      size_ = out - text_.data();
    }
  }

  char* print_cell(char* out, double value, const NewColumn& column, const Dialect& dialect) {
    std::string_view text;
    if (column.labels.empty()) {
      char* const end = write_number(out, value, column.format, dialect.decimal);
      if (dialect.decimal != dialect.separator && (end != out || !dialect.aligned)) return end;
      text = {out, end};
    } else if (!std::isnan(value)) {
      text = column.labels.at(static_cast<std::size_t>(value));
    }
    quoted_.clear();
    append_cell(quoted_, text, dialect);
    return std::copy(quoted_.begin(), quoted_.end(), out);
  }

  struct Ends {
    bool wanted;
    std::size_t cells;
    std::size_t surplus;
  };

  const Layout& layout_;
  std::span<const NewColumn> columns_;
  Output& output_;
  std::size_t most_new_bytes_ = 1;
  Columns cells_;
  std::string held_;
  std::vector<Ends> ends_;
  std::string quoted_;
  std::string text_;
  std::size_t size_ = 0;
};

class FillingTask final : public WritingTask {
 public:
  FillingTask(const Layout& layout, std::span<const NewColumn> columns, Output& output,
              const FillCells& fill, std::span<const std::uint8_t> keep)
      : WritingTask(layout, columns, output), fill_(fill), keep_(keep) {}

 private:
  bool take(const Chunk& chunk, RowReader& rows, std::size_t /*index*/) override {
    if (rows.count() > chunk.rows) throw RecordError{rows.records().line(), file_changed};
    return keep_.empty() || keep_[chunk.first_row + rows.count() - 1] != 0;
  }

  void fill(std::uint64_t first_row, std::size_t /*rows*/, Block cells) override {
    if (!cells.empty()) fill_(first_row, cells);
  }

  const FillCells& fill_;
  std::span<const std::uint8_t> keep_;
};

class MappingTask final : public WritingTask {
 public:
  MappingTask(const Layout& layout, std::span<const NewColumn> columns, Output& output,
              const RowFunction& function)
      : WritingTask(layout, columns, output),
        function_(function),
        inputs_(function.inputs),
        row_(function.inputs) {}

 private:
  bool take(const Chunk& chunk, RowReader& rows, std::size_t index) override {
    Fault fault = rows.shape_fault();
    if (!fault) fault = function_.parse(chunk.table, rows, row_);
    if (fault) rows.reject(fault);
    for (std::size_t i = 0; i < row_.size(); ++i)
      inputs_.at(i, index) = fault ? no_number : row_[i];
    return true;
  }

  void fill(std::uint64_t /*first_row*/, std::size_t rows, Block cells) override {
    function_.compute(inputs_.first(rows), cells);
  }

  const RowFunction& function_;
  Columns inputs_;
  std::vector<double> row_;
};

void write_header(const Layout& layout, std::span<const NewColumn> columns, Output& output) {
  std::vector<std::string> names;
  for (const NewColumn& column : columns) names.push_back(column.name);
  output.write(layout.header(names));
}

}  // namespace

void write_rows(const Dataset& dataset, std::span<const Chunk> chunks,
                std::span<const NewColumn> columns, const FillCells& fill, Output& output,
                std::span<const std::uint8_t> keep) {
  const Layout layout(dataset);
  write_header(layout, columns, output);
  rescan(dataset, chunks,
         [&] { return std::make_unique<FillingTask>(layout, columns, output, fill, keep); });
}

std::unique_ptr<ChunkTask> filling_task(const Layout& layout, std::span<const NewColumn> columns,
                                        const FillCells& fill, Output& output,
                                        std::span<const std::uint8_t> keep) {
  return std::make_unique<FillingTask>(layout, columns, output, fill, keep);
}

void map_rows(const Dataset& dataset, const RowFunction& function,
              std::span<const NewColumn> columns, Output& output) {
  const Layout layout(dataset);
  write_header(layout, columns, output);
  scan(dataset, [&] { return std::make_unique<MappingTask>(layout, columns, output, function); });
}

}  // namespace nvec::io
