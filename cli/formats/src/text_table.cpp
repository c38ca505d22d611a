// A table as text. The first row of numbers fixes the layout, and every later row must keep to it.
#include <deque>
#include <utility>

#include <splinecert/formats/limits.hpp>
#include <splinecert/formats/number.hpp>
#include <splinecert/formats/printable.hpp>
#include <splinecert/formats/refuse.hpp>

#include "lines.hpp"
#include "markdown.hpp"
#include "tables.hpp"
#include "text/ascii.hpp"
#include "text_columns.hpp"
#include "text_header.hpp"
#include "text_layout.hpp"

namespace splinecert::formats {
namespace {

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
    if (!layout_) read_top();
    std::string_view line;
    for (std::size_t text = 0; block.rows.size() < most_rows && text < most_text;) {
      if (!held_.empty()) {
        add_row(held_.front().text, held_.front().number, block);
        held_.erase(held_.begin());
      } else if (!next_line(line)) {
        break;
      } else if (!add_plain_row(line, block)) {
        line = row_in(line);
        if (!line.empty()) add_row(line, line_number_, block);
        text += line.size();
      }
    }
    if (counting_row_ && (point_line_ != 0 || comma_line_ != 0)) {
      note(counting_row_->number,
           fmt::format("{} is read as data, but pandas writes such a row to name the columns; give "
                       "--first-row names if it did, or --first-row data if not",
                       quote(trimmed(counting_row_->text))));
      counting_row_.reset();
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
  void note(std::uint64_t line, std::string_view text) const {
    if (options_.note) options_.note(fmt::format("{}: {}", place(line), text));
  }

  /// The table's next line, without its columns of text. It lasts until the next call.
  bool next_line(std::string_view& line) {
    if (!again_.empty()) {
      line_number_ = again_.front().number;
      line = line_ = std::move(again_.front().text);
      again_.pop_front();
    } else {
      if (ended_ || !lines_.next(line)) return false;
      line_number_ = lines_.number();
      if (fenced_ && layout_ && is_fence(line)) return end_at_fence();
    }
    if (text_columns_ && !content_of(line).empty()) {
      try {
        line = line_ = text_columns_->without_text(line_number_, content_of(line));
      } catch (const std::invalid_argument& error) {
        refuse("{}: {}", place(line_number_), error.what());
      }
    }
    return true;
  }

  /// What follows the closing fence is prose, unless it has more rows, which must not be lost in silence.
  bool end_at_fence() {
    for (std::string_view line; lines_.next(line);) {
      line = content_of(line);
      if (!layout_of(line, options_, stated_) && !(text_columns_ && text_columns_->fits(line))) continue;
      refuse("{}: a row stands after the fence that ends the table on line {}; keep one table in the file",
             place(lines_.number()), line_number_);
    }
    ended_ = true;
    return false;
  }

  /// If the lines that were taken for titles are rows with columns of text, has them read again without
  /// those, and then the row of numbers that follows them, if there is one.
  bool start_again_without_text(std::string_view then = {}) {
    if (text_columns_ || long_title_) return false;
    text_columns_ = TextColumns::find(above_, then, options_);
    if (!text_columns_) return false;
    note(text_columns_->first_row(), text_columns_->note());
    again_.assign(above_.begin(), above_.end());
    if (!then.empty()) again_.push_back({line_number_, std::string(then)});
    above_.clear();
    return true;
  }

  /// In a single column, that is how a missing value is written, and also an empty row.
  [[nodiscard]] bool is_empty_cell(std::string_view line) const {
    return options_.columns == 1 && trimmed(line) == R"("")";
  }

  [[noreturn]] void refuse_empty_cell(std::uint64_t line) const {
    refuse("{}: a cell is empty; write a number or nan, or remove the line", place(line));
  }

  /// The content of a line below the first row of numbers.
  [[nodiscard]] std::string_view row_in(std::string_view line) const {
    if (is_empty_cell(line)) refuse_empty_cell(line_number_);
    return content_of(line);
  }

  /// Holds the next row, and returns false if there is none.
  bool hold_row() {
    for (std::string_view line; next_line(line);) {
      line = row_in(line);
      if (line.empty()) continue;
      held_.push_back({line_number_, std::string(line)});
      return true;
    }
    return false;
  }

  /// Settles the layout, and holds the rows of data that it had to read for that.
  void read_top() {
    read_titles();
    const char separator = layout_->separator;
    if (above_.size() > 1 && is_row_of_units(above_.back().text, separator, options_.columns) &&
        has_names(above_[above_.size() - 2].text, separator, options_.columns)) {
      if (above_.back().text.find_first_not_of("-,;|\" \t") == std::string::npos) {
        note(above_.back().number, "this is taken for a row of units; if values are missing, write nan");
      }
      above_.pop_back();
    }
    refuse_damaged_row(separator);
    if (!above_.empty() && hides_row(above_.back().text, separator, options_.columns)) {
      note(above_.back().number,
           fmt::format("{} is passed over as a title; mend it if it is a row, or else start it with #",
                       quote(trimmed(above_.back().text))));
    }
    if (first_row_is_names()) {
      above_.push_back(held_.front());
      held_.erase(held_.begin());
      if (held_.empty() && !hold_row()) refuse("{}: the table has no rows below its names", lines_.name());
      // The names need not show the separator, and their margin may stand above row labels.
      layout_ = layout_of(held_.front().text, options_, stated_).value_or(*layout_);
    }
    comma_is_decimal_ = options_.decimal_comma || layout_->separator == ';';
    if (!above_.empty()) find_row_labels();
  }

  /// Reads up to the first row of numbers, and holds that.
  void read_titles() {
    std::uint64_t empty_cell = 0;
    for (std::string_view line; next_line(line) || (start_again_without_text() && next_line(line));) {
      if (is_fence(line)) {
        pass_fence();
        continue;
      }
      if (is_empty_cell(line) && !above_.empty() && empty_cell == 0) empty_cell = line_number_;
      line = content_of(line);
      if (line.empty()) continue;
      if (const std::optional<Layout> layout = layout_of(line, options_, stated_)) {
        if (start_again_without_text(line)) continue;
        if (empty_cell != 0) pass_empty_cell(empty_cell);
        layout_ = layout;
        held_.push_back({line_number_, std::string(line)});
        return;
      }
      if (text_columns_ && line_number_ >= text_columns_->first_row()) refuse_row(line_number_, line);
      empty_cell = 0;
      if (!stated_) stated_ = stated_separator(line);
      above_.push_back(title_line(line_number_, line));
      long_title_ = long_title_ || line.size() > longest_title;
      if (above_.size() <= limits::title_lines || start_again_without_text()) continue;
      refuse_damaged_row(' ');
      refuse("{}: no row of numbers is among the first {} lines of text", lines_.name(), limits::title_lines);
    }
    refuse_damaged_row(' ');
    refuse("{}: the table has no rows of numbers", lines_.name());
  }

  /// A fence above the first row of numbers. What came before it is prose or code, unless it was a table with
  /// columns of text.
  void pass_fence() {
    if (fenced_ && start_again_without_text()) {
      end_at_fence();
    } else {
      above_.clear();
      fenced_ = !fenced_;
    }
  }

  /// Below a column's name, an empty cell is a missing value. Several words are more like a title.
  void pass_empty_cell(std::uint64_t line) const {
    if (!contains(trimmed(above_.back().text), ' ')) refuse_empty_cell(line);
    note(line, "this is taken for an empty row below a title; if a value is missing, write nan");
  }

  /// pandas's 0, 1, .. are surely names if the next row has a label where they have none. Else they are data,
  /// but in doubt unless other names stand above.
  bool first_row_is_names() {
    if (options_.first_row != FirstRow::inferred) return options_.first_row == FirstRow::names;
    const char separator = layout_->separator;
    if (!counts_columns(held_[0].text, separator, options_.columns)) return false;
    if (hold_row() && unnamed_columns(held_[0].text, held_[1].text, separator).count > 0) return true;
    if (above_.empty() || !has_names(above_.back().text, separator, options_.columns))
      counting_row_ = held_[0];
    return false;
  }

  void find_row_labels() {
    const NumberedLine& header = above_.back();
    const Unnamed unnamed = unnamed_columns(header.text, held_.front().text, layout_->separator);
    if (unnamed.count == 0) return;
    split_cells(held_.front().text, layout_->separator, cells_);
    constexpr std::string_view doubt = "the first column has no name, so it may only number the rows";
    if (cells_.size() != options_.columns) {
      layout_->row_labels =
          std::clamp(cells_.size(), options_.columns + 1, options_.columns + unnamed.count) -
          options_.columns;
    } else if (unnamed.by_pandas) {
      note(header.number, fmt::format("{}; it is read as data", doubt));
    } else {
      refuse("{}: {}; name it, or remove it", place(header.number), doubt);
    }
  }

  void refuse_damaged_row(char separator) {
    const NumberedLine* line = find_damaged_row(above_, separator, options_.columns);
    if (line != nullptr) refuse_row(line->number, line->text);
  }

  [[noreturn]] void refuse_row(std::uint64_t number, std::string_view line) const {
    refuse("{}: {} is not a row of numbers with {}; mend it or, if it is a title, start it with #",
           place(number), quote(trimmed(line)), wanted_columns(options_));
  }

  /// A short cut for the usual row: bare decimals with the separator between. Returns false for any other.
  bool add_plain_row(std::string_view line, TableBlock& block) const {
    if (point_line_ == 0 || options_.keep_texts || layout_->margin > 0 || layout_->row_labels > 0)
      return false;
    const std::size_t before = block.values.size();
    const char separator = layout_->separator;
    for (double value = 0; consume_usual_number(line, value); line.remove_prefix(1)) {
      block.values.push_back(value);
      if (line.empty() && block.values.size() - before == options_.columns) {
        block.rows.push_back(line_number_);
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
      const std::size_t skipped = std::min(cells_.size(), std::max(layout_->row_labels, layout_->margin));
      for (std::size_t i = 0; i < skipped; ++i) check_skipped(cells_[i].text);
      if (cells_.size() - skipped > options_.columns) drop_remarks(skipped + options_.columns, number);
      if (cells_.size() - skipped != options_.columns) refuse_length(line, cells_.size() - skipped);
      for (std::size_t i = skipped; i < cells_.size(); ++i) add_cell(cells_[i], number, block);
    } catch (const std::invalid_argument& error) {
      refuse("{}: {}", place(number), error.what());
    }
    block.rows.push_back(number);
  }

  /// A last column of text may be empty in the first rows, and then only the header tells of it.
  void drop_remarks(std::size_t count, std::uint64_t number) {
    if (above_.empty() || !ends_in_remarks(cells_, count, above_.back().text, layout_->separator)) return;
    if (!std::exchange(remarks_noted_, true)) {
      note(number, fmt::format("the text after column {} is passed over, here and below", count));
    }
    cells_.resize(count);
  }

  void check_skipped(std::string_view text) const {
    if (layout_->row_labels > 0 ? std::all_of(text.begin(), text.end(), is_digit) : text.empty()) return;
    refuse("{} stands in a column that {}", quote(text),
           layout_->row_labels > 0
               ? "has no name and should number the rows"
               : "is empty in the first row; if that row names the columns, give --first-row names");
  }

  [[noreturn]] static void refuse_empty(std::size_t column) {
    refuse("a cell is empty, in column {}; write a number, or nan", column + 1);
  }

  [[noreturn]] void refuse_length(std::string_view line, std::size_t columns) const {
    if (columns < options_.columns) {
      // An empty first cell of the first row was taken for a margin.
      const bool first = layout_->row_labels == 0 && cells_.size() == options_.columns;
      const std::size_t start = first ? 0 : std::max(layout_->row_labels, layout_->margin);
      if (const auto empty = find_empty_cell(line, layout_->separator, start, options_.columns))
        refuse_empty(*empty);
    }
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
      if (text.empty()) refuse_empty(&cell - cells_.data());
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
  std::optional<char> stated_;                ///< the separator, by a line such as sep=;
  std::vector<NumberedLine> above_;           ///< the lines above the data
  std::vector<NumberedLine> held_;            ///< rows that were read, but not yet given out
  std::optional<NumberedLine> counting_row_;  ///< a first row 0, 1, .. whose doubt is yet to be noted
  std::vector<Cell> cells_;
  std::string respelt_;

  std::uint64_t line_number_ = 0;
  std::string line_;                ///< the latest, if it is not as it was read
  std::deque<NumberedLine> again_;  ///< lines that are to be read once more
  std::optional<TextColumns> text_columns_;
  bool long_title_ = false;  ///< one was cut short, and so cannot be read again
  bool remarks_noted_ = false;
  bool fenced_ = false;
  bool ended_ = false;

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
