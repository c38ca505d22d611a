// The recurrence of recurrence.hpp without a division. Scale the knots around a span to integers T_i = L t_i,
// and write L x = X / q. With H_k the least common multiple of the T_{i+k} - T_i at degree k,
//
//   (x - t_i) / (t_{i+k} - t_i) = (X - q T_i) P_{i,k} / (q H_k),   P_{i,k} = H_k / (T_{i+k} - T_i),
//
// so the B-splines are integers over q^n H_1 ... H_n, and so are their derivatives. Where a span of a curve
// has many points, its derivatives at its first knot give its Taylor polynomial, whose coefficients are
// integers over H_1 ... H_n too; a point then takes Horner's rule.
#include <splinecert/reference/batch.hpp>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <utility>

#include "runs.hpp"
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

/// Rationals as integers over their least common denominator. It keeps its memory from one list to the next.
struct CommonDenominator {
  std::vector<Integer> numerators;
  Integer denominator;

  /// Takes the numbers value(0) .. value(count - 1).
  template <class Value>
  void assign(std::size_t count, const Value& value) {
    numerators.resize(count);
    mpz_ptr common = denominator.backend().data();
    mpz_set_ui(common, 1);
    for (std::size_t i = 0; i < count; ++i) raise_to_multiple(common, mpq_denref(value(i).backend().data()));
    const bool dyadic = is_power_of_two(common);
    for (std::size_t i = 0; i < count; ++i) {
      mpz_ptr scaled = numerators[i].backend().data();
      const mpq_srcptr given = value(i).backend().data();
      if (dyadic) {
        mpz_mul_2exp(scaled, mpq_numref(given), mpz_scan1(common, 0) - mpz_scan1(mpq_denref(given), 0));
      } else {
        mpz_divexact(scaled, common, mpq_denref(given));
        mpz_mul(scaled, scaled, mpq_numref(given));
      }
    }
  }
};

void set_difference(Integer& result, const Integer& a, const Integer& b) {
  mpz_sub(result.backend().data(), a.backend().data(), b.backend().data());
}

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
  Integer denominator;             // H_1 ... H_n

  /// `multiple` is room to work in.
  void assign(const Axis<Rational>& axis, std::size_t span, Integer& multiple) {
    const std::size_t n = axis.degree();
    knots.assign(2 * n, [&](std::size_t i) -> const Rational& { return axis.knots()[span + 1 - n + i]; });
    cofactors.resize(n * (n + 1) / 2);
    denominator = 1;
    for (std::size_t k = 1; k <= n; ++k) {
      const std::span<Integer> level = std::span(cofactors).subspan(k * (k - 1) / 2, k);
      for (std::size_t j = 0; j < k; ++j)
        set_difference(level[j], knots.numerators[n + j], knots.numerators[n - k + j]);
      multiple = level[0];
      for (const Integer& gap : level.subspan(1))
        raise_to_multiple(multiple.backend().data(), gap.backend().data());
      for (Integer& gap : level)
        mpz_divexact(gap.backend().data(), multiple.backend().data(), gap.backend().data());
      denominator *= multiple;
    }
  }
};

/// The active B-splines of one ordinary axis. Its integers keep their memory from point to point.
class IntegerBasis {
 public:
  /// With `revisits`, spans are kept for when they come again.
  IntegerBasis(const Axis<Rational>& axis, bool revisits)
      : axis_(&axis), n_(axis.degree()), revisits_(revisits), distances_(2 * n_), numerators_(n_ + 1) {}

  void enter(std::size_t span) {
    constexpr std::size_t most_spans_kept = 256;
    if (spans_.size() > most_spans_kept) spans_.clear();
    const auto [entry, is_new] = spans_.try_emplace(revisits_ ? span : 0);
    if (is_new || (!revisits_ && span != index_)) entry->second.assign(*axis_, span, share_);
    span_ = &entry->second;
    index_ = span;
  }

  /// Finds X and q.
  void move_to(const Rational& x) {
    const mpz_srcptr scale = span_->knots.denominator.backend().data();
    const mpz_srcptr denominator = mpq_denref(x.backend().data());
    mpz_ptr scaled_x = scaled_x_.backend().data();
    mpz_ptr q = q_.backend().data();
    if (is_power_of_two(scale) && is_power_of_two(denominator)) {
      const mp_bitcnt_t shared = std::min(mpz_scan1(scale, 0), mpz_scan1(denominator, 0));
      mpz_tdiv_q_2exp(q, denominator, shared);
      mpz_mul_2exp(scaled_x, mpq_numref(x.backend().data()), mpz_scan1(scale, 0) - shared);
    } else {
      mpz_gcd(scaled_x, scale, denominator);
      mpz_divexact(q, denominator, scaled_x);
      mpz_divexact(scaled_x, scale, scaled_x);
      mpz_mul(scaled_x, scaled_x, mpq_numref(x.backend().data()));
    }
    is_whole_ = mpz_cmp_ui(q, 1) == 0;
    has_distances_ = false;
  }

  void move_to_first_knot() { move_to(axis_->knots()[index_]); }

  /// X - q T_i below the span, and q T_i - X above it.
  const Integer& distance(std::size_t i) {
    if (!is_whole_) set_product(distances_[i], q_, span_->knots.numerators[i]);
    set_difference(distances_[i], is_whole_ ? span_->knots.numerators[i] : distances_[i], scaled_x_);
    if (i < n_) distances_[i].backend().negate();
    return distances_[i];
  }

  void multiply_by_q(Integer& product, std::size_t times) const {
    for (std::size_t k = 0; !is_whole_ && k < times; ++k) product *= q_;
  }

  void compute(std::size_t derivative) {
    std::vector<Integer>& b = numerators_;
    for (Integer& value : b) value = 0;
    if (derivative > n_) return;
    for (std::size_t i = 0; !has_distances_ && i < 2 * n_; ++i) distance(i);
    has_distances_ = true;
    b[0] = 1;
    for (std::size_t k = 1; k <= n_; ++k) {
      const bool differentiates = k > n_ - derivative;
      if (differentiates) {
        set_product(slope_, q_, span_->knots.denominator);
        slope_ *= k;
      }
      for (std::size_t j = k; j-- > 0;) {
        set_product(share_, b[j], span_->cofactors[k * (k - 1) / 2 + j]);
        add_product(b[j + 1], share_, differentiates ? slope_ : distances_[n_ - k + j]);
        set_product(b[j], share_, differentiates ? slope_ : distances_[n_ + j]);
        if (differentiates) b[j].backend().negate();
      }
    }
  }

  [[nodiscard]] std::size_t degree() const { return n_; }
  [[nodiscard]] const IntegerSpan& span() const { return *span_; }
  [[nodiscard]] bool is_whole() const { return is_whole_; }
  [[nodiscard]] const std::vector<Integer>& numerators() const { return numerators_; }

 private:
  const Axis<Rational>* axis_;
  std::size_t n_;
  bool revisits_;
  std::map<std::size_t, IntegerSpan> spans_;
  const IntegerSpan* span_ = nullptr;
  std::size_t index_ = 0;
  Integer scaled_x_;
  Integer q_;
  bool is_whole_ = false;  // q is 1
  bool has_distances_ = false;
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
    for (const Axis<Rational>& axis : spline.axes()) {
      bases_.emplace_back(axis.spelt_out(), !degrees_.empty());
      degrees_.push_back(axis.degree());
    }
  }

  /// Prepares for so many points on these spans of the spelt-out axes.
  void enter(std::span<const std::size_t> spans, std::size_t points) {
    load_coefficients(spans);
    denominator_ = active_.denominator;
    for (std::size_t v = 0; v < bases_.size(); ++v) {
      bases_[v].enter(spans[v]);
      denominator_ *= bases_[v].span().denominator;
    }
    has_piece_ = false;
    if (bases_.size() == 1 && degrees_[0] > 0 && points > 2 * (bases_[0].degree() + 1)) make_piece();
  }

  void evaluate(std::span<const Rational> point, std::span<Unreduced> values) {
    for (std::size_t v = 0; v < bases_.size(); ++v) bases_[v].move_to(point[v]);
    if (spline_->rational()) {
      quotient_rule(values);
      return;
    }
    contract(orders_);
    values[0].denominator = denominator_;
    for (const IntegerBasis& basis : bases_) basis.multiply_by_q(values[0].denominator, basis.degree());
    for (std::size_t c = 0; c < values.size(); ++c) {
      values[c].numerator.swap(sums_[c]);
      if (c > 0) values[c].denominator = values[0].denominator;
    }
  }

 private:
  void load_coefficients(std::span<const std::size_t> spans) {
    places_.clear();
    index_.assign(degrees_.size(), 0);
    do {
      std::size_t i = 0;
      for (std::size_t v = 0; v < index_.size(); ++v) {
        const std::size_t size = spline_->axes()[v].size();
        i = i * size + (spans[v] - degrees_[v] + index_[v]) % size;
      }
      places_.push_back(i);
    } while (detail::advance(index_, degrees_));
    const auto coefficient = [&](std::size_t e) -> const Rational& {
      return spline_->coefficients()[places_[e / width_] * spline_->components() + e % width_];
    };
    sums_.resize(places_.size() * width_);
    if (!spline_->rational()) return active_.assign(sums_.size(), coefficient);
    std::vector<Rational> weighted;
    for (std::size_t e = 0; e < sums_.size(); ++e) {
      weighted.push_back(spline_->weights()[places_[e / width_]]);
      if (e % width_ < spline_->components()) weighted.back() *= coefficient(e);
    }
    active_.assign(sums_.size(), [&](std::size_t e) -> const Rational& { return weighted[e]; });
  }

  /// The coefficient of (L x - T_span)^j in the derivative of order d.
  Integer& taylor(std::size_t d, std::size_t j, std::size_t component) {
    return piece_[((d - lowest_order()) * (degrees_[0] + 1) + j) * width_ + component];
  }
  [[nodiscard]] std::size_t lowest_order() const { return spline_->rational() ? 0 : orders_[0]; }

  /// That coefficient is the derivative of order d + j, over j! L^j.
  void make_piece() {
    const std::size_t n = degrees_[0];
    const std::size_t highest = std::min<std::size_t>(orders_[0], n);
    if (lowest_order() > highest) return;
    piece_.resize((highest + 1 - lowest_order()) * (n + 1) * width_);
    bases_[0].move_to_first_knot();
    for (std::size_t r = lowest_order(); r <= n; ++r) {
      index_[0] = static_cast<int>(r);
      contract(index_);
      power_ = 1;
      for (std::size_t j = 0; j + lowest_order() <= r; ++j) {
        for (std::size_t c = 0; r - j <= highest && c < width_; ++c)
          mpz_divexact(taylor(r - j, j, c).backend().data(), sums_[c].backend().data(),
                       power_.backend().data());
        power_ *= bases_[0].span().knots.denominator;
        power_ *= j + 1;
      }
    }
    has_piece_ = true;
  }

  /// Horner's rule in (X - q T_span) / q, times q^n.
  void sum_piece(std::size_t d) {
    IntegerBasis& basis = bases_[0];
    const std::size_t n = basis.degree();
    const Integer& y = basis.distance(n - 1);
    for (std::size_t c = 0; c < width_; ++c) {
      sums_[c] = taylor(d, n - d, c);
      power_ = 1;
      for (std::size_t j = n - d; j-- > 0;) {
        sums_[c] *= y;
        basis.multiply_by_q(power_, 1);
        if (basis.is_whole()) {
          sums_[c] += taylor(d, j, c);
        } else {
          add_product(sums_[c], power_, taylor(d, j, c));
        }
      }
      basis.multiply_by_q(sums_[c], d);
    }
  }

  /// Sums out one axis after another; the first width_ entries of sums_ are left with the numerators.
  void contract(const MultiIndex& orders) {
    if (has_piece_ && orders[0] <= degrees_[0]) return sum_piece(orders[0]);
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
  MultiIndex degrees_;
  std::vector<IntegerBasis> bases_;
  MultiIndex index_;
  std::vector<std::size_t> places_;  // of the active control points
  CommonDenominator active_;
  Integer denominator_;  // of a value, but for the powers of each q
  std::vector<Integer> sums_;
  bool has_piece_ = false;
  std::vector<Integer> piece_;
  Integer power_;
};

/// Axis::span() with a check that the point is in the domain. For many points it compares doubles first, and
/// rationals only where those are too close to tell.
class SpanFinder {
 public:
  SpanFinder(const Axis<Rational>& axis, Side side, std::size_t points) : axis_(&axis), side_(side) {
    constexpr std::size_t knots_worth_a_point = 8;
    if (points < knots_worth_a_point || points * knots_worth_a_point < axis.size()) return;
    for (std::size_t i = axis.degree(); i <= axis.size(); ++i) knots_.push_back(roughly(axis.knots()[i]));
  }

  std::size_t operator()(const Rational& x) const {
    if (!knots_.empty()) {
      const double rough = roughly(x);
      std::size_t l = 0;
      for (std::size_t left = knots_.size() - 1; left > 1; left -= left / 2)
        l += left / 2 * static_cast<std::size_t>(knots_[l + left / 2] <= rough);
      const double doubt = std::abs(rough) * 0x1p-46;
      if (knots_[l] < rough - doubt && rough + doubt < knots_[l + 1]) return l + axis_->degree();
    }
    detail::check_inside(*axis_, x);
    return axis_->span(x, side_);
  }

 private:
  /// Within 2^-50 of the value, relative to it, under any rounding mode; or NaN.
  static double roughly(const Rational& value) {
    constexpr std::size_t most_limbs = 7;  // so that nothing overflows or underflows
    const mpq_srcptr parts = value.backend().data();
    if (std::max(mpz_size(mpq_numref(parts)), mpz_size(mpq_denref(parts))) > most_limbs) return NAN;
    return mpz_get_d(mpq_numref(parts)) / mpz_get_d(mpq_denref(parts));
  }

  const Axis<Rational>* axis_;
  Side side_;
  std::vector<double> knots_;  // t_n .. t_m
};

/// The points' indices, in the order of their spans: a sort by counting along each axis, the last first.
std::vector<std::size_t> order_by_span(std::span<const std::size_t> spans, std::size_t variables) {
  std::vector<std::size_t> order(spans.size() / variables);
  std::iota(order.begin(), order.end(), 0);
  if (order.size() < 2) return order;
  std::vector<std::size_t> sorted(order.size());
  for (std::size_t v = variables; v-- > 0; order.swap(sorted)) {
    std::vector<std::size_t> starts(*std::max_element(spans.begin(), spans.end()) + 2);
    for (const std::size_t p : order) ++starts[spans[p * variables + v] + 1];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    for (const std::size_t p : order) sorted[starts[spans[p * variables + v]]++] = p;
  }
  return order;
}

/// In that order the points lie all over the memory. So this asks for a later point, and for the limbs of an
/// earlier. GCC would drop a call that does nothing else.
[[gnu::always_inline]] inline void fetch_ahead(std::span<const Rational> points, std::size_t variables,
                                               std::span<const std::size_t> order, std::size_t place) {
  constexpr std::size_t lead = 6;
  if (place + 2 * lead >= order.size()) return;
  for (std::size_t v = 0; v < variables; ++v) {
    const mpq_srcptr later = points[order[place + 2 * lead] * variables + v].backend().data();
    const mpq_srcptr sooner = points[order[place + lead] * variables + v].backend().data();
    __builtin_prefetch(mpq_numref(later));
    __builtin_prefetch(mpq_denref(later));
    __builtin_prefetch(mpz_limbs_read(mpq_numref(sooner)));
    __builtin_prefetch(mpz_limbs_read(mpq_denref(sooner)));
  }
}

/// Brings values to lowest terms. Those of one span mostly have the same denominator D, but for a power of
/// two. What one numerator shares with D, their product shares too; so one long gcd serves them all, and
/// leaves short ones.
class Reducer {
 public:
  /// Calls place(i) for where the i-th value goes, which is zero so far.
  template <class Place>
  void reduce(std::span<Unreduced> values, const Place& place) {
    mpz_ptr shared = shared_.backend().data();
    mpz_ptr divisor = divisor_.backend().data();
    mpz_set_ui(shared, 1);
    twos_.clear();
    for (Unreduced& value : values) {
      mpz_ptr odd = value.denominator.backend().data();
      twos_.push_back(mpz_scan1(odd, 0));
      mpz_tdiv_q_2exp(odd, odd, twos_.back());
      if (value.numerator.is_zero() || value.denominator != values[0].denominator) continue;
      mpz_mul(divisor, shared, value.numerator.backend().data());
      mpz_tdiv_r(shared, divisor, odd);
    }
    mpz_gcd(shared, shared, values[0].denominator.backend().data());

    for (std::size_t i = 0; i < values.size(); ++i) {
      if (values[i].numerator.is_zero()) continue;
      mpz_ptr numerator = values[i].numerator.backend().data();
      mpz_srcptr odd = values[i].denominator.backend().data();
      mpz_gcd(divisor, numerator, values[i].denominator == values[0].denominator ? shared : odd);
      if (mpz_cmp_ui(divisor, 1) != 0) {
        mpz_divexact(numerator, numerator, divisor);
        mpz_divexact(divisor, odd, divisor);
        odd = divisor;
      }
      const mp_bitcnt_t shared_twos = std::min(twos_[i], mpz_scan1(numerator, 0));
      mpq_ptr result = place(i).backend().data();
      mpz_tdiv_q_2exp(mpq_numref(result), numerator, shared_twos);
      mpz_mul_2exp(mpq_denref(result), odd, twos_[i] - shared_twos);
    }
  }

 private:
  Integer shared_;
  Integer divisor_;
  std::vector<mp_bitcnt_t> twos_;
};

}  // namespace

void detail::for_each_run(const Spline<Rational>& spline, std::span<const Rational> points,
                          const Options& options, const RunVisitor& visit) {
  const std::size_t variables = spline.variables();
  const std::size_t components = spline.components();
  if (points.size() % variables != 0) check_coordinate_count(points.size() % variables, variables);
  IntegerEvaluator evaluator(spline, checked_orders(options, variables, spline.rational()));

  std::vector<Rational> wrapped;
  std::vector<std::size_t> spans(points.size());
  for (std::size_t v = 0; v < variables; ++v) {
    const Axis<Rational>& axis = spline.axes()[v];
    if (axis.periodic()) {
      if (wrapped.empty()) wrapped.assign(points.begin(), points.end());
      for (std::size_t i = v; i < points.size(); i += variables)
        wrapped[i] = axis.wrap(points[i], options.side);
      points = wrapped;
    }
    const SpanFinder find_span(axis.spelt_out(), options.side, points.size() / variables);
    for (std::size_t i = v; i < points.size(); i += variables) spans[i] = find_span(points[i]);
  }
  const std::vector<std::size_t> order = order_by_span(spans, variables);

  constexpr std::size_t values_in_a_run = 16;
  const std::size_t longest_run = std::min(values_in_a_run / components + 1, order.size());
  std::vector<Unreduced> values(longest_run * components);
  for (std::size_t begin = 0, end = 0; begin < order.size();) {
    const std::span<const std::size_t> cell = std::span(spans).subspan(order[begin] * variables, variables);
    while (end < order.size() && std::equal(cell.begin(), cell.end(), &spans[order[end] * variables])) ++end;
    evaluator.enter(cell, end - begin);
    while (begin < end) {
      const std::span<const std::size_t> run =
          std::span(order).subspan(begin, std::min(end - begin, longest_run));
      for (std::size_t i = 0; i < run.size(); ++i) {
        fetch_ahead(points, variables, order, begin + i);
        evaluator.evaluate(points.subspan(run[i] * variables, variables),
                           std::span(values).subspan(i * components, components));
      }
      visit(run, std::span(values).first(run.size() * components));
      begin += run.size();
    }
  }
}

std::vector<Rational> evaluate_batch(const Spline<Rational>& spline, std::span<const Rational> points,
                                     const Options& options) {
  const std::size_t components = spline.components();
  std::vector<Rational> results(points.size() / spline.variables() * components);
  Reducer reducer;
  detail::for_each_run(spline, points, options,
                       [&](std::span<const std::size_t> run, std::span<Unreduced> values) {
                         reducer.reduce(values, [&](std::size_t i) -> Rational& {
                           return results[run[i / components] * components + i % components];
                         });
                       });
  return results;
}

std::vector<Unreduced> evaluate_unreduced(const Spline<Rational>& spline, std::span<const Rational> points,
                                          const Options& options) {
  const std::size_t components = spline.components();
  std::vector<Unreduced> results(points.size() / spline.variables() * components);
  detail::for_each_run(spline, points, options,
                       [&](std::span<const std::size_t> run, std::span<Unreduced> values) {
                         for (std::size_t i = 0; i < values.size(); ++i)
                           results[run[i / components] * components + i % components] = values[i];
                       });
  return results;
}

}  // namespace splinecert::reference
