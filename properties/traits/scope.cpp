#include "traits/scope.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <utility>

#include "certifier/requests.hpp"
#include "text/refuse.hpp"

namespace splinecert {
namespace {

/// Whether each knot is within a few roundings of its place between the first and the last.
bool is_linspace(const std::vector<double>& t, Format format) {
  const double slack = std::ldexp(std::max(-t.front(), t.back()), 2 - format.digits());
  const auto steps = static_cast<double>(t.size() - 1);
  for (std::size_t i = 1; i < t.size(); ++i) {
    const double place = between(t.front(), t.back(), static_cast<double>(i) / steps);
    if (std::abs(t[i] - place) > slack || t[i] - t[i - 1] <= 8 * slack || is_widened(t[i], format))
      return false;
  }
  return !is_widened(t.front(), format) && (!format.is_wide() || is_exactly_uniform(t));
}

bool is_consecutive(const std::vector<double>& knots) {
  return is_exactly_uniform(knots) && knots[1] - knots[0] == 1 && knots[0] == std::floor(knots[0]);
}

}  // namespace

std::vector<std::pair<Condition, std::string>> limits_as_conditions(const Capabilities& subject) {
  std::vector<std::pair<Condition, std::string>> list;
  const auto add = [&](bool applies, Condition when, std::string reason) {
    if (applies) list.emplace_back(std::move(when), std::move(reason));
  };
  const auto add_range = [&](std::string_view trait, int least, int lowest, int most) {
    add(least > lowest, {fmt::format("{}<{}", trait, least)}, fmt::format("{} below {}", trait, least));
    add(most < Capabilities::unlimited, {fmt::format("{}>{}", trait, most)},
        fmt::format("{} above {}", trait, most));
  };
  add_range("variables", subject.min_variables, 1, subject.max_variables);
  add_range("components", subject.min_components, 1, subject.max_components);
  add(!subject.rational, {"weights"}, "weights");
  add(!subject.periodic, {"periodic-axis"}, "periodic variables");
  add(subject.max_derivative < Capabilities::unlimited,
      {fmt::format("axis-order>{}", subject.max_derivative)},
      fmt::format("derivatives above order {}", subject.max_derivative));
  add(!subject.above_degree, {"above-degree"}, "derivatives above the degree");
  add_range("degree", subject.min_degree, 0, subject.max_degree);
  add(!subject.unclamped, {"unclamped"}, "unclamped knots");
  add(!subject.jumps, {"jump"}, "jumps");
  add(!subject.degenerate, {"degenerate"}, "multiplicities above n + 1");
  add(!subject.outside, {"outside"}, "points outside the domain");
  add(subject.protocol < 2, {"op=basis", "weights"}, "basis with weights, which is of protocol 2");
  add(subject.protocol < 2, {"op=basis", "above-degree"}, "basis above the degree, which is of protocol 2");
  add(subject.protocol < 2, {"nan"}, "NaN points, which are of protocol 2");
  add(subject.protocol < 2, {"integer-points"}, "integer points, which are of protocol 2");
  return list;
}

std::string objection(const Capabilities& subject, const Request& request) {
  return Scope(subject).objection(request);
}

bool may_meet(const Request& request, Condition condition) {
  std::erase_if(condition,
                [](const std::string& term) { return Predicate({term}).level() > Trait::Level::point; });
  Observer observer(request);
  return Predicate(condition).holds_anywhere(observer);
}

bool is_exactly_uniform(const std::vector<double>& knots) {
  const double gap = knots[1] - knots[0];
  for (std::size_t i = 1; i < knots.size(); ++i) {
    if (exact_difference(knots[i], knots[i - 1]) != gap) return false;
  }
  return gap > 0;
}

Scope::Scope(const Capabilities& declared, Tier harshest)
    : subject(declared), format{declared.precision}, tier(harshest) {
  for (auto& [when, reason] : limits_as_conditions(declared))
    exclusions_.push_back({Predicate(when), std::move(reason)});
  limit_count_ = exclusions_.size();
  if (tier != Tier::stress)
    exclusions_.push_back({Predicate({fmt::format("tier>{}", to_string(tier))}), "a harsher tier"});
  for (const Condition& condition : declared.excludes) {
    const Predicate when = within("excludes", [&] { return Predicate(condition); });
    if (when.terms.empty()) refuse("excludes has an empty condition, which would exclude everything");
    if (when.level() > Trait::Level::point) {
      refuse("excludes cannot have '{}', which is not known of a request before it is sent",
             condition_text(condition));
    }
    exclusions_.push_back({when, "what it excludes: " + condition_text(condition)});
    if (when.terms.size() == 1) tighten(when.terms[0]);
  }
  if (subject.min_degree < 0 || subject.min_degree > subject.max_degree || subject.min_variables < 1 ||
      subject.min_variables > subject.max_variables || subject.min_components < 1 ||
      subject.min_components > std::min(subject.max_components, 1024) || subject.max_derivative < 0 ||
      longest_batch < 1) {
    refuse(
        "the subject declares limits that no spline meets: each minimum must be at most its maximum, with at "
        "least one variable and 1 to 1024 components");
  }
  for (const auto& [operation, names] : subject.routines) {
    for (const std::string& name : names) {
      const auto is_plain = [](unsigned char c) {
        return std::isalnum(c) != 0 || c == '_' || c == '.' || c == '-';
      };
      if (routine_code(name) == 0 || name.size() > 64 || !std::ranges::all_of(name, is_plain) ||
          std::ranges::count(names, name) > 1)
        refuse(
            "the routines of {} must have different names, other than 'usual', of up to 64 letters, digits, "
            "_, . and -",
            to_string(operation));
    }
  }
  if (subject.operations == std::vector{Operation::basis}) {
    subject.max_variables = subject.min_variables;
    subject.max_components = subject.min_components;
    subject.rational = subject.rational && subject.protocol > 1;
  }
  if (subject.knots != Knots::any && !subject.unclamped && subject.min_degree > 0)
    refuse("knots '{}' are unclamped, which the subject also declares that it does not take",
           to_string(subject.knots));
  if (subject.knots == Knots::simple) repeated_knots = false;
  if (!subject.domain) return;
  auto& [lower, upper] = *subject.domain;
  lower = format.round(lower);
  upper = format.round(upper);
  if (!(lower < upper) || !std::isfinite(upper - lower))
    refuse("the domain [{}, {}] must be finite, with the lower end first", lower, upper);
  if (is_widened(lower, format) || is_widened(upper, format))
    refuse("in {}, the ends of the domain must have at most {} significant bits, as 1 and 0.25 do",
           to_string(format.precision), most_bits_kept);
  if (subject.knots == Knots::integer && (lower != std::floor(lower) || upper != std::floor(upper)))
    refuse("the domain [{}, {}] must have whole ends, since the knots are declared to be whole", lower,
           upper);
}

void Scope::tighten(const Term& term) {
  const std::string text = term.text();
  const std::string_view name = all_traits()[term.trait].name;
  for (const auto& [flag, allowed] : {std::pair{"above-degree", &subject.above_degree},
                                      {"weights", &subject.rational},
                                      {"periodic-axis", &subject.periodic},
                                      {"unclamped", &subject.unclamped},
                                      {"jump", &subject.jumps},
                                      {"degenerate", &subject.degenerate},
                                      {"repeated-knot", &repeated_knots},
                                      {"mixed-degrees", &mixed_degrees}}) {
    if (text == flag) *allowed = false;
  }
  if (text == "derivative") subject.max_derivative = 0;
  if (text == "!periodic") periodic = true;
  if (text == "equal-knots" && subject.knots == Knots::any && subject.unclamped)
    subject.knots = Knots::simple;
  if (text == "outside") subject.outside.reset();

  const auto excludes = [&](double value) { return term.holds({value, value}); };
  const auto narrow = [&](int& least, int& most) {
    constexpr int far = 1 << 16;
    while (least <= std::min(most, far) && excludes(least)) ++least;
    if (excludes(far)) most = std::min(most, far);
    while (most >= least && most <= far && excludes(most)) --most;
  };
  int no_derivative = 0;
  int one_point = 1;
  if (name == "batch") narrow(one_point, longest_batch);
  if (one_point > longest_batch) longest_batch = 0;
  if (name == "degree") narrow(subject.min_degree, subject.max_degree);
  if (name == "variables") narrow(subject.min_variables, subject.max_variables);
  if (name == "components") narrow(subject.min_components, subject.max_components);
  if (name == "order" || name == "axis-order") narrow(no_derivative, subject.max_derivative);
  if (name == "gap" && excludes(0)) least_gap = std::max(least_gap, term.value);
  if (name == "relative-gap" && excludes(0)) least_relative_gap = std::max(least_relative_gap, term.value);
  if (name == "first-knot" && !excludes(term.value)) first_knot = term.value;
}

bool Scope::offers(Operation operation) const {
  return std::count(subject.operations.begin(), subject.operations.end(), operation) > 0;
}

std::span<const std::string> Scope::routines(Operation operation) const {
  const auto found = subject.routines.find(operation);
  return found == subject.routines.end() ? std::span<const std::string>() : found->second;
}

Operation Scope::for_values() const {
  for (const Operation each :
       {Operation::evaluate, Operation::derivatives, Operation::evaluate_limit, Operation::basis}) {
    if (offers(each)) return each;
  }
  return Operation::evaluate;
}

std::string Scope::objection(const SplineData& spline) const {
  const Request request{.spline = spline};
  const Observer observer(request);
  for (const Exclusion& exclusion : exclusions_) {
    if (exclusion.when.level() == Trait::Level::spline && exclusion.when(observer.at_no_point()))
      return exclusion.reason;
  }
  if (observer.at_no_point()[tier_trait].most > static_cast<double>(tier)) return "a harsher tier";
  for (std::size_t v = 0; v < spline.variables(); ++v) {
    if (!subject.excludes.empty() && std::isinf(spline.upper(v) - spline.lower(v)))
      return "a domain too long to measure what it excludes";
    const std::vector<double>& t = spline.knots[v];
    if (spline.is_periodic(v) && !has_exact_shifts(spline, v, t, format))
      return "periodic knots that a shift by the period would round";
    if (subject.knots == Knots::uniform && !is_exactly_uniform(t) && is_linspace(t, format))
      return "knots that are equally spaced only up to rounding, for which the word is 'linspace'";
    if ((subject.knots == Knots::uniform && !is_exactly_uniform(t)) ||
        (subject.knots == Knots::linspace && !is_linspace(t, format)))
      return "knots that are not equally spaced";
    if (subject.knots == Knots::uniform && !is_linspace(t, format) && format.is_wide())
      return "equally spaced knots of too many digits";
    if (subject.knots == Knots::simple && std::ranges::adjacent_find(t) != t.end()) return "repeated knots";
    if (subject.knots == Knots::integer && !is_consecutive(spline.knots[v]))
      return "knots that are not consecutive whole numbers";
    if (subject.domain && *subject.domain != std::array{spline.lower(v), spline.upper(v)})
      return fmt::format("a domain other than [{}, {}]", (*subject.domain)[0], (*subject.domain)[1]);
  }
  return {};
}

std::string Scope::objection(const Request& request) const {
  if (!offers(request.operation)) return fmt::format("the operation {}", to_string(request.operation));
  if (!request.routine.empty() && std::ranges::count(routines(request.operation), request.routine) == 0)
    return fmt::format("the routine {}", request.routine);
  if (std::string reason = own_objection(request, subject); !reason.empty()) return reason;
  if (std::string reason = objection(request.spline); !reason.empty()) return reason;
  if (!request.knots.empty() && request.spline.is_periodic(request.axis) &&
      !has_exact_shifts(request.spline, request.axis, request.knots, format))
    return "periodic knots that a shift by the period would round";
  Observer observer(request);
  for (const Exclusion& exclusion : exclusions_) {
    if (exclusion.when.level() > Trait::Level::spline && exclusion.when.holds_anywhere(observer))
      return exclusion.reason;
  }
  for (std::size_t i = 0; subject.knots == Knots::integer && i < request.points.size(); ++i) {
    const double x = request.points[i];
    if (!std::isnan(x) && x != exact_when_shifted(request.spline, i % request.spline.variables(), x))
      return "points that a shift would round";
  }
  return gives_values(request.operation) ? "" : result_objection(request);
}

// A subject need not make a spline that it would not take.
std::string Scope::result_objection(const Request& request) const {
  const Operation operation = request.operation;
  const std::string_view spared = trait_allowed_in_reply(operation, subject);
  for (const SplineData& space : reply_spaces(request)) {
    for (std::size_t i = 0; inserts_knots(operation) && i < request.knots.size(); ++i) {
      if (multiplicity(space.knots[request.axis], request.knots[i]) > space.degree[request.axis] + 1)
        return "insertion above multiplicity n + 1";
    }
    const Request result{.spline = space};
    const Observer observer(result);
    for (const auto& [when, reason] : exclusions_) {
      // The result's place on the line, and its numbers, are not the subject's choice.
      const auto is_of_shape = [&](const Term& term) {
        const Trait& trait = all_traits()[term.trait];
        return trait.basic && trait.name != "weights" && trait.name != spared;
      };
      if (when.level() == Trait::Level::spline &&
          std::all_of(when.terms.begin(), when.terms.end(), is_of_shape) && when(observer.at_no_point()))
        return "a result with " + reason;
    }
  }
  return {};
}

double Scope::exact_when_shifted(const SplineData& spline, std::size_t axis, double x) const {
  constexpr double largest_shift = 64;
  const std::vector<double>& t = spline.knots[axis];
  const double reach = 2 * (std::max({-t.front(), t.back(), std::abs(x)}) + largest_shift);
  const int last_place = std::ilogb(reach) + 1 - (format.is_wide() ? most_bits_kept : format.digits());
  return std::ldexp(std::round(std::ldexp(x, -last_place)), last_place);
}

std::size_t Scope::move_points(Request& request) const {
  const std::size_t variables = request.spline.variables();
  const auto set = [&](std::size_t i, double x) {
    request.points[i] = subject.knots == Knots::integer && !std::isnan(x)
                            ? exact_when_shifted(request.spline, i % variables, x)
                            : format.round(x);
  };
  for (std::size_t i = 0; i < request.points.size(); ++i) set(i, request.points[i]);
  std::vector<const Predicate*> of_points;
  for (const Exclusion& exclusion : std::span(exclusions_).subspan(limit_count_)) {
    if (exclusion.when.level() == Trait::Level::point) of_points.push_back(&exclusion.when);
  }
  if (of_points.empty() || request.points.empty()) return 0;

  Observer observer(request);
  const auto is_excluded = [&](std::size_t p) {
    const Facts& facts = observer.at(p);
    return std::any_of(of_points.begin(), of_points.end(),
                       [&](const Predicate* when) { return (*when)(facts); });
  };
  std::vector<double> kept;
  for (std::size_t p = 0; p < observer.point_count(); ++p) {
    for (std::size_t v = 0; v < variables && !request.integer_points && is_excluded(p); ++v) {
      if (std::isnan(request.points[p * variables + v])) continue;
      const std::vector<double> breaks = breakpoints(request.spline, v);
      const auto above =
          std::upper_bound(breaks.begin() + 1, breaks.end() - 1, request.points[p * variables + v]);
      set(p * variables + v, between(above[-1], above[0], static_cast<double>(3 + p % 13) / 19));
    }
    if (!is_excluded(p))
      kept.insert(kept.end(), &request.points[p * variables], &request.points[p * variables] + variables);
  }
  const std::size_t dropped = (request.points.size() - kept.size()) / variables;
  if (kept.empty() || !is_pointwise(request.operation)) return 0;  // objection() names the reason
  request.points = std::move(kept);
  return dropped;
}

}  // namespace splinecert
