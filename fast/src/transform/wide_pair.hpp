// Twice a double's precision, with an exponent that cannot overflow or underflow. Each operation has a
// relative error under 16 u^2 = 2^-102, also where a sum cancels.
#pragma once

#include "wide.hpp"

namespace splinecert::fast::detail {

inline bool at_most(Wide a, Wide b) {
  const Wide gap = b - a;
  return is_zero(gap - magnitude(gap));
}

inline Wide larger(Wide a, Wide b) {
  return at_most(a, b) ? b : a;
}

class WidePair {
 public:
  WidePair() = default;
  WidePair(double value) : high_(value) {}

  /// The value, rounded to a double's precision.
  [[nodiscard]] Wide rounded() const { return high_; }

  friend WidePair operator+(const WidePair& a, const WidePair& b) {
    const WidePair high = exact_sum(a.high_, b.high_);
    const WidePair low = exact_sum(a.low_, b.low_);
    const WidePair most = exact_sum(high.high_, high.low_ + low.high_);
    return exact_sum(most.high_, most.low_ + low.low_);
  }
  friend WidePair operator-(const WidePair& a, const WidePair& b) { return a + WidePair(-b.high_, -b.low_); }
  friend WidePair operator*(const WidePair& a, const WidePair& b) {
    const WidePair leading = exact_product(a.high_, b.high_);
    return exact_sum(leading.high_, leading.low_ + (a.high_ * b.low_ + a.low_ * b.high_));
  }
  /// The divisor is not zero.
  friend WidePair operator/(const WidePair& a, const WidePair& b) {
    const Wide quotient = a.high_ / b.high_;
    return exact_sum(quotient, (a - b * WidePair(quotient, Wide())).high_ / b.high_);
  }

 private:
  WidePair(Wide high, Wide low) : high_(high), low_(low) {}

  /// Knuth's sum.
  static WidePair exact_sum(Wide a, Wide b) {
    const Wide sum = a + b;
    const Wide taken = sum - a;
    return {sum, (a - (sum - taken)) + (b - taken)};
  }

  /// Dekker's product, of factors that are split in halves.
  static WidePair exact_product(Wide a, Wide b) {
    const auto upper_half = [](Wide value) {
      const Wide scaled = value * (0x1p27 + 1);
      return scaled - (scaled - value);
    };
    const Wide product = a * b;
    const Wide a_high = upper_half(a);
    const Wide b_high = upper_half(b);
    const Wide a_low = a - a_high;
    const Wide b_low = b - b_high;
    return {product, ((a_high * b_high - product) + a_high * b_low + a_low * b_high) + a_low * b_low};
  }

  Wide high_;
  Wide low_;
};

}  // namespace splinecert::fast::detail
