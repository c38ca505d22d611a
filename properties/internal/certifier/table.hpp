// Judges a table of points and results, and tells a library's errors from those of printing.
//
// A value that misses the required grade is moved toward the truth by what printing may have lost: a unit in
// its last place, and then as much as the exact value changes within a unit of the point. If it still misses,
// the library is to blame. But a short point such as 0.3 may well be the very point that was used. So points
// excuse a large error only if the table bears that out: rounding spoils most rows, and by about its own
// size.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <splinecert/properties/exact.hpp>
#include <splinecert/properties/grade.hpp>
#include <splinecert/properties/request.hpp>

namespace splinecert {

struct TableSettings {
  Grade required = Grade::normwise;
  Precision precision = Precision::float64;
  std::vector<int> derivative{};
  Side side = Side::right;
  std::optional<Outside> outside{};
};

/// A number, and what its printing may have lost.
struct PrintedNumber {
  double value = 0;
  double unit = 0;             ///< in its last place; 0 if nothing is lost
  long column_digits = 0;      ///< the most significant digits in its column
  bool looks_rounded = false;  ///< of a coordinate, as against typed
  bool is_short = false;       ///< of a coordinate that is no knot, in a column with too few digits
  std::string text{};          ///< in a wide format, the number as it is written
};

/// In each row the coordinates, and then the components.
struct PrintedRows {
  std::vector<std::uint64_t> places;
  std::vector<PrintedNumber> numbers;
};

struct JudgedValue {
  std::uint64_t row = 0;
  std::vector<double> point;
  std::size_t component = 0;
  double expected = 0;
  double got = 0;
  Grade grade = Grade::rounded;
  double ratio = 0;               ///< error over tolerance
  std::string expected_digits{};  ///< in a wide format
  std::string got_digits{};
};

/// How many values are of one kind, and the worst of them in the few worst rows.
struct ValueGroup {
  std::uint64_t count = 0;
  std::vector<JudgedValue> worst;

  void add(const JudgedValue& value);
  void add(const ValueGroup& other);
};

struct TableVerdict {
  std::uint64_t rows = 0;
  ValueGroup passed;
  ValueGroup uninformative;  ///< these pass, but by a tolerance that says nothing
  ValueGroup failed;
  ValueGroup short_results;        ///< these miss, but the printing of the result explains it
  ValueGroup short_points;         ///< these miss, but the printing of the point explains it
  std::uint64_t like_float32 = 0;  ///< values that miss as a library that computes in float32 would
  long result_digits = 0;          ///< the most significant digits in a short column of results
  long point_digits = 0;           ///< the same for the points
};

/// `read` gives the next rows, or returns false. The spline and the numbers are of the settings' precision;
/// `exact` is the spline with all its digits.
TableVerdict judge_table(const SplineData& spline, const ExactSpline& exact, const TableSettings& settings,
                         const std::function<bool(PrintedRows&)>& read);

}  // namespace splinecert
