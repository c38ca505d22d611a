// The derivative along an axis, as a spline. Its scales are those of the order 1. Across a jump it has a
// B-spline that is zero, whose coefficient is the subject's own affair.
#include "operations/operation.hpp"

namespace splinecert {
namespace {

std::vector<SplineData> derivative_space(const Request& request, SplineData space) {
  if (std::vector<double>& t = space.knots[request.axis]; space.degree[request.axis] > 0) {
    --space.degree[request.axis];
    t = std::vector<double>(t.begin() + 1, t.end() - 1);
  }
  return {std::move(space)};
}

}  // namespace

bool stays_finite(const SplineData& spline, Wide gain, Format format) {
  double largest = 0;
  for (const double c : spline.coefficients) largest = std::max(largest, std::abs(c));
  return largest * gain < Wide::scaled(1, format.range() - 1);
}

OperationRow differentiate_operation() {
  return {
      .fields = Fields{.axis = true, .reply = Fields::Reply::spline},
      .meaning = Meaning{.order = 1},
      .validate = no_check,
      .has_answer =
          [](const Request& request, Format format) {
            const int n = request.spline.degree[request.axis];
            return stays_finite(request.spline,
                                Wide(2 * n) / KnotTraits(request.spline, request.axis).least_gap, format);
          },
      .objection =
          [](const Request& request, const Capabilities& subject) {
            const bool is_newer = request.spline.degree[request.axis] == 0 && subject.protocol < 2;
            return std::string(is_newer ? "differentiate at degree 0, which is of protocol 2" : "");
          },
      .shrinks_to = std::nullopt,
      .reply =
          SplineReply{
              .spaces = derivative_space,
              .exact = [](const Request&, const ExactSpline& spline,
                          std::size_t axis) { return std::vector{reference::differentiate(spline, axis)}; },
              .target = [](const Request&, const ExactSpline& spline,
                           std::size_t) { return Target{spline, Scaler(spline), 1}; },
              .check_knots = no_check,
              .allowed_trait = [](const Capabilities&) { return std::string_view("degenerate"); }},
      .engine =
          [](const fast::Spline& spline, const Request& request, const fast::Options&) {
            return Reply{.spline = to_data(fast::differentiate(spline, request.axis))};
          }};
}

}  // namespace splinecert
