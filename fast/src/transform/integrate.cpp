// Integrals. Over [p, q] within one span, a piece's integral is (q - p) / (n + 1) times the sum of its Bezier
// coefficients there, the blossoms at (p, .., p, q, .., q); over its whole support, that of B_i is
// (t_{i+n+1} - t_i) / (n + 1). Neither subtracts two values of an antiderivative, so a short interval far
// along the axis keeps its accuracy.
#include <splinecert/fast/transform.hpp>

#include <limits>

#include "along_axis.hpp"
#include "arguments.hpp"
#include "blossom.hpp"
#include "careful.hpp"
#include "periodic.hpp"

namespace splinecert::fast {
namespace detail {
namespace {

Wide whole_integral(const AxisState& axis, std::size_t i) {
  return (Wide(axis.t[i + axis.n + 1]) - Wide(axis.t[i])) / (axis.n + 1.0);
}

/// The integral of each B-spline of an axis, added up over intervals.
class Integrals {
 public:
  explicit Integrals(const AxisState& axis)
      : axis_(&axis), values_(axis.size), blossom_(axis.n + 1), piece_(axis.n + 1) {}

  [[nodiscard]] const std::vector<Wide>& values() const { return values_; }

  /// Over [a, b], with the B-splines continued by the rule. The limits are finite, and in order.
  void add(double a, double b, Outside outside) {
    const AxisState& axis = *axis_;
    if (outside == Outside::sum || (axis.contains(a) && axis.contains(b))) {
      add_bare(a, b);
    } else if (outside == Outside::periodic) {
      add_periodic(a, b);
    } else {
      add_bare(std::max(a, axis.lower), std::min(b, axis.upper));
      if (a < axis.lower) add_beyond(a, std::min(b, axis.lower), axis.lower, outside);
      if (b > axis.upper) add_beyond(std::max(a, axis.upper), b, axis.upper, outside);
    }
  }

 private:
  /// Leaves in piece_ the integrals of the span's pieces over [p, q].
  void integrate_piece(std::ptrdiff_t span, double p, double q) {
    const int n = axis_->n;
    std::fill(piece_.begin(), piece_.end(), Wide());
    for (int count = 0; count <= n; ++count) {
      blossom_weights(axis_->knots(), n, span, [&](int k) { return k <= count ? p : q; }, blossom_.data());
      for (int j = 0; j <= n; ++j) piece_[j] = piece_[j] + blossom_[j];
    }
    for (Wide& value : piece_) value = value * ((Wide(q) - Wide(p)) / (n + 1.0));
  }

  void add_bare(double a, double b, Wide times = 1.0) {
    const std::span<const double> t = axis_->knots();
    const std::ptrdiff_t n = axis_->n;
    a = std::max(a, t.front());
    b = std::min(b, t.back());
    if (a >= b) return;
    const std::ptrdiff_t first = std::upper_bound(t.begin(), t.end(), a) - t.begin() - 1;
    const std::ptrdiff_t last = std::lower_bound(t.begin(), t.end(), b) - t.begin() - 1;
    const auto exists = [&](std::ptrdiff_t i) { return i >= 0 && i < std::ssize(values_); };
    const auto covered = [&](std::ptrdiff_t i) { return a <= t[i] && t[i + n + 1] <= b; };
    for (std::ptrdiff_t i = first - n; i <= last; ++i) {
      if (exists(i) && covered(i)) values_[i] = values_[i] + times * whole_integral(*axis_, i);
    }
    for (std::ptrdiff_t span = first; span <= last; ++span) {
      if (t[span] == t[span + 1] || (span > first + n && span < last - n)) continue;
      integrate_piece(span, std::max(a, t[span]), std::min(b, t[span + 1]));
      for (std::ptrdiff_t i = span - n; i <= span; ++i) {
        if (exists(i) && !covered(i)) values_[i] = values_[i] + times * piece_[i - (span - n)];
      }
    }
  }

  void add_beyond(double p, double q, double end, Outside outside) {
    const std::size_t span = axis_->span(end, Side::right);
    if (outside == Outside::extend) {
      integrate_piece(static_cast<std::ptrdiff_t>(span), p, q);
    } else {
      blossom_weights(
          axis_->knots(), axis_->n, static_cast<std::ptrdiff_t>(span), [&](int) { return end; },
          piece_.data());
      for (Wide& value : piece_) value = value * (Wide(q) - Wide(p));
    }
    for (int j = 0; j <= axis_->n; ++j)
      values_[span - axis_->n + j] = values_[span - axis_->n + j] + piece_[j];
  }

  void add_periodic(double a, double b) {
    const AxisState& axis = *axis_;
    const double p = wrap(axis, a, Side::right);
    const double q = wrap(axis, b, Side::right);
    const Wide seams = ((Wide(b) - Wide(a)) - (Wide(q) - Wide(p))) / (Wide(axis.upper) - Wide(axis.lower));
    const double whole = std::round(static_cast<double>(seams));
    if (whole < 1) {
      add_bare(p, q);
      return;
    }
    add_bare(p, axis.upper);
    add_bare(axis.lower, axis.upper, std::isfinite(whole) ? Wide(whole - 1) : seams);
    add_bare(axis.lower, q);
  }

  const AxisState* axis_;
  std::vector<Wide> values_;
  std::vector<Wide> blossom_;
  std::vector<Wide> piece_;
};

Wide contract(const SplineState& spline, const std::vector<Integrals>& integrals, std::size_t v,
              std::size_t place, std::size_t component) {
  if (v == integrals.size()) return spline.plain.coefficients.data()[place * spline.plain.width + component];
  CompensatedSum sum;
  const std::vector<Wide>& factors = integrals[v].values();
  for (std::size_t i = 0; i < factors.size(); ++i) {
    if (!is_zero(factors[i]))
      sum.add(factors[i] * contract(spline, integrals, v + 1, place * factors.size() + i, component));
  }
  return sum.total();
}

}  // namespace
}  // namespace detail

std::vector<double> integrate(const Spline& spline, std::span<const double> from, std::span<const double> to,
                              Outside outside) {
  const detail::SplineState& state = detail::Access::state(spline);
  detail::check_no_weights(state, "the integral in closed form");
  if (from.size() != spline.variables() || to.size() != spline.variables()) {
    throw std::invalid_argument("an integral takes one pair of limits for each of the " +
                                std::to_string(spline.variables()) + " variables");
  }
  std::vector<double> result(spline.components(), std::numeric_limits<double>::quiet_NaN());
  std::vector<detail::Integrals> integrals;
  double sign = 1;
  for (std::size_t v = 0; v < spline.variables(); ++v) {
    for (const double limit : {from[v], to[v]}) {
      if (state.axis(v).contains(limit)) continue;
      if (std::isnan(limit) || outside == Outside::nan) return result;
      if (outside == Outside::error) detail::throw_outside(state.axis(v), limit, "the limit");
      if (std::isinf(limit) && outside != Outside::sum) return result;
    }
    if (to[v] < from[v]) sign = -sign;
    integrals.emplace_back(state.axis(v)).add(std::min(from[v], to[v]), std::max(from[v], to[v]), outside);
  }
  for (std::size_t c = 0; c < result.size(); ++c)
    result[c] = static_cast<double>(detail::contract(state, integrals, 0, 0, c) * sign);
  return result;
}

Spline antiderivative(const Spline& spline, std::size_t axis) {
  const detail::SplineState& state = detail::Access::state(spline);
  const detail::AxisState& old = detail::checked_axis(state, axis);
  detail::check_no_weights(state, "the antiderivative spline");
  detail::Integrals before_domain(old);
  before_domain.add(old.knots().front(), old.lower, Outside::sum);

  const detail::Layout layout(state, axis);
  const std::size_t slice = layout.inner * spline.components();
  std::vector<double> result(layout.outer * (layout.size + 1) * slice);
  for (std::size_t o = 0; o < layout.outer; ++o) {
    for (std::size_t e = 0; e < slice; ++e) {
      const double* c = &spline.coefficients()[o * layout.size * slice + e];
      double* integral = &result[o * (layout.size + 1) * slice + e];
      detail::CompensatedSum sum;
      for (std::size_t i = 0; i <= old.first_span; ++i) sum.add(-before_domain.values()[i] * c[i * slice]);
      for (std::size_t i = 0; i <= layout.size; ++i) {
        integral[i * slice] = static_cast<double>(sum.total());
        if (i < layout.size) sum.add(detail::whole_integral(old, i) * c[i * slice]);
      }
    }
  }
  const std::vector<double> knots = detail::with_ends_repeated(old.knots());
  return detail::with_axis(spline, axis, Axis(old.n + 1, knots), result);
}

}  // namespace splinecert::fast
