// Descartes' rule counts the roots, Newton's method guesses each, and a change of sign between neighbouring
// doubles proves the guess. As many disjoint changes of sign as there are roots account for them all.
#include "simple_roots.hpp"

#include <bit>
#include <cstdint>

namespace splinecert::certified::detail {
namespace {

/// Nothing if a sign is in doubt.
std::optional<int> sure_changes_of_sign(const Form<Ball>& form) {
  int changes = 0;
  int last = sure_sign(form.terms.front());
  for (const Ball& term : form.terms) {
    const int sign = sure_sign(term);
    if (sign == 0) return std::nullopt;
    changes += sign != last ? 1 : 0;
    last = sign;
  }
  return changes;
}

/// For a form with one change of sign. A step that would leave the bracket is replaced by a bisection.
double guess_root(const Terms<Ball>& terms) {
  const bool rising = terms.front().middle < 0;
  double lower = 0;
  double upper = 1;
  double u = terms.front().middle / (terms.front().middle - terms.back().middle);
  for (int iteration = 0; iteration < 64; ++iteration) {
    double value = terms.front().middle;
    double slope = 0;
    double power = 1;
    for (std::size_t j = 1; j < terms.size(); ++j) {
      slope = slope * (1 - u) - value + static_cast<double>(j) * terms[j].middle * power;
      power *= u;
      value = value * (1 - u) + terms[j].middle * power;
    }
    const double step = value / slope;
    if (std::abs(step) < 0x1p-28) return u - step;
    ((value < 0) == rising ? lower : upper) = u;
    u = lower < u - step && u - step < upper ? u - step : (lower + upper) / 2;
  }
  return u;
}

/// Appends a guess for each root of a form that covers [start, start + length]. False if they are not sure
/// to be all.
bool guess_roots(const Form<Ball>& form, double start, double length, Terms<double>& guesses, Meter& meter) {
  const std::optional<int> changes = sure_changes_of_sign(form);
  if (!changes || length < 0x1p-16) return false;
  if (*changes == 1) guesses.push_back(start + length * guess_root(form.terms));
  if (*changes <= 1) return true;
  for (const bool upper : {false, true}) {
    Form<Ball> half = form;
    Forms<Ball>::halve(half, 0, upper, meter);
    if (!guess_roots(half, upper ? start + length / 2 : start, length / 2, guesses, meter)) return false;
  }
  return true;
}

class Signs {
 public:
  Signs(const Form<Ball>& form, const Given& a, const Given& b, const std::function<int(double)>& exact)
      : terms_(form.terms), a_(a.ball()), b_(b.ball()), scale_(1 / (b_.middle - a_.middle)), exact_(exact) {}

  /// 0 if it is in doubt. The form is homogeneous, so any positive scale will do.
  [[nodiscard]] int rough(double x) const {
    const Ball u = (Ball(x) - a_) * scale_;
    const Ball v = (b_ - Ball(x)) * scale_;
    Ball sum = terms_.front();
    Ball power = u;
    for (std::size_t j = 1; j < terms_.size(); ++j, power *= u) {
      sum *= v;
      add_product(sum, terms_[j], power);
    }
    return sure_sign(sum);
  }

  [[nodiscard]] int sure(double x) const {
    const int sign = rough(x);
    return sign != 0 ? sign : exact_(x);
  }

  /// The doubles around a change from the sign `before`, if that is within a few doubles of x.
  [[nodiscard]] std::optional<Interval> bracket(double x, int before) const {
    int sign = rough(x);
    if (sign == 0) {
      // A short number, such as 1/2, may well be the root itself, and is worth an exact look.
      const bool is_short = std::countr_zero(std::bit_cast<std::uint64_t>(x)) >= 16;
      const Interval wide{std::nextafter(x, -infinity), std::nextafter(x, infinity)};
      if (!is_short && rough(wide.lower) * rough(wide.upper) < 0) return wide;
      sign = exact_(x);
    }
    for (int steps = 0; steps < 16 && sign != 0; ++steps) {
      const double next = std::nextafter(x, sign == before ? infinity : -infinity);
      if (!std::isfinite(next)) break;
      const int next_sign = sure(next);
      if (next_sign == -sign) return Interval{std::min(x, next), std::max(x, next)};
      x = next;
      sign = next_sign;
    }
    return sign == 0 ? std::optional(Interval{x + 0.0, x + 0.0}) : std::nullopt;
  }

 private:
  const Terms<Ball>& terms_;
  Ball a_;
  Ball b_;
  Ball scale_;
  const std::function<int(double)>& exact_;
};

}  // namespace

bool surely_has_no_root(const Form<Ball>& form) {
  return sure_changes_of_sign(form) == 0;
}

std::optional<Terms<Interval>> simple_roots(const Form<Ball>& form, const Given& a, const Given& b,
                                            const std::function<int(double)>& exact_sign, Meter& meter) {
  Terms<double> guesses;
  if (!guess_roots(form, 0, 1, guesses, meter)) return std::nullopt;
  const Signs signs(form, a, b, exact_sign);
  Terms<Interval> found;
  int before = sure_sign(form.terms.front());
  for (const double u : guesses) {
    meter.spend(100 * static_cast<double>(form.terms.size()));
    const double x = a.ball().middle + u * (b.ball().middle - a.ball().middle);
    const std::optional<Interval> root = std::isfinite(x) ? signs.bracket(x, before) : std::nullopt;
    if (!root || !(a < Given(root->lower) && Given(root->upper) < b)) return std::nullopt;
    if (!found.empty() && root->lower <= found.back().upper) return std::nullopt;
    found.push_back(*root);
    before = -before;
  }
  return found;
}

}  // namespace splinecert::certified::detail
