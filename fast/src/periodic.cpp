// The period upper - lower need not be a double, and x may be 2^2000 periods away. So x is kept as an exact
// sum of terms, from which multiples of the period are taken, some 25 bits of the quotient at a time.
#include "periodic.hpp"

#include <cmath>

#include "wide.hpp"

namespace splinecert::fast::detail {
namespace {

/// Terms that do not overlap, the least first, so that the last has the sign of the sum (Shewchuk's
/// expansions).
class ExactSum {
 public:
  void add(Wide term) {
    std::size_t kept = 0;
    for (std::size_t i = 0; i < count_; ++i) {
      const Wide sum = term + terms_[i];
      const Wide taken = sum - term;
      const Wide error = (term - (sum - taken)) + (terms_[i] - taken);
      if (!is_zero(error)) terms_[kept++] = error;
      term = sum;
    }
    if (!is_zero(term)) terms_[kept++] = term;
    count_ = kept;
  }

  /// Adds factor * value, where the factor has at most 26 bits.
  void add_product(Wide factor, Wide value) {
    const Wide high = leading_half(value);
    add(factor * high);
    add(factor * (value - high));
  }

  [[nodiscard]] Wide rounded() const {
    CompensatedSum sum;
    for (std::size_t i = 0; i < count_; ++i) sum.add(terms_[i]);
    return sum.total();
  }

  /// The value rounded to 26 bits, by Veltkamp's splitting.
  static Wide leading_half(Wide value) {
    const Wide scaled = value * Wide(0x1p27 + 1);
    return scaled - (scaled - value);
  }

 private:
  std::array<Wide, 512> terms_;  // each addition makes at most one more, and there are under 400
  std::size_t count_ = 0;
};

}  // namespace

double wrap(const AxisState& axis, double x, Side side) {
  const bool from_left = side == Side::left;
  // In the usual case the domain starts at zero, and fmod is exact.
  if (axis.lower == 0) {
    const double remainder = std::fmod(x, axis.upper);
    return remainder < 0 || (remainder == 0 && from_left) ? remainder + axis.upper : remainder;
  }
  const Wide period = Wide(axis.upper) - Wide(axis.lower);
  ExactSum offset;
  offset.add(x);
  offset.add(-axis.lower);
  const auto take_periods = [&](Wide count) {
    offset.add_product(-count, axis.upper);
    offset.add_product(count, axis.lower);
  };
  for (;;) {
    const Wide ratio = offset.rounded() / period;
    const auto estimate = static_cast<double>(ratio);
    if (std::abs(estimate) < 0.75) break;
    take_periods(std::abs(estimate) < 0x1p25 ? Wide(std::round(estimate)) : ExactSum::leading_half(ratio));
  }
  const Wide rest = offset.rounded();
  if (is_zero(rest) ? from_left : !is_zero(magnitude(rest) - rest)) take_periods(-1.0);
  offset.add(axis.lower);
  return std::clamp(static_cast<double>(offset.rounded()), axis.lower, axis.upper);
}

}  // namespace splinecert::fast::detail
