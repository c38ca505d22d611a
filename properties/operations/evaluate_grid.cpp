// A derivative on the grid that the points' coordinates span, the first variable slowest.
#include "operations/operation.hpp"

namespace splinecert {
namespace {

std::size_t grid_size(const Request& request) {
  std::size_t rows = 1;
  for (std::size_t v = 0; v < request.spline.variables(); ++v)
    rows = std::min<std::size_t>(rows * point_count(request), 1U << 31);
  return rows;
}

}  // namespace

OperationRow evaluate_grid_operation() {
  return {.fields = Fields{.points = Fields::Points::grid, .derivative = Fields::Orders::one},
          .meaning = Meaning{},
          .validate = no_check,
          .has_answer = always_answered,
          .objection = no_objection,
          .shrinks_to = Operation::evaluate,
          .reply = ValueReply{.rows = grid_size,
                              .width = values_at_points().width,
                              .exact = values_at_points().exact,
                              .judge = values_at_points().judge},
          .engine = [](const fast::Spline& spline, const Request& request, const fast::Options& options) {
            const std::vector<std::vector<double>> coordinates = grid_coordinates(request);
            return Reply{.values =
                             fast::evaluate_grid(spline, {coordinates.begin(), coordinates.end()}, options)};
          }};
}

}  // namespace splinecert
