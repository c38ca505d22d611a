// The same function, several degrees higher along an axis.
#include "operations/operation.hpp"

namespace splinecert {

OperationRow elevate_degree_by_operation() {
  return {.fields = Fields{.axis = true, .reply = Fields::Reply::spline, .times = true},
          .meaning = Meaning{},
          .validate =
              [](const Request& request) {
                if (request.times < 1 || request.times > 32) refuse("times must be from 1 to 32");
              },
          .has_answer = always_answered,
          .objection = no_objection,
          .shrinks_to = std::nullopt,
          .reply = elevation(),
          .engine =
              [](const fast::Spline& spline, const Request& request, const fast::Options&) {
                return Reply{.spline = to_data(fast::elevate_degree_by(spline, request.times, request.axis))};
              }};
}

}  // namespace splinecert
