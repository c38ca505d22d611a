// What the lines at the top of a text table are: titles, names, units or damaged rows.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "text_layout.hpp"

namespace splinecert::formats {

struct NumberedLine {
  std::uint64_t number;
  std::string text;
};

inline constexpr std::size_t longest_title = 1 << 16;

/// A line as it is kept: not too long, and with pandas's "Unnamed: 0" made one word.
NumberedLine title_line(std::uint64_t number, std::string_view text);

/// Of the lines above the first row of numbers, the first that is more like a damaged row than a title or a
/// header. Everything above a line of column names is a title.
const NumberedLine* find_damaged_row(const std::vector<NumberedLine>& lines, char separator,
                                     std::size_t columns);

/// Whether a title has enough numbers among its words to be a row, as "about 0.25 1.5" has. "Run 1 of 2" has
/// not, since its numbers only count.
bool hides_row(std::string_view line, char separator, std::size_t columns);

/// Whether the line has a cell for each column.
bool has_names(std::string_view line, char separator, std::size_t columns);

/// Whether a line below the names gives units, and could not be the names itself.
bool is_row_of_units(std::string_view line, char separator, std::size_t columns);

/// Whether the line is 0, 1, .., as pandas names columns that were given no names.
bool counts_columns(std::string_view line, char separator, std::size_t columns);

struct Unnamed {
  std::size_t count = 0;
  bool by_pandas = false;  ///< the first is called "Unnamed: 0"
};

/// The columns at the start of the row that the header does not name, as pandas and R leave row labels.
Unnamed unnamed_columns(std::string_view header, std::string_view row, char separator);

}  // namespace splinecert::formats
