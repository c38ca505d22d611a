#include "careful.hpp"

#include <limits>

#include "blossom.hpp"
#include "leibniz.hpp"
#include "periodic.hpp"

namespace splinecert::fast::detail {

void whole_line_factors(std::span<const double> knots, int n, double x, int derivative, Side side,
                        Factors& factors) {
  const std::ptrdiff_t span =
      std::partition_point(knots.begin(), knots.end(),
                           [&](double t) { return side == Side::right ? t <= x : t < x; }) -
      knots.begin() - 1;
  factors.first = 0;
  factors.values.clear();
  if (span < 0 || span + 1 == std::ssize(knots)) return;
  factors.values.resize(n + 1);
  blossom_weights(knots, n, span, [x](int) { return x; }, factors.values.data(), derivative);
  factors.values.resize(std::min<std::ptrdiff_t>(n + 1, std::ssize(knots) - 1 - span));
  factors.values.erase(factors.values.begin(),
                       factors.values.begin() + std::max<std::ptrdiff_t>(n - span, 0));
  factors.first = std::max<std::ptrdiff_t>(span - n, 0);
}

namespace {

void factors_at(const Position& x, int derivative, Side side, Factors& factors, bool absolute) {
  const AxisState& axis = *x.axis;
  const std::size_t span = span_at(x, side);
  factors.first = axis.first_active(span);
  factors.values.resize(axis.n + 1);
  blossom_weights(
      KnotsAround{&axis, static_cast<std::ptrdiff_t>(span)}, axis.n, axis.n, [&](int) { return x; },
      factors.values.data(), derivative, absolute);
}

void mirrored_factors(const AxisState& axis, double x, int derivative, Side side, Factors& factors,
                      bool absolute) {
  const Image image = reflect(axis, x, side);
  if (image.reversed) side = side == Side::left ? Side::right : Side::left;
  factors_at(image.position, derivative, side, factors, absolute);
  if (!image.reversed || derivative % 2 == 0 || absolute) return;
  for (Wide& value : factors.values) value = -value;
}

}  // namespace

bool factors_at(const AxisState& axis, double x, int derivative, Side side, Outside outside, Factors& factors,
                bool absolute) {
  if (std::isnan(x) || (axis.periodic && std::isinf(x))) return false;
  if (axis.periodic) {
    factors_at(wrap(axis, x, side), derivative, side, factors, absolute);
    return true;
  }
  if (!axis.contains(x)) {
    if (outside == Outside::sum) {
      whole_line_factors(axis.knots(), axis.n, x, derivative, side, factors);
      return true;
    }
    if (outside == Outside::clamp || outside == Outside::hold) x = std::clamp(x, axis.lower, axis.upper);
    if (outside == Outside::clamp && derivative > 0) derivative = std::numeric_limits<int>::max();
    if (outside == Outside::error || outside == Outside::nan || outside == Outside::linear || std::isinf(x))
      return false;
    if (outside == Outside::periodic) x = wrap(axis, x, side).value;
    if (outside == Outside::mirror) {
      mirrored_factors(axis, x, derivative, side, factors, absolute);
      return true;
    }
  }
  const std::size_t span = axis.span(x, side);
  factors.first = span - axis.n;
  factors.values.resize(axis.n + 1);
  blossom_weights(
      axis.knots(), axis.n, static_cast<std::ptrdiff_t>(span), [x](int) { return x; }, factors.values.data(),
      derivative, absolute);
  return true;
}

void for_each_tangent_term(std::span<const AxisState* const> axes, const double* point, const Orders& orders,
                           Outside outside,
                           const std::function<void(const double*, const Orders&, Wide)>& add) {
  std::array<double, max_variables> end{};
  Orders least = orders;
  Orders slopes{};  // 1 along each axis where the value and the slope both have a term
  Wide common = 1.0;
  for (std::size_t v = 0; v < axes.size(); ++v) {
    end[v] = point[v];
    if (outside != Outside::linear || !std::isfinite(point[v]) || axes[v]->admits(point[v])) continue;
    end[v] = std::clamp(point[v], axes[v]->lower, axes[v]->upper);
    slopes[v] = orders[v] == 0 ? 1 : 0;
    least[v] = std::min(orders[v], 1);
    if (orders[v] > 1) common = 0.0;
  }
  Orders j{};
  do {
    Orders k = least;
    Wide factor = common;
    for (std::size_t v = 0; v < axes.size(); ++v) {
      k[v] += j[v];
      if (j[v] > 0) factor = factor * (Wide(point[v]) - Wide(end[v]));
    }
    add(end.data(), k, factor);
  } while (advance(j, slopes, axes.size()));
}

void CarefulEvaluator::add_terms(std::size_t v, std::size_t place, Wide product, Wide* sums) const {
  const Form& plain = spline_->plain;
  if (v < plain.variables) {
    for (std::size_t j = 0; j < factors_[v].values.size(); ++j) {
      add_terms(v + 1, place * plain.axes[v]->size + plain.axes[v]->index(factors_[v].first + j),
                product * factors_[v].values[j], sums);
    }
    return;
  }
  if (spline_->rational()) {
    product = product * spline_->weights.data()[place];
    sums[-1] = sums[-1] + product;
  }
  for (std::size_t c = 0; c < plain.width; ++c) {
    const double coefficient = plain.coefficients.data()[place * plain.width + c];
    sums[c] = sums[c] + product * (absolute_ ? std::abs(coefficient) : coefficient);
  }
}

bool CarefulEvaluator::compute(const double* point, const Orders& orders) {
  const std::size_t variables = spline_->plain.variables;
  const std::size_t width = spline_->plain.width + 1;  // D^k w, and then the components
  results_.clear();
  Orders k = spline_->rational() ? Orders{} : orders;
  do {
    for (std::size_t v = 0; v < variables; ++v) {
      if (!factors_at(spline_->axis(v), point[v], k[v], side_, outside_, factors_[v], absolute_))
        return false;
    }
    results_.resize(results_.size() + width);
    add_terms(0, 0, 1.0, &results_[results_.size() - width + 1]);
  } while (spline_->rational() && advance(k, orders, variables));
  if (!spline_->rational()) return true;

  if (is_zero(results_[0])) {  // off the support of the bare sum, or at a pole of an extension
    results_.assign(width, 0.0);
    return outside_ == Outside::sum;
  }
  apply_leibniz(
      orders, variables,
      [&](std::size_t to, std::size_t j, std::size_t lower, double binomial) {
        const Wide factor = Wide(absolute_ ? binomial : -binomial) * results_[j * width];
        for (std::size_t c = 1; c < width; ++c) {
          results_[to * width + c] = results_[to * width + c] + factor * results_[lower * width + c];
        }
      },
      [&](std::size_t to) {
        for (std::size_t c = 1; c < width; ++c)
          results_[to * width + c] = results_[to * width + c] / results_[0];
      });
  return true;
}

void CarefulEvaluator::evaluate(const double* point, double* values, double factor) {
  const std::size_t components = spline_->plain.width;
  bool defined = true;
  totals_.assign(components, 0.0);
  const auto add = [&](const double* x, const Orders& orders, Wide share) {
    defined = defined && compute(x, orders);
    for (std::size_t c = 0; defined && c < components; ++c)
      totals_[c] = totals_[c] + share * results_[results_.size() - components + c];
  };
  for_each_tangent_term({spline_->plain.axes.data(), spline_->plain.variables}, point, orders_, outside_,
                        std::cref(add));
  for (std::size_t c = 0; c < components; ++c)
    values[c] = defined ? static_cast<double>(totals_[c] * factor) : std::numeric_limits<double>::quiet_NaN();
}

}  // namespace splinecert::fast::detail
