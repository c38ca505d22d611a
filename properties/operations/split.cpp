// The function below a knot and the function above it, with the parameter unchanged.
#include "operations/operation.hpp"

namespace splinecert {
namespace {

std::vector<SplineData> split_spaces(const Request& request, SplineData lower) {
  SplineData upper = lower;
  const double knot = request.knots[0];
  const int n = lower.degree[request.axis];
  std::vector<double>& above = upper.knots[request.axis];
  above.erase(above.begin(), std::upper_bound(above.begin(), above.end(), knot));
  above.insert(above.begin(), n + 1, knot);
  std::vector<double>& below = lower.knots[request.axis];
  below.erase(std::lower_bound(below.begin(), below.end(), knot), below.end());
  below.insert(below.end(), n + 1, knot);
  return {std::move(lower), std::move(upper)};
}

}  // namespace

OperationRow split_operation() {
  return {.fields = Fields{.axis = true, .knots = Fields::Knots::one, .reply = Fields::Reply::splines},
          .meaning = Meaning{.opens = true},
          .validate = no_check,
          .has_answer = always_answered,
          .objection = no_objection,
          .shrinks_to = std::nullopt,
          .reply = SplineReply{.spaces = split_spaces,
                               .exact =
                                   [](const Request& request, const ExactSpline& spline, std::size_t axis) {
                                     auto [lower, upper] =
                                         reference::split(spline, exact_knots(request)[0], axis);
                                     return std::vector{std::move(lower), std::move(upper)};
                                   },
                               .target = same_function,
                               .check_knots = no_check,
                               .allowed_trait = no_trait},
          .engine = [](const fast::Spline& spline, const Request& request, const fast::Options&) {
            const auto [lower, upper] = fast::split(spline, request.knots[0], request.axis);
            return Reply{.splines = {to_data(lower), to_data(upper)}};
          }};
}

}  // namespace splinecert
