// The same function, one degree higher along an axis.
#include "operations/operation.hpp"

namespace splinecert {

OperationRow elevate_degree_operation() {
  return {.fields = Fields{.axis = true, .reply = Fields::Reply::spline},
          .meaning = Meaning{},
          .validate = no_check,
          .has_answer = always_answered,
          .objection = no_objection,
          .shrinks_to = std::nullopt,
          .reply = SplineReply{
              .spaces =
                  [](const Request& request, SplineData space) {
                    space.knots[request.axis] =
                        clamped_knots(request.spline, request.axis, ++space.degree[request.axis], 1);
                    return std::vector{std::move(space)};
                  },
              .exact = [](const Request&, const ExactSpline& spline,
                          std::size_t axis) { return std::vector{reference::elevate_degree(spline, axis)}; },
              .target = same_function,
              .check_knots = no_check,
              .allowed_trait = no_trait},
          .engine = [](const fast::Spline& spline, const Request& request, const fast::Options&) {
            return Reply{.spline = to_data(fast::elevate_degree(spline, request.axis))};
          }};
}

}  // namespace splinecert
