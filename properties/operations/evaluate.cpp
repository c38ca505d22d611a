// A derivative, or the value, at each point.
#include "operations/operation.hpp"

namespace splinecert {

std::size_t point_count(const Request& request) {
  return request.points.size() / request.spline.variables();
}

ValueReply values_at_points() {
  return {.rows = point_count,
          .width =
              [](const Request& request) { return request.spline.components * reply_orders(request).size(); },
          .exact =
              [](const Request& request, OracleCache& oracles) {
                return expected_rows(request, oracles.of(request.spline), oracles.standard().side);
              },
          .judge = [](const Request& request, const Reply& reply, OracleCache& oracles,
                      Scorecard& card) { judge_rows(request, reply, oracles.of(request.spline), card); }};
}

Reply evaluate_in_engine(const fast::Spline& spline, const Request& request, const fast::Options& options) {
  return {.values = fast::evaluate(spline, request.points, options)};
}

OperationRow evaluate_operation() {
  return {.fields = Fields{.points = Fields::Points::batch, .derivative = Fields::Orders::one},
          .meaning = Meaning{},
          .validate = no_check,
          .has_answer = always_answered,
          .objection = no_objection,
          .shrinks_to = std::nullopt,
          .reply = values_at_points(),
          .engine = evaluate_in_engine};
}

}  // namespace splinecert
