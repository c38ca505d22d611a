#include "judge/examiner.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

#include "requests/environment.hpp"
#include "requests/requests.hpp"

namespace splinecert {
namespace {

/// The spline whose components are the B-splines. In a long one, those that are far apart share a component.
SplineData basis_spline(const Request& request) {
  const SplineData& spline = request.spline;
  const std::size_t size = spline.size(0);
  const std::size_t window = 3 * (static_cast<std::size_t>(spline.degree[0]) + 1);
  const std::size_t components = size <= 48 || has_outside_point(request) ? size : std::min(size, window);
  SplineData units{spline.degree, spline.knots, components, std::vector<double>(size * components),
                   spline.weights};
  for (std::size_t i = 0; i < size; ++i) units.coefficients[i * components + i % components] = 1;
  return units;
}

/// What the results of one order at one point should be.
class ExpectedRow {
 public:
  /// With more columns than components, it is a row of a long basis.
  ExpectedRow(const Oracle& oracle, std::span<const Expected> exact, std::size_t columns, double x, Side side)
      : exact_(exact), last_(columns) {
    if (exact.size() == columns || std::isnan(x)) return;
    const auto& axis = oracle.exact().axes()[0];
    const std::size_t n = axis.degree();
    const std::size_t span = axis.span(reference::to_rational(x), to_reference(side));
    first_ = span - std::min(span, 2 * n + 1);
    last_ = span + n + 1;
  }

  /// Whether it is a B-spline other than the 3 (n + 1) around the point, and so zero.
  [[nodiscard]] bool is_far(std::size_t column) const { return column < first_ || column > last_; }
  const Expected& operator[](std::size_t column) const {
    static const Expected zero;
    return is_far(column) ? zero : exact_[column % exact_.size()];
  }

  [[nodiscard]] Grade grade(std::span<const double> got, Format format) const {
    Grade worst = Grade::rounded;
    for (std::size_t column = 0; column < got.size(); ++column)
      worst = std::max(worst, measure(format.round(got[column]), (*this)[column], format).grade);
    return worst;
  }

 private:
  std::span<const Expected> exact_;
  std::size_t first_ = 0;
  std::size_t last_;
};

/// The point with each upper end wrapped to the lower; nothing if that changes nothing, or it is not in the
/// domain.
std::optional<std::vector<double>> with_ends_wrapped(const SplineData& spline,
                                                     std::span<const double> point) {
  std::vector<double> wrapped;
  for (std::size_t v = 0; v < point.size(); ++v) {
    if (!(spline.lower(v) <= point[v] && point[v] <= spline.upper(v))) return std::nullopt;
    wrapped.push_back(point[v] == spline.upper(v) ? spline.lower(v) : point[v]);
  }
  return std::ranges::equal(wrapped, point) ? std::nullopt : std::optional(wrapped);
}

/// Some points of a batch, each sent by itself.
struct Alone {
  std::size_t point;
  Reply reply;
};

void compare_bits(const Request& request, const std::vector<double>& values, const Alone& alone,
                  Scorecard& card) {
  const std::size_t variables = request.spline.variables();
  const std::size_t width = reply_width(request);
  const Reply& reply = alone.reply;
  if (reply.unsupported) return;
  if (reply.mishap || reply.values.size() != width) {
    card.fail(reply.mishap.value_or(Mishap::wrong_shape), "for one point alone: " + reply.message,
              reply.standard_error);
    return;
  }
  for (std::size_t c = 0; c < width; ++c) {
    const double in_batch = values[alone.point * width + c];
    if (std::bit_cast<std::uint64_t>(reply.values[c]) == std::bit_cast<std::uint64_t>(in_batch)) continue;
    constexpr double infinity = std::numeric_limits<double>::infinity();
    card.add({{Grade::wrong, infinity, infinity},
              true,
              std::span(request.points).subspan(alone.point * variables, variables),
              c,
              reply.values[c],
              in_batch},
             alone.point * reply_orders(request).size());
  }
}

Outcome with_evidence(Outcome outcome, const Reply& reply) {
  outcome.unsupported = reply.unsupported;
  if (!outcome.failure) return outcome;
  Counterexample& failure = *outcome.failure;
  if (failure.mishap) {
    if (failure.standard_error.empty()) failure.standard_error = reply.standard_error;
  } else if (failure.request.operation == Operation::split) {
    const bool lower =
        failure.point.empty() || failure.point[failure.request.axis] < failure.request.knots[0];
    failure.got_spline = reply.splines[lower ? 0 : 1];
  } else {
    failure.got_spline = reply.spline;
  }
  return outcome;
}

}  // namespace

Reply Examiner::send(const Request& request) {
  Reply reply;
  try {
    reply = subject_->answer(request);
  } catch (const Unsupported& reason) {
    reply = {.unsupported = reason.what()};
  } catch (const std::exception& error) {
    reply = {.mishap = Mishap::refusal, .message = error.what()};
  } catch (...) {
    reply = {.mishap = Mishap::refusal, .message = "an exception that is no std::exception"};
  }
  return reply;
}

const Oracle& Examiner::oracle_for(const SplineData& spline) {
  if (!last_oracle_ || spline != last_spline_) {
    last_oracle_.emplace(spline, standard_.format, standard_.outside);
    last_spline_ = spline;
  }
  return *last_oracle_;
}

void Examiner::judge_values(const Request& request, const std::vector<double>& values, Scorecard& card) {
  const bool is_basis = request.operation == Operation::basis;
  const Oracle& oracle = is_basis ? oracle_for(basis_spline(request)) : oracle_for(request.spline);
  const Side side = request.operation == Operation::evaluate_limit ? request.side : standard_.side;
  const std::vector<double> points = reply_points(request);
  const std::vector<std::vector<int>> orders = reply_orders(request);
  const std::size_t variables = request.spline.variables();
  const std::size_t rows = points.size() / variables;
  const std::size_t columns = reply_width(request) / orders.size();
  const std::size_t components = oracle.exact().components();
  const Format format = standard_.format;
  card.use_marks(rows * orders.size());
  for (std::size_t k = 0; k < orders.size(); ++k) {
    const std::vector<Expected> all = oracle.expected(points, orders[k], side);
    for (std::size_t row = 0; row < rows; ++row) {
      const std::span<const double> point(&points[row * variables], variables);
      const std::size_t mark = row * orders.size() + k;
      const std::span<const double> results(&values[mark * columns], columns);
      ExpectedRow right(oracle, std::span(all).subspan(row * components, components), columns, point[0],
                        side);
      // A periodic subject may take the upper end for the lower, but then for the whole row.
      const auto wrapped =
          standard_.outside == Outside::periodic ? with_ends_wrapped(request.spline, point) : std::nullopt;
      std::vector<Expected> at_lower_end;
      if (wrapped) {
        at_lower_end = oracle.expected(*wrapped, orders[k], side);
        const ExpectedRow other(oracle, at_lower_end, columns, wrapped->front(), side);
        if (other.grade(results, format) < right.grade(results, format)) right = other;
      }
      for (std::size_t column = 0; column < columns; ++column) {
        const bool far = right.is_far(column);
        const Expected& expected = right[column];
        const double got = format.round(results[column]);
        const Question question{point, column % components, orders[k], side};
        Judgement judgement =
            far || wrapped ? measure(got, expected, format) : oracle.grade(got, expected, question);
        const bool gross = judgement.grade == Grade::wrong;
        // The test for `backward` is dear, and is spared where it changes neither verdict nor the reply's
        // grade.
        if (standard_.required < Grade::backward && judgement.grade <= card.grade() && !std::isnan(got)) {
          judgement.grade = std::min(judgement.grade, Grade::backward);
        } else if (!far) {
          judgement = oracle.with_backward(judgement, got, expected, question);
        }
        card.add({judgement, gross, point, k * columns + column, expected.nearest, got}, mark);
      }
    }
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
    const Wide whole = Precise::of(over_line[c]).high;
    const Expected expected = Expected::of(
        {numerator(exact[c]), denominator(exact[c])}, {abs(Precise::of(over_box[c]).high), whole, whole},
        rounding_allowance(request.spline.degree, false, {}), standard_.format);
    const double got = standard_.format.round(values[c]);
    const Judgement judgement = measure(got, expected, standard_.format);
    card.add({judgement, judgement.grade == Grade::wrong, std::span(request.points).last(variables), c,
              expected.nearest, got});
  }
}

void Examiner::judge_reply(const Request& request, const Reply& reply, Scorecard& card) {
  const DefaultEnvironment environment;  // the subject may have changed it
  if (reply.unsupported) return;
  if (reply.mishap == Mishap::refusal && standard_.outside == Outside::error && has_outside_point(request)) {
    card.add({{}, false, {}, 0, 0, 0});
  } else if (reply.mishap == Mishap::refusal && has_nan_point(request)) {
    card.add({{.informative = false}, false, {}, 0, 0, 0});
  } else if (reply.mishap) {
    card.fail(*reply.mishap, reply.message);
  } else if (request.operation == Operation::split) {
    if (reply.splines.size() == 2) return judge_splines(request, reply.splines, card);
    card.fail(Mishap::wrong_shape, fmt::format("the reply has {} splines, not 2", reply.splines.size()));
  } else if (!gives_values(request.operation)) {
    if (reply.spline) return judge_splines(request, {&*reply.spline, 1}, card);
    card.fail(Mishap::wrong_shape, "the reply has no spline");
  } else if (const std::size_t count = reply_rows(request) * reply_width(request);
             reply.values.size() != count) {
    card.fail(Mishap::wrong_shape,
              fmt::format("the reply has {} values, not {}", reply.values.size(), count));
  } else if (request.operation == Operation::integrate) {
    judge_integral(request, reply.values, card);
  } else {
    judge_values(request, reply.values, card);
  }
}

Outcome Examiner::judge(const Request& request, const Reply& reply) {
  Scorecard card(request, standard_);
  judge_reply(request, reply, card);
  return with_evidence(card.finish(), reply);
}

Outcome Examiner::examine(const Request& request, bool compare_alone) {
  if (!compare_alone || !is_pointwise(request.operation)) return judge(request, send(request));

  // One point goes before the batch, which may make the subject build tables, and the others after it.
  const std::size_t variables = request.spline.variables();
  const std::size_t count = request.points.size() / variables;
  const auto send_alone = [&](std::size_t p) {
    Request one{request.operation, request.spline, request.derivative, {}, request.side};
    one.points.assign(&request.points[p * variables], &request.points[p * variables] + variables);
    return Alone{p, send(one)};
  };
  const Alone before = send_alone(count / 2);
  const Reply reply = send(request);
  Scorecard card(request, standard_);
  judge_reply(request, reply, card);
  const bool compared = card.grade() <= standard_.required && !reply.values.empty();
  if (compared) compare_bits(request, reply.values, before, card);
  for (const std::size_t p : {std::size_t{0}, count / 3, count / 2, count - 1}) {
    if (compared && card.grade() <= standard_.required)
      compare_bits(request, reply.values, send_alone(p), card);
  }
  Outcome outcome = with_evidence(card.finish(), reply);
  if (outcome.failure) outcome.failure->compare_alone = compared;
  return outcome;
}

}  // namespace splinecert
