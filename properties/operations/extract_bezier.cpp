// The same function, with Bezier pieces along an axis.
#include "operations/operation.hpp"

namespace splinecert {
namespace {

void check_bezier_knots(const Request& request, const SplineData& got) {
  for (const double knot : breakpoints(got, request.axis)) {
    if (const int copies = multiplicity(got.knots[request.axis], knot); copies < got.degree[request.axis])
      refuse("the knot {} is there {} times, too few for Bezier pieces", knot, copies);
  }
}

}  // namespace

std::vector<double> clamped_knots(const SplineData& spline, std::size_t axis, int degree, int extra) {
  std::vector<double> knots;
  for (const double knot : breakpoints(spline, axis)) {
    const bool end = knot == spline.lower(axis) || knot == spline.upper(axis);
    knots.insert(knots.end(),
                 end ? degree + 1 : std::min(multiplicity(spline.knots[axis], knot) + extra, degree + 1),
                 knot);
  }
  return knots;
}

OperationRow extract_bezier_operation() {
  return {.fields = Fields{.axis = true, .reply = Fields::Reply::spline},
          .meaning = Meaning{},
          .validate = no_check,
          .has_answer = always_answered,
          .objection = no_objection,
          .shrinks_to = std::nullopt,
          .reply = SplineReply{
              .spaces =
                  [](const Request& request, SplineData space) {
                    const int n = space.degree[request.axis];
                    space.knots[request.axis] = clamped_knots(space, request.axis, n, n);
                    return std::vector{std::move(space)};
                  },
              .exact = [](const Request&, const ExactSpline& spline,
                          std::size_t axis) { return std::vector{reference::extract_bezier(spline, axis)}; },
              .target = same_function,
              .check_knots = check_bezier_knots,
              .allowed_trait =
                  [](const Capabilities& subject) {
                    return std::string_view(subject.protocol > 1 ? "jump" : "");
                  }},
          .engine = [](const fast::Spline& spline, const Request& request, const fast::Options&) {
            return Reply{.spline = to_data(fast::extract_bezier(spline, request.axis))};
          }};
}

}  // namespace splinecert
