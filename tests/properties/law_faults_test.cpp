// Each law earns its place: there is a fault that it catches and that no law before it does, at a low degree
// and at a high one. A fault is a shortcut, or a cache, that spoils the requests to which it applies.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <map>
#include <set>

#include <splinecert/fast/spline.hpp>
#include <splinecert/properties/fast.hpp>

#include "certifier/requests.hpp"
#include "properties/planting.hpp"
#include "requests/knot_runs.hpp"

namespace splinecert::planting {
namespace {

/// The last few requests, the present one first.
class Recent {
 public:
  void add(const Request& request) {
    requests_.push_front(request);
    requests_.resize(4, request);
    polynomial_degree_.reset();
  }

  const Request& operator[](std::size_t age) const { return requests_[age]; }
  const Request* operator->() const { return &requests_.front(); }

  [[nodiscard]] bool is(Operation operation) const { return requests_[0].operation == operation; }
  [[nodiscard]] bool evaluates_curve() const { return is(Operation::evaluate) && spline().variables() == 1; }
  [[nodiscard]] const SplineData& spline() const { return requests_[0].spline; }
  [[nodiscard]] const std::vector<double>& c() const { return spline().coefficients; }
  [[nodiscard]] const std::vector<double>& x() const { return requests_[0].points; }
  [[nodiscard]] int n() const { return spline().degree[0]; }

  /// If a clamped curve of several spans is one polynomial, its degree; or else -1.
  [[nodiscard]] int polynomial_degree() const {
    if (!polynomial_degree_) polynomial_degree_ = find_polynomial_degree();
    return *polynomial_degree_;
  }

 private:
  [[nodiscard]] int find_polynomial_degree() const {
    const std::vector<double>& t = spline().knots[0];
    if (!evaluates_curve() || spline().any_periodic() || spline().components > 1 || spline().rational() ||
        t[0] != t[n()] || t.size() > 60)
      return -1;
    std::vector<double> middles = breakpoints(spline(), 0);
    for (std::size_t i = 0; i + 1 < middles.size(); ++i)
      middles[i] = between(middles[i], middles[i + 1], 0.5);
    middles.pop_back();
    for (int order = 0; order <= n() && middles.size() > 2; ++order) {
      const auto [least, most] = std::ranges::minmax(fast::evaluate(to_fast(spline()), middles, {{order}}));
      if (most - least <= 1e-6 * std::abs(most)) return most == 0 ? -1 : order;
    }
    return -1;
  }

  std::deque<Request> requests_;
  mutable std::optional<int> polynomial_degree_;
};

using Trigger = bool (*)(const Recent&);

template <Operation Wanted>
bool is_operation(const Recent& r) {
  return r.is(Wanted);
}

bool is_unit_vector(const std::vector<double>& c) {
  return std::ranges::count(c, 1) == 1 && std::ranges::count(c, 0) + 1 == std::ssize(c);
}

/// As if interpolated in logarithms. Smooth data would hide that.
bool has_rough_positive_coefficients(const Recent& r) {
  const std::vector<double>& c = r.c();
  const std::size_t step = r.spline().components;
  if (c.size() < 16 * step || std::ranges::min(c) <= 0 || std::set(c.begin(), c.end()).size() < c.size())
    return false;
  int peaks = 0;
  for (std::size_t i = step; i + step < c.size(); i += step)
    peaks += c[i] > 1.05 * std::max(c[i - step], c[i + step]) ? 1 : 0;
  return r.is(Operation::evaluate) && peaks > 2;
}

/// As if leading zeros were trimmed, and the offset forgotten.
bool rises_after_a_zero_piece(const Recent& r) {
  const auto start = std::ranges::find_if(r.c(), [](double c) { return c != 0; });
  return r.evaluates_curve() && r.spline().components == 1 && start - r.c().begin() > r.n() &&
         r.c().end() - start > 3 && *start > 1e-12 * r.c().back() &&
         std::adjacent_find(start - 1, r.c().end(), std::greater_equal<>()) == r.c().end() &&
         r.spline().knots[0].front() == r.spline().lower(0);
}

/// As if each order were made from the last one's table, in place.
bool is_fourth_order_in_turn(const Recent& r) {
  for (std::size_t age = 0; age < 4; ++age) {
    if (r[age].spline != r.spline() || r[age].points != r.x() ||
        r[age].derivative != std::vector{3 - static_cast<int>(age)})
      return false;
  }
  return true;
}

/// As if by forward differences.
bool has_even_points_in_one_span(const Recent& r) {
  const std::vector<double>& x = r.x();
  if (!r.evaluates_curve() || x.size() < 4 || x[1] - x[0] <= 1e-6 * std::abs(x[0])) return false;
  for (std::size_t i = 2; i < x.size(); ++i) {
    if (std::abs(x[i] - 2 * x[i - 1] + x[i - 2]) > 1e-6 * (x[1] - x[0])) return false;
  }
  return std::ranges::none_of(r.spline().knots[0], [&](double t) { return x.front() <= t && t <= x.back(); });
}

bool is_slightly_changed(const Recent& r) {
  const std::vector<double>& before = r[1].spline.coefficients;
  if (r[1].spline.knots != r.spline().knots || before.size() != r.c().size() || before == r.c()) return false;
  const auto [now, then] = std::ranges::mismatch(r.c(), before);
  return std::abs(*now - *then) < 1e-8 * std::abs(*now) && std::equal(now + 1, r.c().end(), then + 1);
}

/// For each law but `constants`, the requests that its fault spoils.
const std::map<std::string, Trigger, std::less<>>& triggers() {
  using enum Operation;
  static const std::map<std::string, Trigger, std::less<>> all{
      {"evaluation", [](const Recent& r) { return r.spline().components > 32; }},
      {"partition-of-unity",  // a constant is returned as it is, even for a derivative
       [](const Recent& r) {
         return r.c().size() > 5 && std::ranges::count(r.c(), 1) == std::ssize(r.c()) && r->derivative[0] > 0;
       }},
      {"marsden", [](const Recent& r) { return r.polynomial_degree() == r.n(); }},  // idle knots are dropped
      {"derivative-formula", is_operation<differentiate>},
      {"knot-insertion", is_operation<insert_knot>},
      {"multivariate", is_operation<evaluate_grid>},
      {"translation",  // points are sorted into cells
       [](const Recent& r) { return r.is(evaluate) && r.spline().variables() == 2 && r.x().size() > 128; }},
      {"positivity",  // a cache is keyed by the sum of the coefficients
       [](const Recent& r) {
         return r.is(evaluate) && is_unit_vector(r.c()) && is_unit_vector(r[1].spline.coefficients) &&
                r.c() != r[1].spline.coefficients && r.spline().knots == r[1].spline.knots &&
                r.x() == r[1].points;
       }},
      {"convex-hull", has_rough_positive_coefficients},
      {"linear-precision", [](const Recent& r) { return r.polynomial_degree() == 1; }},  // taken for a chord
      {"polynomial-reproduction",  // the degree is reduced where it can be
       [](const Recent& r) { return 1 < r.polynomial_degree() && r.polynomial_degree() < r.n(); }},
      {"truncated-powers", rises_after_a_zero_piece},
      {"duality", is_fourth_order_in_turn},
      {"smoothness", is_operation<evaluate_limit>},
      {"local-independence", has_even_points_in_one_span},
      {"nested-spaces", is_operation<refine>},
      {"full-multiplicity",  // the span that an insertion found is used again
       [](const Recent& r) {
         return r.evaluates_curve() && r.x().size() == 1 && r[1].knots == std::vector(r.n(), r.x()[0]);
       }},
      {"de-casteljau",  // by halving
       [](const Recent& r) {
         const std::vector<double>& t = r.spline().knots[0];
         return r.evaluates_curve() && std::ssize(t) == 2 * (r.n() + 1) &&
                r.x() == std::vector{t.front(), between(t.front(), t.back(), 0.5), t.back()};
       }},
      {"basis-derivative",  // the last evaluation's table is used, with its coefficients multiplied in
       [](const Recent& r) {
         return r.is(basis) && r->derivative[0] > 0 && r[1].derivative == r->derivative &&
                r[1].points == r.x() && r[1].spline.coefficients != r.c();
       }},
      {"integral", is_operation<antiderivative>},
      {"degree-elevation", is_operation<elevate_degree>},
      {"bezier-extraction", is_operation<extract_bezier>},
      {"affine-invariance",  // a cache is keyed by sizes, without signs
       [](const Recent& r) {
         return r.evaluates_curve() && r.x().size() > 2 && r.x() != r[1].points &&
                std::ranges::equal(r.x(), r[1].points, {}, std::negate<>());
       }},
      {"mixed-partials",  // a cache is keyed by the set of the axes
       [](const Recent& r) {
         return r.spline().knots != r[1].spline.knots &&
                std::ranges::is_permutation(r.spline().knots, r[1].spline.knots);
       }},
      {"batch-independence",  // repeated points are looked up
       [](const Recent& r) { return r.evaluates_curve() && r.x().size() > 128 && r.x()[0] == r.x()[1]; }},
      {"history-independence", is_slightly_changed},  // a cache is keyed by floats
      {"weights",
       [](const Recent& r) { return r.evaluates_curve() && r.spline().rational() && r->derivative[0] > 1; }},
      {"divided-differences",  // one B-spline has a table of its values at its knots
       [](const Recent& r) {
         return r.evaluates_curve() && is_unit_vector(r.c()) && r.x().size() > 3 &&
                r.x() == distinct(r.spline().knots[0]);
       }},
      {"outside", [](const Recent& r) { return has_outside_point(r[0]); }},
      {"knot-removal", is_operation<remove_knot>},
      {"splitting", is_operation<split>},
      {"trimming", is_operation<trim>},
      {"repeated-elevation", is_operation<elevate_degree_by>},
      {"surface-basis", is_operation<tensor_basis>},
      {"seam", [](const Recent& r) { return r.spline().any_periodic(); }},
      {"periodic-operations", [](const Recent& r) { return r.spline().any_periodic() && r.is(reverse); }},
      {"reversal", is_operation<reverse>},
      {"rational-basis", [](const Recent& r) { return r.is(basis) && r.spline().rational(); }},
      {"all-derivatives", [](const Recent& r) { return r.is(derivatives) && r.spline().variables() == 1; }},
      {"point-types", [](const Recent& r) { return r->integer_points; }},
      {"local-insertion",
       [](const Recent& r) {
         return r.is(insert_knot) && r.spline().variables() == 2 &&
                std::min(r.spline().size(0), r.spline().size(1)) >= 40;
       }},
      {"power-form", [](const Recent& r) { return r.is(Operation::pieces) && r.n() < 8; }},
      {"inner-products", [](const Recent& r) { return r.is(Operation::gram) && r.n() < 8; }},
      {"zeros", [](const Recent& r) { return r.is(Operation::roots) && r.n() < 8; }},
      {"end-knots",  // both ends are clamped inside the knots, as after an insertion at each
       [](const Recent& r) {
         const std::vector<double>& t = r.spline().knots[0];
         const auto is_full = [&](double end) { return multiplicity(t, end) == r.n() + 1; };
         return r.evaluates_curve() && r.x().size() == 3 && t[r.n() - 1] < t[r.n()] &&
                t.end()[-1 - r.n()] < t.end()[-r.n()] && is_full(r.spline().lower(0)) &&
                is_full(r.spline().upper(0));
       }},
      {"rational-partials",
       [](const Recent& r) {
         return r.is(evaluate) && r.spline().rational() && r->points.size() == 2 &&
                r->derivative == std::vector{0, 2} &&
                r->points[0] == between(r.spline().lower(0), breakpoints(r.spline(), 0)[1], 0.375);
       }},
      {"uneven-weights",
       [](const Recent& r) {
         return r.evaluates_curve() && r.spline().rational() && r.spline().weights[0] == 1 &&
                r.spline().weights[1] > 1e9;
       }},
  };
  return all;
}

Certificate certify_with_fault(const Capabilities& declared, const std::string& law,
                               std::function<bool(const Recent&)> trigger) {
  const Step step = [trigger = std::move(trigger), recent = Recent()](const Request& request,
                                                                      Subject& engine) mutable {
    recent.add(request);
    return trigger(recent) ? spoilt(engine.answer(request)) : engine.answer(request);
  };
  return certify(around_engine(declared, step),
                 {.fail_fast = true, .laws = {law}, .explain_time = std::chrono::seconds(0)});
}

class AtDegree : public testing::TestWithParam<int> {};

TEST_P(AtDegree, EachLawIsTheFirstToCatchSomeFault) {
  Capabilities declared = wide();
  declared.min_degree = GetParam();
  declared.max_degree = GetParam() + 1;
  declared.max_variables = 2;
  declared.batch_independent = false;
  std::map<std::string, std::string, std::less<>> first_to_meet;
  for (const LawInfo& law : laws()) {
    if (law.name == "constants" || law.name == "high-degrees") continue;  // see below, and holes_test.cpp
    Recent recent;
    for_each_request(declared, {.laws = {law.name}},
                     [&](const Request& request, std::string_view, bool decisive) {
                       if (!decisive) return;
                       recent.add(request);
                       for (const auto& [fault, trigger] : triggers()) {
                         if (!first_to_meet.contains(fault) && trigger(recent))
                           first_to_meet[fault] = law.name;
                       }
                     });
    ASSERT_TRUE(triggers().contains(law.name)) << "the law " << law.name << " needs a fault here";
    EXPECT_EQ(first_to_meet[law.name], law.name);
    EXPECT_FALSE(certify_with_fault(declared, law.name, triggers().at(law.name)).passed()) << law.name;
  }
}

// No other law differentiates along an axis of degree 0. The high degree is that of another axis.
TEST_P(AtDegree, ConstantsAloneCatchesItsFault) {
  const auto trigger = [degree = GetParam()](const Recent& r) {
    return r.is(Operation::differentiate) && r.spline().degree[r->axis] == 0 &&
           std::ranges::max(r.spline().degree) >= degree;
  };
  Capabilities declared = wide();
  declared.min_variables = declared.max_variables = 2;
  declared.excludes = {{"degree=1"}, {"degree=2"}, {"degree=4"}, {"degree=5"}};
  EXPECT_FALSE(certify_with_fault(declared, "constants", trigger).passed());
  for_each_request(declared, {.effort = Effort::quick, .laws = {"derivative-formula"}},
                   [](const Request& request, std::string_view, bool) {
                     EXPECT_GT(request.spline.degree[request.axis], 0);
                   });
}

INSTANTIATE_TEST_SUITE_P(Laws, AtDegree, testing::Values(3, 7), testing::PrintToStringParamName());

}  // namespace
}  // namespace splinecert::planting
