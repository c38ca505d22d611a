// A column is one of numbers if most rows have a number there. To be sure that the lines are rows at all, and
// not titles or one damaged row, there must be a header with a name for each column, or several alike.
#include "text_columns.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include <splinecert/formats/printable.hpp>
#include <splinecert/formats/refuse.hpp>

#include "text/ascii.hpp"

namespace splinecert::formats {
namespace {

bool holds_number(const Cell& cell) {
  return is_number_with_either_mark(cell.text);
}

std::vector<Cell> cells_of(std::string_view line, char separator) {
  std::vector<Cell> cells;
  split_cells(line, separator, cells);
  return cells;
}

std::size_t count_numbers(const std::vector<Cell>& cells) {
  return std::ranges::count_if(cells, holds_number);
}

/// A spreadsheet's last row may sum up the others, and is no point.
bool labels_summary(std::string_view text) {
  std::string word(text.substr(0, text.find(':')));
  std::ranges::transform(word, word.begin(), [](char c) { return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c; });
  return word == "total" || word == "totals" || word == "grand total" || word == "sum" || word == "average";
}

/// In `Run 1,5` the comma may part two cells, or mark decimals.
bool has_doubtful_comma(std::string_view line) {
  return std::ranges::any_of(cells_of(line, ' '), [](const Cell& word) {
    return holds_number(word) && contains(word.text.substr(0, word.text.size() - 1), ',');
  });
}

}  // namespace

std::optional<TextColumns> TextColumns::find_with(char separator, const std::vector<NumberedLine>& lines,
                                                  std::string_view then, std::size_t columns) {
  // The rows are the lines with enough numbers below the header, which has more than enough names. One such
  // line above a header is a title.
  std::vector<std::vector<Cell>> rows;
  TextColumns found;
  found.separator_ = separator;
  std::size_t names = 0;
  for (const NumberedLine& line : lines) {
    std::vector<Cell> cells = cells_of(line.text, separator);
    if (count_numbers(cells) >= columns && cells.size() > count_numbers(cells)) {
      if (rows.empty()) found.first_row_ = line.number;
      rows.push_back(std::move(cells));
    } else if (count_numbers(cells) == 0 && cells.size() > columns && (names == 0 || rows.empty()) &&
               rows.size() < 2) {
      names = cells.size();
      rows.clear();
    }
  }
  if (rows.empty()) return std::nullopt;

  std::vector<std::size_t> votes;
  for (const std::vector<Cell>& row : rows) {
    votes.resize(std::max(votes.size(), row.size()));
    for (std::size_t j = 0; j < row.size(); ++j)
      votes[j] += holds_number(row[j]) || marks_missing_value(row[j].text);
  }
  for (const std::size_t count : votes) found.is_number_.push_back(2 * count > rows.size());
  while (!found.is_number_.empty() && !found.is_number_.back()) found.is_number_.pop_back();
  const std::size_t width = found.is_number_.size();
  found.ends_in_text_ = std::ranges::any_of(
      rows, [&](const auto& row) { return row.size() > width && !holds_number(row[width]); });
  const auto numbers = static_cast<std::size_t>(std::ranges::count(found.is_number_, true));
  if (numbers < columns || (numbers == width && !found.ends_in_text_)) return std::nullopt;

  const bool named = separator == ' ' ? names == rows[0].size() : names >= rows[0].size();
  // Above a row of bare numbers, they are more likely the titles of an ordinary table.
  if (!then.empty() && (separator == ' ' || !(named || found.fits(then)))) return std::nullopt;
  return named || rows.size() > 1 ? std::optional(found) : std::nullopt;
}

std::optional<TextColumns> TextColumns::find(const std::vector<NumberedLine>& lines, std::string_view then,
                                             const TableOptions& options) {
  if (lines.empty()) return std::nullopt;
  const std::string& last = lines.back().text;
  for (const char separator : {';', '|', '\t', ',', ' '}) {
    if (!contains(last, separator) || (separator == ',' && options.decimal_comma && !contains(last, '"')))
      continue;
    auto found = find_with(separator, lines, then, options.columns);
    if (!found) continue;
    const bool headed = found->first_row_ != lines.front().number && contains(lines.front().text, ',');
    if (separator == ',' && !headed && has_doubtful_comma(last) &&
        find_with(' ', lines, then, options.columns)) {
      return std::nullopt;
    }
    return found;
  }
  return std::nullopt;
}

std::string TextColumns::without_text(std::uint64_t number, std::string_view line) const {
  std::vector<Cell> cells = cells_of(line, separator_);
  const bool is_row = number >= first_row_;
  // R gives the row names no cell in the header.
  if (!is_row && cells.size() + 1 == is_number_.size() && count_numbers(cells) == 0)
    cells.insert(cells.begin(), Cell{});
  if (!is_row && cells.size() < is_number_.size()) return std::string(line);
  cells.resize(std::max(cells.size(), is_number_.size()));

  std::string kept;
  for (std::size_t j = 0; j < cells.size(); ++j) {
    const std::string_view text = cells[j].text;
    if (j < is_number_.size() ? is_number_[j] : !ends_in_text_) {
      if (is_row && text.empty()) refuse("a cell is empty, in column {}; write a number, or nan", j + 1);
      const std::string_view mark = cells[j].quoted ? "\"" : "";
      kept += fmt::format("{}{}{}{}", mark, text, mark, separator_);
    } else if (is_row && j == 0 && labels_summary(text)) {
      refuse("the row {} looks like a summary of the others; remove it, or rename it if it is not",
             quote(text));
    } else if (is_row && holds_number(cells[j]) && !std::ranges::all_of(text, is_digit)) {
      refuse("{} stands in column {}, which holds text in other rows; remove that column", quote(text),
             j + 1);
    } else if (j >= is_number_.size() && separator_ == ' ') {
      break;  // a remark of several words
    }
  }
  return kept;
}

bool TextColumns::fits(std::string_view line) const {
  const std::vector<Cell> cells = cells_of(line, separator_);
  for (std::size_t j = 0; j < is_number_.size(); ++j) {
    if (is_number_[j] && (j >= cells.size() || !holds_number(cells[j]))) return false;
  }
  return true;
}

std::string TextColumns::note() const {
  std::vector<std::size_t> read;
  for (std::size_t j = 0; j < is_number_.size(); ++j) {
    if (is_number_[j]) read.push_back(j + 1);
  }
  return fmt::format("only column{} {} {} read, since the others hold text", read.size() == 1 ? "" : "s",
                     fmt::join(read, ", "), read.size() == 1 ? "is" : "are");
}

bool ends_in_remarks(const std::vector<Cell>& cells, std::size_t count, std::string_view header,
                     char separator) {
  const std::size_t names = cells_of(header, separator == ' ' ? '\t' : separator).size();
  return cells.size() > count && names > count && (separator == ' ' || cells.size() <= names) &&
         !holds_number(cells[count]) &&
         (separator == ' ' ||
          std::none_of(cells.begin() + static_cast<std::ptrdiff_t>(count), cells.end(), holds_number));
}

}  // namespace splinecert::formats
