#include <splinecert/fast/basis.hpp>

#include <limits>
#include <stdexcept>

#include "arguments.hpp"
#include "blossom.hpp"
#include "careful.hpp"

namespace splinecert::fast {
namespace {

using detail::Access;
using detail::Wide;
constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

/// The active B-splines under the rule: NaNs if it gives no value. `wide` is working memory.
void basis_values(const detail::AxisState& axis, double x, int derivative, Side side, Outside outside,
                  detail::Factors& wide, BasisValues& result) {
  result.values.resize(axis.n + 1);
  if (derivative == 0 && axis.moderate && axis.contains(x)) {
    const std::size_t span = axis.span(x, side, axis.search(1));
    result.first = span - axis.n;
    detail::blossom_weights(
        axis.knots(), axis.n, static_cast<std::ptrdiff_t>(span), [x](int) { return x; },
        result.values.data());
  } else if (detail::factors_at(axis, x, derivative, side, outside, wide)) {
    result.first = wide.first;
    result.values.clear();
    for (const Wide value : wide.values) result.values.push_back(static_cast<double>(value));
  } else {
    result.first = 0;
    std::fill(result.values.begin(), result.values.end(), not_a_number);
  }
}

void check_derivative(int derivative) {
  if (derivative < 0) throw std::invalid_argument("a derivative's order must not be negative");
}

}  // namespace

BasisValues basis(const Axis& axis, double x, int derivative, Side side) {
  check_derivative(derivative);
  if (x < axis.lower() || x > axis.upper()) detail::throw_outside(Access::state(axis), x, "the point");
  detail::Factors wide;
  BasisValues result;
  basis_values(Access::state(axis), x, derivative, side, Outside::nan, wide, result);
  return result;
}

double bspline(std::span<const double> knots, double x, int derivative, Side side) {
  if (knots.size() < 2) throw std::invalid_argument("a B-spline needs at least two knots");
  check_derivative(derivative);
  detail::check_knots(knots);
  if (std::isnan(x)) return x;
  detail::Factors factors;
  detail::whole_line_factors(knots, static_cast<int>(knots.size()) - 2, x, derivative, side, factors);
  return factors.values.empty() ? 0 : static_cast<double>(factors.values.front());
}

std::vector<double> greville(const Axis& axis) {
  const std::size_t n = axis.degree();
  std::vector<double> abscissae(axis.size());
  for (std::size_t i = 0; i < abscissae.size(); ++i) {
    const std::span<const double> t = n == 0 ? axis.knots().subspan(i, 2) : axis.knots().subspan(i + 1, n);
    detail::CompensatedSum sum;
    for (const double knot : t) sum.add(knot);
    // The clamp makes the mean of equal knots exact, so that a clamped end's abscissa is in the domain.
    abscissae[i] =
        std::clamp(static_cast<double>(sum.total() / static_cast<double>(t.size())), t.front(), t.back());
  }
  return abscissae;
}

SparseMatrix design_matrix(const std::vector<Axis>& axes, std::span<const double> points,
                           const Options& options) {
  if (axes.empty() || axes.size() > max_variables) {
    throw std::invalid_argument("a spline has 1 to 8 variables, not " + std::to_string(axes.size()));
  }
  const detail::Orders orders = detail::checked_orders(options, axes.size(), false);
  SparseMatrix matrix{detail::checked_point_count(points, axes.size()), 1, {0}, {}, {}};
  for (const Axis& axis : axes) matrix.columns = detail::checked_product(matrix.columns, axis.size());

  // The product is wide, as one factor may overflow where another underflows.
  std::vector<detail::Factors> factors(axes.size());
  BasisValues plain;
  const auto append = [&](const auto& self, std::size_t v, std::size_t column, Wide product,
                          bool is_number) -> void {
    if (v == axes.size()) {
      matrix.column_indices.push_back(column);
      matrix.values.push_back(is_number ? static_cast<double>(product) : not_a_number);
      return;
    }
    for (std::size_t j = 0; j < factors[v].values.size(); ++j) {
      self(self, v + 1, column * axes[v].size() + factors[v].first + j, product * factors[v].values[j],
           is_number);
    }
  };
  for (std::size_t p = 0; p < matrix.rows; ++p) {
    const double* x = &points[p * axes.size()];
    for (std::size_t v = 0; options.outside == Outside::error && v < axes.size(); ++v) {
      const detail::AxisState& axis = Access::state(axes[v]);
      if (x[v] < axis.lower || x[v] > axis.upper)
        detail::throw_outside(axis, x[v], "point " + std::to_string(p));
    }
    if (axes.size() == 1) {
      basis_values(Access::state(axes[0]), x[0], orders[0], options.side, options.outside, factors[0], plain);
      for (std::size_t j = 0; j < plain.values.size(); ++j) matrix.column_indices.push_back(plain.first + j);
      matrix.values.insert(matrix.values.end(), plain.values.begin(), plain.values.end());
    } else {
      bool is_number = true;
      for (std::size_t v = 0; v < axes.size(); ++v) {
        const detail::AxisState& axis = Access::state(axes[v]);
        if (detail::factors_at(axis, x[v], orders[v], options.side, options.outside, factors[v])) continue;
        factors[v] = {0, std::vector<Wide>(axis.n + 1)};
        is_number = false;
      }
      append(append, 0, 0, 1.0, is_number);
    }
    matrix.row_starts.push_back(matrix.values.size());
  }
  return matrix;
}

}  // namespace splinecert::fast
