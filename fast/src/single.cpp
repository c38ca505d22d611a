// The triangle of triangle-inl.hpp for one point, operation for operation, without the cost of filling
// vectors.
#include "single.hpp"

#include <stdexcept>

namespace splinecert::fast {
namespace detail {
namespace {

/// A Degree of 0 stands for any.
template <int Degree>
inline double triangle(int degree, const double* geometry, const double* c, std::size_t stride, double x) {
  const int n = Degree == 0 ? degree : Degree;
  if (n == 0 || x == geometry[0]) return c[0];
  if (x == geometry[2 * n - 1]) return c[n * stride];
  std::array<double, (Degree == 0 ? max_kernel_degree : Degree) + 1> a;
  for (int j = 0; j <= n; ++j) a[j] = c[j * stride];
  for (int k = n; k >= 1; --k) {
    for (int j = 0; j < k; ++j) {
      const double reciprocal = geometry[2 * n + cell_index(k, j)];
      a[j] = (geometry[n + j] - x) * reciprocal * a[j] + (x - geometry[n - k + j]) * reciprocal * a[j + 1];
    }
  }
  return a[0];
}

inline double triangle_of_any_degree(int n, const double* geometry, const double* c, std::size_t stride,
                                     double x) {
  switch (n) {
    case 1:
      return triangle<1>(n, geometry, c, stride, x);
    case 2:
      return triangle<2>(n, geometry, c, stride, x);
    case 3:
      return triangle<3>(n, geometry, c, stride, x);
    default:
      return triangle<0>(n, geometry, c, stride, x);
  }
}

/// The call operator off its quickest path.
[[gnu::noinline]] double evaluate_scalar(const Spline& spline, double x) {
  if (spline.variables() != 1 || spline.components() != 1) {
    throw std::invalid_argument(
        "only a spline of one variable and one component can be called; use evaluate()");
  }
  double value = 0;
  evaluate(spline, {&x, 1}, {&value, 1});
  return value;
}

}  // namespace

void evaluate_single(const Form& form, double x, Side side, double* values) {
  const AxisState& axis = *form.axes[0];
  const Lookup& lookup = axis.lookup(1);
  const std::size_t span = axis.span(x, side, lookup);
  std::array<double, geometry_size(max_kernel_degree)> computed;
  if (lookup.geometry == nullptr) axis.write_geometry(span, computed.data());
  const double* geometry =
      lookup.geometry == nullptr ? computed.data() : lookup.geometry + span * geometry_size(axis.n);
  const double* c = form.coefficients.data() + (span - axis.n) * form.width;
  for (std::size_t e = 0; e < form.width; ++e)
    values[e] = triangle_of_any_degree(axis.n, geometry, c + e, form.width, x);
}

}  // namespace detail

double Spline::operator()(double x) const {
  const detail::Form& form = state_->plain;
  const detail::AxisState& axis = *form.axes[0];
  const detail::Lookup& lookup = axis.lookup(0);
  const bool plain_scalar =
      form.variables == 1 && form.width == 1 && form.fits_kernels && !state_->rational();
  if (!plain_scalar || lookup.geometry == nullptr || !axis.contains(x))
    return detail::evaluate_scalar(*this, x);
  const std::size_t span = axis.span(x, Side::right, lookup);
  return detail::triangle_of_any_degree(axis.n, lookup.geometry + span * detail::geometry_size(axis.n),
                                        form.coefficients.data() + span - axis.n, 1, x);
}

}  // namespace splinecert::fast
