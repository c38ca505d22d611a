// The integral over the box between two corners.
#include "operations/operation.hpp"

namespace splinecert {
namespace {

// S is the integral of the |c_i| B_i over the box, and M that over the whole line.
std::vector<Expected> exact_integral(const Request& request, OracleCache& oracles) {
  using reference::Rational;

  const std::size_t variables = request.spline.variables();
  const std::vector<Rational> from =
      widened(std::span(request.points).first(variables), widening_of(request));
  const std::vector<Rational> to = widened(std::span(request.points).last(variables), widening_of(request));
  const ExactSpline absolute = spelt_out(widened(with_absolute_values(request.spline), widening_of(request)));
  std::vector<Rational> first_knots;
  std::vector<Rational> last_knots;
  for (const auto& axis : absolute.axes()) {
    first_knots.push_back(axis.knots().front());
    last_knots.push_back(axis.knots().back());
  }
  const std::vector<Rational> exact = reference::integrate(oracles.of(request.spline).exact(), from, to);
  const std::vector<Rational> over_box = reference::integrate(absolute, from, to);
  const std::vector<Rational> over_line =
      reference::integrate(absolute, first_knots, last_knots, reference::Outside::sum);
  std::vector<Expected> answers;
  for (std::size_t c = 0; c < exact.size(); ++c) {
    const Wide whole = Precise::of(over_line[c]).high;
    answers.push_back(Expected::of(
        {numerator(exact[c]), denominator(exact[c])}, {abs(Precise::of(over_box[c]).high), whole, whole},
        rounding_allowance(request.spline.degree, false, {}), oracles.standard().format));
  }
  return answers;
}

void judge_integral(const Request& request, const Reply& reply, OracleCache& oracles, Scorecard& card) {
  const Format format = card.standard().format;
  const std::vector<Expected> answers = exact_integral(request, oracles);
  for (std::size_t c = 0; c < answers.size(); ++c) {
    const Got got(reply, c, format);
    const Judgement judgement = measure(got, answers[c], format);
    card.add({judgement,
              judgement.grade == Grade::wrong,
              std::span(request.points).last(request.spline.variables()),
              c,
              answers[c].nearest,
              got.number,
              {answers[c].value.exact, got.value.exact}});
  }
}

}  // namespace

OperationRow integrate_operation() {
  return {.fields = Fields{.points = Fields::Points::corners},
          .meaning = Meaning{.order = -1},
          .validate = no_check,
          .has_answer = always_answered,
          .objection = no_objection,
          .shrinks_to = std::nullopt,
          .reply = ValueReply{.rows = [](const Request&) { return std::size_t{1}; },
                              .width = values_at_points().width,
                              .exact = exact_integral,
                              .judge = judge_integral},
          .engine = [](const fast::Spline& spline, const Request& request, const fast::Options&) {
            const std::span corners(request.points);
            return Reply{.values = fast::integrate(spline, corners.first(spline.variables()),
                                                   corners.last(spline.variables()))};
          }};
}

}  // namespace splinecert
