// The recurrence of recurrence.hpp without a division. Scale the knots around a span to integers T_i = L t_i,
// and write L x = X / q. With H_k the least common multiple of the T_{i+k} - T_i at degree k,
//
//   (x - t_i) / (t_{i+k} - t_i) = (X - q T_i) P_{i,k} / (q H_k),   P_{i,k} = H_k / (T_{i+k} - T_i),
//
// so the B-splines are integers over q^n H_1 ... H_n, and so are their derivatives.
#include <splinecert/reference/batch.hpp>

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "support.hpp"

namespace splinecert::reference {
namespace {

using detail::MultiIndex;

/// As the denominator of every double is.
bool is_power_of_two(mpz_srcptr value) {
  return mpz_scan1(value, 0) + 1 == mpz_sizeinbase(value, 2);
}

/// multiple <- the least common multiple of both
void raise_to_multiple(mpz_ptr multiple, mpz_srcptr of) {
  if (!is_power_of_two(multiple) || !is_power_of_two(of)) {
    mpz_lcm(multiple, multiple, of);
  } else if (mpz_cmp(multiple, of) < 0) {
    mpz_set(multiple, of);
  }
}

/// Rationals as integers over their least common denominator.
struct CommonDenominator {
  std::vector<Integer> numerators;
  Integer denominator{1};

  CommonDenominator() = default;
  explicit CommonDenominator(std::span<const Rational> values) : numerators(values.size()) {
    mpz_ptr common = denominator.backend().data();
    for (const Rational& value : values) raise_to_multiple(common, mpq_denref(value.backend().data()));
    for (std::size_t i = 0; i < values.size(); ++i) {
      mpz_ptr scaled = numerators[i].backend().data();
      const mpq_srcptr value = values[i].backend().data();
      if (is_power_of_two(common)) {
        mpz_mul_2exp(scaled, mpq_numref(value), mpz_scan1(common, 0) - mpz_scan1(mpq_denref(value), 0));
      } else {
        mpz_divexact(scaled, common, mpq_denref(value));
        mpz_mul(scaled, scaled, mpq_numref(value));
      }
    }
  }
};

void set_product(Integer& result, const Integer& a, const Integer& b) {
  mpz_mul(result.backend().data(), a.backend().data(), b.backend().data());
}

void add_product(Integer& sum, const Integer& a, const Integer& b) {
  mpz_addmul(sum.backend().data(), a.backend().data(), b.backend().data());
}

/// What the recurrence needs of one span, whatever the point.
struct IntegerSpan {
  CommonDenominator knots;         // T_{span-n+1} .. T_{span+n}, over L
  std::vector<Integer> cofactors;  // the P_{i,k}, by k and then by i
  Integer denominator{1};          // H_1 ... H_n

  IntegerSpan(const Axis<Rational>& axis, std::size_t span) {
    const std::size_t n = axis.degree();
    knots = CommonDenominator(std::span(axis.knots()).subspan(span + 1 - n, 2 * n));
    cofactors.reserve(n * (n + 1) / 2);
    for (std::size_t k = 1; k <= n; ++k) {
      Integer multiple = 1;
      for (std::size_t j = 0; j < k; ++j) {
        cofactors.push_back(knots.numerators[n + j] - knots.numerators[n - k + j]);
        raise_to_multiple(multiple.backend().data(), cofactors.back().backend().data());
      }
      for (std::size_t j = cofactors.size() - k; j < cofactors.size(); ++j) {
        mpz_divexact(cofactors[j].backend().data(), multiple.backend().data(), cofactors[j].backend().data());
      }
      denominator *= multiple;
    }
  }
};

/// The active B-splines of one axis. Its integers keep their memory from point to point.
class IntegerBasis {
 public:
  explicit IntegerBasis(const Axis<Rational>& axis)
      : axis_(&axis), n_(axis.degree()), distances_(2 * n_), numerators_(n_ + 1) {}

  void move_to(const Rational& x, std::size_t span) {
    constexpr std::size_t most_spans_kept = 256;
    if (spans_.size() > most_spans_kept) spans_.clear();
    span_ = &spans_.try_emplace(span, *axis_, span).first->second;

    const mpz_srcptr scale = span_->knots.denominator.backend().data();
    mpz_ptr scaled_x = share_.backend().data();
    mpz_gcd(scaled_x, scale, mpq_denref(x.backend().data()));
    mpz_divexact(q_.backend().data(), mpq_denref(x.backend().data()), scaled_x);
    mpz_divexact(scaled_x, scale, scaled_x);
    mpz_mul(scaled_x, scaled_x, mpq_numref(x.backend().data()));
    for (std::size_t i = 0; i < 2 * n_; ++i) {  // X - q T_i below the span, q T_i - X above it
      set_product(distances_[i], q_, span_->knots.numerators[i]);
      distances_[i] -= share_;
      if (i < n_) distances_[i].backend().negate();
    }
  }

  void multiply_by_denominator(Integer& product) const {
    for (std::size_t k = 0; k < n_; ++k) product *= q_;
    product *= span_->denominator;
  }

  void compute(std::size_t derivative) {
    std::vector<Integer>& b = numerators_;
    for (Integer& value : b) value = 0;
    if (derivative > n_) return;
    b[0] = 1;
    for (std::size_t k = 1; k <= n_; ++k) {
      const bool differentiates = k > n_ - derivative;
      if (differentiates) slope_ = q_ * span_->knots.denominator * k;
      for (std::size_t j = k; j-- > 0;) {
        set_product(share_, b[j], span_->cofactors[k * (k - 1) / 2 + j]);
        add_product(b[j + 1], share_, differentiates ? slope_ : distances_[n_ - k + j]);
        set_product(b[j], share_, differentiates ? slope_ : distances_[n_ + j]);
        if (differentiates) b[j].backend().negate();
      }
    }
  }

  [[nodiscard]] const std::vector<Integer>& numerators() const { return numerators_; }

 private:
  const Axis<Rational>* axis_;
  std::size_t n_;
  std::map<std::size_t, IntegerSpan> spans_;
  const IntegerSpan* span_ = nullptr;
  Integer q_;
  Integer share_;
  Integer slope_;
  std::vector<Integer> distances_;
  std::vector<Integer> numerators_;
};

class IntegerEvaluator {
 public:
  IntegerEvaluator(const Spline<Rational>& spline, MultiIndex orders)
      : spline_(&spline),
        orders_(std::move(orders)),
        width_(spline.components() + (spline.rational() ? 1 : 0)) {
    for (const Axis<Rational>& axis : spline.axes()) bases_.emplace_back(axis);
  }

  void evaluate(std::span<const Rational> point, std::span<const std::size_t> spans,
                std::span<Unreduced> values) {
    if (!std::equal(spans.begin(), spans.end(), spans_.begin(), spans_.end())) load_coefficients(spans);
    for (std::size_t v = 0; v < bases_.size(); ++v) bases_[v].move_to(point[v], spans[v]);
    if (spline_->rational()) {
      quotient_rule(values);
      return;
    }
    contract(orders_);
    values[0].denominator = active_.denominator;
    for (const IntegerBasis& basis : bases_) basis.multiply_by_denominator(values[0].denominator);
    for (std::size_t c = 0; c < values.size(); ++c) {
      values[c].numerator = sums_[c];
      if (c > 0) values[c].denominator = values[0].denominator;
    }
  }

 private:
  void load_coefficients(std::span<const std::size_t> spans) {
    spans_.assign(spans.begin(), spans.end());
    MultiIndex degrees;
    for (const Axis<Rational>& axis : spline_->axes()) degrees.push_back(axis.degree());
    std::vector<Rational> active;
    MultiIndex j(degrees.size());
    do {
      std::size_t i = 0;
      for (std::size_t v = 0; v < j.size(); ++v)
        i = i * spline_->axes()[v].size() + spans[v] - degrees[v] + j[v];
      for (std::size_t c = 0; c < spline_->components(); ++c) {
        active.push_back(spline_->coefficients()[i * spline_->components() + c]);
        if (spline_->rational()) active.back() *= spline_->weights()[i];
      }
      if (spline_->rational()) active.push_back(spline_->weights()[i]);
    } while (detail::advance(j, degrees));
    active_ = CommonDenominator(active);
    sums_.resize(active.size());
  }

  /// Sums out one axis after another; the first width_ entries of sums_ are left with the numerators.
  void contract(const MultiIndex& orders) {
    const std::vector<Integer>* source = &active_.numerators;
    std::size_t size = source->size();
    for (std::size_t v = 0; v < bases_.size(); ++v) {
      bases_[v].compute(orders[v]);
      const std::vector<Integer>& b = bases_[v].numerators();
      size /= b.size();
      for (std::size_t i = 0; i < size; ++i) {
        set_product(sums_[i], (*source)[i], b[0]);
        for (std::size_t j = 1; j < b.size(); ++j) add_product(sums_[i], (*source)[j * size + i], b[j]);
      }
      source = &sums_;
    }
  }

  /// All derivatives of A and w share one denominator, which cancels. Then D^k s = F_k / w^{|k|+1}, where
  /// F_k = w^|k| D^k A - sum over 0 < j <= k of (k choose j) w^{|j|-1} D^j w F_{k-j}.
  void quotient_rule(std::span<Unreduced> values) {
    const auto total = [](const MultiIndex& k) { return std::accumulate(k.begin(), k.end(), 0); };
    const MultiIndex zero(orders_.size());
    const std::size_t components = width_ - 1;
    std::vector<Integer> f;
    std::vector<Integer> w;
    std::vector<Integer> powers{1};
    MultiIndex k = zero;
    do {
      contract(k);
      w.push_back(sums_[components]);
      while (std::ssize(powers) < total(k) + 2) powers.push_back(powers.back() * w[0]);
      for (std::size_t c = 0; c < components; ++c) sums_[c] *= powers[total(k)];
      for (MultiIndex j = zero; detail::advance(j, k);) {
        const Integer factor = -detail::binomial<Integer>(k, j) * powers[total(j) - 1] *
                               w[detail::place_of_difference(j, zero, orders_)];
        const std::size_t lower = detail::place_of_difference(k, j, orders_) * components;
        for (std::size_t c = 0; c < components; ++c) add_product(sums_[c], factor, f[lower + c]);
      }
      f.insert(f.end(), sums_.begin(), sums_.begin() + static_cast<detail::Index>(components));
    } while (detail::advance(k, orders_));
    for (std::size_t c = 0; c < components; ++c) values[c] = {sums_[c], powers.back()};
  }

  const Spline<Rational>* spline_;
  MultiIndex orders_;
  std::size_t width_;
  std::vector<IntegerBasis> bases_;
  std::vector<std::size_t> spans_;
  CommonDenominator active_;
  std::vector<Integer> sums_;
};

/// Visits the points span by span, so that each span is prepared once, and stores finish(fraction).
template <class Result, class Finish>
std::vector<Result> evaluate_by_span(const Spline<Rational>& spline, std::span<const Rational> points,
                                     const Options& options, Finish finish) {
  const std::size_t variables = spline.variables();
  if (points.size() % variables != 0) detail::check_coordinate_count(points.size() % variables, variables);
  IntegerEvaluator evaluator(spline, detail::checked_orders(options, variables, spline.rational()));

  std::vector<std::size_t> spans(points.size());
  std::vector<std::pair<std::size_t, std::size_t>> by_cell(points.size() / variables);
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Axis<Rational>& axis = spline.axes()[i % variables];
    detail::check_inside(axis, points[i]);
    spans[i] = axis.span(points[i], options.side);
    by_cell[i / variables] = {by_cell[i / variables].first * axis.size() + spans[i], i / variables};
  }
  std::sort(by_cell.begin(), by_cell.end());

  std::vector<Result> results(by_cell.size() * spline.components());
  std::vector<Unreduced> values(spline.components());
  for (const auto& [cell, p] : by_cell) {
    evaluator.evaluate(points.subspan(p * variables, variables),
                       std::span(spans).subspan(p * variables, variables), values);
    for (std::size_t c = 0; c < values.size(); ++c) results[p * values.size() + c] = finish(values[c]);
  }
  return results;
}

}  // namespace

std::vector<Rational> evaluate_batch(const Spline<Rational>& spline, std::span<const Rational> points,
                                     const Options& options) {
  return evaluate_by_span<Rational>(spline, points, options,
                                    [](const Unreduced& f) { return to_rational(f); });
}

std::vector<Unreduced> evaluate_unreduced(const Spline<Rational>& spline, std::span<const Rational> points,
                                          const Options& options) {
  return evaluate_by_span<Unreduced>(spline, points, options, [](const Unreduced& f) { return f; });
}

}  // namespace splinecert::reference
