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

/// Of a quotation at the start of the text, within which a doubled mark stands for itself.
std::size_t closing_quote(std::string_view text) {
  if (text[0] != '"' && text[0] != '\'') return std::string_view::npos;
  std::size_t place = text.find(text[0], 1);
  while (place < text.size() - 1 && text[place + 1] == text[0]) place = text.find(text[0], place + 2);
  return place;
}

}  // namespace

bool marks_missing_value(std::string_view text) {
  constexpr std::array<std::string_view, 7> words{"NA", "N/A", "n/a", "null", "NULL", "None", "-"};
  return starts_with_spreadsheet_error(text) || std::find(words.begin(), words.end(), text) != words.end();
}

bool is_number_with_either_mark(std::string_view text) {
  std::string pointed(text);
  std::replace(pointed.begin(), pointed.end(), ',', '.');
  return plain_spelling(pointed).has_value();
}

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
  const auto is_padding = [&](char c) { return is_blank(c) && (blanks || c != separator); };
  for (consume_while(line, is_padding); !line.empty(); consume_while(line, is_padding)) {
    const std::size_t closing = closing_quote(line);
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

std::optional<Layout> layout_of(std::string_view line, const TableOptions& options,
                                std::optional<char> stated) {
  std::vector<Cell> cells;
  for (const char separator : {stated.value_or(';'), ';', '|', ',', ' '}) {
    if (separator != ' ' && separator != stated && !contains(line, separator)) continue;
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

std::optional<char> stated_separator(std::string_view line) {
  consume(line, "\"");
  if (!(consume(line, "sep=") || consume(line, "SEP=")) || line.empty()) return std::nullopt;
  if (is_blank(line[0])) return ' ';
  return contains(",;|", line[0]) ? std::optional(line[0]) : std::nullopt;
}

std::optional<std::size_t> find_empty_cell(std::string_view line, char separator, std::size_t first,
                                           std::size_t count) {
  if (separator == ' ') separator = '\t';
  std::optional<std::size_t> empty;
  for (std::size_t column = 0;; ++column) {
    const std::string_view cell = trimmed(consume_while(line, [&](char c) { return c != separator; }));
    if (!empty && column >= first && (cell.empty() || cell == R"("")")) empty = column;
    if (column + 1 == first + count) return empty;
    if (!consume(line, {&separator, 1})) return std::nullopt;
  }
}

}  // namespace splinecert::formats
