#include "laws/trial.hpp"

#include <algorithm>
#include <cmath>

#include <splinecert/reference/batch.hpp>

#include "requests/knot_runs.hpp"
#include "requests/requests.hpp"

namespace splinecert {

Trial::Trial(const Case& given, std::size_t case_index, const Capabilities& capabilities, bool any_magnitude,
             Send send)
    : spline(given.spline),
      points(given.points),
      index(case_index),
      subject(capabilities),
      format{capabilities.precision},
      draw(rc::Random(given.salt)),
      axis(draw.below(spline.variables())),
      n(spline.degree[axis]),
      any_magnitude_(any_magnitude),
      send_(std::move(send)) {}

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

bool Trial::ask(const Request& request, bool compare_alone) {
  if (!(any_magnitude_ ? reply_is_finite(request, format) : within_range(request, format))) return false;
  send_(request, compare_alone);
  return true;
}

void Trial::ask_values(const SplineData& which, Orders orders) {
  ask_at(which, points, std::move(orders));
}

void Trial::ask_at(const SplineData& which, const std::vector<double>& where, Orders orders,
                   Operation operation) {
  orders.resize(which.variables());
  for (std::size_t v = 0; v < orders.size(); ++v) {
    orders[v] =
        std::min({orders[v], subject.max_derivative, subject.above_degree ? orders[v] : which.degree[v]});
  }
  Request request{operation, which, std::move(orders), where,
                  operation == Operation::evaluate_limit ? Side::left : Side::right};
  while (!ask(request)) {
    int& highest = *std::max_element(request.derivative.begin(), request.derivative.end());
    if (highest == 0) break;
    highest = std::min(highest - 1, highest * 2 / 3);
  }
}

void Trial::ask_spline(Operation operation, std::vector<double> knots) {
  if (offers(operation))
    ask({.operation = operation, .spline = spline, .axis = axis, .knots = std::move(knots)});
}

bool Trial::offers(Operation operation) const {
  return std::count(subject.operations.begin(), subject.operations.end(), operation) > 0;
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

std::vector<double> Trial::points_at(const std::vector<double>& coordinates) const {
  std::vector<double> result;
  for (const double x : coordinates) {
    for (std::size_t v = 0; v < spline.variables(); ++v)
      result.push_back(v == axis ? x : points[result.size() % points.size()]);
  }
  return result;
}

int Trial::room_at(double knot) const {
  return std::max((subject.jumps ? n + 1 : n) - multiplicity(spline.knots[axis], knot), 0);
}

}  // namespace splinecert
