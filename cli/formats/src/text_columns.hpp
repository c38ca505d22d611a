// Columns of text in a table of numbers, such as labels, dates and remarks.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "text_header.hpp"

namespace splinecert::formats {

class TextColumns {
 public:
  /// Looks at the lines from the top of a table, none of which is all numbers. `then` is the row of numbers
  /// that follows them, if one does.
  static std::optional<TextColumns> find(const std::vector<NumberedLine>& lines, std::string_view then,
                                         const TableOptions& options);

  /// The line without its text. A title above the first row stays as it is. Throws std::invalid_argument if a
  /// row's cells may have slipped into other columns.
  [[nodiscard]] std::string without_text(std::uint64_t number, std::string_view line) const;

  /// Whether the line has a number in each column of numbers.
  [[nodiscard]] bool fits(std::string_view line) const;

  [[nodiscard]] std::uint64_t first_row() const { return first_row_; }
  /// Says which columns are read.
  [[nodiscard]] std::string note() const;

 private:
  static std::optional<TextColumns> find_with(char separator, const std::vector<NumberedLine>& lines,
                                              std::string_view then, std::size_t columns);

  char separator_ = ',';
  std::vector<bool> is_number_;  ///< up to the last column of numbers; any after it is text
  bool ends_in_text_ = false;
  std::uint64_t first_row_ = 0;
};

/// Whether the cells after the first `count` are all remarks, in columns that the header names.
bool ends_in_remarks(const std::vector<Cell>& cells, std::size_t count, std::string_view header,
                     char separator);

}  // namespace splinecert::formats
