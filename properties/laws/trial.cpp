#include "laws/trial.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include <splinecert/reference/batch.hpp>

#include "certifier/requests.hpp"
#include "requests/knot_runs.hpp"

namespace splinecert {

Trial::Trial(const Case& given, std::size_t case_index, const Scope& limits, bool any_magnitude, Send send)
    : spline(given.spline),
      points(given.points),
      index(case_index),
      scope(limits),
      subject(limits.subject),
      format(limits.format),
      draw(given.salt),
      axis(draw.below(spline.variables())),
      n(spline.degree[axis]),
      any_magnitude_(any_magnitude),
      send_(std::move(send)),
      routine_draw_(~given.salt) {}

const ExactSpline& Trial::exact() {
  if (!exact_) exact_ = to_exact(spline);
  return *exact_;
}

const std::vector<Values>& Trial::exact_points() {
  const std::size_t variables = spline.variables();
  const std::size_t wanted = *std::max_element(spline.degree.begin(), spline.degree.end()) > 5 ? 1 : 2;
  while (exact_points_.size() < wanted) {
    exact_points_.push_back(reference::to_rationals(
        std::span(points).subspan(draw.below(points.size() / variables) * variables, variables)));
  }
  return exact_points_;
}

Values Trial::at(const ExactSpline& which, const Values& point, const Orders& orders, reference::Side side) {
  return reference::evaluate_batch(which, point, {orders, side});
}

void Trial::expect(bool holds) {
  ++identities;
  if (!holds) ++broken_identities;
}

void Trial::expect_equal(const ExactSpline& a, const ExactSpline& b) {
  for (const Values& x : exact_points()) expect(at(a, x) == at(b, x));
}

ExactSpline Trial::along(const Values& c) {
  std::size_t inner = 1;
  for (std::size_t v = axis + 1; v < spline.variables(); ++v) inner *= spline.size(v);
  Values coefficients(spline.coefficients.size() / spline.components);
  for (std::size_t i = 0; i < coefficients.size(); ++i) coefficients[i] = c[i / inner % c.size()];
  return {exact().axes(), std::move(coefficients)};
}

ExactSpline Trial::along_unit(std::size_t i) {
  Values c(spline.size(axis));
  c[i] = 1;
  return along(c);
}

std::size_t Trial::active_index() {
  const std::size_t span = exact_axis().span(exact_points()[0][axis]);
  return span - draw.below(n + 1);
}

Orders Trial::order_along(int order) const {
  Orders orders(spline.variables());
  orders[axis] = order;
  return orders;
}

bool Trial::can_afford(bool holds) {
  if (!holds) leave_out("exact identities on splines too large for them");
  return holds;
}

std::string Trial::try_in_parts(Request request, bool compare_alone) {
  constexpr std::size_t most_parts = 64;
  const std::size_t variables = request.spline.variables();
  const std::size_t length = scope.longest_batch * variables;
  const std::vector<double> all = std::move(request.points);
  std::span<const double> rest = all;
  for (std::size_t part = 0; part < most_parts && !rest.empty(); ++part) {
    const std::span<const double> some = rest.first(std::min(length, rest.size()));
    rest = rest.subspan(some.size());
    request.points.assign(some.begin(), some.end());
    std::string reason = try_to_send(request, compare_alone && part == 0);
    if (!reason.empty() && part == 0) return reason;
    if (!reason.empty()) leave_out(reason);
  }
  if (!rest.empty()) leave_out("points beyond 64 of the subject's longest batches", rest.size() / variables);
  return {};
}

std::string Trial::try_to_send(Request request, bool compare_alone) {
  const std::size_t count = request.points.size() / request.spline.variables();
  if (is_pointwise(request.operation) && std::cmp_greater(count, scope.longest_batch))
    return try_in_parts(std::move(request), compare_alone);
  try {
    if (format.is_coarse()) validate(request);
  } catch (const std::invalid_argument&) {
    return "requests that so few digits cannot hold";
  }
  std::size_t surplus = 0;
  if (request.operation == Operation::basis && request.spline.variables() == 1) {
    constexpr std::size_t most_splines = 2048;
    constexpr std::size_t most_values = 50000;
    if (request.spline.size(0) > most_splines) return "requests for a basis of over 2048 B-splines";
    surplus = count - std::min(count, most_values / request.spline.size(0));
    request.points.erase(request.points.begin(),
                         request.points.begin() + static_cast<std::ptrdiff_t>(surplus));
  }
  const std::size_t dropped = scope.move_points(request);
  if (std::string objection = scope.objection(request); !objection.empty())
    return "requests that need " + objection;
  if (!is_fair(request, format, any_magnitude_)) return "requests on which a sound subject might overflow";
  if (request.operation == Operation::derivatives && reply_width(request) > 1024 * request.spline.components)
    return "requests for over 1024 derivatives at once";
  if (dropped > 0) leave_out("points that are out of scope", dropped);
  if (surplus > 0) leave_out("points of a basis beyond 50000 values in one reply", surplus);
  if (compare_alone) {
    Request alone = request;
    alone.points.resize(request.spline.variables());
    compare_alone = scope.objection(alone).empty();
  }
  send_(request, compare_alone);
  // A third of the requests also go to one of the other routines. The choice leaves the law's draws as they
  // are.
  const std::span<const std::string> others = scope.routines(request.operation);
  const std::size_t chosen = others.empty() ? 0 : routine_draw_.below(3 * others.size());
  for (std::size_t i = 0; i < others.size(); ++i) {
    request.routine = others[i];
    if ((i == chosen || to_every_routine) && scope.objection(request).empty()) send_(request, false);
  }
  return {};
}

void Trial::ask(Request request, bool compare_alone) {
  if (request.operation == Operation::evaluate) request.operation = scope.for_values();
  if (const std::string reason = try_to_send(std::move(request), compare_alone); !reason.empty())
    leave_out(reason);
}

void Trial::ask_values(const SplineData& which, Orders orders) {
  ask_at(which, points, std::move(orders));
}

void Trial::ask_at(const SplineData& which, const std::vector<double>& where, Orders orders,
                   Operation operation) {
  const bool replaced = &which != &spline && !scope.objection(which).empty();
  Request request{operation == Operation::evaluate ? scope.for_values() : operation,
                  replaced ? spline : which,
                  {},
                  replaced ? points : where,
                  operation == Operation::evaluate_limit ? Side::left : Side::right};
  if (replaced) {  // fresh points, since the law may have asked for the case's own already
    request.points = draw_points(draw, spline, where.size() / which.variables(), format, false);
    leave_out("derived splines that are out of scope, each replaced by one within it");
  }
  orders.resize(request.spline.variables());
  for (std::size_t v = 0; v < orders.size(); ++v) {
    const int degree = request.spline.degree[v];
    const int all_at_once =
        request.operation == Operation::derivatives ? (orders.size() > 3 ? 1 : degree + 2) : orders[v];
    orders[v] = std::min(
        {orders[v], subject.max_derivative, subject.above_degree ? all_at_once : degree, all_at_once});
  }
  request.derivative = std::move(orders);
  std::string first_reason;
  for (std::string reason; !(reason = try_to_send(request, false)).empty();) {
    if (first_reason.empty()) first_reason = reason;
    int& highest = *std::max_element(request.derivative.begin(), request.derivative.end());
    if (highest == 0) return leave_out(reason);
    highest = std::min(highest - 1, highest * 2 / 3);
  }
  if (!first_reason.empty()) leave_out(first_reason + ", each replaced by one of a lower order");

  // The B-splines themselves often have code of their own, which deserves the same cases.
  const bool is_small = spline.variables() == 1 && request.spline.size(0) * request.points.size() <= 400;
  if (request.operation == Operation::evaluate && offers(Operation::basis) && is_small && !which.rational() &&
      draw.one_in(8))
    ask_at(request.spline, request.points, request.derivative, Operation::basis);
}

void Trial::ask_spline(Operation operation, std::vector<double> knots) {
  if (!offers(operation)) return;
  Request request{.operation = operation, .spline = spline, .axis = axis, .knots = std::move(knots)};
  const bool is_linear = operation == Operation::differentiate || operation == Operation::antiderivative;
  const std::size_t control_points = spline.coefficients.size() / spline.components;
  if (subject.rational && !spline.rational() && !is_linear && !any_magnitude_ && control_points <= 48) {
    Request weighted = request;
    weighted.spline.weights = draw_weights(draw, control_points, format, false);
    ask(std::move(weighted));
  }
  const std::string reason = try_to_send(request, false);
  if (reason.empty()) return;
  // An ordinary place in the same span may be in scope.
  const std::vector<double> breaks = breakpoints(spline, axis);
  for (double& knot : request.knots) {
    const auto above = std::upper_bound(breaks.begin() + 1, breaks.end() - 1, knot);
    knot = format.round(between(above[-1], above[0], 0.375));
  }
  const bool is_inside = (operation != Operation::trim || request.knots[0] < request.knots[1]) &&
                         !request.knots.empty() && breaks.front() < request.knots[0] &&
                         request.knots[0] < breaks.back();
  leave_out(is_inside && try_to_send(request, false).empty()
                ? reason + ", each replaced by one at another knot"
                : reason);
}

bool Trial::offers(Operation operation) const {
  return scope.offers(operation);
}

SplineData Trial::rounded(const ExactSpline& which) const {
  Rational largest = 0;
  for (const Rational& c : which.coefficients()) largest = std::max(largest, Rational(abs(c)));
  Rational scale = 1;
  if (largest > 1024 || (largest != 0 && largest * 1024 < 1)) {
    const reference::Integer one = 1;
    scale = Rational(one << msb(denominator(largest))) / Rational(one << msb(numerator(largest)));
  }
  const double least = std::ldexp(1.0, -format.coefficient_range());
  SplineData data = to_data(which);
  data.components = std::max<std::size_t>(which.components(), subject.min_components);
  data.coefficients.clear();
  for (std::size_t i = 0; i < which.coefficients().size(); i += which.components()) {
    for (std::size_t c = 0; c < data.components; ++c) {
      const Rational& value = which.coefficients()[i + c % which.components()];
      const double scaled = format.round(reference::nearest(value * scale));
      data.coefficients.push_back(std::abs(scaled) < least ? 0 : scaled);
    }
  }
  return data;
}

Orders Trial::draw_orders() {
  Orders orders(spline.variables());
  int budget = spline.rational() ? draw.pick({1, 2, 2, 3, 4}) : Capabilities::unlimited;
  if (spline.rational() && *std::max_element(spline.degree.begin(), spline.degree.end()) > 5) budget = 1;
  for (std::size_t step = 0; step < orders.size(); ++step) {
    const std::size_t v = (axis + step) % orders.size();
    const int degree = spline.degree[v];
    if (step > 0 && draw.one_in(2)) continue;
    const int any = draw.between(1, std::max(degree, 1));
    int order = draw.pick({1, 1, 2, 2, any, any, any, std::max(degree, 1)});
    if (!spline.rational() && order > degree && step > 0) order = degree;  // a zero would hide the other axes
    if (draw.one_in(step == 0 ? 10 : 30)) order = degree + draw.pick({1, 1, 2, 40});
    orders[v] = std::min(order, budget);
    if (spline.rational()) budget -= orders[v];
  }
  return orders;
}

double Trial::draw_coordinate() {
  return splinecert::draw_coordinate(draw, breakpoints(spline, axis), format, false);
}

double Trial::draw_beside_knot() {
  const std::vector<double> breaks = breakpoints(spline, axis);
  const std::size_t span = draw.below(breaks.size() - 1);
  const double part = std::ldexp(1.0, -draw.between(format.digits() * 2 / 5, format.digits() * 4 / 5));
  const double x = format.round(between(breaks[span], breaks[span + 1], draw.one_in(2) ? part : 1 - part));
  return std::min(std::max(x, format.next(breaks[span])), format.next(breaks[span + 1], -1));
}

std::vector<double> Trial::points_at(const std::vector<double>& coordinates) const {
  std::vector<double> result;
  for (const double x : coordinates) {
    for (std::size_t v = 0; v < spline.variables(); ++v)
      result.push_back(v == axis ? x : points[result.size() % points.size()]);
  }
  return result;
}

int Trial::most_copies() const {
  return AxisPlan{n, 1, format, &subject, scope.repeated_knots}.most_repeats();
}

int Trial::room_at(double knot) const {
  return std::max(most_copies() - multiplicity(spline.knots[axis], knot), 0);
}

}  // namespace splinecert
