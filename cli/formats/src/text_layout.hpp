// Finds out how a text table is laid out: its separator and its cells.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <splinecert/formats/table.hpp>

namespace splinecert::formats {

struct Cell {
  std::string_view text;  ///< without blanks or quotation marks around it
  bool quoted = false;
};

/// What spreadsheets, R and databases write for a value that is not there. Such a row is not a comment.
bool marks_missing_value(std::string_view text);

bool is_number_with_either_mark(std::string_view text);

/// The line without its comment. Empty if it holds nothing but separators.
std::string_view content_of(std::string_view line);

/// The separator ' ' stands for any run of blanks. Empty cells at the end are dropped.
void split_cells(std::string_view line, char separator, std::vector<Cell>& cells);

struct Layout {
  char separator = ',';
  std::size_t margin = 0;      ///< empty cells at the start of each row
  std::size_t row_labels = 0;  ///< columns at the start that number the rows
};

/// The layout, if this line is a row of numbers, whether or not of the right length. A stated
/// separator is tried first.
std::optional<Layout> layout_of(std::string_view line, const TableOptions& options,
                                std::optional<char> stated);

/// The separator that a spreadsheet's line `sep=;` states.
std::optional<char> stated_separator(std::string_view line);

/// The first empty one of `count` cells from `first` on, if the line has separators enough for them all.
std::optional<std::size_t> find_empty_cell(std::string_view line, char separator, std::size_t first,
                                           std::size_t count);

}  // namespace splinecert::formats
