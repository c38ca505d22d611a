// Judges a table of points and results, and tells a library's errors from those of printing.
//
// A value that misses the required grade is moved toward the truth by what printing may have lost: a unit in
// its last place, and then as much as the exact value changes within a unit of the point. If it still misses,
// the library is to blame. But a short point such as 0.3 may well be the very point that was used. So points
// excuse a large error only if the table bears that out: rounding spoils most rows, and by about its own
// size.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include <splinecert/formats/table.hpp>
#include <splinecert/properties/judge.hpp>

namespace splinecert::cli {

struct CheckSettings {
  Grade required = Grade::normwise;
  Precision precision = Precision::float64;
  std::vector<int> derivative{};
  Side side = Side::right;
};

struct JudgedValue {
  std::uint64_t row = 0;
  std::vector<double> point;
  std::size_t component = 0;
  double expected = 0;
  double got = 0;
  Grade grade = Grade::rounded;
  double ratio = 0;  ///< error over tolerance
};

/// How many values are of one kind, and the worst of them in the few worst rows.
struct Tally {
  std::uint64_t count = 0;
  std::vector<JudgedValue> worst;

  void add(const JudgedValue& value);
  void add(const Tally& other);
};

struct TableVerdict {
  std::uint64_t rows = 0;
  Tally passed;
  Tally failed;
  Tally short_results;             ///< these miss, but the printing of the result explains it
  Tally short_points;              ///< these miss, but the printing of the point explains it
  std::uint64_t like_float32 = 0;  ///< values that miss as a library that computes in float32 would
  long result_digits = 0;          ///< the most significant digits in a short column of results
  long point_digits = 0;           ///< the same for the points
};

/// The table has the coordinates and then the components in each row, with their texts.
TableVerdict check_table(const SplineData& spline, formats::TableReader& table,
                         const CheckSettings& settings);

}  // namespace splinecert::cli
