// A derivative of every B-spline of a curve at each point.
#include <splinecert/fast/basis.hpp>

#include "operations/operation.hpp"

namespace splinecert {
namespace {

std::size_t basis_size(const Request& request) {
  return request.spline.size(0) * slice_size(request.spline, 0);
}

/// The spline whose components are the B-splines. In a long one, those that are far apart share a component.
SplineData basis_spline(const Request& request) {
  const SplineData& spline = request.spline;
  const std::size_t size = basis_size(request);
  const std::size_t window = 3 * (static_cast<std::size_t>(spline.degree[0]) + 1);
  const std::size_t components =
      size <= 48 || has_outside_point(request) || spline.variables() > 1 || spline.any_periodic()
          ? size
          : std::min(size, window);
  SplineData units{spline.degree,  spline.knots,   components, std::vector<double>(size * components),
                   spline.weights, spline.periodic};
  for (std::size_t i = 0; i < size; ++i) units.coefficients[i * components + i % components] = 1;
  return units;
}

}  // namespace

Reply dense_basis(const fast::Spline& spline, const Request& request, const fast::Options& options) {
  const fast::SparseMatrix matrix =
      fast::design_matrix(spline.axes(), spline.weights(), request.points, options);
  std::vector<double> values(matrix.rows * matrix.columns);
  for (std::size_t row = 0; row < matrix.rows; ++row) {
    const std::size_t variables = request.spline.variables();
    const std::span<const double> point(&request.points[row * variables], variables);
    const double x = point[0];
    bool inside = true;
    for (std::size_t v = 0; v < variables; ++v)
      inside = inside && (request.spline.is_periodic(v) ||
                          (request.spline.lower(v) <= point[v] && point[v] <= request.spline.upper(v)));
    if (row % 2 == 1 && inside && (variables > 1 || request.spline.any_periodic())) {  // the other way to ask
      const fast::TensorBasisValues active =
          fast::tensor_basis(spline.axes(), spline.weights(), point, options);
      for (std::size_t i = 0; i < active.values.size(); ++i)
        values[row * matrix.columns + active.indices[i]] += active.values[i];
    } else if (row % 2 == 1 && inside) {
      const fast::BasisValues active =
          spline.rational() ? fast::basis(spline.axes()[0], spline.weights(), x, options.derivative[0])
                            : fast::basis(spline.axes()[0], x, options.derivative[0]);
      std::ranges::copy(active.values, &values[row * matrix.columns + active.first]);
    } else if (!inside &&
               options.outside == Outside::nan) {  // a sparse row has a NaN only where it has entries
      std::fill_n(&values[row * matrix.columns], matrix.columns, matrix.values[matrix.row_starts[row]]);
    } else {
      for (std::size_t i = matrix.row_starts[row]; i < matrix.row_starts[row + 1]; ++i)
        values[row * matrix.columns + matrix.column_indices[i]] += matrix.values[i];
    }
  }
  return {.values = std::move(values)};
}

ValueReply basis_at_points() {
  return {
      .rows = point_count,
      .width = basis_size,
      .exact =
          [](const Request& request, OracleCache& oracles) {
            return expected_rows(request, oracles.of(basis_spline(request)), oracles.standard().side);
          },
      .judge = [](const Request& request, const Reply& reply, OracleCache& oracles,
                  Scorecard& card) { judge_rows(request, reply, oracles.of(basis_spline(request)), card); }};
}

OperationRow basis_operation() {
  return {.fields = Fields{.points = Fields::Points::batch, .derivative = Fields::Orders::one},
          .meaning = Meaning{.of_basis = true},
          .validate =
              [](const Request& request) {
                if (request.spline.variables() > 1 || request.spline.size(0) > 2048)
                  refuse("basis is for one variable and at most 2048 B-splines");
              },
          .has_answer = always_answered,
          .objection =
              [](const Request& request, const Capabilities&) {
                return std::string(request.spline.variables() > 1 ? "a basis in several variables" : "");
              },
          .shrinks_to = Operation::evaluate,
          .reply = basis_at_points(),
          .engine = dense_basis};
}

}  // namespace splinecert
