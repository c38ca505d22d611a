#include <splinecert/fast/transform.hpp>

#include "along_axis.hpp"
#include "arguments.hpp"
#include "differences.hpp"
#include "environment.hpp"

namespace splinecert::fast {

Spline differentiate(const Spline& spline, std::size_t axis) {
  const detail::DefaultEnvironment environment;
  const detail::SplineState& state = detail::Access::state(spline);
  const detail::AxisState& old = detail::checked_axis(state, axis);
  detail::check_no_weights(state, "the derivative spline");
  if (old.n == 0)
    return {spline.axes(), std::vector<double>(spline.coefficients().size()), spline.components()};
  detail::Orders orders{};
  orders[axis] = 1;
  const std::vector<double> result = detail::derivative_coefficients(state, spline.coefficients(), orders);
  detail::check_no_overflow(result);
  const std::span<const double> knots =
      old.periodic ? old.knots() : old.knots().subspan(1, old.knots().size() - 2);
  return detail::with_axis(spline, axis, Axis(old.n - 1, knots, old.periodic), result);
}

// One more knot and one zero coefficient at each end change nothing on the whole line.
Spline differentiate_whole_line(const Spline& spline, std::size_t axis) {
  const detail::SplineState& state = detail::Access::state(spline);
  const detail::AxisState& old = detail::checked_axis(state, axis);
  if (old.n == 0 || old.periodic || spline.rational()) return differentiate(spline, axis);
  const std::vector<double> knots = detail::with_ends_repeated(old.knots());

  const detail::Layout layout(state, axis);
  const std::size_t slice = layout.inner * spline.components();
  std::vector<double> padded(layout.outer * (layout.size + 2) * slice);
  for (std::size_t o = 0; o < layout.outer; ++o) {
    std::copy_n(&spline.coefficients()[o * layout.size * slice], layout.size * slice,
                &padded[(o * (layout.size + 2) + 1) * slice]);
  }
  return differentiate(detail::with_axis(spline, axis, Axis(old.n, knots), padded), axis);
}

}  // namespace splinecert::fast
