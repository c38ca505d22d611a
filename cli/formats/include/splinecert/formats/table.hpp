// Reads a table of numbers block by block, in bounded memory: CSV, TSV, whitespace-separated text or NumPy's
// .npy, told apart by their content. docs/tables.md describes them. Bad input throws std::invalid_argument.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace splinecert::formats {

/// What the first row of numbers is, since a column's name may be a number.
enum class FirstRow : std::uint8_t { inferred, data, names };

struct TableOptions {
  std::size_t columns = 1;     ///< what every row must have
  std::string meaning{};       ///< what they are, for messages: "1 coordinate and 3 results"
  bool keep_texts = false;     ///< whether to fill TableBlock::texts
  bool decimal_comma = false;  ///< a comma is known to be the decimal mark
  FirstRow first_row = FirstRow::inferred;
  std::function<void(std::string_view)> note{};  ///< is told of each reading that is in doubt
};

struct TableBlock {
  std::vector<double> values;       ///< row-major
  std::vector<std::uint64_t> rows;  ///< for each row, its line in a text or its place in an array, from 1
  std::vector<std::string> texts;   ///< each value as written, in plain spelling; empty for an array
};

class TableReader {
 public:
  /// The path "-" is standard input.
  static std::unique_ptr<TableReader> open(const std::string& path, const TableOptions& options);
  /// The same for the bytes of a file that is called `name`. They must outlive the reader.
  static std::unique_ptr<TableReader> over(std::string_view bytes, const std::string& name,
                                           const TableOptions& options);
  virtual ~TableReader() = default;

  /// Replaces the block with the next rows, and returns false at the end. A table without rows is refused.
  virtual bool read(TableBlock& block, std::size_t most_rows) = 0;

  /// An entry of TableBlock::rows, for a message: "points.csv, line 12".
  [[nodiscard]] virtual std::string place(std::uint64_t row) const = 0;

  /// The bits in the significand of an array's floating-point type; 0 for text and integers.
  [[nodiscard]] virtual int significand_bits() const { return 0; }
};

}  // namespace splinecert::formats
