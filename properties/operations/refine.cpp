// Many knots, inserted at once.
#include "operations/operation.hpp"

namespace splinecert {

OperationRow refine_operation() {
  return {.fields = Fields{.axis = true, .knots = Fields::Knots::list, .reply = Fields::Reply::spline},
          .meaning = Meaning{.knot_change = 1},
          .validate = no_check,
          .has_answer = always_answered,
          .objection = no_objection,
          .shrinks_to = std::nullopt,
          .reply = refinement(),
          .engine = [](const fast::Spline& spline, const Request& request, const fast::Options&) {
            return Reply{.spline = to_data(fast::refine(spline, request.knots, request.axis))};
          }};
}

}  // namespace splinecert
