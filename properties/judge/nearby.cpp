// Results that are right for a point nearby. The function is continuous within a cell of the knots, so there
// it takes all values between any two. Across a knot it may jump, and what lies between the sides is never
// taken.
#include <algorithm>
#include <cmath>

#include "judge/oracle.hpp"

namespace splinecert {
namespace {

using reference::Rational;

/// Coordinates within one span.
using Stretch = std::vector<Rational>;

/// The knots of the copy of the domain that holds x, and of its two neighbours, when every other is
/// reflected.
std::vector<Rational> mirrored_knots(const reference::Axis<Rational>& axis, const Rational& x) {
  std::vector<Rational> images;
  const reference::Integer turns = turns_to(axis, x);
  for (reference::Integer turn = turns - 1; turn <= turns + 1; ++turn) {
    for (const Rational& knot : axis.knots()) {
      if (knot < axis.lower() || knot > axis.upper()) continue;
      images.push_back((turn % 2 == 0 ? knot : axis.lower() + axis.upper() - knot) +
                       (axis.upper() - axis.lower()) * turn);
    }
  }
  std::sort(images.begin(), images.end());
  return images;
}

/// Cuts [from, to] at its knots, and keeps the `most` parts on either side of x.
void add_stretches(const std::vector<Rational>& t, const Rational& from, const Rational& to,
                   const Rational& x, std::size_t most, int steps, std::vector<Stretch>& stretches) {
  if (from >= to) return;
  std::vector<Rational> cuts{from};
  std::unique_copy(std::upper_bound(t.begin(), t.end(), from), std::lower_bound(t.begin(), t.end(), to),
                   std::back_inserter(cuts));
  cuts.push_back(to);
  const auto middle = static_cast<std::size_t>(std::lower_bound(cuts.begin(), cuts.end(), x) - cuts.begin());
  // So small a part of the way that the value is the one-sided limit, as far as any tolerance can tell.
  const Rational sliver = reference::to_rational(0x1p-80);
  for (std::size_t i = middle - std::min(middle, most); i + 1 < cuts.size() && i < middle + most; ++i) {
    const Rational length = cuts[i + 1] - cuts[i];
    Stretch& stretch =
        stretches.emplace_back(Stretch{cuts[i] + sliver * length, cuts[i + 1] - sliver * length});
    for (int step = 1; step < steps; ++step) stretch.push_back(cuts[i] + length * step / steps);
  }
}

}  // namespace

Judgement Oracle::measure_nearby(const Got& got, const Expected& expected, const Question& question,
                                 const std::vector<Wide>& reach) const {
  const std::size_t variables = question.point.size();
  std::vector<std::vector<Stretch>> cells{{{}}};  // each is a list of points
  bool blurred = false;                           // more than one knot of an axis is within reach
  for (std::size_t v = 0; v < variables; ++v) {
    const reference::Axis<Rational>& axis = exact_.axes()[v];
    const Rational radius = to_rational(std::min<Wide>(reach[v], std::numeric_limits<double>::max()));
    const Rational given =
        question.exact_point.empty() ? exact_point(question.point)[v] : question.exact_point[v];
    const bool periodic = rule_along(v) == Outside::periodic;
    const bool crowded = cells.size() * cells[0].size() > 128;
    std::vector<Stretch> stretches;
    for (const int turn : {0, -1, 1}) {
      if (radius == 0 || crowded || (turn != 0 && !periodic)) break;
      const Rational x = periodic ? wrapped(axis, given) + turn * (axis.upper() - axis.lower()) : given;
      const bool confined = periodic || (axis.lower() <= x && x <= axis.upper());
      add_stretches(!confined && outside_ == Outside::mirror ? mirrored_knots(axis, x) : axis.knots(),
                    confined ? std::max(Rational(x - radius), axis.lower()) : x - radius,
                    confined ? std::min(Rational(x + radius), axis.upper()) : x + radius, x,
                    variables == 1 ? 32 : 4, variables == 1 ? 4 : 1, stretches);
    }
    if (stretches.empty()) stretches.push_back({given});
    blurred = blurred || stretches.size() > 2;
    std::vector<std::vector<Stretch>> finer;
    for (const std::vector<Stretch>& cell : cells) {
      for (const Stretch& stretch : stretches) {
        finer.emplace_back();
        for (const Stretch& start : cell) {
          for (const Rational& x : stretch) finer.back().emplace_back(start).push_back(x);
        }
      }
    }
    cells = std::move(finer);
  }

  // A result says something if the values of its own cell are close together: the other side of one jump is a
  // definite answer, though it is far from the exact value.
  constexpr double infinity = std::numeric_limits<double>::infinity();
  Judgement best{Grade::wrong, infinity, infinity};
  Wide spread;
  for (const std::vector<Stretch>& cell : cells) {
    std::vector<Rational> points;
    for (const Stretch& point : cell) points.insert(points.end(), point.begin(), point.end());
    const std::vector<Expected> all = this->expected(points, question.derivative, question.side);
    std::vector<const Expected*> taken;
    for (std::size_t i = question.component; i < all.size(); i += exact_.components()) {
      if (all[i].kind == Expected::Kind::number) taken.push_back(&all[i]);
    }
    if (taken.empty()) continue;
    const auto [least, most] = std::ranges::minmax(
        taken, [](const Expected* a, const Expected* b) { return a->value - b->value < 0; });
    const bool between = got.value - least->value > 0 && most->value - got.value > 0;
    spread = std::max({spread, abs(least->value - expected.value), abs(most->value - expected.value)});
    for (const Expected* each : taken) {
      Judgement there = between ? Judgement{} : measure(got, *each, format_);
      there.grade = std::max(there.grade, Grade::componentwise);
      there.informative =
          there.informative &&
          !each->is_hidden_by(most->value - least->value + abs(got.value - each->value), format_);
      if (std::pair(there.grade, there.normwise_ratio) < std::pair(best.grade, best.normwise_ratio))
        best = there;
    }
  }
  best.informative = best.informative && !(blurred && expected.is_hidden_by(spread, format_));
  return best;
}

// x - k L is rounded, in any way of taking it. The upper end itself may be wrapped to the lower. Rebuilt
// knots may put any point on the other side of one.
Judgement Oracle::grade(const Got& got, const Expected& expected, const Question& question) const {
  const Judgement judgement = measure(got, expected, format_);
  const bool wraps = outside_ == Outside::periodic || outside_ == Outside::mirror || !periodic_.empty();
  if (!(wraps || rebuilt_knots_) ||
      judgement.grade <= (rebuilt_knots_ ? Grade::normwise : Grade::componentwise) ||
      !std::isfinite(got.number) || expected.kind != Expected::Kind::number)
    return judgement;
  std::vector<Wide> reach;
  for (std::size_t v = 0; v < question.point.size(); ++v) {
    const std::vector<double>& t = scaler_.knots[v];
    const double lower = t[scaler_.degree[v]];
    const double upper = t[t.size() - 1 - scaler_.degree[v]];
    const double x = question.point[v];
    const Wide size = abs(Wide(x)) + std::abs(lower) + std::abs(upper);
    const bool is_moved = rule_along(v) == Outside::periodic
                              ? x < lower || x >= upper
                              : rule_along(v) == Outside::mirror && (x < lower || x > upper);
    reach.push_back(rebuilt_knots_ ? (size + std::max(-t.front(), t.back())) * format_.unit() * 8
                    : is_moved     ? size * format_.unit() * 4
                                   : 0);
  }
  if (std::ranges::all_of(reach, [](Wide radius) { return radius == 0; })) return judgement;
  const Judgement there = measure_nearby(got, expected, question, reach);
  return there.grade < judgement.grade ? there : judgement;
}

Judgement Oracle::with_backward(Judgement judgement, const Got& got, const Expected& expected,
                                const Question& question) const {
  if (judgement.grade <= Grade::backward || !std::isfinite(got.number) ||
      expected.kind != Expected::Kind::number || std::isinf(expected.nearest))
    return judgement;
  std::vector<Wide> reach;
  for (std::size_t v = 0; v < question.point.size(); ++v) {
    const std::vector<double>& t = scaler_.knots[v];
    const int n = scaler_.degree[v];
    const double size =
        std::max({std::abs(t[n]), std::abs(t[t.size() - 1 - n]), std::abs(question.point[v])});
    reach.push_back(Wide(size) * format_.unit() * 8);
  }
  if (const Judgement there = measure_nearby(got, expected, question, reach);
      there.grade <= Grade::normwise) {
    judgement.grade = Grade::backward;
    judgement.informative = there.informative;
  }
  return judgement;
}

}  // namespace splinecert
