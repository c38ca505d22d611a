// to_decimal() for many quotients, by long division.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include <splinecert/reference/number.hpp>

namespace splinecert::reference::detail {

/// The characters that a text has besides its digits, unless its exponent is huge.
inline constexpr std::size_t room_for_sign_and_exponent = 16;

/// Makes `text` the number d.ddd times 10^exponent, in the layout of to_decimal().
void lay_out_decimal(bool negative, std::string_view figures, long exponent, std::string& text);

/// Keeps its memory from number to number.
class DecimalWriter {
 public:
  explicit DecimalWriter(int digits) : digits_(digits) {}

  void write(const Unreduced& value, std::string& text);

 private:
  /// Leaves |value| / 10^scale, which is below 1, as remainder_ / divisor_, and returns the scale.
  long load(const Unreduced& value);
  /// Multiplies the remainder by 10^16, and takes the whole part of the quotient out of it.
  mp_limb_t next_figures();

  std::size_t digits_;
  std::map<long, Integer> powers_of_ten_;
  Integer scaled_;
  std::vector<mp_limb_t> divisor_;  ///< its top bit is set
  std::vector<mp_limb_t> remainder_;
  std::string figures_;
};

}  // namespace splinecert::reference::detail
