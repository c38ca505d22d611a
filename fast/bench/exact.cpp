// Exact evaluation. Both contenders take rationals and give them in lowest terms. And many digits, where
// we give decimal text that is certain, and the peer only leaves MPFR numbers.
#include <algorithm>
#include <future>
#include <limits>
#include <memory>

#include <splinecert/reference/batch.hpp>
#include <splinecert/reference/digits.hpp>

#include "job.hpp"

namespace splinecert::bench {
namespace {

using reference::Rational;
using reference::Real;
using reference::to_rationals;

reference::Spline<Rational> exact_curve(const Problem& problem) {
  return {{{problem.degree, to_rationals(problem.knots[0])}}, to_rationals(problem.coefficients)};
}

/// 0 if agrees(index, exact value) holds on a sample of the points, and otherwise infinite.
template <class Agrees>
double check_sample(const Problem& problem, const Agrees& agrees) {
  const reference::Spline<Rational> spline = exact_curve(problem);
  for (std::size_t p = 0; p < problem.points; p += problem.points / 256) {
    if (!agrees(p, reference::evaluate(spline, {reference::to_rational(problem.coordinates[p])})[0]))
      return std::numeric_limits<double>::infinity();
  }
  return 0;
}

/// De Boor's algorithm in MPFR's own calls. It allocates nothing, and finds the span in doubles.
class MpfrLoop {
 public:
  explicit MpfrLoop(const Problem& problem)
      : problem_(&problem),
        bits_(problem.digits == 100 ? 340 : problem.digits * 333 / 100),
        knots_(widened(problem.knots[0])),
        coefficients_(widened(problem.coefficients)),
        points_(widened(problem.coordinates)),
        values_(widened(problem.coordinates)),
        work_(widened(Numbers(problem.degree + 3))) {}

  void run() {
    const int n = problem_->degree;
    const Numbers& t = problem_->knots[0];
    mpfr_ptr share = raw(work_[n + 1]);
    mpfr_ptr step = raw(work_[n + 2]);
    for (std::size_t p = 0; p < points_.size(); ++p) {
      const auto first =
          std::upper_bound(t.begin(), t.end() - n - 1, problem_->coordinates[p]) - t.begin() - 1 - n;
      for (int j = 0; j <= n; ++j) mpfr_set(raw(work_[j]), raw(coefficients_[first + j]), MPFR_RNDN);
      for (int k = 1; k <= n; ++k) {
        for (int j = n; j >= k; --j) {
          mpfr_sub(share, raw(points_[p]), raw(knots_[first + j]), MPFR_RNDN);
          mpfr_sub(step, raw(knots_[first + j + n + 1 - k]), raw(knots_[first + j]), MPFR_RNDN);
          mpfr_div(share, share, step, MPFR_RNDN);
          mpfr_sub(step, raw(work_[j]), raw(work_[j - 1]), MPFR_RNDN);
          mpfr_mul(step, step, share, MPFR_RNDN);
          mpfr_add(raw(work_[j]), raw(work_[j - 1]), step, MPFR_RNDN);
        }
      }
      mpfr_set(raw(values_[p]), raw(work_[n]), MPFR_RNDN);
    }
  }

  [[nodiscard]] bool is_near(std::size_t p, const Rational& exact) const {
    constexpr long bits_lost = 10;
    return abs(reference::to_rational(values_[p]) - exact) * (reference::Integer(1) << (bits_ - bits_lost)) <
           1;
  }

 private:
  static mpfr_ptr raw(Real& number) { return number.backend().data(); }

  [[nodiscard]] std::vector<Real> widened(const Numbers& numbers) const {
    std::vector<Real> result(numbers.size());
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      mpfr_set_prec(raw(result[i]), bits_);
      mpfr_set_d(raw(result[i]), numbers[i], MPFR_RNDN);
    }
    return result;
  }

  const Problem* problem_;
  long bits_;
  std::vector<Real> knots_;
  std::vector<Real> coefficients_;
  std::vector<Real> points_;
  std::vector<Real> values_;
  std::vector<Real> work_;
};

}  // namespace

Job make_exact_job(const Problem& problem, bool plain) {
  struct State {
    reference::Spline<Rational> spline;
    std::vector<Rational> points;
    std::vector<Rational> values{};
  };
  const auto state = std::make_shared<State>(State{exact_curve(problem), to_rationals(problem.coordinates)});
  const auto batch = [state] { return reference::evaluate_batch(state->spline, state->points); };
  const auto run = [=] {
    state->values.clear();
    if (plain) {
      for (const Rational& x : state->points)
        state->values.push_back(std::move(reference::evaluate(state->spline, {x})[0]));
    } else {
      state->values = batch();
    }
  };
  return {run, state->points.size(),
          [=] { return state->values == batch() ? 0 : std::numeric_limits<double>::infinity(); }};
}

Job make_digits_job(const Problem& problem, int threads) {
  struct State {
    reference::Spline<Rational> spline;
    std::vector<Rational> points;
    std::vector<std::vector<std::string>> parts;
  };
  const auto state = std::make_shared<State>(State{exact_curve(problem), to_rationals(problem.coordinates),
                                                   std::vector<std::vector<std::string>>(threads)});
  const std::size_t share = problem.points / threads;
  const auto run_part = [=, digits = problem.digits](int part) {
    state->parts[part].clear();
    state->parts[part] = reference::evaluate_digits_batch(
        state->spline, std::span(state->points).subspan(part * share, share), digits);
  };
  const auto run = [=] {
    std::vector<std::future<void>> others;
    for (int part = 1; part < threads; ++part)
      others.push_back(std::async(std::launch::async, run_part, part));
    run_part(0);
  };
  const auto agrees = [=, digits = problem.digits](std::size_t p, const Rational& exact) {
    return state->parts[p / share][p % share] == reference::to_decimal(exact, digits);
  };
  return {run, problem.points, [&problem, agrees] { return check_sample(problem, agrees); }};
}

Job make_mpfr_job(const Problem& problem) {
  const auto loop = std::make_shared<MpfrLoop>(problem);
  const auto agrees = [loop](std::size_t p, const Rational& exact) { return loop->is_near(p, exact); };
  return {[loop] { loop->run(); }, problem.points,
          [&problem, agrees] { return check_sample(problem, agrees); }};
}

}  // namespace splinecert::bench
