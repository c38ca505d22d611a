// A derivative at each point, with the limit at a knot taken from the given side.
#include "operations/operation.hpp"

namespace splinecert {

OperationRow evaluate_limit_operation() {
  return {.fields = Fields{.points = Fields::Points::batch, .derivative = Fields::Orders::one, .side = true},
          .meaning = Meaning{},
          .validate = no_check,
          .has_answer = always_answered,
          .objection = no_objection,
          .shrinks_to = Operation::evaluate,
          .reply = values_at_points(),
          .engine = evaluate_in_engine};
}

}  // namespace splinecert
