#include "judge/examiner.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

#include "requests/requests.hpp"

namespace splinecert {
namespace {

/// The points of the rows of a reply.
std::vector<double> reply_points(const Request& request) {
  if (request.operation != Operation::evaluate_grid) return request.points;
  const std::vector<std::vector<double>> coordinates = grid_coordinates(request);
  std::vector<double> points(reply_rows(request) * coordinates.size());
  for (std::size_t row = 0; row < reply_rows(request); ++row) {
    for (std::size_t v = coordinates.size(), rest = row; v-- > 0; rest /= coordinates[v].size()) {
      points[row * coordinates.size() + v] = coordinates[v][rest % coordinates[v].size()];
    }
  }
  return points;
}

/// The spline whose components are the B-splines.
SplineData basis_spline(const SplineData& spline) {
  const std::size_t size = spline.size(0);
  SplineData identity{spline.degree, spline.knots, size, std::vector<double>(size * size)};
  for (std::size_t i = 0; i < size; ++i) identity.coefficients[i * size + i] = 1;
  return identity;
}

}  // namespace

SplineData with_absolute_values(SplineData spline) {
  for (double& c : spline.coefficients) c = std::abs(c);
  return spline;
}

Counterexample& Scorecard::failure() {
  if (!outcome_.failure) {
    outcome_.failure = Counterexample{.law = {},
                                      .family = {},
                                      .request = *request_,
                                      .side = standard_.side,
                                      .precision = standard_.format.precision,
                                      .required = standard_.required,
                                      .grade = Grade::rounded};
    if (request_->operation == Operation::evaluate_limit) outcome_.failure->side = request_->side;
  }
  return *outcome_.failure;
}

void Scorecard::add(const Judgement& judgement, std::span<const double> point, std::size_t component,
                    double expected, double got) {
  const double ratio = judgement.ratio(standard_.required);
  const double capped = std::min(ratio, 16.0);
  outcome_.tally += {1,
                     judgement.grade,
                     ratio,
                     judgement.componentwise_ratio,
                     judgement.normwise_ratio,
                     static_cast<std::uint64_t>(std::llround(capped * capped * 0x1p32))};
  if (judgement.grade <= standard_.required) return;
  Counterexample& worst = failure();
  if (std::pair(judgement.grade, ratio) <= std::pair(worst.grade, worst.ratio)) return;
  worst.grade = judgement.grade;
  worst.ratio = ratio;
  worst.point.assign(point.begin(), point.end());
  worst.component = component;
  worst.expected = expected;
  worst.got = got;
}

void Scorecard::fail(Mishap mishap, std::string message, std::string standard_error) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  add({Grade::wrong, infinity, infinity}, {}, 0, 0, 0);
  failure().mishap = mishap;
  failure().message = std::move(message);
  failure().standard_error = std::move(standard_error);
}

Outcome Scorecard::finish() {
  return std::move(outcome_);
}

Reply Examiner::send(const Request& request) {
  try {
    return subject_->answer(request);
  } catch (const std::exception& error) {
    return {.mishap = Mishap::refusal, .message = error.what()};
  } catch (...) {
    return {.mishap = Mishap::refusal, .message = "an exception that is no std::exception"};
  }
}

const Oracle& Examiner::oracle_for(const SplineData& spline) {
  if (!last_oracle_ || spline != last_spline_) {
    last_oracle_.emplace(spline, standard_.format);
    last_spline_ = spline;
  }
  return *last_oracle_;
}

void Examiner::judge_values(const Request& request, const std::vector<double>& values, Scorecard& card) {
  const Oracle& oracle = request.operation == Operation::basis ? oracle_for(basis_spline(request.spline))
                                                               : oracle_for(request.spline);
  const Side side = request.operation == Operation::evaluate_limit ? request.side : standard_.side;
  const std::vector<double> points = reply_points(request);
  const std::vector<Truth> truths = oracle.truths(points, request.derivative, side);
  const std::size_t variables = request.spline.variables();
  const std::size_t width = reply_width(request);
  for (std::size_t i = 0; i < values.size(); ++i) {
    const std::span<const double> point(&points[i / width * variables], variables);
    const double got = standard_.format.round(values[i]);
    Judgement judgement = measure(got, truths[i], standard_.format);
    // The test for `backward` is dear, and is spared where it cannot change the reply's grade.
    if (judgement.grade > card.grade()) {
      judgement = oracle.grade(got, truths[i], point, i % width, request.derivative, side);
    } else if (judgement.grade > Grade::backward) {
      judgement.grade = Grade::backward;
    }
    card.add(judgement, point, i % width, truths[i].nearest, values[i]);
  }
}

// S is the integral of the |c_i| B_i over the box, and M that over the whole line.
void Examiner::judge_integral(const Request& request, const std::vector<double>& values, Scorecard& card) {
  using reference::Rational;
  const std::size_t variables = request.spline.variables();
  const std::vector<Rational> from = reference::to_rationals(std::span(request.points).first(variables));
  const std::vector<Rational> to = reference::to_rationals(std::span(request.points).last(variables));
  const ExactSpline absolute = to_exact(with_absolute_values(request.spline));
  std::vector<Rational> first_knots;
  std::vector<Rational> last_knots;
  for (const auto& axis : absolute.axes()) {
    first_knots.push_back(axis.knots().front());
    last_knots.push_back(axis.knots().back());
  }
  const std::vector<Rational> exact = reference::integrate(oracle_for(request.spline).exact(), from, to);
  const std::vector<Rational> over_box = reference::integrate(absolute, from, to);
  const std::vector<Rational> over_line =
      reference::integrate(absolute, first_knots, last_knots, reference::Outside::sum);
  for (std::size_t c = 0; c < values.size(); ++c) {
    const Truth truth = make_truth({numerator(exact[c]), denominator(exact[c])},
                                   std::abs(reference::nearest<long double>(over_box[c])),
                                   reference::nearest<long double>(over_line[c]),
                                   rounding_allowance(request.spline.degree, false, {}), standard_.format);
    card.add(measure(standard_.format.round(values[c]), truth, standard_.format),
             std::span(request.points).last(variables), c, truth.nearest, values[c]);
  }
}

void Examiner::compare_with_alone(const Request& request, const std::vector<double>& values,
                                  Scorecard& card) {
  const std::size_t variables = request.spline.variables();
  const std::size_t width = request.spline.components;
  const std::size_t count = request.points.size() / variables;
  Request alone = request;
  for (const std::size_t p : {std::size_t{0}, count / 3, count / 2, count - 1}) {
    alone.points.assign(&request.points[p * variables], &request.points[p * variables] + variables);
    const Reply reply = send(alone);
    if (reply.mishap || reply.values.size() != width) {
      card.fail(reply.mishap.value_or(Mishap::wrong_shape), "for one point alone: " + reply.message,
                reply.standard_error);
      return;
    }
    for (std::size_t c = 0; c < width; ++c) {
      if (std::bit_cast<std::uint64_t>(reply.values[c]) ==
          std::bit_cast<std::uint64_t>(values[p * width + c]))
        continue;
      constexpr double infinity = std::numeric_limits<double>::infinity();
      card.add({Grade::wrong, infinity, infinity}, alone.points, c, reply.values[c], values[p * width + c]);
    }
  }
}

Outcome Examiner::examine(const Request& request, bool compare_alone) {
  Scorecard card(request, standard_);
  Reply reply = send(request);
  bool compared = false;
  if (reply.mishap) {
    card.fail(*reply.mishap, std::move(reply.message));
  } else if (!gives_values(request.operation)) {
    if (reply.spline) {
      judge_spline(request, *reply.spline, oracle_for(request.spline), standard_.format, card);
    } else {
      card.fail(Mishap::wrong_shape, "the reply has no spline");
    }
  } else if (const std::size_t expected = reply_rows(request) * reply_width(request);
             reply.values.size() != expected) {
    card.fail(Mishap::wrong_shape,
              fmt::format("the reply has {} values, not {}", reply.values.size(), expected));
  } else if (request.operation == Operation::integrate) {
    judge_integral(request, reply.values, card);
  } else {
    judge_values(request, reply.values, card);
    compared =
        compare_alone && request.operation == Operation::evaluate && card.grade() <= standard_.required;
    if (compared) compare_with_alone(request, reply.values, card);
  }
  Outcome outcome = card.finish();
  if (outcome.failure) {
    outcome.failure->compare_alone = compared;
    if (!outcome.failure->mishap) {
      outcome.failure->got_spline = std::move(reply.spline);
    } else if (outcome.failure->standard_error.empty()) {
      outcome.failure->standard_error = std::move(reply.standard_error);
    }
  }
  return outcome;
}

}  // namespace splinecert
