#include "text_layout.hpp"

#include <array>

#include <splinecert/formats/number.hpp>

#include "text/ascii.hpp"

namespace splinecert::formats {
namespace {

/// An error in any language's spelling, as #DIV/0!, #WERT!, #NAME? and #NV are; or the #### of a narrow
/// column.
bool starts_with_spreadsheet_error(std::string_view text) {
  if (!text.starts_with('#')) return false;
  const std::string_view word =
      consume_while(text, [](char c) { return !is_blank(c) && !contains(",;|", c); });
  if (word.find_first_not_of('#') == std::string_view::npos)
    return word.size() > 1 && !text.empty() && contains(",;|", text[0]);
  if (std::any_of(word.begin(), word.end(), [](char c) { return c >= 'a' && c <= 'z'; })) return false;
  return (word.size() > 3 && contains("!?", word.back())) || word == "#NV" || word == "#Н/Д" ||
         (word.size() == 4 && word[2] == '/');
}

/// What spreadsheets, R and databases write for a value that is not there. Such a row is not a comment.
bool marks_missing_value(std::string_view text) {
  constexpr std::array<std::string_view, 7> words{"NA", "N/A", "n/a", "null", "NULL", "None", "-"};
  return starts_with_spreadsheet_error(text) || std::find(words.begin(), words.end(), text) != words.end();
}

bool is_number_with_either_mark(std::string_view text) {
  std::string pointed(text);
  std::replace(pointed.begin(), pointed.end(), ',', '.');
  return plain_spelling(pointed).has_value();
}

bool has_full_width_digit(std::string_view text) {
  const std::size_t place = text.find("\xef\xbc");
  return place != std::string_view::npos && place + 2 < text.size() && (text[place + 2] & 0xf0) == 0x90;
}

/// A number, or a number with a slip in it: "0.5x", "O.5".
bool resembles_number(std::string_view text) {
  if (marks_missing_value(text) || is_number_with_either_mark(text) || has_full_width_digit(text))
    return true;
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

}  // namespace

std::string_view content_of(std::string_view line) {
  const std::string_view start = trimmed(line);
  if (start.empty()) return {};
  if (!is_digit(start[0])) {
    if (marks_missing_value(start)) return line;
    if (contains("#%!", start[0]) || start.starts_with("//")) return {};
    if (start.find_first_not_of(",;|\" \t\x1a") == std::string_view::npos) return {};
  }
  const std::size_t hash = line.find('#');
  const bool comment =
      hash != std::string_view::npos && is_blank(line[hash - 1]) && !marks_missing_value(line.substr(hash));
  return comment ? line.substr(0, hash) : line;
}

void split_cells(std::string_view line, char separator, std::vector<Cell>& cells) {
  cells.clear();
  const bool blanks = separator == ' ';
  for (consume_while(line, is_blank); !line.empty(); consume_while(line, is_blank)) {
    const bool opens = line[0] == '"' || line[0] == '\'';
    const std::size_t closing = opens ? line.find(line[0], 1) : std::string_view::npos;
    const std::size_t from = closing == std::string_view::npos ? 0 : closing;
    const std::size_t end = blanks ? std::find_if(line.begin() + from, line.end(), is_blank) - line.begin()
                                   : std::min(line.find(separator, from), line.size());
    const std::string_view text = trimmed(line.substr(0, end));
    const bool quoted = from > 0 && from + 1 == text.size();
    cells.push_back({quoted ? trimmed(text.substr(1, from - 1)) : text, quoted});
    line.remove_prefix(std::min(end + 1, line.size()));
  }
  while (!cells.empty() && cells.back().text.empty()) cells.pop_back();
}

std::optional<Layout> layout_of(std::string_view line, const TableOptions& options) {
  std::vector<Cell> cells;
  for (const char separator : {';', '|', ',', ' '}) {
    if (separator != ' ' && !contains(line, separator)) continue;
    if (separator == ',' && options.decimal_comma && !contains(line, '"')) continue;
    split_cells(line, separator, cells);
    const auto first =
        std::find_if(cells.begin(), cells.end(), [](const Cell& c) { return !c.text.empty(); });
    if (first != cells.end() &&
        std::all_of(first, cells.end(), [](const Cell& c) { return is_number_with_either_mark(c.text); })) {
      return Layout{separator, static_cast<std::size_t>(first - cells.begin())};
    }
  }
  return std::nullopt;
}

const NumberedLine* find_damaged_row(const std::vector<NumberedLine>& lines, char separator,
                                     std::size_t columns) {
  const NumberedLine* damaged = nullptr;
  std::vector<Cell> cells;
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
    } else if (damaged == nullptr && (numeric == cells.begin() || cells.size() == columns)) {
      // Among blanks, a word and a whole number make a title: "Table 1".
      const bool title = separator == ' ' && numeric != cells.begin() && !contains(line.text, '.') &&
                         !contains(line.text, '\t');
      if (!title) damaged = &line;
    }
  }
  return damaged;
}

bool leaves_first_column_unnamed(std::string_view header, std::string_view row, char separator) {
  std::vector<Cell> names;
  std::vector<Cell> cells;
  split_cells(header, separator, names);
  split_cells(row, separator, cells);
  if (separator == ' ' && header.starts_with('\t') && !row.starts_with('\t'))
    names.insert(names.begin(), Cell{});
  // R's write.table quotes its row numbers, and gives them no header cell at all.
  if (!names.empty() && names.size() + 1 == cells.size() && names[0].quoted && cells[0].quoted &&
      !cells[1].quoted)
    return true;
  return names.size() == cells.size() && names[0].text.empty() && !cells[0].text.empty();
}

}  // namespace splinecert::formats
