// The antiderivative along an axis that is 0 at the lower end.
#include "operations/operation.hpp"

namespace splinecert {
namespace {

std::vector<SplineData> antiderivative_space(const Request& request, SplineData space) {
  ++space.degree[request.axis];
  std::vector<double>& t = space.knots[request.axis];
  t.insert(t.begin(), double{t.front()});
  t.push_back(double{t.back()});
  return {std::move(space)};
}

/// With G the antiderivative of the |c_i| from the first knot on, the scale is G(x) + G(lower end).
Scaler antiderivative_scaler(const ExactSpline& spline, std::size_t axis) {
  std::vector<reference::Rational> sizes = spline.coefficients();
  for (reference::Rational& size : sizes) size = abs(size);
  const ExactSpline absolute =
      reference::antiderivative(ExactSpline(spline.axes(), sizes, spline.components()), axis);
  const std::size_t inner = control_points_after(absolute, axis) * absolute.components();
  const std::size_t count = absolute.axes()[axis].size();
  sizes = absolute.coefficients();  // those of G(x) - G(lower end), and so -G(lower end) first
  for (std::size_t i = 0; i < sizes.size(); ++i)
    sizes[i] -= 2 * absolute.coefficients()[i - i / inner % count * inner];
  return Scaler(ExactSpline(absolute.axes(), sizes, absolute.components()));
}

}  // namespace

OperationRow antiderivative_operation() {
  return {.fields = Fields{.axis = true, .reply = Fields::Reply::spline},
          .meaning = Meaning{.order = -1, .opens = true},
          .validate = no_check,
          .has_answer =
              [](const Request& request, Format format) {
                const std::vector<double>& t = request.spline.knots[request.axis];
                return stays_finite(request.spline, 2 * (Wide(t.back()) - t.front()), format);
              },
          .objection = no_objection,
          .shrinks_to = std::nullopt,
          .reply = SplineReply{.spaces = antiderivative_space,
                               .exact =
                                   [](const Request&, const ExactSpline& spline, std::size_t axis) {
                                     return std::vector{reference::antiderivative(spline, axis)};
                                   },
                               .target =
                                   [](const Request&, const ExactSpline& spline, std::size_t axis) {
                                     return Target{reference::antiderivative(spline, axis),
                                                   antiderivative_scaler(spline, axis)};
                                   },
                               .check_knots = no_check,
                               .allowed_trait = no_trait},
          .engine =
              [](const fast::Spline& spline, const Request& request, const fast::Options&) {
                return Reply{.spline = to_data(
                                 fast::antiderivative(fast::spell_out(spline, request.axis), request.axis))};
              }};
}

}  // namespace splinecert
