// The function s(-x) along an axis.
#include "operations/operation.hpp"

namespace splinecert {

OperationRow reverse_operation() {
  return {.fields = Fields{.axis = true, .reply = Fields::Reply::spline},
          .meaning = Meaning{.mirrored = true},
          .validate = no_check,
          .has_answer = always_answered,
          .objection = no_objection,
          .shrinks_to = std::nullopt,
          .reply = SplineReply{
              .spaces =
                  [](const Request& request, SplineData space) {
                    std::ranges::reverse(space.knots[request.axis]);
                    for (double& knot : space.knots[request.axis]) knot = 0 - knot;
                    return std::vector{std::move(space)};
                  },
              .exact = [](const Request&, const ExactSpline& spline,
                          std::size_t axis) { return std::vector{reference::reverse(spline, axis)}; },
              .target =
                  [](const Request& request, const ExactSpline& spline, std::size_t axis) {
                    return same_function(request, reference::reverse(spline, axis), axis);
                  },
              .check_knots = no_check,
              .allowed_trait = no_trait},
          .engine = [](const fast::Spline& spline, const Request& request, const fast::Options&) {
            return Reply{.spline = to_data(fast::reverse(spline, request.axis))};
          }};
}

}  // namespace splinecert
