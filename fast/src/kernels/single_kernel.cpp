// One point of a curve, without the cost of filling vectors: triangle-inl.hpp and piece_kernel.cpp, operation
// for operation, and so with their roundings.
#include <stdexcept>

#include "environment.hpp"
#include "kernels/kernels.hpp"
#include "kernels/pieces.hpp"

namespace splinecert::fast {
namespace detail {
namespace {

template <int Degree>
inline double triangle(int degree, const double* geometry, const double* c, std::size_t stride, double x) {
  const int n = Degree == any_degree ? degree : Degree;
  if (n == 0 || x == geometry[0]) return c[0];
  if (x == geometry[2 * n - 1]) return c[n * stride];
  std::array<double, degree_capacity(Degree) + 1> a;
  for (int j = 0; j <= n; ++j) a[j] = c[j * stride];
  SPLINECERT_UNROLL
  for (int k = n; k >= 1; --k) {
    SPLINECERT_UNROLL
    for (int j = 0; j < k; ++j) {
      const double reciprocal = geometry[2 * n + cell_index(k, j)];
      a[j] = (geometry[n + j] - x) * reciprocal * a[j] + (x - geometry[n - k + j]) * reciprocal * a[j + 1];
    }
  }
  return a[0];
}

template <int Degree>
inline double horner(int degree, const double* piece, std::size_t component, double x) {
  const int n = Degree == any_degree ? degree : Degree;
  const double* d = piece + piece_size(n, component);
  const double p = (piece[1] - x) * piece[2];
  const double q = (x - piece[0]) * piece[2];
  double power = q;
  double sum = d[0] * p + d[1] * power;
  for (int j = 2; j <= n; ++j) {
    power *= q;
    sum = sum * p + d[j] * power;
  }
  return sum;
}

template <int Degree>
inline void by_triangle(const Form& form, std::size_t span, double x, double* values) {
  const AxisState& axis = *form.axes[0];
  std::array<double, geometry_size(max_kernel_degree)> computed;
  const double* table = axis.geometry(1);
  if (table == nullptr) axis.write_geometry(span, computed.data());
  const double* geometry = table == nullptr ? computed.data() : table + span * geometry_size(axis.n);
  const double* c = form.coefficients.data() + (span - axis.n) * form.width;
  for (std::size_t e = 0; e < form.width; ++e)
    values[e] = triangle<Degree>(axis.n, geometry, c + e, form.width, x);
}

/// The call operator off its quickest path.
[[gnu::noinline]] double evaluate_scalar(const Spline& spline, double x) {
  const DefaultEnvironment environment;
  const SplineState& state = Access::state(spline);
  if (state.plain.variables != 1 || state.plain.width != 1) {
    throw std::invalid_argument(
        "only a spline of one variable and one component can be called; use evaluate()");
  }
  double value = 0;
  if (state.plain.fits_kernels && !state.rational() && state.axis(0).contains(x)) {
    evaluate_single({state.plain, 1, Side::right}, &x, &value);
  } else {
    evaluate(spline, {&x, 1}, {&value, 1});
  }
  return value;
}

}  // namespace

bool evaluate_single(const Job& job, const double* points, double* values) {
  const Form& form = job.form;
  const AxisState& axis = *form.axes[0];
  const double x = *points;
  if (!axis.contains(x)) return evaluate_triangles(job, points, values);
  const std::size_t span = axis.span(x, job.side, axis.search(1));
  if (form.uses_pieces && axis.t[span] < x && x < axis.t[span + 1]) {
    const AlignedArray* table = form.pieces.find();
    if (table == nullptr) return evaluate_pieces(job, points, values);
    const double* piece = table->data() + span * piece_size(axis.n, form.width);
    for (std::size_t e = 0; e < form.width; ++e) values[e] = horner<any_degree>(axis.n, piece, e, x);
  } else if (axis.n == 1) {
    by_triangle<1>(form, span, x, values);
  } else if (axis.n == 2) {
    by_triangle<2>(form, span, x, values);
  } else {
    by_triangle<any_degree>(form, span, x, values);
  }
  return true;
}

}  // namespace detail

double Spline::operator()(double x) const {
  // Only a curve without weights ever has pieces of its own.
  const detail::Form& form = state_->plain;
  const detail::AxisState& axis = *form.axes[0];
  const detail::AlignedArray* table = form.pieces.find();
  if (table != nullptr && form.width == 1 && detail::DefaultEnvironment::holds()) {
    const double* piece = table->data() + axis.span(x, Side::right) * detail::piece_size(axis.n, 1);
    if (piece[0] < x && x < piece[1])
      return axis.n == 3 ? detail::horner<3>(3, piece, 0, x)
                         : detail::horner<detail::any_degree>(axis.n, piece, 0, x);
  }
  return detail::evaluate_scalar(*this, x);
}

}  // namespace splinecert::fast
