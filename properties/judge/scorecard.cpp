#include "judge/scorecard.hpp"
#include "certifier/digits.hpp"
#include "certifier/requests.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <tuple>

namespace splinecert {
namespace {

double capped_square(double ratio, double cap) {
  return std::min(ratio, cap) * std::min(ratio, cap);
}

std::uint64_t in_fixed_point(double x) {
  return static_cast<std::uint64_t>(std::llround(x * 0x1p32));
}

double largest_coefficient(const Request& request) {
  if (meaning_of(request.operation).of_basis) return 1;
  double largest = 0;
  for (const double c : request.spline.coefficients) largest = std::max(largest, std::abs(c));
  return largest;
}

/// How many bits of a result are right, beside the size that results of its kind have on the spline as a
/// whole.
std::int64_t right_bits(const Request& request, double largest, std::size_t column, double expected,
                        double got) {
  if (!std::isfinite(expected) || !std::isfinite(got)) return 0;
  const SplineData& spline = request.spline;
  const std::vector<std::vector<int>> orders = reply_orders(request);
  std::vector<int> order = orders[std::min(column * orders.size() / reply_width(request), orders.size() - 1)];
  order.resize(spline.variables());
  Wide size = largest;
  for (std::size_t v = 0; v < spline.variables(); ++v) {
    if (!fields_of(request.operation).axis || v == request.axis)
      order[v] += meaning_of(request.operation).order;
    const Wide length = Wide(spline.upper(v)) - spline.lower(v);
    for (int r = 0; r < std::min(std::abs(order[v]), 64); ++r)
      size = order[v] > 0 ? size / length : size * length;
  }
  size = std::max<Wide>(size, std::abs(expected));
  const Wide error = abs(Wide(got) - expected);
  if (error == 0) return UINT8_MAX;
  return error >= size ? 0 : (size / error).exponent();
}

}  // namespace

SymptomKind Counterexample::symptom() const {
  if (mishap) return symptom_of(*mishap);
  if (std::isnan(got)) return SymptomKind::nan;
  const double root_of_unit = std::ldexp(1.0, -Format(precision).digits() / 2);
  const bool gross = grade == Grade::wrong || (grade == Grade::backward && ratio * root_of_unit > 1 / 64.0);
  const std::int64_t bits = right_bits(request, largest_coefficient(request), component, expected, got);
  return gross && 2 * bits < Format(precision).digits() ? SymptomKind::wrong_value : SymptomKind::inaccurate;
}

Counterexample& Scorecard::failure() {
  if (!outcome_.failure) {
    outcome_.failure = Counterexample{.law = {},
                                      .family = {},
                                      .request = *request_,
                                      .side = side_of(*request_, standard_.side),
                                      .precision = standard_.format.precision,
                                      .required = standard_.required,
                                      .grade = Grade::rounded,
                                      .outside = standard_.outside};
  }
  return *outcome_.failure;
}

void Scorecard::use_marks(std::size_t count) {
  outcome_.marks.resize(count);
  outcome_.by_row = true;
}

void Scorecard::add(const Scored& result, std::size_t mark) {
  const Judgement& judgement = result.judgement;
  const bool fails = judgement.grade > standard_.required;
  Mark& row = outcome_.marks[mark];
  row.grade = std::max(row.grade, judgement.grade);
  if (!fails && !judgement.informative) {
    outcome_.tally += {.grade = judgement.grade, .uninformative = 1};
    return;
  }
  const double ratio = judgement.ratio(standard_.required);
  outcome_.tally += {1,
                     judgement.grade,
                     ratio,
                     judgement.componentwise_ratio,
                     judgement.normwise_ratio,
                     in_fixed_point(capped_square(ratio, 16))};
  if (row.values++ == 0 || (fails && row.failures == 0)) row.exact = result.expected;
  if (!fails) {
    outcome_.passing += {1, judgement.grade, ratio};
    if (result.expected == 0 && result.got == 0) return;  // the zeros of a basis would only dilute the pool
    ++pooled_;
    componentwise_squares_ += capped_square(judgement.componentwise_ratio, 1);
    normwise_squares_ += capped_square(judgement.normwise_ratio, 1);
    return;
  }
  row.infinite = (row.failures++ == 0 || row.infinite) && std::isinf(result.got);
  if (!largest_coefficient_) largest_coefficient_ = largest_coefficient(*request_);
  const std::int64_t digits = standard_.format.digits();
  const std::int64_t bits =
      right_bits(*request_, *largest_coefficient_, result.component, result.expected, result.got);
  const bool gross = result.gross && 2 * bits < digits;
  // Where the tolerance is wide beside the spline, as for a derivative between close knots, that is the
  // measure.
  const std::int64_t by_tolerance = ratio > 1 && std::isfinite(ratio) ? digits - 5 - std::ilogb(ratio) : 0;
  row.right_bits = static_cast<std::uint8_t>(
      std::min<std::int64_t>({std::max(bits, by_tolerance), digits, row.right_bits}));
  row.symptom = std::min(row.symptom, std::isnan(result.got) ? SymptomKind::nan
                                      : gross                ? SymptomKind::wrong_value
                                                             : SymptomKind::inaccurate);
  Counterexample& worst = failure();
  if (std::tuple(gross, judgement.grade, ratio, std::isnan(result.got)) <=
      std::tuple(worst_is_gross_, worst.grade, worst.ratio, std::isnan(worst.got)))
    return;
  worst_is_gross_ = gross;
  worst.grade = judgement.grade;
  worst.ratio = ratio;
  worst.point.assign(result.point.begin(), result.point.end());
  worst.component = result.component;
  worst.expected = result.expected;
  worst.got = result.got;
  const auto shown = [&](const auto& exact) {
    return exact ? shown_text(reference::to_rational(*exact), standard_.format) : "";
  };
  worst.expected_digits = shown(result.exact[0]);
  worst.got_digits = shown(result.exact[1]);
}

void Scorecard::fail(Mishap mishap, std::string message, std::string standard_error) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  outcome_.marks = {Mark{}};
  outcome_.by_row = false;
  worst_is_gross_ = false;
  add({{Grade::wrong, infinity, infinity}, true, {}, 0, 0, 0});
  outcome_.marks[0].right_bits = 0;
  outcome_.marks[0].symptom = symptom_of(mishap);
  failure().mishap = mishap;
  failure().message = std::move(message);
  failure().standard_error = std::move(standard_error);
}

Outcome Scorecard::finish() {
  if (pooled_ > 0 && !outcome_.failure)
    outcome_.pool = {1, in_fixed_point(componentwise_squares_ / pooled_),
                     in_fixed_point(normwise_squares_ / pooled_)};
  return std::move(outcome_);
}

}  // namespace splinecert
