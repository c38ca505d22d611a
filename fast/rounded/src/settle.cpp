// No enclosure can tell an exact zero or an exact tie from its neighbours, and ordinary data is full of both:
// zero or equal coefficients, integer points on integer knots. Two arguments settle most of them cheaply.
#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>

#include "residue.hpp"
#include "task.hpp"

namespace splinecert::fast::detail {
namespace {

double coefficient(const ActiveWindow& window, const Orders& j, std::size_t component) {
  const Form& plain = window.spline->plain;
  return plain.coefficients.data()[window.control_point(j) * plain.width + component];
}

/// Whether the j-th active B-spline starts or ends at x so flatly that the derivative is zero there.
bool vanishes(const RoundingTask& task, const ActiveWindow& window, const double* point, const Orders& j) {
  for (std::size_t v = 0; v < task.spline->plain.variables; ++v) {
    const AxisState& axis = task.spline->axis(v);
    const double* knots = axis.t + window.spans[v] - axis.n + j[v];
    if (point[v] == knots[0] && j[v] > task.orders[v]) return true;
    if (point[v] == knots[axis.n + 1] && axis.n - j[v] > task.orders[v]) return true;
  }
  return false;
}

/// Zero because every coefficient that counts is, or because they do not change along a differentiated axis.
bool is_zero_by_structure(const RoundingTask& task, const ActiveWindow& window, const double* point,
                          std::size_t component) {
  const std::size_t variables = task.spline->plain.variables;
  const auto everywhere = [&](const auto& holds) {
    Orders j{};
    do {
      if (!holds(j, coefficient(window, j, component))) return false;
    } while (advance(j, window.degrees, variables));
    return true;
  };
  if (everywhere([&](const Orders& j, double c) { return c == 0 || vanishes(task, window, point, j); }))
    return true;
  for (std::size_t v = 0; v < variables; ++v) {
    if (task.orders[v] == 0) continue;
    const auto constant = [&](Orders j, double c) {
      j[v] = 0;
      return c == coefficient(window, task.spline->rational() ? Orders{} : j, component);
    };
    if ((task.orders[v] > window.degrees[v] && !task.spline->rational()) || everywhere(constant)) return true;
  }
  return false;
}

/// Without weights, the exact value is N 2^exponent / D for whole numbers N and D > 0: each level of the
/// triangle multiplies by distances, which are multiples of the lowest bit of x and the knots, or by a whole
/// number, and divides by knot gaps, whose product over all the cells is D.
class Fraction {
 public:
  Fraction(const RoundingTask& task, const ActiveWindow& window, const double* point, std::size_t component)
      : task_(&task), window_(&window), point_(point), component_(component) {
    Orders index{};
    do {
      coefficient_unit_ = std::min(coefficient_unit_, Dyadic(coefficient(window, index, component)).exponent);
    } while (advance(index, window.degrees, variables()));
    exponent_ = coefficient_unit_;
    for (std::size_t v = 0; v < variables(); ++v) {
      const int n = window.degrees[v];
      const double* t = knots(v);
      knot_units_[v] = Dyadic::of_zero;
      for (int i = 0; i < 2 * n; ++i) knot_units_[v] = std::min(knot_units_[v], Dyadic(t[i]).exponent);
      point_units_[v] = std::min(knot_units_[v], Dyadic(point[v]).exponent);
      exponent_ += (n - task.orders[v]) * point_units_[v] - n * knot_units_[v];
      for (int k = 1; k <= n; ++k) {
        for (int j = 0; j < k; ++j) divisor_bits_ += std::ilogb(t[n + j] - t[n - k + j]) + 1 - knot_units_[v];
      }
    }
  }

  /// The sign of the exact value less (a + b) / 2, given that this difference is below `distance`. Times D,
  /// it is a whole number of units, and much smaller than N: so only the low bits of N are needed. Nothing if
  /// even those are too many.
  [[nodiscard]] std::optional<int> compare(double a, double b, double distance) const {
    const int unit = std::min({exponent_, Dyadic(a).exponent - 1, Dyadic(b).exponent - 1});
    const int bits = std::ilogb(distance) + 1 + divisor_bits_ - unit;
    if (bits < 64) return sign<1>(a, b, unit);
    if (bits < 128) return sign<2>(a, b, unit);
    if (bits < 256) return sign<4>(a, b, unit);
    if (bits < 512) return sign<8>(a, b, unit);
    if (bits < 1024) return sign<16>(a, b, unit);
    return std::nullopt;
  }

 private:
  template <std::size_t Limbs>
  using Weights = std::array<Residue<Limbs>, max_kernel_degree + 1>;

  [[nodiscard]] std::size_t variables() const { return task_->spline->plain.variables; }

  /// T_0 .. T_{2n-1} of state.hpp.
  [[nodiscard]] const double* knots(std::size_t v) const {
    return task_->spline->axis(v).t + window_->spans[v] + 1 - window_->degrees[v];
  }

  template <std::size_t Limbs>
  [[nodiscard]] int sign(double a, double b, int unit) const {
    using Whole = Residue<Limbs>;
    std::array<Weights<Limbs>, max_variables> weights;
    Whole divisor(1, 0);
    for (std::size_t v = 0; v < variables(); ++v) write_weights(v, weights[v], divisor);
    const Whole numerator = Whole(1, unit - exponent_) * sum(weights.data(), 0, 0);
    return (numerator - divisor * (Whole(a, unit + 1) + Whole(b, unit + 1))).sign();
  }

  /// The derivative of the active B-splines, times this axis's part of D, which it multiplies into `divisor`.
  template <std::size_t Limbs>
  void write_weights(std::size_t v, Weights<Limbs>& b, Residue<Limbs>& divisor) const {
    using Whole = Residue<Limbs>;
    const int n = window_->degrees[v];
    const Whole x(point_[v], point_units_[v]);
    std::array<Whole, 2 * max_kernel_degree> t;
    std::array<Whole, 2 * max_kernel_degree> distances;
    for (int i = 0; i < 2 * n; ++i) {
      t[i] = Whole(knots(v)[i], knot_units_[v]);
      const Whole knot(knots(v)[i], point_units_[v]);
      distances[i] = i < n ? x - knot : knot - x;
    }
    b[0] = Whole(1, 0);
    for (int k = 1; k <= n; ++k) {
      for (int j = 0; j < k; ++j) {  // divides b_j by its gap, by multiplying all else
        const Whole gap = t[n + j] - t[n - k + j];
        divisor = gap * divisor;
        for (int other = 0; other < k; ++other) {
          if (other != j) b[other] = gap * b[other];
        }
      }
      const bool differentiates = k + task_->orders[v] > n;
      b[k] = Whole::zero();
      for (int j = k - 1; j >= 0; --j) {
        const Whole rising = (differentiates ? Whole(k, 0) : distances[n - k + j]) * b[j];
        b[j + 1] = b[j + 1] + rising;
        b[j] = differentiates ? Whole::zero() - rising : distances[n + j] * b[j];
      }
    }
  }

  /// N, over the axes from v on.
  template <std::size_t Limbs>
  [[nodiscard]] Residue<Limbs> sum(const Weights<Limbs>* weights, std::size_t v, std::size_t outer) const {
    const Form& plain = task_->spline->plain;
    const std::size_t first = outer * plain.axes[v]->size + window_->spans[v] - window_->degrees[v];
    auto result = Residue<Limbs>::zero();
    for (int j = 0; j <= window_->degrees[v]; ++j) {
      const Residue<Limbs> inner =
          v + 1 < variables()
              ? sum(weights, v + 1, first + j)
              : Residue<Limbs>(plain.coefficients.data()[(first + j) * plain.width + component_],
                               coefficient_unit_);
      result = result + inner * weights[v][j];
    }
    return result;
  }

  const RoundingTask* task_;
  const ActiveWindow* window_;
  const double* point_;
  std::size_t component_;
  int coefficient_unit_ = Dyadic::of_zero;
  std::array<int, max_variables> knot_units_{};
  std::array<int, max_variables> point_units_{};
  int exponent_ = 0;
  int divisor_bits_ = 0;  ///< D is at most 2 to this power
};

}  // namespace

std::optional<double> settle(const RoundingTask& task, const double* point, std::size_t component,
                             const Enclosure& enclosure) {
  const ActiveWindow window(task, point);
  const bool near_zero = !(std::abs(enclosure.high) > 2 * enclosure.radius);
  if (near_zero && is_zero_by_structure(task, window, point, component)) return 0.0;

  // The exact value is less than four radii from zero, or from the midpoint of two adjacent doubles.
  const double below = enclosure.high + (enclosure.low - enclosure.radius);
  const double above = enclosure.high + (enclosure.low + enclosure.radius);
  const double distance = 4 * enclosure.radius;
  if (task.spline->rational() || !std::isfinite(above - below + distance)) return std::nullopt;
  if (!near_zero && std::nextafter(below, above) != above) return std::nullopt;

  const Fraction exact(task, window, point, component);
  if (near_zero) return exact.compare(0, 0, distance) == 0 ? std::optional(0.0) : std::nullopt;
  const std::optional<int> side = exact.compare(below, above, distance);
  if (!side) return std::nullopt;
  const bool below_is_even = std::bit_cast<std::uint64_t>(below) % 2 == 0;
  return *side < 0 || (*side == 0 && below_is_even) ? below : above;
}

}  // namespace splinecert::fast::detail
