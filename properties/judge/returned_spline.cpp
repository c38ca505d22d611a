// A spline in a reply must have the expected degrees and knots. It is then evaluated exactly where each of
// its B-splines is largest and in the middle of each span, and those values are judged like any others. The
// scales carry over: inserting knots into the |c_i| leaves S as it was, and differentiating them gives the S
// of order 1.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include <splinecert/reference/batch.hpp>
#include <splinecert/reference/transform.hpp>

#include "judge/examiner.hpp"
#include "requests/knot_runs.hpp"
#include "requests/requests.hpp"

namespace splinecert {
namespace {

using reference::Rational;

std::string shape_fault(const SplineData& got, const SplineData& space, bool rational) {
  if (got.degree != space.degree)
    return fmt::format("the degree is [{}], not [{}]", fmt::join(got.degree, ","),
                       fmt::join(space.degree, ","));
  if (got.knots.size() != space.knots.size()) return "there is not one list of knots for each variable";
  std::size_t count = 1;
  for (std::size_t v = 0; v < space.variables(); ++v) {
    const std::vector<double>& t = space.knots[v];
    if (got.knots[v].size() != t.size())
      return fmt::format("axis {} has {} knots, not {}", v, got.knots[v].size(), t.size());
    const auto [right, wrong] = std::mismatch(t.begin(), t.end(), got.knots[v].begin());
    if (right != t.end())
      return fmt::format("knots[{}][{}] is {}, not {}", v, right - t.begin(), *wrong, *right);
    count *= space.size(v);
  }
  if (got.components != space.components || got.coefficients.size() != count * space.components) {
    return fmt::format("there are {} coefficients of {} components, not {} of {}", got.coefficients.size(),
                       got.components, count * space.components, space.components);
  }
  if (got.weights.size() != count && (rational || got.rational()))
    return fmt::format("there are {} weights, not {}", got.weights.size(), count);
  return {};
}

/// For each control point, whether its B-spline is anywhere other than zero on the domain.
std::vector<bool> counting_control_points(const SplineData& space) {
  std::vector<bool> counts{true};
  for (std::size_t v = 0; v < space.variables(); ++v) {
    const std::vector<double>& t = space.knots[v];
    std::vector<bool> longer;
    for (const bool outer : counts) {
      for (std::size_t i = 0; i < space.size(v); ++i) {
        longer.push_back(outer && std::max(t[i], space.lower(v)) <
                                      std::min(t[i + space.degree[v] + 1], space.upper(v)));
      }
    }
    counts = std::move(longer);
  }
  return counts;
}

std::vector<double> sample_coordinates(const SplineData& space, std::size_t v, bool with_midpoints) {
  const std::vector<double>& t = space.knots[v];
  const int n = space.degree[v];
  std::vector<double> coordinates;
  for (std::size_t i = 0; i < space.size(v); ++i) {
    double mean = 0;
    for (int j = 1; j <= n; ++j) mean += t[i + j] / n;
    if (n > 0)
      coordinates.push_back(std::clamp(std::clamp(mean, t[i + 1], t[i + n]), space.lower(v), space.upper(v)));
    if ((with_midpoints || n == 0) && std::cmp_greater_equal(i, n) && t[i] < t[i + 1])
      coordinates.push_back(between(t[i], t[i + 1], 0.5));
  }
  std::sort(coordinates.begin(), coordinates.end());
  return distinct(coordinates);
}

/// Every coordinate along the axis, unless they are thousands, each with one or more of those of the others.
std::vector<double> sample_points(const Request& request, const SplineData& space, Format format) {
  std::vector<std::vector<double>> coordinates;
  for (std::size_t v = 0; v < space.variables(); ++v)
    coordinates.push_back(sample_coordinates(space, v, v == request.axis));
  std::vector<double>& along = coordinates[request.axis];
  constexpr std::size_t most_along = 1024;
  if (along.size() > most_along) {
    std::vector<double> thinned(
        request.knots.begin(),
        request.knots.begin() + std::min<std::ptrdiff_t>(std::ssize(request.knots), 16));
    for (std::size_t i = 0; i < most_along; ++i)
      thinned.push_back(along[i * (along.size() - 1) / (most_along - 1)]);
    along = std::move(thinned);
  }
  std::size_t others = 1;
  for (std::size_t v = 0; v < coordinates.size(); ++v)
    others *= v == request.axis ? 1 : coordinates[v].size();
  const std::size_t rounds = std::clamp<std::size_t>(48 / along.size(), 1, others);

  std::vector<double> points;
  for (std::size_t i = 0; i < rounds * along.size(); ++i) {
    std::size_t rest = i * 1000003 % others;  // a prime, so that it runs through all the combinations
    for (std::size_t v = 0; v < coordinates.size(); ++v) {
      points.push_back(
          format.round(v == request.axis ? along[i / rounds] : coordinates[v][rest % coordinates[v].size()]));
      if (v != request.axis) rest /= coordinates[v].size();
    }
  }
  return points;
}

/// The antiderivative F. With G that of the |c_i| from the first knot on, its scale is G(x) + G(lower end).
Oracle antiderivative_oracle(const Request& request, const Oracle& oracle, Format format) {
  const ExactSpline absolute =
      reference::antiderivative(to_exact(with_absolute_values(request.spline)), request.axis);
  std::size_t inner = absolute.components();
  for (std::size_t v = request.axis + 1; v < absolute.variables(); ++v) inner *= absolute.axes()[v].size();
  const std::size_t size = absolute.axes()[request.axis].size();
  std::vector<Rational> scales =
      absolute.coefficients();  // those of G(x) - G(lower end), and so -G(lower end) first
  for (std::size_t i = 0; i < scales.size(); ++i)
    scales[i] -= 2 * absolute.coefficients()[i - i / inner % size * inner];
  return {reference::antiderivative(oracle.exact(), request.axis),
          ExactSpline(absolute.axes(), scales, absolute.components()), format};
}

/// Whether every coefficient and weight that counts is the exact one, rounded.
bool is_correctly_rounded(const Request& request, const SplineData& got, const std::vector<bool>& counts,
                          const Oracle& oracle, Format format) {
  if (request.operation != Operation::differentiate && request.operation != Operation::insert_knot)
    return false;
  const ExactSpline exact =
      request.operation == Operation::differentiate
          ? reference::differentiate(oracle.exact(), request.axis)
          : reference::refine(oracle.exact(), reference::to_rationals(request.knots), request.axis);
  const auto is_nearest = [&](double value, const Rational& to) {
    return value == (format.single() ? reference::nearest<float>(to) : reference::nearest<double>(to));
  };
  for (std::size_t i = 0; i < got.coefficients.size(); ++i) {
    const std::size_t control_point = i / got.components;
    if (!counts[control_point]) continue;
    if (!is_nearest(got.coefficients[i], exact.coefficients()[i])) return false;
    if (exact.rational() && !is_nearest(got.weights[control_point], exact.weights()[control_point]))
      return false;
  }
  return true;
}

}  // namespace

void judge_spline(const Request& request, const SplineData& reply, const Oracle& oracle, Format format,
                  Scorecard& card) {
  SplineData got = reply;
  for (std::vector<double>& knots : got.knots) {
    for (double& knot : knots) knot = format.round(knot);
  }
  const SplineData space = reply_space(request);
  if (std::string fault = shape_fault(got, space, request.spline.rational()); !fault.empty()) {
    card.fail(Mishap::wrong_shape, "in the reply's spline, " + fault);
    return;
  }
  const std::vector<bool> counts = counting_control_points(space);
  for (std::size_t i = 0; i < got.coefficients.size(); ++i) {
    got.coefficients[i] = counts[i / got.components] ? format.round(got.coefficients[i]) : 0;
  }
  for (std::size_t i = 0; i < got.weights.size(); ++i)
    got.weights[i] = counts[i] ? format.round(got.weights[i]) : 1;
  try {
    validate(got);
  } catch (const std::invalid_argument& error) {
    card.fail(Mishap::wrong_shape, std::string("in the reply's spline, ") + error.what());
    return;
  }

  const std::vector<double> points = sample_points(request, space, format);
  std::vector<int> derivative(space.variables());
  derivative[request.axis] = request.operation == Operation::differentiate ? 1 : 0;
  const std::vector<Truth> truths =
      request.operation == Operation::antiderivative
          ? antiderivative_oracle(request, oracle, format).truths(points, derivative, Side::right)
          : oracle.truths(points, derivative, Side::right);
  const std::vector<reference::Unreduced> values =
      reference::evaluate_unreduced(to_exact(got), reference::to_rationals(points));
  const bool rounded = is_correctly_rounded(request, got, counts, oracle, format);
  for (std::size_t i = 0; i < values.size(); ++i) {
    const auto value = reference::nearest<long double>(values[i]);
    Judgement judgement = measure(value, truths[i], format);
    judgement.grade = rounded ? Grade::rounded : std::max(judgement.grade, Grade::componentwise);
    card.add(judgement, std::span(points).subspan(i / got.components * space.variables(), space.variables()),
             i % got.components, truths[i].nearest, static_cast<double>(value));
  }
}

}  // namespace splinecert
