// How finely one column of a table was printed, as far as its entries tell.
//
// A format keeps either so many significant digits or so many decimal places, and may drop zeros at the end.
// So no entry is finer than the column's most digits or its finest place allow: the coarser of the two is the
// entry's unit. 0.5 among entries of 17 digits is exact; among entries of 6 it may stand for 0.5000004.
#pragma once

#include <climits>
#include <string_view>

#include "certifier/format.hpp"

namespace splinecert::formats {

/// Entries are in plain spelling.
class PrintedDigits {
 public:
  explicit PrintedDigits(Precision precision) : enough_(Format(precision).decimal_digits()) {}

  void see(std::string_view entry);

  /// The most significant digits in an entry so far, and how many always read back exactly.
  [[nodiscard]] long most() const { return most_; }
  [[nodiscard]] long enough() const { return enough_; }

  /// One unit in the entry's last printed place, or 0 if nothing can have been lost.
  [[nodiscard]] double unit(std::string_view entry) const;

  /// Whether the entry looks like the rounding of a longer number, as 0.333333 does and 0.500000 does not.
  [[nodiscard]] bool looks_rounded(std::string_view entry) const;

  /// Whether zeros at the end, as in 0.50, show that the format is a fixed one.
  [[nodiscard]] bool padded() const { return padded_; }

 private:
  [[nodiscard]] long last_place(long leading_place) const;

  long enough_;
  long most_ = 0;
  long finest_place_ = LONG_MAX;
  bool same_places_ = true;
  bool padded_ = false;
  bool all_binary_ =
      true;  ///< each is a short binary fraction, such as 3 or 0.375, which rounding rarely gives
};

}  // namespace splinecert::formats
