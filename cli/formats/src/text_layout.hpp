// Finds out how a text table is laid out: its separator, and which lines at the top are not data.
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

/// The line without its comment. Empty if it holds nothing but separators.
std::string_view content_of(std::string_view line);

/// The separator ' ' stands for any run of blanks. Empty cells at the end are dropped.
void split_cells(std::string_view line, char separator, std::vector<Cell>& cells);

struct Layout {
  char separator = ',';
  std::size_t margin = 0;   ///< empty cells at the start of each row
  bool row_labels = false;  ///< a first column that numbers the rows
};

/// The layout, if this line is a row of numbers, whether or not of the right length.
std::optional<Layout> layout_of(std::string_view line, const TableOptions& options);

struct NumberedLine {
  std::uint64_t number;
  std::string text;
};

/// Of the lines above the first row of numbers, the first that is more like a damaged row than a title or a
/// header. Everything above a line of column names is a title.
const NumberedLine* find_damaged_row(const std::vector<NumberedLine>& lines, char separator,
                                     std::size_t columns);

/// Whether the header names every column of the row but the first, as pandas and R do above row labels.
bool leaves_first_column_unnamed(std::string_view header, std::string_view row, char separator);

}  // namespace splinecert::formats
