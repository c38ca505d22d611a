// A double's digits with an exponent that does not run out, for scales and tolerances.
#pragma once

#include <algorithm>
#include <cmath>
#include <compare>
#include <cstdint>

namespace splinecert {

/// A finite number. Each operation rounds once, as a double's does, and so alike on every machine.
class Wide {
 public:
  Wide() = default;
  Wide(double value) : digits_(value) { normalise(); }  // NOLINT(google-explicit-constructor)

  /// value * 2^exponent
  static Wide scaled(double value, std::int64_t exponent) {
    Wide result = Wide(value) * Wide(std::ldexp(1.0, static_cast<int>(exponent % step)));
    if (result.digits_ != 0) result.steps_ += exponent / step;
    return result;
  }

  /// It may overflow to infinity, or underflow.
  template <class Float = double>
  [[nodiscard]] Float narrow() const {
    if (steps_ == 0) return digits_;
    return std::ldexp(static_cast<Float>(digits_),
                      static_cast<int>(std::clamp<std::int64_t>(steps_, -64, 64)) * step);
  }

  /// As std::ilogb. It must not be zero.
  [[nodiscard]] std::int64_t exponent() const { return std::ilogb(digits_) + steps_ * step; }

  friend Wide operator*(Wide a, Wide b) { return {a.digits_ * b.digits_, a.steps_ + b.steps_}; }
  friend Wide operator/(Wide a, Wide b) { return {a.digits_ / b.digits_, a.steps_ - b.steps_}; }
  [[gnu::always_inline]] friend Wide operator+(Wide a, Wide b) {
    return a.steps_ == b.steps_ ? Wide(a.digits_ + b.digits_, a.steps_) : sum_across_steps(a, b);
  }
  friend Wide operator-(Wide a) { return {-a.digits_, a.steps_}; }
  friend Wide operator-(Wide a, Wide b) { return a + -b; }
  friend Wide abs(Wide a) { return {std::abs(a.digits_), a.steps_}; }
  Wide& operator+=(Wide b) { return *this = *this + b; }
  Wide& operator*=(Wide b) { return *this = *this * b; }

  friend bool operator==(Wide, Wide) = default;
  friend std::partial_ordering operator<=>(Wide a, Wide b) {
    return (a.steps_ == b.steps_ ? a.digits_ - b.digits_ : (a - b).digits_) <=> 0.0;
  }

 private:
  static constexpr int step = 512;

  Wide(double digits, std::int64_t steps) : digits_(digits), steps_(steps) { normalise(); }

  [[gnu::always_inline]] void normalise() {
    if (const double size = std::abs(digits_); size >= 0x1p-256 && size < 0x1p256) return;
    *this = digits_ == 0 ? as_it_is(digits_, 0) : stepped(digits_, steps_);
  }

  static Wide as_it_is(double digits, std::int64_t steps) {
    Wide result;
    result.digits_ = digits;
    result.steps_ = steps;
    return result;
  }

  [[gnu::noinline]] static Wide stepped(double digits, std::int64_t steps) {
    if (!std::isfinite(digits)) return as_it_is(digits, 0);
    for (; std::abs(digits) >= 0x1p256; ++steps) digits *= 0x1p-512;
    for (; std::abs(digits) < 0x1p-256; --steps) digits *= 0x1p512;
    return as_it_is(digits, steps);
  }

  [[gnu::noinline]] static Wide sum_across_steps(Wide a, Wide b) {
    if (a.digits_ == 0 || b.digits_ == 0) return a.digits_ == 0 ? b : a;
    if (a.steps_ < b.steps_) std::swap(a, b);
    return a.steps_ > b.steps_ + 1 ? a : Wide(a.digits_ + b.digits_ * 0x1p-512, a.steps_);
  }

  double digits_ = 0;  // zero, or from 2^-256 up to 2^256 in size
  std::int64_t steps_ = 0;
};

}  // namespace splinecert
