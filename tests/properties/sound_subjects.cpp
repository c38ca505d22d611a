// Sound subjects with different algorithms and conventions. None may raise an alarm.
#include <algorithm>

#include <splinecert/properties/exact.hpp>
#include <splinecert/reference/batch.hpp>
#include <splinecert/reference/transform.hpp>

#include "properties/textbook.hpp"

namespace splinecert::textbook {
namespace {

/// De Boor's algorithm along each variable, in the type T and with the given step; and Leibniz's rule.
template <class T, class Step>
struct DeBoor {
  const SplineData* spline;
  const double* point;
  Side side;
  Step step;

  /// Of the spline; or with weights, of A, whose component after the last is w.
  [[nodiscard]] T homogeneous(const std::vector<int>& orders, std::size_t c, std::size_t v = 0,
                              std::size_t index = 0) const {
    if (v == spline->variables()) {
      const T weight = spline->rational() ? static_cast<T>(spline->weights[index]) : 1;
      return c == spline->components
                 ? weight
                 : weight * static_cast<T>(spline->coefficients[index * spline->components + c]);
    }
    const std::vector<double>& t = spline->knots[v];
    const int n = spline->degree[v];
    if (orders[v] > n) return 0;
    const bool from_left =
        point[v] == spline->upper(v) || (side == Side::left && point[v] > spline->lower(v));
    const std::size_t l = (from_left ? std::lower_bound(t.begin(), t.end(), point[v])
                                     : std::upper_bound(t.begin(), t.end(), point[v])) -
                          t.begin() - 1;
    std::vector<T> a;
    for (int j = 0; j <= n; ++j)
      a.push_back(homogeneous(orders, c, v + 1, index * spline->size(v) + l - n + j));
    for (int k = n; k >= 1; --k) {
      for (int j = 0; j < k; ++j) {
        const auto lo = static_cast<T>(t[l - k + 1 + j]);
        const auto hi = static_cast<T>(t[l + 1 + j]);
        a[j] = k > n - orders[v] ? static_cast<T>(k) * (a[j + 1] - a[j]) / (hi - lo)
                                 : step(a[j], a[j + 1], lo, hi, static_cast<T>(point[v]));
      }
    }
    return a[0];
  }

  [[nodiscard]] T value(const std::vector<int>& orders, std::size_t c) const {
    if (!spline->rational()) return homogeneous(orders, c);
    std::vector<std::vector<int>> all{{}};  // the lower orders, each after those below it
    for (const int top : orders) {
      std::vector<std::vector<int>> longer;
      for (const std::vector<int>& start : all) {
        for (int order = 0; order <= top; ++order) longer.emplace_back(start).push_back(order);
      }
      all = std::move(longer);
    }
    std::vector<T> w;
    std::vector<T> s;
    for (std::size_t k = 0; k < all.size(); ++k) {
      w.push_back(homogeneous(all[k], spline->components));
      T sum = homogeneous(all[k], c);
      for (std::size_t j = 1; j <= k; ++j) {
        double binomial = 1;  // zero unless j <= k along every axis
        for (std::size_t v = 0; v < orders.size(); ++v) {
          for (int i = 0; i < all[j][v]; ++i) binomial = binomial * (all[k][v] - i) / (i + 1);
        }
        if (binomial != 0) sum -= static_cast<T>(binomial) * w[j] * s[k - j];
      }
      s.push_back(sum / w[0]);
    }
    return s.back();
  }
};

template <class T, class Step>
SubjectFactory de_boor(const Capabilities& capabilities, Step step) {
  const auto evaluate = [step, side = capabilities.side](const SplineData& spline,
                                                         std::span<const double> points,
                                                         std::span<const int> orders) {
    std::vector<double> values;
    for (std::size_t i = 0; i < points.size(); i += spline.variables()) {
      const DeBoor<T, Step> at_point{&spline, &points[i], side, step};
      for (std::size_t c = 0; c < spline.components; ++c)
        values.push_back(at_point.value({orders.begin(), orders.end()}, c));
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
  const auto lerp = [](auto a, auto b, auto lo, auto hi, auto x) {
    return a + (x - lo) / (hi - lo) * (b - a);
  };
  const auto one_division = [](double a, double b, double lo, double hi, double x) {
    return ((hi - x) * a + (x - lo) * b) / (hi - lo);
  };
  const auto two_weights = [](auto a, auto b, auto lo, auto hi, auto x) {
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
      {"rational_volumes",
       de_boor<double>({.max_degree = 4, .max_variables = 3, .max_components = 2, .rational = true},
                       two_weights),
       Grade::componentwise},
      {"rational_lerp", de_boor<double>({.max_degree = 7, .rational = true}, lerp), Grade::normwise},
      {"rational_float32",
       de_boor<float>(
           {.max_degree = 7, .max_variables = 2, .rational = true, .precision = Precision::float32},
           two_weights),
       Grade::componentwise},
      {"rational_float32_lerp",
       de_boor<float>({.max_degree = 7, .rational = true, .precision = Precision::float32}, lerp),
       Grade::normwise},
      {"recursive_definition",
       function_subject(
           by_definition,
           {.min_degree = 1, .max_degree = 5, .max_components = 1, .unclamped = false, .jumps = false}),
       Grade::componentwise},
      {"exact_then_rounded", [] { return std::make_unique<ExactThenRounded>(); }, Grade::rounded},
  };
}

}  // namespace splinecert::textbook
