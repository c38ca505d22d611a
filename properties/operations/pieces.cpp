// The polynomial on each span [a, b] of a curve, in powers of x - a.
//
// The coefficient of the power r is D^r s(a) / r!, and its S is that of the derivative over r!. Its M is
// 2^r (n choose r) max |c| / (b - a)^r, which is what the differences of the span's Bezier points can reach.
// So a library that goes through the Bezier form is normwise.
#include <splinecert/certified/pieces.hpp>

#include "operations/operation.hpp"

namespace splinecert {
namespace {

std::size_t span_count(const Request& request) {
  return breakpoints(request.spline, 0).size() - 1;
}

std::vector<Expected> exact_pieces(const Request& request, OracleCache& oracles) {
  const SplineData& spline = request.spline;
  const ExactSpline& exact = oracles.of(spline).exact();
  const int n = spline.degree[0];
  const Scaler scaler(exact);
  std::vector<Expected> answers;
  for (const certified::Piece& piece : certified::pieces(exact)) {
    const double start = reference::nearest(piece.lower[0]);
    const std::array place{Place{static_cast<std::ptrdiff_t>(exact.axes()[0].span(piece.lower[0])), start,
                                 Precise::of(piece.lower[0] - reference::to_rational(start)).high}};
    const Wide length = Precise::of(piece.upper[0] - piece.lower[0]).high;
    const std::vector<Scales> of_value = scaler.at(place, {0});
    Wide factorial = 1;
    Wide growth = 1;
    for (int r = 0; r <= n; ++r) {
      const std::vector<Scales> of_derivative = scaler.at(place, {r});
      for (std::size_t c = 0; c < spline.components; ++c) {
        const reference::Rational& value = piece.coefficients[r * spline.components + c];
        const Wide normwise = of_value[c].normwise * growth;
        answers.push_back(Expected::of({numerator(value), denominator(value)},
                                       {of_derivative[c].componentwise / factorial, normwise, normwise},
                                       rounding_allowance(spline.degree, false, {}),
                                       oracles.standard().format));
      }
      factorial *= r + 1;
      growth *= Wide(2.0 * (n - r) / (r + 1)) / length;
    }
  }
  return answers;
}

Reply pieces_in_engine(const fast::Spline& spline, const Request& request, const fast::Options& /*options*/) {
  const std::size_t components = request.spline.components;
  const std::size_t width = reply_width(request);
  std::vector<double> starts = breakpoints(request.spline, 0);
  starts.pop_back();
  std::vector<double> rows(starts.size() * width);
  double factorial = 1;
  for (int r = 0; r <= request.spline.degree[0]; factorial *= ++r) {
    const std::vector<double> derivatives = fast::evaluate(spline, starts, {{r}});
    for (std::size_t i = 0; i < derivatives.size(); ++i)
      rows[i / components * width + r * components + i % components] = derivatives[i] / factorial;
  }
  return {.values = std::move(rows)};
}

}  // namespace

std::string objection_to_plain_curve(const Request& request, std::size_t most_splines) {
  const SplineData& spline = request.spline;
  const std::string_view what = spline.variables() > 1          ? "in several variables"
                                : spline.any_periodic()         ? "on a periodic axis"
                                : spline.rational()             ? "with weights"
                                : spline.degree[0] > 26         ? "above degree 26"
                                : spline.size(0) > most_splines ? "of so long a spline"
                                                                : "";
  return what.empty() ? "" : fmt::format("{} {}", to_string(request.operation), what);
}

void refuse_objection(const Request& request) {
  if (const std::string objection = own_objection(request, {}); !objection.empty())
    refuse("the protocol has no {}", objection);
}

void judge_each(const Request& request, const Reply& reply, OracleCache& oracles, Scorecard& card) {
  const Format format = card.standard().format;
  const std::vector<Expected> answers =
      std::get<ValueReply>(row_of(request.operation).reply.value).exact(request, oracles);
  for (std::size_t i = 0; i < answers.size(); ++i) {
    const Got got(reply, i, format);
    const Judgement judgement = measure(got, answers[i], format);
    card.add({judgement,
              judgement.grade == Grade::wrong,
              {},
              i,
              answers[i].nearest,
              got.number,
              {answers[i].value.exact, got.value.exact}});
  }
}

OperationRow pieces_operation() {
  return {.fields = Fields{},
          .meaning = Meaning{},
          .validate = refuse_objection,
          .has_answer =
              [](const Request& request, Format format) {
                return within_range({.spline = request.spline, .derivative = request.spline.degree}, format);
              },
          .objection = [](const Request& request,
                          const Capabilities&) { return objection_to_plain_curve(request, 2048); },
          .shrinks_to = std::nullopt,
          .reply = ValueReply{.rows = span_count,
                              .width =
                                  [](const Request& request) {
                                    return (request.spline.degree[0] + 1) * request.spline.components;
                                  },
                              .exact = exact_pieces,
                              .judge = judge_each},
          .engine = pieces_in_engine};
}

}  // namespace splinecert
