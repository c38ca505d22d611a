#include <splinecert/fast/basis.hpp>

#include <limits>
#include <stdexcept>

#include "arguments.hpp"
#include "careful.hpp"
#include "design.hpp"
#include "environment.hpp"
#include "parallel.hpp"
#include "scratch.hpp"

namespace splinecert::fast {
namespace {

template <class Index>
void write_in_parts(const detail::Design& design, std::span<const double> points, int threads, Index* columns,
                    double* values) {
  detail::for_parts(points.size() / design.variables, detail::points_worth_a_thread, threads,
                    [&](std::size_t begin, std::size_t end) {
                      design.write_rows(points.data(), begin, end, columns, values);
                    });
}

template <class Index>
void checked_design_rows(const std::vector<Axis>& axes, std::span<const double> weights,
                         std::span<const double> points, std::span<Index> columns, std::span<double> values,
                         const Options& options) {
  using std::to_string;
  const detail::DefaultEnvironment environment;
  const detail::Design design(axes, weights, options);
  if (options.outside == Outside::sum)
    throw std::invalid_argument("under the rule `sum` the rows vary in length; use design_matrix()");
  if (design.columns > static_cast<std::size_t>(std::numeric_limits<Index>::max()))
    throw std::invalid_argument(to_string(design.columns) + " columns need indices of 64 bits");
  detail::check_room(values, detail::checked_point_count(points, axes.size()), design.row_length);
  if (columns.size() != values.size()) {
    throw std::invalid_argument("there is room for " + to_string(values.size()) + " values but " +
                                to_string(columns.size()) + " column indices");
  }
  detail::check_apart(values, points, "the values must not overlap the points");
  detail::check_apart(values, weights, "the values must not overlap the weights");
  write_in_parts(design, points, options.threads, columns.data(), values.data());
}

void drop_absent_entries(SparseMatrix& matrix) {
  std::size_t kept = 0;
  for (std::size_t p = 0, e = 0; p < matrix.rows; matrix.row_starts[++p] = kept) {
    for (; e < matrix.row_starts[p + 1]; ++e) {
      if (matrix.column_indices[e] == detail::absent_column<std::size_t>) continue;
      matrix.column_indices[kept] = matrix.column_indices[e];
      matrix.values[kept++] = matrix.values[e];
    }
  }
  matrix.column_indices.resize(kept);
  matrix.values.resize(kept);
}

}  // namespace

BasisValues basis(const Axis& axis, double x, int derivative, Side side) {
  return basis(axis, {}, x, derivative, side);
}

// It is one row of the design matrix.
BasisValues basis(const Axis& axis, std::span<const double> weights, double x, int derivative, Side side) {
  const detail::DefaultEnvironment environment;
  if (!axis.periodic() && (x < axis.lower() || x > axis.upper()))
    detail::throw_outside(detail::Access::state(axis), x, "the point");
  const detail::Design design({&axis, 1}, weights, {{derivative}, side});
  BasisValues result{0, std::vector<double>(design.row_length)};
  detail::Scratch<std::int64_t, detail::max_kernel_degree + 1> columns(design.row_length);
  design.write_rows(&x, 0, 1, columns.data(), result.values.data());
  result.first = columns.data()[0];
  return result;
}

TensorBasisValues tensor_basis(const std::vector<Axis>& axes, std::span<const double> weights,
                               std::span<const double> point, const Options& options) {
  if (point.size() != axes.size()) {
    throw std::invalid_argument("the point has " + std::to_string(point.size()) +
                                " coordinates, but there are " + std::to_string(axes.size()) + " axes");
  }
  SparseMatrix row = design_matrix(axes, weights, point, options);
  return {std::move(row.column_indices), std::move(row.values)};
}

double bspline(std::span<const double> knots, double x, int derivative, Side side) {
  const detail::DefaultEnvironment environment;
  if (knots.size() < 2) throw std::invalid_argument("a B-spline needs at least two knots");
  detail::check_order(derivative);
  detail::check_knots(knots);
  if (std::isnan(x)) return x;
  detail::Factors factors;
  detail::whole_line_factors(knots, static_cast<int>(knots.size()) - 2, x, derivative, side, factors);
  return factors.values.empty() ? 0 : static_cast<double>(factors.values.front());
}

std::vector<double> greville(const Axis& axis) {
  const detail::DefaultEnvironment environment;
  const std::size_t n = axis.degree();
  std::vector<double> abscissae(axis.size());
  const Axis& open = axis.periodic() ? detail::Access::state(axis).spelt_out() : axis;
  for (std::size_t i = 0; i < abscissae.size(); ++i) {
    const std::span<const double> t = n == 0 ? open.knots().subspan(i, 2) : open.knots().subspan(i + 1, n);
    detail::CompensatedSum<detail::Wide> sum;
    for (const double knot : t) sum.add(knot);
    // The clamp makes the mean of equal knots exact, so that a clamped end's abscissa is in the domain.
    abscissae[i] =
        std::clamp(static_cast<double>(sum.total() / static_cast<double>(t.size())), t.front(), t.back());
  }
  return abscissae;
}

SparseMatrix design_matrix(const std::vector<Axis>& axes, std::span<const double> points,
                           const Options& options) {
  return design_matrix(axes, {}, points, options);
}

SparseMatrix design_matrix(const std::vector<Axis>& axes, std::span<const double> weights,
                           std::span<const double> points, const Options& options) {
  const detail::DefaultEnvironment environment;
  const detail::Design design(axes, weights, options);
  SparseMatrix matrix{detail::checked_point_count(points, axes.size()), design.columns, {}, {}, {}};
  matrix.values = detail::allocate_values(detail::checked_product(matrix.rows, design.row_length));
  matrix.column_indices.resize(matrix.values.size());
  write_in_parts(design, points, options.threads, matrix.column_indices.data(), matrix.values.data());

  matrix.row_starts.resize(matrix.rows + 1);
  for (std::size_t p = 0; p <= matrix.rows; ++p) matrix.row_starts[p] = p * design.row_length;
  if (options.outside == Outside::sum) drop_absent_entries(matrix);
  return matrix;
}

void design_rows(const std::vector<Axis>& axes, std::span<const double> weights,
                 std::span<const double> points, std::span<std::int32_t> columns, std::span<double> values,
                 const Options& options) {
  checked_design_rows(axes, weights, points, columns, values, options);
}

void design_rows(const std::vector<Axis>& axes, std::span<const double> weights,
                 std::span<const double> points, std::span<std::int64_t> columns, std::span<double> values,
                 const Options& options) {
  checked_design_rows(axes, weights, points, columns, values, options);
}

}  // namespace splinecert::fast
