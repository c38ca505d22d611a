#include "text_header.hpp"

#include "text/ascii.hpp"

namespace splinecert::formats {
namespace {

bool has_full_width_digit(std::string_view text) {
  const std::size_t place = text.find("\xef\xbc");
  return place != std::string_view::npos && place + 2 < text.size() && (text[place + 2] & 0xf0) == 0x90;
}

/// A number, or a number with a slip in it: "0.5x", "O.5".
bool resembles_number(std::string_view text) {
  if (marks_missing_value(text) || is_number_with_either_mark(text) || has_full_width_digit(text))
    return true;
  if (text.starts_with("np.float")) return true;
  consume_while(text, [](char c) { return contains("+-.([\"'", c) || (c & 0x80) != 0; });
  if (!text.empty() && is_digit(text[0])) return true;
  const std::size_t point = text.find('.');
  return point < 4 && point + 1 < text.size() && is_digit(text[point + 1]) && !contains(text, ' ');
}

/// In a single column, "about 0.5" is no header. Nor is "about 2", if a header stands above it.
bool is_worded_number(std::string_view line, bool follows_header) {
  std::vector<Cell> words;
  split_cells(line, ' ', words);
  return words.size() == 2 && is_number_with_either_mark(words[1].text) &&
         (follows_header || !std::all_of(words[1].text.begin(), words[1].text.end(), is_digit));
}

/// "mm", "1/s", "[1]", "(10^3 kg)", or "-" for none.
bool resembles_unit(std::string_view text) {
  if (text == "-" || !resembles_number(text)) return true;
  const bool bracketed = text.size() > 2 && contains("[(", text.front()) && contains("])", text.back());
  if (bracketed) text = text.substr(1, text.size() - 2);
  if (is_number_with_either_mark(text)) return bracketed && text == "1";
  if (bracketed)
    return !contains(text, '.') && text.find_first_not_of("0123456789,;+- ") != std::string_view::npos;
  return consume(text, "1/") && !text.empty() && !is_digit(text[0]);
}

/// As pandas renames a nameless column when it reads a table: "Unnamed: 0". See title_line().
constexpr std::string_view unnamed_mark = "Unnamed:";

std::vector<Cell> filled_cells(std::string_view line, char separator) {
  std::vector<Cell> cells;
  split_cells(line, separator, cells);
  std::erase_if(cells, [](const Cell& cell) { return cell.text.empty(); });
  return cells;
}

}  // namespace

NumberedLine title_line(std::uint64_t number, std::string_view text) {
  NumberedLine line{number, ""};
  for (const char c : text.substr(0, longest_title)) {
    if (c != ' ' || !line.text.ends_with(unnamed_mark)) line.text += c;
  }
  return line;
}

const NumberedLine* find_damaged_row(const std::vector<NumberedLine>& lines, char separator,
                                     std::size_t columns) {
  const NumberedLine* damaged = nullptr;
  std::vector<Cell> cells;
  std::size_t names = 0;  // of the header, if it names more columns than are read
  for (const NumberedLine& line : lines) {
    if (columns == 1 && is_worded_number(line.text, &line != lines.data())) {
      damaged = &line;
      continue;
    }
    split_cells(line.text, separator, cells);
    std::erase_if(cells, [](const Cell& cell) { return cell.text.empty(); });
    const auto resembles = [](Cell c) { return resembles_number(c.text); };
    if (columns > 1 && cells.size() == columns && std::all_of(cells.begin(), cells.end(), resembles))
      return damaged != nullptr ? damaged : &line;  // no header below it makes this a title
    const auto numeric = std::find_if(cells.begin(), cells.end(), resembles);
    if (numeric == cells.end()) {
      if (cells.size() >= columns) damaged = nullptr;
      names = separator != ' ' && cells.size() > columns ? cells.size() : 0;
    } else if (damaged == nullptr &&
               (numeric == cells.begin() || cells.size() == columns || cells.size() == names)) {
      // Among blanks, a word and a whole number make a title: "Table 1".
      const bool title = separator == ' ' && numeric != cells.begin() && !contains(line.text, '.') &&
                         !contains(line.text, '\t');
      if (!title) damaged = &line;
    }
  }
  return damaged;
}

bool hides_row(std::string_view line, char separator, std::size_t columns) {
  std::vector<Cell> numbers;
  for (const Cell cell : filled_cells(line, separator)) {
    for (const Cell word : filled_cells(cell.text, ' ')) {
      if (is_number_with_either_mark(word.text)) numbers.push_back(word);
    }
  }
  const auto is_count = [](Cell number) { return std::ranges::all_of(number.text, is_digit); };
  return numbers.size() >= columns && !std::ranges::all_of(numbers, is_count);
}

bool has_names(std::string_view line, char separator, std::size_t columns) {
  return filled_cells(line, separator).size() >= columns && !stated_separator(line);
}

bool is_row_of_units(std::string_view line, char separator, std::size_t columns) {
  const std::vector<Cell> cells = filled_cells(line, separator);
  const auto is_unit = [](Cell cell) { return resembles_unit(cell.text); };
  const auto is_doubtful = [](Cell cell) { return resembles_number(cell.text); };
  // A line of words that fills every column can as well be the header, and is taken for that.
  return std::all_of(cells.begin(), cells.end(), is_unit) &&
         (cells.size() < columns || std::any_of(cells.begin(), cells.end(), is_doubtful));
}

bool counts_columns(std::string_view line, char separator, std::size_t columns) {
  const std::vector<Cell> cells = filled_cells(line, separator);
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (cells[i].text != std::to_string(i)) return false;
  }
  return cells.size() == columns;
}

Unnamed unnamed_columns(std::string_view header, std::string_view row, char separator) {
  std::vector<Cell> names;
  std::vector<Cell> cells;
  split_cells(header, separator, names);
  split_cells(row, separator, cells);
  if (names.empty() || cells.empty() || cells[0].text.empty()) return {};
  if (names.size() + 1 == cells.size()) {
    const bool indented = separator == ' ' && is_blank(header[0]) && !is_blank(row[0]);
    // R's write.table quotes its row numbers, and gives them no header cell at all.
    const bool from_r = names[0].quoted && cells[0].quoted && !cells[1].quoted;
    if (indented || from_r) names.insert(names.begin(), Cell{});
  }
  if (names.size() != cells.size()) return {};
  const auto named = std::find_if(names.begin(), names.end(), [](Cell name) {
    return !name.text.empty() && !name.text.starts_with(unnamed_mark);
  });
  return {static_cast<std::size_t>(named - names.begin()), !names[0].text.empty()};
}

}  // namespace splinecert::formats
