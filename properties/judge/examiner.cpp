#include "judge/examiner.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

#include "certifier/protocol.hpp"
#include "certifier/requests.hpp"
#include "operations/operation.hpp"
#include "requests/environment.hpp"

namespace splinecert {
namespace {

/// Some points of a batch, each sent by itself.
struct Alone {
  std::size_t point;
  Reply reply;
};

void compare_bits(const Request& request, const Reply& batch, const Alone& alone, Scorecard& card) {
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
    const Got single(reply, c, card.standard().format);
    const Got among(batch, alone.point * width + c, card.standard().format);
    const double in_batch = batch.values[alone.point * width + c];
    if (std::bit_cast<std::uint64_t>(reply.values[c]) == std::bit_cast<std::uint64_t>(in_batch) &&
        single.value - among.value == 0)
      continue;
    constexpr double infinity = std::numeric_limits<double>::infinity();
    card.add({{Grade::wrong, infinity, infinity},
              true,
              std::span(request.points).subspan(alone.point * variables, variables),
              c,
              reply.values[c],
              in_batch,
              {single.value.exact, among.value.exact}},
             alone.point * reply_orders(request).size());
  }
}

Outcome with_evidence(Outcome outcome, const Reply& reply) {
  outcome.unsupported = reply.unsupported;
  if (!outcome.failure) return outcome;
  Counterexample& failure = *outcome.failure;
  if (failure.mishap) {
    if (failure.standard_error.empty()) failure.standard_error = reply.standard_error;
  } else if (fields_of(failure.request.operation).reply == Fields::Reply::splines) {
    const bool lower =
        failure.point.empty() || failure.point[failure.request.axis] < failure.request.knots[0];
    failure.got_spline = reply.splines[lower ? 0 : 1];
  } else {
    failure.got_spline = reply.spline;
  }
  return outcome;
}

}  // namespace

std::optional<Request> Examiner::in_format(const Request& request) const {
  const Precision precision = standard_.format.is_wide() ? standard_.format.precision : Precision::float64;
  if (request.precision == precision) return std::nullopt;
  Request sent = request;
  sent.precision = precision;
  return sent;
}

Reply Examiner::send(const Request& request) {
  if (const std::optional<Request> sent = in_format(request)) return send(*sent);
  Reply reply;
  try {
    reply = subject_->answer(request);
  } catch (const Interruption&) {
    throw;
  } catch (const Unsupported& reason) {
    reply = {.unsupported = reason.what()};
  } catch (const std::exception& error) {
    reply = {.mishap = Mishap::refusal, .message = error.what()};
  } catch (...) {
    reply = {.mishap = Mishap::refusal, .message = "an exception that is no std::exception"};
  }
  return reply;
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
  } else if (fields_of(request.operation).reply == Fields::Reply::splines) {
    judge_splines(request, reply.splines, reply.digits, card);
  } else if (!gives_values(request.operation)) {
    if (reply.spline) return judge_splines(request, {&*reply.spline, 1}, reply.digits, card);
    card.fail(Mishap::wrong_shape, "the reply has no spline");
  } else if (const std::size_t count = reply_rows(request) * reply_width(request);
             std::get<ValueReply>(row_of(request.operation).reply.value).any_count
                 ? reply.values.size() > count
                 : reply.values.size() != count) {
    card.fail(Mishap::wrong_shape,
              fmt::format("the reply has {} values, not {}", reply.values.size(), count));
  } else {
    std::get<ValueReply>(row_of(request.operation).reply.value).judge(request, reply, oracles_, card);
  }
}

Outcome Examiner::judge(const Request& request, const Reply& reply) {
  if (const std::optional<Request> sent = in_format(request)) return judge(*sent, reply);
  Scorecard card(request, standard_);
  judge_reply(request, reply, card);
  return with_evidence(card.finish(), reply);
}

Outcome Examiner::examine(const Request& request, bool compare_alone) {
  if (const std::optional<Request> sent = in_format(request)) return examine(*sent, compare_alone);
  if (!compare_alone || !is_pointwise(request.operation)) return judge(request, send(request));

  // One point goes before the batch, which may make the subject build tables, and the others after it.
  const std::size_t variables = request.spline.variables();
  const std::size_t count = request.points.size() / variables;
  const auto send_alone = [&](std::size_t p) {
    Request one{request.operation, request.spline, request.derivative, {}, request.side};
    one.routine = request.routine;
    one.points.assign(&request.points[p * variables], &request.points[p * variables] + variables);
    return Alone{p, send(one)};
  };
  const Alone before = send_alone(count / 2);
  const Reply reply = send(request);
  Scorecard card(request, standard_);
  judge_reply(request, reply, card);
  const bool compared = card.grade() <= standard_.required && !reply.values.empty();
  if (compared) compare_bits(request, reply, before, card);
  for (const std::size_t p : {std::size_t{0}, count / 3, count / 2, count - 1}) {
    if (compared && card.grade() <= standard_.required) compare_bits(request, reply, send_alone(p), card);
  }
  Outcome outcome = with_evidence(card.finish(), reply);
  if (outcome.failure) outcome.failure->compare_alone = compared;
  return outcome;
}

}  // namespace splinecert
