#include "judge/scorecard.hpp"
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

}  // namespace

SymptomKind Counterexample::symptom() const {
  if (mishap) return symptom_of(*mishap);
  if (std::isnan(got)) return SymptomKind::nan;
  const double root_of_unit = std::ldexp(1.0, -Format(precision).digits() / 2);
  const bool gross = grade == Grade::wrong || (grade == Grade::backward && ratio * root_of_unit > 1 / 64.0);
  return gross ? SymptomKind::wrong_value : SymptomKind::inaccurate;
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
    if (result.expected == 0 && result.got == 0) return;  // the zeros of a basis would only dilute the pool
    ++pooled_;
    componentwise_squares_ += capped_square(judgement.componentwise_ratio, 1);
    normwise_squares_ += capped_square(judgement.normwise_ratio, 1);
    return;
  }
  row.infinite = (row.failures++ == 0 || row.infinite) && std::isinf(result.got);
  row.symptom = std::min(row.symptom, std::isnan(result.got) ? SymptomKind::nan
                                      : result.gross         ? SymptomKind::wrong_value
                                                             : SymptomKind::inaccurate);
  Counterexample& worst = failure();
  if (std::tuple(judgement.grade, ratio, std::isnan(result.got)) <=
      std::tuple(worst.grade, worst.ratio, std::isnan(worst.got)))
    return;
  worst.grade = judgement.grade;
  worst.ratio = ratio;
  worst.point.assign(result.point.begin(), result.point.end());
  worst.component = result.component;
  worst.expected = result.expected;
  worst.got = result.got;
}

void Scorecard::fail(Mishap mishap, std::string message, std::string standard_error) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  outcome_.marks = {Mark{}};
  outcome_.by_row = false;
  add({{Grade::wrong, infinity, infinity}, true, {}, 0, 0, 0});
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
