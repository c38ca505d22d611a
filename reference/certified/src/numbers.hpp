// How a certified::Spline holds its numbers: each both as a ball and exactly.
#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include <splinecert/certified/spline.hpp>

#include "ball.hpp"

namespace splinecert::certified::detail {

using reference::Integer;

/// A number of the input. Most are doubles, and those need no rational until exact work reaches them.
class Given {
 public:
  explicit Given(double value) : ball_(value) {}
  explicit Given(const Rational& value);

  [[nodiscard]] const Ball& ball() const { return ball_; }
  [[nodiscard]] Rational exact() const {
    return rational_ ? *rational_ : reference::to_rational(ball_.middle);
  }

  friend bool operator<(const Given& a, const Given& b) {
    if (!a.rational_ && !b.rational_) return a.ball_.middle < b.ball_.middle;
    const int sign = sure_sign(a.ball_ - b.ball_);
    return sign == 0 ? a.exact() < b.exact() : sign < 0;
  }
  friend bool operator==(const Given& a, const Given& b) { return !(a < b) && !(b < a); }

 private:
  Ball ball_;
  std::shared_ptr<const Rational> rational_;
};

struct GivenAxis {
  std::size_t degree = 0;
  std::vector<Given> knots;  ///< spelt out, if it is periodic
  /// The B-spline i has the control point i modulo this.
  std::size_t control_points = 0;
  bool periodic = false;

  [[nodiscard]] std::size_t size() const { return knots.size() - degree - 1; }
  [[nodiscard]] const Given& lower() const { return knots[degree]; }
  [[nodiscard]] const Given& upper() const { return knots[size()]; }
};

struct Numbers {
  std::vector<GivenAxis> axes;
  std::size_t components = 1;
  std::vector<Given> coefficients;
  std::vector<Given> weights;  ///< none if all are equal
};

reference::Axis<Rational> to_reference(const GivenAxis& axis);

/// An order for each variable. Throws std::invalid_argument, as does checked_axis().
std::vector<int> checked_orders(const std::vector<int>& derivative, std::size_t variables);
const GivenAxis& checked_axis(const Spline& spline, std::size_t axis);

}  // namespace splinecert::certified::detail
