#include "properties/declared_limits.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "certifier/requests.hpp"
#include "properties/planting.hpp"

namespace splinecert::planting {
namespace {

/// A request along one axis, at one of its points or at none.
struct Along {
  const Request* r;
  std::size_t v;
  double x = NAN;
  std::size_t place = 0;

  [[nodiscard]] const SplineData& s() const { return r->spline; }
  [[nodiscard]] const std::vector<double>& t() const { return s().knots[v]; }
  [[nodiscard]] int n() const { return s().degree[v]; }
  [[nodiscard]] double lo() const { return t()[n()]; }
  [[nodiscard]] double hi() const { return t()[t().size() - 1 - n()]; }
  [[nodiscard]] int order() const { return r->derivative.empty() ? 0 : r->derivative[v]; }
  [[nodiscard]] std::size_t points() const { return r->points.size() / s().variables(); }
  [[nodiscard]] double coordinate(std::size_t p) const { return r->points[p * s().variables() + v]; }
  [[nodiscard]] bool has_rows() const {
    return !r->points.empty() && r->operation != Operation::integrate &&
           r->operation != Operation::evaluate_grid;
  }
  [[nodiscard]] double before() const { return has_rows() && place > 0 ? coordinate(place - 1) : NAN; }
  [[nodiscard]] bool is_knot() const { return std::ranges::binary_search(t(), x) && !std::isnan(x); }

  [[nodiscard]] std::ptrdiff_t copies(double knot) const {
    return std::ranges::upper_bound(t(), knot) - std::ranges::lower_bound(t(), knot);
  }
  [[nodiscard]] bool any_knot(const std::function<bool(double)>& holds) const {
    return std::ranges::any_of(t(), holds);
  }
  [[nodiscard]] bool is_outermost(double knot) const { return knot == t().front() || knot == t().back(); }
  [[nodiscard]] bool is_end(double knot) const { return knot == lo() || knot == hi(); }
  [[nodiscard]] bool has_gap(const std::function<bool(double)>& holds) const {
    return std::ranges::adjacent_find(t(), [&](double a, double b) { return holds(b - a); }) != t().end();
  }
  [[nodiscard]] bool has_gap_below(double least) const {
    return has_gap([=](double gap) { return 0 < gap && gap < least; });
  }
  [[nodiscard]] bool is_within(double reach) const {
    const auto [first, last] = std::equal_range(t().begin(), t().end(), x);
    return (first != t().begin() && x - first[-1] < reach) || (last != t().end() && *last - x < reach);
  }
};

using Check = std::function<bool(const Along&)>;

std::function<bool(const Request&)> along_any_axis(const Check& holds) {
  return [=](const Request& request) {
    for (std::size_t v = 0; v < request.spline.variables(); ++v) {
      if (holds({&request, v})) return true;
    }
    return false;
  };
}

Check at_any_point(const Check& holds) {
  return [=](Along a) {
    const std::size_t knots = a.v == a.r->axis ? a.r->knots.size() : 0;
    for (; a.place < a.points() + knots; ++a.place) {
      a.x = knots > 0 ? a.r->knots[a.place] : a.coordinate(a.place);
      if (!std::isnan(a.x) && holds(a)) return true;
    }
    return false;
  };
}

bool has_size(const std::vector<double>& numbers, double above, double below) {
  return std::ranges::any_of(numbers, [=](double x) { return above < std::abs(x) && std::abs(x) < below; });
}

/// Whether one of `count` numbers is more than `share` of a step from where equal steps would put it.
bool strays(std::size_t count, const std::function<long double(std::size_t)>& number, double share) {
  const long double step = (number(count - 1) - number(0)) / static_cast<double>(count - 1);
  for (std::size_t i = 1; i + 1 < count; ++i) {
    if (!(std::abs(number(i) - (number(0) + step * static_cast<double>(i))) <= share * std::abs(step)))
      return true;
  }
  return step == 0;
}

bool wraps_around(const Along& a) {
  const std::size_t period = a.s().size(a.v) - a.n();
  std::size_t slice = a.s().components;
  for (std::size_t v = a.v + 1; v < a.s().variables(); ++v) slice *= a.s().size(v);
  for (std::size_t i = period; i < a.t().size(); ++i) {
    if (a.t()[i] - a.t()[i - period] != a.hi() - a.lo()) return false;
  }
  for (std::size_t i = 0; i < a.s().coefficients.size(); ++i) {
    const std::size_t twin = i / slice % a.s().size(a.v) < period ? i : i - period * slice;
    if (a.s().coefficients[i] != a.s().coefficients[twin]) return false;
    if (a.s().rational() && a.s().weights[i / a.s().components] != a.s().weights[twin / a.s().components])
      return false;
  }
  return true;
}

#define IF(...) Check([]([[maybe_unused]] const Along& a) -> bool { return __VA_ARGS__; })
#define AT(...) at_any_point(IF(__VA_ARGS__))

const Check is_unclamped = IF(a.t().front() != a.lo() || a.t().back() != a.hi());
const Check has_jump = IF(a.any_knot([&](double k) { return !a.is_outermost(k) && a.copies(k) > a.n(); }));
const Check is_degenerate = IF(a.any_knot([&](double k) { return a.copies(k) > a.n() + 1; }));
const Check is_outside = AT(a.x < a.lo() || a.x > a.hi());
const Check has_nan = IF(std::ranges::any_of(a.r->points, [](double x) { return std::isnan(x); }));

std::vector<std::pair<Condition, Check>> exclusions() {
  using enum Operation;
  return {
      {{"op=evaluate_limit"}, IF(a.r->operation == evaluate_limit)},
      {{"at-left-end"}, AT(a.x == a.lo())},
      {{"at-right-end"}, AT(a.x == a.hi())},
      {{"on-knot"}, AT(a.lo() < a.x && a.x < a.hi() && a.is_knot())},
      {{"outside"}, is_outside},
      {{"nan"}, has_nan},
      {{"integer-points"}, IF(a.r->integer_points)},
      {{"derivative"}, IF(a.order() > 0)},
      {{"above-degree"}, IF(a.order() > a.n())},
      {{"top-derivative"}, IF(a.order() == a.n())},
      {{"weights"}, IF(a.s().rational())},
      {{"mixed-degrees"}, IF(a.n() != a.s().degree[0])},
      {{"unclamped"}, is_unclamped},
      {{"repeated-end"}, IF(a.any_knot([&](double k) {
         return a.is_end(k) && a.copies(k) > (a.is_outermost(k) ? a.n() + 1 : 1);
       }))},
      {{"repeated-knot"},
       IF(a.any_knot([&](double k) { return a.lo() < k && k < a.hi() && a.copies(k) > 1; }))},
      {{"jump"}, has_jump},
      {{"degenerate"}, is_degenerate},
      {{"degree<2"}, IF(a.n() < 2)},
      {{"degree=1"}, IF(a.n() == 1)},
      {{"order>2"}, IF(std::accumulate(a.r->derivative.begin(), a.r->derivative.end(), 0) > 2)},
      {{"variables<2"}, IF(a.s().variables() < 2)},
      {{"components<3"}, IF(a.s().components < 3)},
      {{"knot-count>12"}, IF(a.t().size() > 12)},
      {{"knot-count<7"}, IF(a.t().size() < 7)},
      {{"batch>4"}, IF(a.points() + a.r->knots.size() > 4)},
      {{"batch=1"}, IF(a.points() + a.r->knots.size() == 1)},
      {{"gap<1e-3"}, IF(a.has_gap_below(1e-3))},
      {{"distance<1e-7"}, AT(a.is_within(1e-7))},
      {{"relative-gap<0.01"}, IF(a.has_gap_below(0.00999 * (a.hi() - a.lo())))},
      {{"relative-distance<1e-4"}, AT(a.is_within(0.999e-4 * (a.hi() - a.lo())))},
      {{"scaled-gap<1e-6"},
       IF(a.has_gap_below(0.999e-6 * std::max({1.0, -a.lo(), a.hi(), a.hi() - a.lo()})))},
      {{"scaled-distance<1e-9"},
       AT(a.is_within(0.999e-9 * std::max({1.0, -a.lo(), a.hi(), a.hi() - a.lo()})))},
      {{"weight-ratio>4"},
       IF(a.s().rational() && std::ranges::max(a.s().weights) / std::ranges::min(a.s().weights) > 4)},
      {{"returns-spline"},
       IF(a.r->points.empty() && a.r->operation != pieces && a.r->operation != gram &&
          a.r->operation != roots)},
      {{"inserts"}, IF(a.r->operation == insert_knot || a.r->operation == refine)},
      {{"at-end"}, AT(a.is_end(a.x))},
      {{"on-breakpoint"}, AT(a.lo() <= a.x && a.x <= a.hi() && a.is_knot())},
      {{"below-domain"}, AT(a.x < a.lo())},
      {{"above-domain"}, AT(a.x > a.hi())},
      {{"first-span"}, AT(a.lo() <= a.x && a.x <= a.hi() && !a.any_knot([&](double k) {
         return a.lo() < k && k <= a.x && k < a.hi();
       }))},
      {{"last-span"},
       AT(a.lo() <= a.x && a.x <= a.hi() && !a.any_knot([&](double k) { return a.x < k && k < a.hi(); }))},
      {{"minus-zero"}, AT(a.x == 0 && std::signbit(a.x))},
      {{"falling"}, AT(a.x < a.before())},
      {{"same-point"}, AT(a.x == a.before())},
      {{"unsorted"},
       AT(a.place > 0 && a.x < (a.r->knots.empty() ? a.coordinate(a.place - 1) : a.r->knots[a.place - 1]))},
      {{"even-points"},
       IF(a.points() > 3 && !strays(
                                a.points(), [&](std::size_t p) { return a.coordinate(p); }, 1e-4))},
      {{"mixed-partial"},
       IF(a.order() > 0 && a.order() < std::accumulate(a.r->derivative.begin(), a.r->derivative.end(), 0))},
      {{"odd-order"}, IF(a.order() % 2 == 1)},
      {{"odd-degree"}, IF(a.n() % 2 == 1)},
      {{"!periodic"}, IF(!wraps_around(a))},
      {{"equal-sizes"}, IF(a.v > 0 && a.n() == a.s().degree[0] && a.t().size() == a.s().knots[0].size())},
      {{"axis>0"}, IF(a.r->points.empty() && a.r->axis > 0)},
      {{"axis-order>1"}, IF(a.order() > 1)},
      {{"roughness>0"}, IF(a.any_knot([&](double k) {
         const int order = a.r->operation == differentiate && a.v == a.r->axis ? 1 : a.order();
         return !a.is_outermost(k) && a.copies(k) + order > a.n();
       }))},
      {{"spans<2"}, IF(!a.any_knot([&](double k) { return a.lo() < k && k < a.hi(); }))},
      {{"active>9"},
       IF(std::accumulate(a.s().degree.begin(), a.s().degree.end(), 1,
                          [](int p, int n) { return p * (n + 1); }) > 9)},
      {{"control-points>20"}, IF(a.s().coefficients.size() > 20 * a.s().components)},
      {{"multiplicity>1"}, AT(a.copies(a.x) > 1)},
      {{"index>7"}, AT(a.place > 7)},
      {{"remaining>15"}, IF(a.has_rows() && a.points() > 16 && !std::isnan(a.coordinate(0)))},
      {{"knots-passed>2"},
       AT(!std::isnan(a.before()) &&
          std::abs(std::ranges::upper_bound(a.t(), a.x) - std::ranges::upper_bound(a.t(), a.before())) > 2)},
      {{"length>100"}, IF(a.hi() - a.lo() > 100)},
      {{"offset>10"}, IF(std::max(-a.lo(), a.hi()) > 10.001 * (a.hi() - a.lo()))},
      {{"unevenness>0.1"},
       IF(strays(
           a.s().size(a.v) - a.n() + 1, [&](std::size_t i) { return a.t()[a.n() + i]; }, 0.1001))},
      {{"closeness>1e12"}, AT(a.is_within(0.999e-12 * std::abs(a.x)))},
      {{"separation<1e-9"}, AT(a.is_knot() || a.is_within(0.999e-9 * std::abs(a.x)))},
      {{"scale>1e3"}, IF(std::max(-a.t().front(), a.t().back()) > 1e3 || a.has_gap_below(0.999e-3))},
      {{"largest-coefficient>1e6"}, IF(has_size(a.s().coefficients, 1e6, INFINITY))},
      {{"smallest-coefficient<1e-6"}, IF(has_size(a.s().coefficients, 0, 1e-6))},
      {{"largest-weight>2"}, IF(has_size(a.s().weights, 2, INFINITY))},
      {{"smallest-weight<1"}, IF(has_size(a.s().weights, 0, 1))},
      {{"first-knot<0"}, IF(a.t().front() < 0)},
      {{"first-knot>0"}, IF(a.t().front() > 0)},
      {{"point<0"}, AT(a.x < 0)},
      {{"point-size>100"}, AT(std::abs(a.x) > 100)},
      {{"equal-knots"}, IF(a.has_gap([](double gap) { return gap == 0; }))},
      {{"at-right-end", "derivative"}, AT(a.x == a.hi() && a.order() > 0)},
      {{"op=insert_knot", "degree<2"}, IF(a.r->operation == insert_knot && a.n() < 2)},
  };
}

std::vector<Limit> all_limits() {
  Capabilities base = wide();
  base.max_degree = 6;
  base.max_variables = 3;
  base.periodic = false;  // the checks above read the knots of ordinary axes
  std::vector<Limit> all;
  const auto add = [&](std::string name, const std::vector<Check>& checks) -> Capabilities& {
    const auto any = [=](const Along& a) {
      return std::ranges::any_of(checks, [&](const Check& each) { return each(a); });
    };
    return all.emplace_back(Limit{std::move(name), base, along_any_axis(any)}).declared;
  };
  for (const auto& [when, holds] : exclusions()) add(condition_text(when), {holds}).excludes = {when};

  const Check is_uneven = IF(a.has_gap([&](double gap) { return gap != a.t()[1] - a.t()[0] || gap == 0; }));
  const Check is_not_whole =
      IF(a.t()[0] != std::floor(a.t()[0]) || a.has_gap([](double gap) { return gap != 1; }));
  const Check shift_rounds = AT(a.r->knots.empty() && ((a.x + 7.5) - 7.5 != a.x || (a.x - 20) + 20 != a.x));
  const Check has_other_domain = IF(a.lo() != -1 || a.hi() != 5);
  for (const bool fixed : {false, true}) {
    for (const auto& [knots, checks] : {std::pair{Knots::any, std::vector<Check>{}},
                                        {Knots::uniform, {is_uneven}},
                                        {Knots::integer, {is_not_whole, shift_rounds}}}) {
      std::vector<Check> both = checks;
      if (fixed) both.push_back(has_other_domain);
      if (both.empty()) continue;
      Capabilities& declared =
          add(std::string(to_string(knots)) + (fixed ? " knots on a domain" : " knots"), both);
      declared.knots = knots;
      if (fixed) declared.domain = {-1, 5};
    }
  }
  const Check is_periodic = IF(a.s().is_periodic(a.v));
  const auto add_periodic = [&](const std::string& trait, const Check& holds) {
    Capabilities& declared = add(trait, {[=](const Along& a) { return is_periodic(a) && holds(a); }});
    declared.periodic = true;
    declared.excludes = {{trait}};
  };
  add_periodic("periodic-axis", is_periodic);
  add_periodic("other-period", AT(a.x < a.t().front() || a.x > a.t().back()));
  add_periodic("short-period", IF(std::ssize(a.t()) - 1 <= a.n()));
  add_periodic("repeated-seam", IF(a.copies(a.t().front()) + a.copies(a.t().back()) > 2));
  add_periodic("along-periodic", IF(fields_of(a.r->operation).axis && a.r->axis == a.v));
  add("simple knots", {IF(a.has_gap([](double gap) { return gap == 0; }))}).knots = Knots::simple;
  add("linspace knots", {IF(strays(
                            a.t().size(), [&](std::size_t i) { return a.t()[i]; }, 0.2))})
      .knots = Knots::linspace;
  add("tier>corner",
      {IF(a.s().coefficients.size() > 1000000 || has_size(a.s().coefficients, 1e18, INFINITY))})
      .excludes = {{"tier>corner"}};
  add("the unit domain", {IF(a.lo() != 0 || a.hi() != 1)}).domain = {0, 1};
  add("no rule outside", {is_outside}).outside.reset();
  add("protocol 1",
      {has_nan, IF(a.r->integer_points), IF(a.r->operation == Operation::basis && a.s().rational()),
       IF(a.r->operation == Operation::differentiate && a.v == a.r->axis && a.n() == 0)})
      .protocol = 1;
  add("a basis alone", {IF(a.r->operation != Operation::basis || a.v > 0)}).operations = {Operation::basis};
  add("a basis and insertion",
      {IF(a.r->operation == Operation::basis ? a.v > 0 : a.r->operation != Operation::insert_knot)})
      .operations = {Operation::basis, Operation::insert_knot};
  Capabilities& plain =
      add("flags", {is_unclamped, has_jump, is_degenerate, IF(a.s().rational() || a.order() > a.n())});
  plain.unclamped = plain.jumps = plain.degenerate = plain.rational = plain.above_degree = false;
  Capabilities& ranged =
      add("ranges",
          {IF(a.n() < 2 || a.n() > 3 || a.s().variables() != 2 || a.s().components != 3 || a.order() > 1)});
  ranged.min_degree = ranged.min_variables = ranged.max_variables = 2;
  ranged.max_degree = ranged.min_components = ranged.max_components = 3;
  ranged.max_derivative = 1;
  static constexpr auto is_double = [](double x) { return static_cast<float>(x) != x && !std::isnan(x); };
  add("float32", {AT(is_double(a.x)),
                  IF(std::ranges::any_of(a.t(), is_double) || std::ranges::any_of(a.s().weights, is_double) ||
                     std::ranges::any_of(a.s().coefficients, is_double))})
      .precision = Precision::float32;
  return all;
}

#undef AT
#undef IF

}  // namespace

const std::vector<Limit>& limits() {
  static const std::vector<Limit> all = all_limits();
  return all;
}

}  // namespace splinecert::planting
