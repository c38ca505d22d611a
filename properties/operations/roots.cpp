// The zeros of a curve of one component, in any number and order.
//
// A root may be ill-conditioned, so each is judged by its residual. With S' and M' the scales of the slope,
// those of the residual are S + |x| S', and M + max(|a|, |b|) M' on the span [a, b], since a root is found
// within its span and then rounded. A simple root that no error of the grade `unstable` could take away must
// also be there, just once.
#include <splinecert/certified/roots.hpp>
#include <splinecert/reference/batch.hpp>

#include "operations/operation.hpp"

namespace splinecert {
namespace {

using certified::Root;

std::vector<Root> roots_of(const SplineData& spline) {
  return certified::roots({spline.degree, spline.knots, spline.coefficients});
}

double middle_of(const Root& root) {
  return between(root.interval.lower, root.interval.upper, 0.5);
}

class RootJudge {
 public:
  RootJudge(const SplineData& spline, const Oracle& oracle, Format format)
      : oracle_(oracle), format_(format), breaks_(breakpoints(spline, 0)), roots_(roots_of(spline)) {}

  [[nodiscard]] const std::vector<Root>& roots() const { return roots_; }

  /// The curve at a point of the domain, from one side.
  struct Local {
    Precise value;
    Wide slope;
    Expected zero;  ///< what the value of a root should be
  };

  [[nodiscard]] Local at(double x, Side side) const {
    const Expected value = oracle_.expected(std::array{x}, {0}, side)[0];
    const Expected slope = oracle_.expected(std::array{x}, {1}, side)[0];
    return {value.value,
            slope.value.high,
            {.scales = {value.scales.componentwise + slope.scales.componentwise * std::abs(x),
                        value.scales.normwise + slope.scales.normwise * size_near(x), value.scales.normwise},
             .allowance = value.allowance}};
  }

  /// The best of the residuals at x, and on both sides of the knots that are a few roundings from it.
  [[nodiscard]] Judgement grade(double x) const {
    const double reach = std::ldexp(size_near(x), 3 - format_.digits());
    std::vector<std::pair<double, Side>> places;
    if (breaks_.front() <= x && x <= breaks_.back()) places.emplace_back(x, Side::right);
    for (auto knot = std::ranges::lower_bound(breaks_, x - reach);
         knot != breaks_.end() && *knot <= x + reach; ++knot)
      places.insert(places.end(), {{*knot, Side::left}, {*knot, Side::right}});
    constexpr double infinity = std::numeric_limits<double>::infinity();
    Judgement best{Grade::wrong, infinity, infinity};
    for (const auto& [place, side] : places) {
      const Local local = at(place, side);
      const Judgement judgement = measure(local.value, local.zero, format_);
      if (std::pair(judgement.grade, judgement.normwise_ratio) < std::pair(best.grade, best.normwise_ratio))
        best = judgement;
    }
    const Root* root = nearest_root(x);
    if (root != nullptr && format_.next(root->interval.lower, -1) <= x &&
        x <= format_.next(root->interval.upper)) {
      const double near =
          4 / rounding_allowance({oracle_.exact().axes()[0].degree()}, false, {});  // roundings, of C
      best = {is_rounded_root(x, *root) ? Grade::rounded : Grade::componentwise,
              std::min(best.componentwise_ratio, near), std::min(best.normwise_ratio, near)};
    }
    return best;
  }

  [[nodiscard]] const Root* nearest_root(double x) const {
    const auto distance = [&](const Root& root) {
      return std::max(root.interval.lower - x, x - root.interval.upper);
    };
    return roots_.empty() ? nullptr : &*std::ranges::min_element(roots_, {}, distance);
  }

  /// How far from the root the curve is surely past that error on both sides, if it gets there about
  /// straight, inside the domain, and far from any other root.
  [[nodiscard]] std::optional<double> clearance(std::size_t index) const {
    const Root& root = roots_[index];
    if (root.kind != Root::Kind::point || root.multiplicity != 1) return std::nullopt;
    const double x = std::clamp(middle_of(root), breaks_.front(), breaks_.back());
    const std::array sides{at(x, Side::left), at(x, Side::right)};
    if (!(sides[0].slope * sides[1].slope > 0)) return std::nullopt;
    Wide error = 0;
    for (const Local& side : sides) {
      error = std::max(error, side.zero.tolerance(side.zero.scales.normwise, format_) +
                                  std::sqrt(std::ldexp(1.0, -format_.digits())) * side.zero.scales.natural);
    }
    const double reach = (4 * error / std::min(abs(sides[0].slope), abs(sides[1].slope))).narrow();
    const double before = index == 0 ? breaks_.front() : roots_[index - 1].interval.upper;
    const double after = index + 1 == roots_.size() ? breaks_.back() : roots_[index + 1].interval.lower;
    if (!(before < x - 2 * reach && x + 2 * reach < after)) return std::nullopt;
    if (std::ranges::upper_bound(breaks_, x + reach) - std::ranges::lower_bound(breaks_, x - reach) > 1)
      return std::nullopt;
    for (const int side : {0, 1}) {
      const double step = side == 0 ? -reach : reach;
      const Wide straight = sides[side].slope * step;
      if (!(abs(at(x + step, Side::right).value.high - straight) < abs(straight) / 4)) return std::nullopt;
    }
    return reach;
  }

 private:
  /// The larger end, in size, of the spans at x.
  [[nodiscard]] double size_near(double x) const {
    const auto first = std::lower_bound(breaks_.begin() + 1, breaks_.end() - 1, x) - 1;
    const auto last = std::upper_bound(breaks_.begin() + 1, breaks_.end() - 1, x);
    return std::max(-*first, *last);
  }

  /// Whether x is a zero, or the curve changes sign between the numbers that round to x.
  [[nodiscard]] bool is_rounded_root(double x, const Root& root) const {
    using reference::to_rational;
    if (root.interval.lower == root.interval.upper) return x == format_.round(root.interval.lower);
    if (root.kind != Root::Kind::point) return root.interval.lower <= x && x <= root.interval.upper;
    const auto halfway = [&](double direction) {
      const auto inside = [&](double y) {
        return to_rational(std::clamp(y, breaks_.front(), breaks_.back()));
      };
      return (inside(x) + inside(format_.next(x, direction))) / 2;
    };
    const auto values = reference::evaluate_unreduced(oracle_.exact(), std::array{halfway(-1), halfway(1)});
    return values[0].numerator.sign() * values[1].numerator.sign() <= 0;
  }

  const Oracle& oracle_;
  Format format_;
  std::vector<double> breaks_;
  std::vector<Root> roots_;
};

void judge_roots(const Request& request, const Reply& reply, OracleCache& oracles, Scorecard& card) {
  const Format format = card.standard().format;
  const RootJudge judge(request.spline, oracles.of(request.spline), format);
  for (const double value : reply.values) {
    const double x = format.round(value);
    const Root* nearest = judge.nearest_root(x);
    if (!std::isfinite(x)) return card.fail(Mishap::wrong_shape, fmt::format("{} is given as a root", x));
    const Judgement judgement = judge.grade(x);
    if (nearest == nullptr && judgement.grade > card.standard().required)
      return card.fail(Mishap::wrong_shape, fmt::format("{} is given as a root, but there is none", x));
    card.add(
        {judgement, judgement.grade == Grade::wrong, {}, 0, nearest == nullptr ? x : middle_of(*nearest), x});
  }
  for (std::size_t i = 0; i < judge.roots().size() && card.grade() != Grade::wrong; ++i) {
    const std::optional<double> reach = judge.clearance(i);
    if (!reach) continue;
    const double root = middle_of(judge.roots()[i]);
    const auto copies =
        std::ranges::count_if(reply.values, [&](double x) { return std::abs(x - root) <= *reach; });
    if (copies == 1) continue;
    return card.fail(Mishap::wrong_shape, fmt::format("the simple root {} is {}", root,
                                                      copies == 0 ? "missing" : "given more than once"));
  }
  // No root is a right answer too, though it says little if there are some that need not be found.
  if (reply.values.empty()) card.add({{.informative = judge.roots().empty()}, false, {}, 0, 0, 0});
}

/// The roots that must be given, each within the tolerance that its residual's comes to.
std::vector<Expected> required_roots(const Request& request, OracleCache& oracles) {
  const Format format = oracles.standard().format;
  const RootJudge judge(request.spline, oracles.of(request.spline), format);
  std::vector<Expected> answers;
  for (std::size_t i = 0; i < judge.roots().size(); ++i) {
    if (!judge.clearance(i)) continue;
    const double x = middle_of(judge.roots()[i]);
    const RootJudge::Local local = judge.at(x, Side::right);
    const Wide slope = std::min(abs(local.slope), abs(judge.at(x, Side::left).slope));
    const Scales& scales = local.zero.scales;
    answers.push_back(
        {.value = {x, 0},
         .nearest = format.round(x),
         .scales = {scales.componentwise / slope, scales.normwise / slope, scales.natural / slope},
         .allowance = local.zero.allowance});
  }
  return answers;
}

}  // namespace

OperationRow roots_operation() {
  return {.fields = Fields{},
          .meaning = Meaning{},
          .validate = refuse_objection,
          .has_answer =
              [](const Request& request, Format format) {
                return within_range({.spline = request.spline, .derivative = request.spline.degree}, format);
              },
          .objection = [](const Request& request, const Capabilities& subject) -> std::string {
            if (Format(subject.precision).is_wide()) return "roots in a format wider than a double";
            return request.spline.components > 1 ? "roots of several components"
                                                 : objection_to_plain_curve(request, 2048);
          },
          .shrinks_to = std::nullopt,
          .reply = ValueReply{.rows =
                                  [](const Request& request) {
                                    return request.spline.size(0) * (request.spline.degree[0] + 1);
                                  },
                              .width = [](const Request&) { return std::size_t{1}; },
                              .exact = required_roots,
                              .judge = judge_roots,
                              .any_count = true},
          // The fast engine has no root finder, so this is splinecert::certified.
          .engine =
              [](const fast::Spline&, const Request& request, const fast::Options&) {
                Reply reply;
                for (const Root& root : roots_of(request.spline)) {
                  if (root.kind == Root::Kind::point) reply.values.push_back(middle_of(root));
                }
                return reply;
              }};
}

}  // namespace splinecert
