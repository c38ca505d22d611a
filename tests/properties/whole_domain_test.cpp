// The operations pieces, gram and roots: sound algorithms pass, and planted faults are caught.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include <splinecert/fast/basis.hpp>
#include <splinecert/fast/transform.hpp>
#include <splinecert/properties/fast.hpp>

#include "judge/examiner.hpp"
#include "properties/planting.hpp"
#include "requests/knot_runs.hpp"

namespace splinecert::planting {
namespace {

using Algorithm = std::function<std::vector<double>(const Request&, std::vector<double> right)>;

Certificate certify_algorithm(Operation operation, const std::string& law, const Algorithm& algorithm,
                              bool to_fail) {
  const Step step = [=](const Request& request, Subject& engine) {
    Reply reply = engine.answer(request);
    if (request.operation == operation) reply.values = algorithm(request, reply.values);
    return reply;
  };
  return certify(
      around_engine({.operations = {Operation::evaluate, operation}}, step),
      {.fail_fast = to_fail, .laws = {law}, .explain_time = std::chrono::seconds(0), .exhaustive = false});
}

void expect_sound(Operation operation, const std::string& law, const Algorithm& algorithm) {
  const Certificate certificate = certify_algorithm(operation, law, algorithm, false);
  EXPECT_TRUE(certificate.passed()) << first_failure(certificate);
}

void expect_caught(Operation operation, const std::string& law,
                   const std::vector<std::pair<std::string, Algorithm>>& faults) {
  for (const auto& [name, algorithm] : faults) {
    const Certificate certificate = certify_algorithm(operation, law, algorithm, true);
    EXPECT_FALSE(certificate.passed()) << name;
    EXPECT_FALSE(certificate.counterexamples.empty()) << name;
  }
}

/// By differences of the Bezier points.
std::vector<double> pieces_from_bezier_points(const Request& request) {
  const int n = request.spline.degree[0];
  const std::size_t width = request.spline.components;
  SplineData bezier = to_data(fast::extract_bezier(to_fast(request.spline)));
  for (std::size_t first = 0; first < bezier.size(0); first += n + 1) {
    double* points = &bezier.coefficients[first * width];
    const double length = bezier.knots[0][first + n + 1] - bezier.knots[0][first];
    for (int r = 1; r <= n; ++r) {
      for (std::size_t i = (n + 1) * width; i-- > r * width;)
        points[i] = (points[i] - points[i - width]) * (n + 1 - r) / r / length;
    }
  }
  return bezier.coefficients;
}

/// Applies change(number, power, span's length) to each coefficient.
Algorithm with_each_power(double (*change)(double, int, double)) {
  return [change](const Request& request, std::vector<double> rows) {
    const std::vector<double> breaks = breakpoints(request.spline, 0);
    const std::size_t powers = request.spline.degree[0] + 1;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      const std::size_t term = i / request.spline.components;
      rows[i] =
          change(rows[i], static_cast<int>(term % powers), breaks[term / powers + 1] - breaks[term / powers]);
    }
    return rows;
  };
}

TEST(Pieces, TheBezierFormIsSoundAndFaultsAreCaught) {
  expect_sound(Operation::pieces, "power-form",
               [](const Request& request, const auto&) { return pieces_from_bezier_points(request); });
  expect_caught(
      Operation::pieces, "power-form",
      {{"r in place of r!",
        with_each_power([](double a, int r, double) { return r > 2 ? a * std::tgamma(r) : a; })},
       {"powers of (x - a) / (b - a)",
        with_each_power([](double a, int r, double h) { return a * std::pow(h, r); })},
       {"a high power is 1e-9 off",
        with_each_power([](double a, int r, double) { return r == 8 ? a * (1 + 1e-9) : a; })},
       {"a row for an empty span", [](const Request& request, std::vector<double> rows) {
          const SplineData& spline = request.spline;
          rows.resize((spline.size(0) - spline.degree[0]) * (spline.degree[0] + 1) * spline.components);
          return rows;
        }}});
}

/// The nodes of Gauss's rule on [0, 1], with their weights.
std::vector<std::pair<double, double>> gauss_rule(int count) {
  std::vector<std::pair<double, double>> rule;
  for (int i = 0; i < count; ++i) {
    long double x = std::cos(std::numbers::pi * (i + 0.75) / (count + 0.5));
    long double slope = 1;
    for (int step = 0; step < 8; ++step) {
      long double below = 0;
      long double value = 1;
      for (int k = 1; k <= count; ++k)
        below = std::exchange(value, ((2 * k - 1) * x * value - (k - 1) * below) / k);
      slope = count * (x * value - below) / (x * x - 1);
      x -= value / slope;
    }
    rule.emplace_back((1 + x) / 2, 1 / ((1 - x * x) * slope * slope));
  }
  return rule;
}

/// With n + 1 nodes in each span, less `fewer`.
Algorithm gram_by_quadrature(int fewer, double least_length = 0) {
  return [=](const Request& request, std::vector<double> gram) {
    const fast::Axis axis = to_fast(request.spline).axes()[0];
    const std::vector<double> breaks = breakpoints(request.spline, 0);
    std::ranges::fill(gram, 0);
    for (std::size_t l = 0; l + 1 < breaks.size(); ++l) {
      const double length = breaks[l + 1] - breaks[l];
      for (const auto& [node, weight] :
           gauss_rule(length < least_length ? 0 : std::max(axis.degree() + 1 - fewer, 1))) {
        const double x = std::min(breaks[l] + node * length, std::nextafter(breaks[l + 1], breaks[l]));
        const fast::BasisValues b = fast::basis(axis, x, request.derivative[0]);
        for (std::size_t i = 0; i < b.values.size(); ++i) {
          for (std::size_t j = 0; j < b.values.size(); ++j)
            gram[(b.first + i) * axis.size() + b.first + j] += weight * length * b.values[i] * b.values[j];
        }
      }
    }
    return gram;
  };
}

TEST(Gram, QuadratureIsSoundAndFaultsAreCaught) {
  expect_sound(Operation::gram, "inner-products", gram_by_quadrature(0));
  expect_caught(Operation::gram, "inner-products",
                {{"one node too few", gram_by_quadrature(1)},
                 {"short spans are skipped", gram_by_quadrature(0, 1e-12)},
                 {"only the upper triangle", [](const Request& request, std::vector<double> gram) {
                    const std::size_t m = request.spline.size(0);
                    for (std::size_t i = 0; i < m; ++i) std::fill_n(&gram[i * m], i, 0);
                    return gram;
                  }}});
}

/// Bisects each change of sign between the knots and the right roots' midpoints, in plain doubles.
std::vector<double> roots_by_bisection(const Request& request, const std::vector<double>& right) {
  const fast::Spline curve = to_fast(request.spline);
  const auto is_negative = [&](double x, Side side) {
    return fast::evaluate(curve, std::array{x}, {{0}, side})[0] < 0;
  };
  std::vector<double> cuts = breakpoints(request.spline, 0);
  for (std::size_t i = 1; i < right.size(); ++i) cuts.push_back(between(right[i - 1], right[i], 0.5));
  std::ranges::sort(cuts);
  cuts = distinct(cuts);
  std::vector<double> found;
  for (std::size_t i = 0; i + 1 < cuts.size(); ++i) {
    double a = cuts[i];
    double b = cuts[i + 1];
    const bool jumps = multiplicity(request.spline.knots[0], b) > request.spline.degree[0];
    const bool starts_negative = is_negative(a, Side::right);
    if (starts_negative == is_negative(b, jumps ? Side::left : Side::right)) continue;
    while (true) {
      const double x = between(a, b, 0.5);
      if (x == a || x == b) break;
      (is_negative(x, Side::right) == starts_negative ? a : b) = x;
    }
    found.push_back(a);
  }
  return found;
}

bool is_at_a_knot(const Request& request, double x) {
  return std::ranges::any_of(request.spline.knots[0],
                             [&](double t) { return std::abs(t - x) <= 1e-14 * std::abs(t); });
}

TEST(Roots, BisectionIsSoundAndFaultsAreCaught) {
  expect_sound(Operation::roots, "zeros", roots_by_bisection);
  using Roots = std::vector<double>;
  expect_caught(Operation::roots, "zeros",
                {{"a root on a knot is missed",
                  [](const Request& request, Roots roots) {
                    std::erase_if(roots, [&](double x) { return is_at_a_knot(request, x); });
                    return roots;
                  }},
                 {"a root on a knot is doubled",
                  [](const Request& request, Roots roots) {
                    for (const double x : Roots(roots))
                      roots.insert(roots.end(), is_at_a_knot(request, x) ? 1 : 0, x);
                    return roots;
                  }},
                 {"no more than 10 roots",
                  [](const Request&, Roots roots) {
                    roots.resize(std::min<std::size_t>(roots.size(), 10));
                    return roots;
                  }},
                 {"iteration stops at 1e-10",
                  [](const Request&, Roots roots) {
                    for (double& x : roots) x *= 1 - 1e-10;
                    return roots;
                  }},
                 {"a jump counts", [](const Request& request, Roots roots) {
                    const std::vector<double>& t = request.spline.knots[0];
                    const std::vector<double>& c = request.spline.coefficients;
                    const int n = request.spline.degree[0];
                    for (std::size_t i = n + 1; i < c.size(); ++i) {
                      if (t[i] == t[i + n] && c[i - 1] * c[i] < 0) roots.push_back(t[i]);
                    }
                    return roots;
                  }}});
}

std::string verdict_on(const SplineData& curve, std::vector<double> roots) {
  const std::unique_ptr<Subject> engine = fast_subject()();
  const Outcome outcome =
      Examiner(*engine, {})
          .judge({.operation = Operation::roots, .spline = curve}, {.values = std::move(roots)});
  return outcome.failure && outcome.failure->mishap ? outcome.failure->message
                                                    : std::string(to_string(outcome.tally.grade));
}

TEST(Roots, OnlyAWellConditionedRootMustBeThereOnce) {
  const SplineData on_knot{{3}, {{0, 0, 0, 0, 1, 2, 2, 2, 2}}, 1, {-3, -2, 0, 2, 3}};
  EXPECT_EQ(verdict_on(on_knot, {1}), "rounded");
  EXPECT_EQ(verdict_on(on_knot, {1 + 1e-10}), "unstable");
  EXPECT_EQ(verdict_on(on_knot, {}), "the simple root 1 is missing");
  EXPECT_EQ(verdict_on(on_knot, {1 - 1e-16, 1}), "the simple root 1 is given more than once");
  const SplineData touching{{2}, {{0, 0, 0, 1, 1, 1}}, 1, {1, -1, 1}};
  EXPECT_EQ(verdict_on(touching, {}), "rounded");
  EXPECT_EQ(verdict_on(touching, {0.5 - 1e-8, 0.5 + 1e-8}), "componentwise");
  EXPECT_EQ(verdict_on(touching, {0.49}), "wrong");
  EXPECT_EQ(verdict_on({{0}, {{0, 1, 2}}, 1, {-1, 1}}, {1}), "1 is given as a root, but there is none");
}

}  // namespace
}  // namespace splinecert::planting
