// The B-splines themselves, in doubles.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <splinecert/fast/spline.hpp>

namespace splinecert::fast {

/// Numbers that belong to the B-splines first, first + 1, ...; those of all other B-splines are zero. On a
/// periodic axis the indices are taken modulo m, and numbers with the same index add up.
struct BasisValues {
  std::size_t first = 0;
  std::vector<double> values;
};

/// A derivative of the n + 1 B-splines that are active at a point of the domain.
BasisValues basis(const Axis& axis, double x, int derivative = 0, Side side = Side::right);

/// The same for the rational functions w_i B_i / (the sum of w_j B_j), given a positive weight for each
/// B-spline of the axis.
BasisValues basis(const Axis& axis, std::span<const double> weights, double x, int derivative = 0,
                  Side side = Side::right);

/// The control points that are active at a point, by their row-major indices, and a number for each.
struct TensorBasisValues {
  std::vector<std::size_t> indices;
  std::vector<double> values;
};

/// A derivative of the basis functions of a surface or a volume that are active at a point: the products of
/// one B-spline from each axis or, given a weight for each control point, the rational functions.
TensorBasisValues tensor_basis(const std::vector<Axis>& axes, std::span<const double> weights,
                               std::span<const double> point, const Options& options = {});

/// A derivative of the one B-spline on these n + 2 knots, anywhere on the line.
double bspline(std::span<const double> knots, double x, int derivative = 0, Side side = Side::right);

/// The Greville abscissae (t_{i+1} + ... + t_{i+n}) / n. For degree 0, the midpoints of the spans. On a
/// periodic axis they are those of the first m B-splines of the spelt-out form.
std::vector<double> greville(const Axis& axis);

/// Compressed sparse rows: row p holds the entries row_starts[p] .. row_starts[p + 1] - 1. With a periodic
/// axis a row's columns wrap around, and if m <= n a column may come twice; such entries add up.
struct SparseMatrix {
  std::size_t rows = 0;
  std::size_t columns = 0;
  std::vector<std::size_t> row_starts;
  std::vector<std::size_t> column_indices;
  std::vector<double> values;
};

/// The matrix that takes the coefficients of a spline on these axes to what evaluate() gives at the points.
SparseMatrix design_matrix(const std::vector<Axis>& axes, std::span<const double> points,
                           const Options& options = {});

/// The same for a spline with these weights, one for each control point; none make it a polynomial spline.
SparseMatrix design_matrix(const std::vector<Axis>& axes, std::span<const double> weights,
                           std::span<const double> points, const Options& options);

/// That matrix's column_indices and values, written to the caller's arrays. Every row has the product of the
/// n + 1 for its length, so Outside::sum, whose rows vary, is refused.
void design_rows(const std::vector<Axis>& axes, std::span<const double> weights,
                 std::span<const double> points, std::span<std::int32_t> columns, std::span<double> values,
                 const Options& options = {});
void design_rows(const std::vector<Axis>& axes, std::span<const double> weights,
                 std::span<const double> points, std::span<std::int64_t> columns, std::span<double> values,
                 const Options& options = {});

}  // namespace splinecert::fast
