// Sound subjects with different algorithms and conventions. None may raise an alarm.
#include <algorithm>

#include <splinecert/properties/exact.hpp>
#include <splinecert/reference/batch.hpp>
#include <splinecert/reference/transform.hpp>

#include "properties/textbook.hpp"

namespace splinecert::textbook {
namespace {

/// De Boor's algorithm along each variable, in the type T, with the given step.
template <class T, class Step>
SubjectFactory de_boor(const Capabilities& capabilities, Step step) {
  const auto evaluate = [step, side = capabilities.side](const SplineData& spline,
                                                         std::span<const double> points,
                                                         std::span<const int> orders) {
    const auto reduce = [&](const auto& self, const double* point, std::size_t v, std::size_t index,
                            std::size_t c) -> T {
      if (v == spline.variables()) return static_cast<T>(spline.coefficients[index * spline.components + c]);
      const std::vector<double>& t = spline.knots[v];
      const int n = spline.degree[v];
      if (orders[v] > n) return 0;
      const bool from_left =
          point[v] == spline.upper(v) || (side == Side::left && point[v] > spline.lower(v));
      const std::size_t l = (from_left ? std::lower_bound(t.begin(), t.end(), point[v])
                                       : std::upper_bound(t.begin(), t.end(), point[v])) -
                            t.begin() - 1;
      std::vector<T> a;
      for (int j = 0; j <= n; ++j)
        a.push_back(self(self, point, v + 1, index * spline.size(v) + l - n + j, c));
      for (int k = n; k >= 1; --k) {
        for (int j = 0; j < k; ++j) {
          const auto lo = static_cast<T>(t[l - k + 1 + j]);
          const auto hi = static_cast<T>(t[l + 1 + j]);
          a[j] = k > n - orders[v] ? static_cast<T>(k) * (a[j + 1] - a[j]) / (hi - lo)
                                   : step(a[j], a[j + 1], lo, hi, static_cast<T>(point[v]));
        }
      }
      return a[0];
    };
    std::vector<double> values;
    for (std::size_t i = 0; i < points.size(); i += spline.variables()) {
      for (std::size_t c = 0; c < spline.components; ++c)
        values.push_back(reduce(reduce, &points[i], 0, 0, c));
    }
    return values;
  };
  return function_subject(evaluate, capabilities);
}

/// The recursive definition, term by term.
double cox_de_boor(const std::vector<double>& t, std::size_t i, int n, double x, int order) {
  if (n == 0)
    return order == 0 && t[i] <= x && (x < t[i + 1] || (x == t.back() && t[i] < x && x == t[i + 1])) ? 1 : 0;
  const auto term = [&](std::size_t j, double factor) {
    return t[j + n] == t[j]
               ? 0
               : factor / (t[j + n] - t[j]) * cox_de_boor(t, j, n - 1, x, std::max(order - 1, 0));
  };
  return order > 0 ? term(i, n) - term(i + 1, n) : term(i, x - t[i]) + term(i + 1, t[i + n + 1] - x);
}

std::vector<double> by_definition(const SplineData& spline, std::span<const double> points,
                                  std::span<const int> orders) {
  const std::vector<double>& t = spline.knots[0];
  std::vector<double> values;
  for (const double x : points) {
    double sum = 0;
    for (std::size_t i = 0; i < spline.size(0); ++i) {
      if (t[i] <= x && x <= t[i + spline.degree[0] + 1])
        sum += spline.coefficients[i] * cox_de_boor(t, i, spline.degree[0], x, orders[0]);
    }
    values.push_back(sum);
  }
  return values;
}

class ExactThenRounded : public Subject {
 public:
  [[nodiscard]] Capabilities capabilities() const override {
    return {.operations = {Operation::evaluate, Operation::insert_knot, Operation::differentiate},
            .max_degree = 4};
  }

  Reply answer(const Request& request) override {
    const ExactSpline spline = to_exact(request.spline);
    if (request.operation == Operation::differentiate)
      return {.spline = to_data(reference::differentiate(spline))};
    if (request.operation == Operation::insert_knot)
      return {.spline = to_data(reference::refine(spline, reference::to_rationals(request.knots)))};
    Reply reply;
    for (const auto& value : reference::evaluate_unreduced(spline, reference::to_rationals(request.points),
                                                           {request.derivative})) {
      reply.values.push_back(reference::nearest(value));
    }
    return reply;
  }
};

}  // namespace

std::vector<SoundSubject> sound_subjects() {
  const auto one_minus_w = [](double a, double b, double lo, double hi, double x) {
    const double w = (x - lo) / (hi - lo);
    return (1 - w) * a + w * b;
  };
  const auto lerp = [](double a, double b, double lo, double hi, double x) {
    return a + (x - lo) / (hi - lo) * (b - a);
  };
  const auto one_division = [](double a, double b, double lo, double hi, double x) {
    return ((hi - x) * a + (x - lo) * b) / (hi - lo);
  };
  const auto two_weights = [](float a, float b, float lo, float hi, float x) {
    return (hi - x) / (hi - lo) * a + (x - lo) / (hi - lo) * b;
  };
  return {
      {"basis_functions_with_weights", with_fault(""), Grade::componentwise},
      {"one_minus_w", de_boor<double>({}, one_minus_w), Grade::normwise},
      {"lerp_from_the_left", de_boor<double>({.max_degree = 9, .max_variables = 2, .side = Side::left}, lerp),
       Grade::normwise},
      {"one_division", de_boor<double>({.degenerate = true}, one_division), Grade::componentwise},
      {"float32", de_boor<float>({.max_variables = 3, .precision = Precision::float32}, two_weights),
       Grade::componentwise},
      {"recursive_definition",
       function_subject(
           by_definition,
           {.min_degree = 1, .max_degree = 5, .max_components = 1, .unclamped = false, .jumps = false}),
       Grade::componentwise},
      {"exact_then_rounded", [] { return std::make_unique<ExactThenRounded>(); }, Grade::rounded},
  };
}

}  // namespace splinecert::textbook
