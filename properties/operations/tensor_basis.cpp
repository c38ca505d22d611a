// A derivative of every basis function of a surface or a volume at each point, the first variable slowest.
#include "operations/operation.hpp"

namespace splinecert {

OperationRow tensor_basis_operation() {
  return {.fields = Fields{.points = Fields::Points::batch, .derivative = Fields::Orders::one},
          .meaning = Meaning{.of_basis = true},
          .validate =
              [](const Request& request) {
                if (const std::string objection = own_objection(request, {}); !objection.empty())
                  refuse("the protocol has no {}", objection);
              },
          .has_answer = always_answered,
          .objection =
              [](const Request& request, const Capabilities&) {
                const bool fits = request.spline.variables() > 1 && reply_width(request) <= 256;
                return std::string(fits ? "" : "tensor_basis of a curve, or of over 256 control points");
              },
          .shrinks_to = Operation::evaluate,
          .reply = basis_at_points(),
          .engine = dense_basis};
}

}  // namespace splinecert
