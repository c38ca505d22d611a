// Integrals. Over [p, q] within one span, a piece's integral is (q - p) / (n + 1) times the sum of its Bezier
// coefficients there, the blossoms at (p, .., p, q, .., q); over its whole support, that of B_i is
// (t_{i+n+1} - t_i) / (n + 1). Neither subtracts two values of an antiderivative, so a short interval far
// along the axis keeps its accuracy.
#include <splinecert/fast/transform.hpp>

#include <limits>
#include <utility>

#include "along_axis.hpp"
#include "arguments.hpp"
#include "blossom.hpp"
#include "careful.hpp"
#include "environment.hpp"
#include "error_bound.hpp"
#include "periodic.hpp"

namespace splinecert::fast {
namespace detail {
namespace {

template <class Number>
Number whole_integral(const AxisState& axis, std::size_t i) {
  return (Number(axis.t[i + axis.n + 1]) - Number(axis.t[i])) / (axis.n + 1.0);
}

/// The integrals of the B-splines first .. last of an axis, added up over intervals that no others reach.
template <class Number>
class Integrals {
 public:
  Integrals(const AxisState& axis, std::size_t first, std::size_t last)
      : axis_(&axis), first_(first), values_(last + 1 - first), blossom_(axis.n + 1), piece_(axis.n + 1) {}

  [[nodiscard]] std::size_t first() const { return first_; }
  [[nodiscard]] const std::vector<Number>& values() const { return values_; }

  /// Over [a, b], with the B-splines continued by the rule. The limits are finite, and in order.
  void add(double a, double b, Outside outside) {
    const AxisState& axis = *axis_;
    if (outside == Outside::sum || (axis.contains(a) && axis.contains(b))) {
      add_bare(a, b);
    } else if (outside == Outside::periodic) {
      add_copies(a, b, {wrap(axis, a, Side::right), false}, {wrap(axis, b, Side::right), false});
    } else if (outside == Outside::mirror) {
      add_copies(a, b, reflect(axis, a, Side::right), reflect(axis, b, Side::right));
    } else {
      add_bare(std::max(a, axis.lower), std::min(b, axis.upper));
      if (a < axis.lower) add_beyond(a, std::min(b, axis.lower), axis.lower, outside);
      if (b > axis.upper) add_beyond(std::max(a, axis.upper), b, axis.upper, outside);
    }
  }

 private:
  void add_to(std::size_t i, Number term) { values_[i - first_] = values_[i - first_] + term; }

  /// Leaves in piece_ the integrals of the span's pieces over [p, q].
  void integrate_piece(std::ptrdiff_t span, double p, double q) {
    const int n = axis_->n;
    std::fill(piece_.begin(), piece_.end(), Number());
    for (int count = 0; count <= n; ++count) {
      blossom_weights(axis_->knots(), n, span, [&](int k) { return k <= count ? p : q; }, blossom_.data());
      for (int j = 0; j <= n; ++j) piece_[j] = piece_[j] + blossom_[j];
    }
    for (Number& value : piece_) value = value * ((Number(q) - Number(p)) / (n + 1.0));
  }

  void add_bare(double a, double b, Number times = 1.0) {
    const std::span<const double> t = axis_->knots();
    const std::ptrdiff_t n = axis_->n;
    a = std::max(a, t.front());
    b = std::min(b, t.back());
    if (a >= b) return;
    const std::ptrdiff_t first = std::upper_bound(t.begin(), t.end(), a) - t.begin() - 1;
    const std::ptrdiff_t last = std::lower_bound(t.begin(), t.end(), b) - t.begin() - 1;
    const auto exists = [&](std::ptrdiff_t i) { return i >= 0 && std::cmp_less(i, axis_->size); };
    const auto covered = [&](std::ptrdiff_t i) { return a <= t[i] && t[i + n + 1] <= b; };
    for (std::ptrdiff_t i = first - n; i <= last; ++i) {
      if (exists(i) && covered(i)) add_to(i, times * whole_integral<Number>(*axis_, i));
    }
    for (std::ptrdiff_t span = first; span <= last; ++span) {
      if (t[span] == t[span + 1] || (span > first + n && span < last - n)) continue;
      integrate_piece(span, std::max(a, t[span]), std::min(b, t[span + 1]));
      for (std::ptrdiff_t i = span - n; i <= span; ++i) {
        if (exists(i) && !covered(i)) add_to(i, times * piece_[i - (span - n)]);
      }
    }
  }

  void add_beyond(double p, double q, double end, Outside outside) {
    const std::size_t span = axis_->span(end, Side::right);
    if (outside == Outside::extend) {
      integrate_piece(static_cast<std::ptrdiff_t>(span), p, q);
    } else {
      const auto at_end = [&](std::vector<Number>& values, int derivative) {
        blossom_weights(
            axis_->knots(), axis_->n, static_cast<std::ptrdiff_t>(span), [&](int) { return end; },
            values.data(), derivative);
      };
      at_end(piece_, 0);
      if (outside == Outside::linear) {
        at_end(blossom_, 1);
        const Number to_middle = ((Number(p) - Number(end)) + (Number(q) - Number(end))) / 2.0;
        for (int j = 0; j <= axis_->n; ++j) piece_[j] = piece_[j] + to_middle * blossom_[j];
      }
      for (Number& value : piece_) value = value * (Number(q) - Number(p));
    }
    for (int j = 0; j <= axis_->n; ++j) add_to(span - axis_->n + j, piece_[j]);
  }

  /// Over copies of the domain laid end to end, given where a and b lie in theirs.
  void add_copies(double a, double b, const Image& start, const Image& end) {
    const AxisState& axis = *axis_;
    const double p = start.position.value;
    const double q = end.position.value;
    const auto passed = [&](double x, bool reversed) {
      return reversed ? Number(axis.upper) - Number(x) : Number(x) - Number(axis.lower);
    };
    const Number seams = ((Number(b) - Number(a)) - (passed(q, end.reversed) - passed(p, start.reversed))) /
                         (Number(axis.upper) - Number(axis.lower));
    const double whole = std::round(static_cast<double>(seams));
    if (whole < 1) {
      add_bare(std::min(p, q), std::max(p, q));
      return;
    }
    add_bare(start.reversed ? axis.lower : p, start.reversed ? p : axis.upper);
    add_bare(axis.lower, axis.upper, std::isfinite(whole) ? Number(whole - 1) : seams);
    add_bare(end.reversed ? q : axis.lower, end.reversed ? axis.upper : q);
  }

  const AxisState* axis_;
  std::size_t first_;
  std::vector<Number> values_;
  std::vector<Number> blossom_;
  std::vector<Number> piece_;
};

template <class Number>
Number contract(const SplineState& spline, const std::vector<Integrals<Number>>& integrals, std::size_t v,
                std::size_t place, std::size_t component) {
  const std::vector<Number>& factors = integrals[v].values();
  const std::size_t first = place * spline.axis(v).size + integrals[v].first();
  CompensatedSum<Number> sum;
  if (v + 1 == integrals.size()) {
    const double* c = spline.plain.coefficients.data() + first * spline.plain.width + component;
    for (std::size_t i = 0; i < factors.size(); ++i) sum.add(factors[i] * c[i * spline.plain.width]);
  } else {
    for (std::size_t i = 0; i < factors.size(); ++i) {
      if (!is_zero(factors[i]))
        sum.add(factors[i] * contract(spline, integrals, v + 1, first + i, component));
    }
  }
  return sum.total();
}

template <class Number>
void integrate_box(const SplineState& spline, std::span<const double> from, std::span<const double> to,
                   const std::array<Outside, max_variables>& rules, std::span<double> result) {
  std::vector<Integrals<Number>> integrals;
  double sign = 1;
  for (std::size_t v = 0; v < from.size(); ++v) {
    const AxisState& axis = spline.axis(v);
    const auto [a, b] = std::minmax(from[v], to[v]);
    if (to[v] < from[v]) sign = -sign;
    const bool inside = axis.contains(a) && axis.contains(b);
    integrals
        .emplace_back(axis, inside ? axis.span(a, Side::left) - axis.n : 0,
                      inside ? axis.span(b, Side::right) : axis.size - 1)
        .add(a, b, rules[v]);
  }
  for (std::size_t c = 0; c < result.size(); ++c)
    result[c] = static_cast<double>(contract(spline, integrals, 0, 0, c) * sign);
}

/// If no integral and no factor that multiplies a partial result reaches this, doubles cannot overflow, and
/// all their underflows together come to less than its reciprocal.
constexpr double safe_reach = 0x1p500;
/// Beside a result above this, those underflows are far less than a rounding.
constexpr double safe_result = 0x1p100 / safe_reach;

/// For limits within the knots.
bool integrates_in_doubles(const SplineState& spline) {
  double reach = std::max(1.0, spline.largest_coefficient);
  for (std::size_t v = 0; v < spline.plain.variables; ++v) {
    if (!spline.axis(v).moderate) return false;
    reach *= std::max(1.0, spline.axis(v).knots().back() - spline.axis(v).knots().front());
  }
  return reach < safe_reach;
}

/// c'_{i+1} = c'_i + c_i times the whole integral of B_i, from the c'_0 that makes the value at t_n zero.
template <class Number>
std::vector<double> antiderivative_coefficients(const SplineState& spline, std::size_t axis) {
  const AxisState& old = spline.axis(axis);
  Integrals<Wide> before_domain(old, 0, old.first_span);
  before_domain.add(old.knots().front(), old.lower, Outside::sum);
  std::vector<Number> whole(old.size);
  for (std::size_t i = 0; i < old.size; ++i) whole[i] = whole_integral<Number>(old, i);

  const Layout layout(spline, axis);
  const std::size_t slice = layout.inner * spline.plain.width;
  std::vector<double> result(layout.outer * (layout.size + 1) * slice);
  for (std::size_t o = 0; o < layout.outer; ++o) {
    for (std::size_t e = 0; e < slice; ++e) {
      const double* c = spline.plain.coefficients.data() + o * layout.size * slice + e;
      double* integral = &result[o * (layout.size + 1) * slice + e];
      CompensatedSum<Number> sum;
      for (std::size_t i = 0; i <= old.first_span; ++i)
        sum.add(static_cast<Number>(-before_domain.values()[i] * c[i * slice]));
      integral[0] = static_cast<double>(sum.total());
      for (std::size_t i = 0; i < layout.size; ++i) {
        sum.add(whole[i] * c[i * slice]);
        integral[(i + 1) * slice] = static_cast<double>(sum.total());
      }
    }
  }
  if constexpr (std::is_same_v<Number, Wide>) check_no_overflow(result);
  return result;
}

/// The same sums along a periodic axis, where they must come back to where they began. What is left over is
/// taken for rounding if it could come from that of a derivative's coefficients, and of these sums.
Spline periodic_antiderivative(const Spline& spline, std::size_t axis) {
  constexpr double rounding_share = 16 * unit_roundoff;
  const AxisState& old = Access::state(spline).axis(axis);
  const Axis raised(old.n + 1, old.knots(), true);
  Factors at_seam;
  factors_at(Access::state(raised), old.lower, 0, Side::right, Outside::error, at_seam);
  std::vector<Wide> whole;
  for (std::ptrdiff_t i = 0; std::cmp_less(i, old.size); ++i)
    whole.push_back((knot_at(old, i + 1) - knot_at(old, i - old.n)) / (old.n + 1.0));

  const std::size_t slice = Layout(Access::state(spline), axis).inner * spline.components();
  std::vector<double> result(spline.coefficients().size());
  std::vector<Wide> sums(old.size);
  for (std::size_t line = 0; line < result.size() / old.size; ++line) {
    const std::size_t start = line / slice * old.size * slice + line % slice;
    CompensatedSum<Wide> sum;
    Wide size;
    for (std::size_t i = 0; i < old.size; ++i) {
      sums[i] = sum.total();
      const Wide term = whole[i] * spline.coefficients()[start + i * slice];
      sum.add(term);
      size = size + magnitude(term);
    }
    if (is_negative(size * rounding_share - magnitude(sum.total()))) {
      throw std::invalid_argument(
          "the antiderivative is not periodic, since the integral over a period is not zero; open the spline "
          "at its "
          "seam first");
    }
    Wide origin;
    for (std::size_t j = 0; j < at_seam.values.size(); ++j)
      origin = origin + at_seam.values[j] * sums[old.index(at_seam.first + j)];
    for (std::size_t i = 0; i < old.size; ++i)
      result[start + i * slice] = static_cast<double>(sums[i] - origin);
  }
  check_no_overflow(result);
  return with_axis(spline, axis, raised, result);
}

std::vector<double> integrate_by_rules(const SplineState& spline, std::span<const double> from,
                                       std::span<const double> to,
                                       const std::array<Outside, max_variables>& rules) {
  std::vector<double> result(spline.plain.width, std::numeric_limits<double>::quiet_NaN());
  bool inside = true;
  for (std::size_t v = 0; v < from.size(); ++v) {
    for (const double limit : {from[v], to[v]}) {
      if (spline.axis(v).contains(limit)) continue;
      inside = false;
      if (std::isnan(limit) || rules[v] == Outside::nan) return result;
      if (rules[v] == Outside::error) throw_outside(spline.axis(v), limit, "the limit");
      if (std::isinf(limit) && rules[v] != Outside::sum) return result;
    }
  }
  if (inside && integrates_in_doubles(spline)) {
    integrate_box<double>(spline, from, to, rules, result);
    if (std::all_of(result.begin(), result.end(), [](double value) { return std::abs(value) > safe_result; }))
      return result;
  }
  integrate_box<Wide>(spline, from, to, rules, result);
  return result;
}

}  // namespace
}  // namespace detail

std::vector<double> integrate(const Spline& spline, std::span<const double> from, std::span<const double> to,
                              Outside outside) {
  const detail::DefaultEnvironment environment;
  const detail::SplineState& state = detail::Access::state(spline);
  detail::check_no_weights(state, "the integral in closed form");
  if (from.size() != spline.variables() || to.size() != spline.variables()) {
    throw std::invalid_argument("an integral takes one pair of limits for each of the " +
                                std::to_string(spline.variables()) + " variables");
  }
  Spline open = spline;
  std::array<Outside, max_variables> rules{};
  for (std::size_t v = 0; v < spline.variables(); ++v) {
    rules[v] = state.axis(v).periodic ? Outside::periodic : outside;
    open = open_at_seam(open, v);
  }
  return detail::integrate_by_rules(detail::Access::state(open), from, to, rules);
}

Spline antiderivative(const Spline& spline, std::size_t axis) {
  const detail::DefaultEnvironment environment;
  const detail::SplineState& state = detail::Access::state(spline);
  const detail::AxisState& old = detail::checked_axis(state, axis);
  detail::check_no_weights(state, "the antiderivative spline");
  if (old.periodic) return detail::periodic_antiderivative(spline, axis);
  // Nothing multiplies a term of these sums, so an underflow stays one.
  const std::vector<double> result = detail::integrates_in_doubles(state)
                                         ? detail::antiderivative_coefficients<double>(state, axis)
                                         : detail::antiderivative_coefficients<detail::Wide>(state, axis);
  const std::vector<double> knots = detail::with_ends_repeated(old.knots());
  return detail::with_axis(spline, axis, Axis(old.n + 1, knots), result);
}

}  // namespace splinecert::fast
