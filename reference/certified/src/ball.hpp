// Ball arithmetic in doubles: each result holds the exact one within its radius. It decides the easy cases,
// and an overflow, a NaN or an underflow only leaves a case to exact arithmetic.
#pragma once

#include <cfenv>
#include <cmath>
#include <limits>

namespace splinecert::certified::detail {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// The balls need rounding to nearest and gradual underflow, whatever the host has set.
class DefaultEnvironment {
 public:
  DefaultEnvironment() {
    std::fegetenv(&host_);
    std::fesetenv(FE_DFL_ENV);
  }
  DefaultEnvironment(const DefaultEnvironment&) = delete;
  DefaultEnvironment& operator=(const DefaultEnvironment&) = delete;
  ~DefaultEnvironment() { std::fesetenv(&host_); }

 private:
  std::fenv_t host_{};
};

struct Ball {
  double middle = 0;
  double radius = 0;

  Ball() = default;
  explicit Ball(double exact) : middle(exact) {}
  Ball(double near, double within) : middle(near), radius(within) {}
};

inline constexpr double unit_roundoff = 0x1p-53;

/// The ball around a rounded result whose operands brought the error `carried`. The rounding adds at most
/// u |result|. The factor makes up for as many as 15 roundings in the radius itself, and the last term for
/// underflow; it is large enough that a product of two radii is never subnormal, which is slow.
inline Ball around(double result, double carried) {
  return {result, (carried + unit_roundoff * std::abs(result)) * (1 + 16 * unit_roundoff) + 0x1p-500};
}

inline Ball operator+(const Ball& a, const Ball& b) {
  return around(a.middle + b.middle, a.radius + b.radius);
}

inline Ball operator-(const Ball& a, const Ball& b) {
  return around(a.middle - b.middle, a.radius + b.radius);
}

/// |a b - a' b'| <= |a'| |b - b'| + |a - a'| |b|
inline double carried_by_product(const Ball& a, const Ball& b) {
  return std::abs(a.middle) * b.radius + a.radius * (std::abs(b.middle) + b.radius);
}

inline Ball operator*(const Ball& a, const Ball& b) {
  return around(a.middle * b.middle, carried_by_product(a, b));
}

inline void add_product(Ball& sum, const Ball& a, const Ball& b) {
  const double product = a.middle * b.middle;
  sum = around(sum.middle + product,
               sum.radius + (carried_by_product(a, b) + unit_roundoff * std::abs(product)));
}

/// |1/b - 1/b'| = |b - b'| / (|b| |b'|)
inline Ball reciprocal(const Ball& b) {
  const double least = std::abs(b.middle) - b.radius;
  if (!(least > 0)) return {0, infinity};
  const double result = 1 / b.middle;
  return around(result, b.radius / least * std::abs(result));
}

inline Ball& operator+=(Ball& a, const Ball& b) {
  return a = a + b;
}

inline Ball& operator-=(Ball& a, const Ball& b) {
  return a = a - b;
}

inline Ball& operator*=(Ball& a, const Ball& b) {
  return a = a * b;
}

inline Ball& operator<<=(Ball& a, std::size_t bits) {
  const double power = std::ldexp(1.0, static_cast<int>(bits));
  return a = {a.middle * power, a.radius * power};
}

/// 1 or -1 if that is sure, and otherwise 0.
inline int sure_sign(const Ball& a) {
  return static_cast<int>(a.middle > a.radius) - static_cast<int>(-a.middle > a.radius);
}

inline double upper_end(const Ball& a) {
  const double size = std::abs(a.middle) + a.radius;
  return size < infinity ? a.middle + a.radius + 4 * unit_roundoff * size : infinity;
}

inline double lower_end(const Ball& a) {
  return -upper_end({-a.middle, a.radius});
}

}  // namespace splinecert::certified::detail
