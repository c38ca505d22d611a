// Every derivative up to the given orders at each point, the first variable's order slowest.
#include "operations/operation.hpp"

namespace splinecert {

OperationRow derivatives_operation() {
  return {.fields = Fields{.points = Fields::Points::batch, .derivative = Fields::Orders::all_up_to},
          .meaning = Meaning{},
          .validate = no_check,
          .has_answer = always_answered,
          .objection = no_objection,
          .shrinks_to = Operation::evaluate,
          .reply = values_at_points(),
          .engine = [](const fast::Spline& spline, const Request& request, const fast::Options& options) {
            return Reply{.values = fast::derivatives(spline, request.points, options)};
          }};
}

}  // namespace splinecert
