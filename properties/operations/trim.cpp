// The same function between two knots, with the parameter unchanged.
#include "operations/operation.hpp"

namespace splinecert {
namespace {

std::vector<SplineData> trimmed_space(const Request& request, SplineData space) {
  const int n = space.degree[request.axis];
  std::vector<double>& t = space.knots[request.axis];
  std::erase_if(t, [&](double knot) { return knot <= request.knots[0] || knot >= request.knots[1]; });
  t.insert(t.begin(), n + 1, request.knots[0]);
  t.insert(t.end(), n + 1, request.knots[1]);
  return {std::move(space)};
}

}  // namespace

OperationRow trim_operation() {
  return {.fields = Fields{.axis = true, .knots = Fields::Knots::list, .reply = Fields::Reply::spline},
          .meaning = Meaning{.opens = true},
          .validate =
              [](const Request& request) {
                if (request.knots.size() != 2 || request.knots[0] >= request.knots[1])
                  refuse("trim takes two knots, the lower first");
              },
          .has_answer = always_answered,
          .objection = no_objection,
          .shrinks_to = std::nullopt,
          .reply = SplineReply{.spaces = trimmed_space,
                               .exact =
                                   [](const Request& request, const ExactSpline& spline, std::size_t axis) {
                                     const std::vector<reference::Rational> ends = exact_knots(request);
                                     return std::vector{reference::trim(spline, ends[0], ends[1], axis)};
                                   },
                               .target = same_function,
                               .check_knots = no_check,
                               .allowed_trait = no_trait},
          .engine =
              [](const fast::Spline& spline, const Request& request, const fast::Options&) {
                return Reply{
                    .spline = to_data(fast::trim(spline, request.knots[0], request.knots[1], request.axis))};
              }};
}

}  // namespace splinecert
