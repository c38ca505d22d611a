// The same function, with fewer copies of one knot. Only a knot that is exactly removable is asked for.
#include "operations/operation.hpp"

namespace splinecert {
namespace {

std::vector<SplineData> removal_space(const Request& request, SplineData space) {
  std::vector<double>& t = space.knots[request.axis];
  const auto first = std::lower_bound(t.begin(), t.end(), request.knots[0]);
  t.erase(first, first + std::ssize(request.knots));
  return {std::move(space)};
}

ExactSpline removed(const Request& request, const ExactSpline& spline, std::size_t axis) {
  return reference::remove_knot(spline, reference::to_rational(request.knots[0]),
                                static_cast<int>(request.knots.size()), axis);
}

/// The largest entry within `radius` along the middle index of an array [outer][count][inner].
std::vector<Wide> local_maxima(const std::vector<Wide>& values, std::size_t count, std::size_t inner,
                               std::size_t radius) {
  std::vector<Wide> maxima = values;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const std::size_t index = i / inner % count;
    for (std::size_t j = index - std::min(index, radius); j < std::min(count, index + radius + 1); ++j)
      maxima[i] = std::max(maxima[i], values[i - index * inner + j * inner]);
  }
  return maxima;
}

// Removal solves insertion's equations, which mixes signs, so each coefficient is as good as its neighbours
// are large. The usual way solves from both ends to the middle, and each step divides by one of insertion's
// weights.
Scaler removal_scaler(const ExactSpline& result, std::size_t axis, double knot, std::size_t times) {
  Scaler scaler(result);
  const int n = scaler.degree[axis];
  const std::size_t count = result.axes()[axis].size();
  const std::size_t inner = control_points_after(result, axis);
  scaler.sizes = local_maxima(scaler.sizes, count, inner * scaler.components, n + 1);
  const std::vector<Wide> heaviest = local_maxima(scaler.weights, count, inner, n + 1);
  for (std::size_t i = 0; i < scaler.sizes.size() && result.rational(); ++i)
    scaler.sizes[i] *= heaviest[i / scaler.components] / scaler.weights[i / scaler.components];

  std::vector<double> t = scaler.knots[axis];
  for (std::size_t step = 0; step < times; ++step) {
    const auto [lowest, above] = std::equal_range(t.begin(), t.end(), knot);
    const std::ptrdiff_t first = above - t.begin() - n;
    const std::ptrdiff_t last = lowest - t.begin() - 1;
    Wide from_left = 1;
    Wide from_right = 1;
    for (std::ptrdiff_t i = first, j = last; i < j; ++i, --j) {
      from_left *= 2 * (Wide(t[i + n]) - t[i]) / (Wide(knot) - t[i]);
      from_right *= 2 * (Wide(t[j + n]) - t[j]) / (Wide(t[j + n]) - knot);
    }
    scaler.amplification *= std::max(from_left, from_right);
    t.insert(above, knot);
  }
  return scaler;
}

}  // namespace

OperationRow remove_knot_operation() {
  return {
      .fields = Fields{.axis = true, .knots = Fields::Knots::repeated, .reply = Fields::Reply::spline},
      .meaning = Meaning{.knot_change = -1, .unwidened = true},
      .validate =
          [](const Request& request) {
            if (std::ssize(request.knots) >
                multiplicity(request.spline.knots[request.axis], request.knots[0]))
              refuse("the knot is not there as many times as it is to be removed");
          },
      .has_answer =
          [](const Request& request, Format) {
            return reference::removable(to_exact(request.spline), reference::to_rational(request.knots[0]),
                                        request.axis) >= std::ssize(request.knots);
          },
      .objection = no_objection,
      .shrinks_to = std::nullopt,
      .reply =
          SplineReply{.spaces = removal_space,
                      .exact = [](const Request& request, const ExactSpline& spline,
                                  std::size_t axis) { return std::vector{removed(request, spline, axis)}; },
                      .target =
                          [](const Request& request, const ExactSpline& spline, std::size_t axis) {
                            const ExactSpline result = removed(request, spline, axis);
                            return Target{
                                result, removal_scaler(result, axis, request.knots[0], request.knots.size())};
                          },
                      .check_knots = no_check,
                      .allowed_trait = no_trait},
      .engine =
          [](const fast::Spline& spline, const Request& request, const fast::Options&) {
            return Reply{.spline =
                             to_data(fast::remove_knot(spline, request.knots[0],
                                                       static_cast<int>(request.knots.size()), request.axis)
                                         .spline)};
          }};
}

}  // namespace splinecert
