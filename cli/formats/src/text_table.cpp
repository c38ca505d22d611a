// A table as text. The first row of numbers fixes the layout, and every later row must keep to it.
#include <utility>

#include <splinecert/formats/limits.hpp>
#include <splinecert/formats/number.hpp>
#include <splinecert/formats/printable.hpp>
#include <splinecert/formats/refuse.hpp>

#include "tables.hpp"
#include "text/ascii.hpp"
#include "text_layout.hpp"

namespace splinecert::formats {
namespace {

/// The lines of a text, which end with LF, CRLF or CR.
class Lines {
 public:
  Lines(Input input, std::string name) : input_(std::move(input)), name_(std::move(name)) {}

  /// The line lasts until the next call.
  bool next(std::string_view& line) {
    while (start_ == complete_) {
      if (!refill()) return false;
    }
    const std::string_view held = std::string_view(buffer_).substr(start_, complete_ - start_);
    line = held.substr(0, held.find('\n'));
    start_ += line.size() + 1;
    ++number_;
    return true;
  }

  [[nodiscard]] std::uint64_t number() const { return number_; }
  [[nodiscard]] const std::string& name() const { return name_; }

 private:
  bool refill() {
    buffer_.erase(0, start_);
    start_ = complete_ = 0;
    if (buffer_.size() > limits::line_bytes) {
      refuse("{}: line {} is longer than the limit of {} MiB; write one point on each line", name_,
             number_ + 1, limits::line_bytes >> 20);
    }
    const std::size_t before = buffer_.size();
    if (!within(name_, [&] { return input_.append_to(buffer_); })) {
      if (buffer_.empty()) return false;
      buffer_ += '\n';
    }
    if (after_return_ || buffer_.find('\r', before) != std::string::npos) unify_line_ends(before);
    const std::size_t last = std::string_view(buffer_).substr(before).rfind('\n');
    if (last != std::string_view::npos) complete_ = before + last + 1;
    return true;
  }

  void unify_line_ends(std::size_t from) {
    std::size_t kept = from;
    for (const char c : std::string_view(buffer_).substr(from)) {
      if (c != '\n' || !after_return_) buffer_[kept++] = c == '\r' ? '\n' : c;
      after_return_ = c == '\r';
    }
    buffer_.resize(kept);
  }

  TextInput input_;
  std::string name_;
  std::string buffer_;
  std::size_t start_ = 0;
  std::size_t complete_ = 0;  ///< where the last whole line ends
  bool after_return_ = false;
  std::uint64_t number_ = 0;
};

/// Whether the comma could stand between thousands, as in 1,234.
bool could_group_thousands(std::string_view text) {
  consume_while(text, [](char c) { return c == '-' || c == '+'; });
  const std::string_view lead = consume_while(text, is_digit);
  return !lead.empty() && lead.size() <= 3 && lead[0] != '0' && consume(text, ",") &&
         consume_while(text, is_digit).size() == 3 && text.empty();
}

class TextTable final : public TableReader {
 public:
  TextTable(Input input, std::string name, TableOptions options)
      : lines_(std::move(input), std::move(name)), options_(std::move(options)) {}

  bool read(TableBlock& block, std::size_t most_rows) override {
    constexpr std::size_t most_text = std::size_t{16} << 20;
    block.values.clear();
    block.rows.clear();
    block.texts.clear();
    std::string_view line;
    for (std::size_t text = 0; block.rows.size() < most_rows && text < most_text && lines_.next(line);) {
      if (add_plain_row(line, block)) continue;
      if (options_.columns == 1 && trimmed(line) == R"("")" && (layout_ || !above_.empty()))
        refuse("{}: a cell is empty; write a number, or nan", place(lines_.number()));
      line = content_of(line);
      if (line.empty() || (!layout_ && !start_at(line))) continue;
      add_row(line, lines_.number(), block);
      text += line.size();
    }
    if (!layout_) {
      refuse_damaged_row(' ');
      refuse("{}: the table has no rows of numbers", lines_.name());
    }
    if (doubtful_line_ != 0 && !comma_is_decimal_) {
      refuse("{}: the comma in {} may mark decimals or thousands; give --decimal-comma, or remove it",
             place(doubtful_line_), quote(doubtful_text_));
    }
    return !block.rows.empty();
  }

  [[nodiscard]] std::string place(std::uint64_t row) const override {
    return fmt::format("{}, line {}", lines_.name(), row);
  }

 private:
  /// Returns whether this line is the first row of numbers.
  bool start_at(std::string_view line) {
    layout_ = layout_of(line, options_);
    if (!layout_) {
      constexpr std::size_t longest_kept = 1 << 16;
      above_.push_back({lines_.number(), std::string(line.substr(0, longest_kept))});
      if (above_.size() <= limits::title_lines) return false;
      refuse_damaged_row(' ');
      refuse("{}: no row of numbers is among the first {} lines of text", lines_.name(), limits::title_lines);
    }
    refuse_damaged_row(layout_->separator);
    comma_is_decimal_ = options_.decimal_comma || layout_->separator == ';';
    if (above_.empty() || !leaves_first_column_unnamed(above_.back().text, line, layout_->separator))
      return true;
    split_cells(line, layout_->separator, cells_);
    if (cells_.size() == options_.columns) {
      refuse("{}: the first column has no name, so it may only number the rows; name it, or remove it",
             place(above_.back().number));
    }
    layout_->row_labels = true;
    return true;
  }

  void refuse_damaged_row(char separator) {
    const NumberedLine* line = find_damaged_row(above_, separator, options_.columns);
    if (line == nullptr) return;
    refuse("{}: {} is not a row of numbers with {}; mend it or, if it is a title, start it with #",
           place(line->number), quote(trimmed(line->text)), wanted_columns(options_));
  }

  /// A short cut for the usual row: bare decimals with the separator between. Returns false for any other.
  bool add_plain_row(std::string_view line, TableBlock& block) const {
    if (point_line_ == 0 || options_.keep_texts || layout_->margin > 0 || layout_->row_labels) return false;
    const std::size_t before = block.values.size();
    const char separator = layout_->separator;
    for (double value = 0; consume_usual_number(line, value); line.remove_prefix(1)) {
      block.values.push_back(value);
      if (line.empty() && block.values.size() - before == options_.columns) {
        block.rows.push_back(lines_.number());
        return true;
      }
      if (line.empty() || (separator == ' ' ? !is_blank(line[0]) : line[0] != separator)) break;
    }
    block.values.resize(before);
    return false;
  }

  void add_row(std::string_view line, std::uint64_t number, TableBlock& block) {
    try {
      split_cells(line, layout_->separator, cells_);
      const std::size_t skipped = std::min(cells_.size(), layout_->row_labels ? 1 : layout_->margin);
      for (std::size_t i = 0; i < skipped; ++i) check_skipped(cells_[i].text);
      if (cells_.size() - skipped != options_.columns) refuse_length(line, cells_.size() - skipped);
      for (std::size_t i = skipped; i < cells_.size(); ++i) add_cell(cells_[i], number, block);
    } catch (const std::invalid_argument& error) {
      refuse("{}: {}", place(number), error.what());
    }
    block.rows.push_back(number);
  }

  void check_skipped(std::string_view text) const {
    if (layout_->row_labels ? std::all_of(text.begin(), text.end(), is_digit) : text.empty()) return;
    refuse("{} stands in a column that {}", quote(text),
           layout_->row_labels ? "has no name and should number the rows" : "is empty in the first row");
  }

  [[noreturn]] void refuse_length(std::string_view line, std::size_t columns) const {
    const bool commas = columns > options_.columns && columns <= 2 * options_.columns &&
                        contains(line, ',') && !contains(line, '.') && !comma_is_decimal_;
    refuse("{} has {}, but needs {}{}", quote(trimmed(line)), counted(columns, "column"),
           wanted_columns(options_),
           !commas                 ? ""
           : options_.columns == 1 ? "; if the comma is a decimal comma, give --decimal-comma"
                                   : "; with decimal commas, put semicolons between the columns");
  }

  void add_cell(const Cell& cell, std::uint64_t number, TableBlock& block) {
    std::string_view text = cell.text;
    if (point_line_ == 0 && contains(text, '.')) point_line_ = number;
    double value = 0;
    if (!parse_usual_number(text, value)) {
      if (text.empty()) refuse("a cell is empty; write a number, or nan");
      if (contains(text, ',')) text = with_decimal_point(cell, number);
      value = parse_number(text);
    }
    if (point_line_ != 0 && (comma_line_ != 0 || options_.decimal_comma)) refuse_mixed_marks();
    block.values.push_back(value);
    if (options_.keep_texts) block.texts.push_back(plain_spelling(text).value());
  }

  [[noreturn]] void refuse_mixed_marks() const {
    if (comma_line_ == 0) refuse("a number has a point, but --decimal-comma is given; it may mark thousands");
    refuse(
        "both a decimal comma (line {}) and a point (line {}) are used, so one may mark thousands; "
        "use one decimal mark",
        comma_line_, point_line_);
  }

  std::string_view with_decimal_point(const Cell& cell, std::uint64_t number) {
    respelt_ = cell.text;
    std::replace(respelt_.begin(), respelt_.end(), ',', '.');
    if (!plain_spelling(respelt_)) return cell.text;
    // Alone on its line, 0,5 could as well be two columns.
    if (cells_.size() == 1 && !cell.quoted && !options_.decimal_comma && layout_->separator != ';') {
      refuse("{} may be two columns, or have a decimal comma; for that, give --decimal-comma",
             quote(cell.text));
    }
    if (comma_line_ == 0) comma_line_ = number;
    if (!could_group_thousands(cell.text)) {
      comma_is_decimal_ = true;
    } else if (doubtful_line_ == 0) {
      doubtful_line_ = number;
      doubtful_text_ = cell.text;
    }
    return respelt_;
  }

  Lines lines_;
  TableOptions options_;
  std::optional<Layout> layout_;
  std::vector<NumberedLine> above_;
  std::vector<Cell> cells_;
  std::string respelt_;

  // The first lines with a decimal point, a decimal comma, and a comma that could mark thousands.
  std::uint64_t point_line_ = 0;
  std::uint64_t comma_line_ = 0;
  std::uint64_t doubtful_line_ = 0;
  std::string doubtful_text_;
  bool comma_is_decimal_ = false;
};

}  // namespace

std::unique_ptr<TableReader> open_text_table(Input input, const std::string& name,
                                             const TableOptions& options) {
  return std::make_unique<TextTable>(std::move(input), name, options);
}

}  // namespace splinecert::formats
