// A double with an exponent that cannot overflow or underflow. Each operation rounds as a double's would,
// so the error bounds hold unchanged; the engine falls back on it where doubles might leave their range.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>

namespace splinecert::fast::detail {

class Wide {
 public:
  Wide() = default;
  /// The value is finite.
  Wide(double value) : Wide(std::abs(value) < 0x1p-1000 ? normal(value * 0x1p100, -100) : normal(value, 0)) {}

  explicit operator double() const {
    return std::ldexp(significand_, static_cast<int>(std::clamp<std::int64_t>(exponent_, -2000, 2000)));
  }

  friend Wide operator*(Wide a, Wide b) {
    return normal(a.significand_ * b.significand_, a.exponent_ + b.exponent_);
  }
  /// The divisor is not zero.
  friend Wide operator/(Wide a, Wide b) {
    return normal(a.significand_ / b.significand_, a.exponent_ - b.exponent_);
  }
  friend Wide operator+(Wide a, Wide b) {
    if (a.exponent_ < b.exponent_) std::swap(a, b);
    const std::int64_t shift = a.exponent_ - b.exponent_;
    if (shift > 200) return a;
    const auto scale = std::bit_cast<double>(static_cast<std::uint64_t>(bias - shift) << fraction_bits);
    return normal(a.significand_ + b.significand_ * scale, a.exponent_);
  }
  friend Wide operator-(Wide a) {
    a.significand_ = -a.significand_;
    return a;
  }
  friend Wide operator-(Wide a, Wide b) { return a + -b; }
  friend Wide magnitude(Wide a) { return a.significand_ < 0 ? -a : a; }
  friend bool is_negative(Wide a) { return a.significand_ < 0; }
  friend bool is_zero(Wide a) { return a.significand_ == 0; }

 private:
  static constexpr std::int64_t bias = 1023;
  static constexpr int fraction_bits = 52;

  /// value * 2^exponent, where the value is zero or a normal double.
  static Wide normal(double value, std::int64_t exponent) {
    Wide result;
    if (value == 0) return result;
    constexpr std::uint64_t field = std::uint64_t{0x7ff} << fraction_bits;
    const auto bits = std::bit_cast<std::uint64_t>(value);
    result.significand_ = std::bit_cast<double>((bits & ~field) | (std::uint64_t{bias} << fraction_bits));
    result.exponent_ = exponent + static_cast<std::int64_t>((bits & field) >> fraction_bits) - bias;
    return result;
  }

  double significand_ = 0;  // zero, or from 1 up to 2 in size
  std::int64_t exponent_ = -(std::int64_t{1} << 60);
};

inline bool is_zero(double a) {
  return a == 0;
}

/// A sum whose error does not grow with the number of terms: each addition's rounding error is kept.
template <class Number>
class CompensatedSum {
 public:
  void add(Number term) {
    const Number sum = sum_ + term;
    const Number taken = sum - sum_;
    error_ = error_ + ((sum_ - (sum - taken)) + (term - taken));
    sum_ = sum;
  }
  [[nodiscard]] Number total() const { return sum_ + error_; }

 private:
  Number sum_{};
  Number error_{};
};

}  // namespace splinecert::fast::detail
