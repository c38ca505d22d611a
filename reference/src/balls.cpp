// The plain recurrence on balls, as in Arb: a midpoint in MPFR, and a short radius that is always rounded up.
// A number carries its own precision, so that threads share nothing.
#include "balls.hpp"

#include "recurrence.hpp"

namespace splinecert::reference::detail {
namespace {

/// An mpfr_t with a value's lifetime. It is made zero.
class Float {
 public:
  explicit Float(mpfr_prec_t bits) {
    mpfr_init2(number_, bits);
    mpfr_set_zero(number_, 1);
  }
  Float(const Float& other) : Float(mpfr_get_prec(other.number_)) {
    mpfr_set(number_, other.number_, MPFR_RNDN);
  }
  Float& operator=(Float other) {
    mpfr_swap(number_, other.number_);
    return *this;
  }
  ~Float() { mpfr_clear(number_); }

  mpfr_ptr get() { return number_; }
  [[nodiscard]] mpfr_srcptr get() const { return number_; }

 private:
  mpfr_t number_;
};

class Ball {
 public:
  explicit Ball(int whole) : middle_(short_bits) { mpfr_set_si(middle_.get(), whole, MPFR_RNDN); }
  Ball(const Rational& value, long bits) : middle_(bits) {
    cover_rounding(mpfr_set_q(middle_.get(), value.backend().data(), MPFR_RNDN));
  }

  friend Ball operator+(const Ball& a, const Ball& b) { return sum(mpfr_add, a, b); }
  friend Ball operator-(const Ball& a, const Ball& b) { return sum(mpfr_sub, a, b); }

  friend Ball operator*(const Ball& a, const Ball& b) {
    Ball result(mpfr_mul, a, b);
    result.widen(a.middle_, b.radius_);
    result.widen(b.middle_, a.radius_);
    result.widen(a.radius_, b.radius_);
    return result;
  }

  /// The divisor stands for a positive number. The radius is (r_a + |a / b| r_b) / (b - r_b), or infinite.
  friend Ball operator/(const Ball& a, const Ball& b) {
    Ball result(mpfr_div, a, b);
    Float least(short_bits);
    mpfr_sub(least.get(), b.middle_.get(), b.radius_.get(), MPFR_RNDD);
    Float spread(short_bits);
    mpfr_div(spread.get(), a.middle_.get(), b.middle_.get(), MPFR_RNDA);
    mpfr_abs(spread.get(), spread.get(), MPFR_RNDU);
    mpfr_fma(spread.get(), spread.get(), b.radius_.get(), a.radius_.get(), MPFR_RNDU);
    mpfr_div(spread.get(), spread.get(), least.get(), MPFR_RNDU);
    if (mpfr_sgn(least.get()) <= 0) mpfr_set_inf(spread.get(), 1);
    result.widen(spread);
    return result;
  }

  [[nodiscard]] std::optional<std::pair<Rational, Rational>> ends() const {
    if (mpfr_number_p(middle_.get()) == 0 || mpfr_number_p(radius_.get()) == 0) return std::nullopt;
    Rational middle;
    Rational radius;
    mpfr_get_q(middle.backend().data(), middle_.get());
    mpfr_get_q(radius.backend().data(), radius_.get());
    return std::pair(middle - radius, middle + radius);
  }

 private:
  static constexpr mpfr_prec_t short_bits = 32;
  using Operation = int (*)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t);

  /// The operation on the midpoints, with only its own rounding in the radius.
  Ball(Operation operation, const Ball& a, const Ball& b)
      : middle_(std::max(mpfr_get_prec(a.middle_.get()), mpfr_get_prec(b.middle_.get()))) {
    cover_rounding(operation(middle_.get(), a.middle_.get(), b.middle_.get(), MPFR_RNDN));
  }

  static Ball sum(Operation operation, const Ball& a, const Ball& b) {
    Ball result(operation, a, b);
    result.widen(a.radius_);
    result.widen(b.radius_);
    return result;
  }

  void cover_rounding(int inexact) {
    if (inexact == 0) return;
    if (mpfr_regular_p(middle_.get()) == 0) return mpfr_set_inf(radius_.get(), 1);  // beyond MPFR's exponents
    mpfr_set_ui_2exp(radius_.get(), 1, mpfr_get_exp(middle_.get()) - mpfr_get_prec(middle_.get()), MPFR_RNDU);
  }

  void widen(const Float& by) { mpfr_add(radius_.get(), radius_.get(), by.get(), MPFR_RNDU); }

  /// By |a b|.
  void widen(const Float& a, const Float& b) {
    Float product(short_bits);
    mpfr_mul(product.get(), a.get(), b.get(), MPFR_RNDA);
    mpfr_abs(product.get(), product.get(), MPFR_RNDU);
    widen(product);
  }

  Float middle_;
  Float radius_{short_bits};
};

/// What is active at one point. The knots are measured from the point, exactly, so that no gap is lost beside
/// a large offset.
class ActiveBalls {
 public:
  ActiveBalls(const Spline<Rational>& spline, std::span<const Rational> point, Side side, long bits)
      : spline_(&spline), width_(spline.components() + (spline.rational() ? 1 : 0)) {
    std::vector<BasisValues<Rational>> window;
    for (std::size_t v = 0; v < point.size(); ++v) {
      const Axis<Rational>& axis = spline.axes()[v];
      const Rational x = axis.periodic() ? axis.wrap(point[v], side) : point[v];
      const std::size_t count = axis.degree() + 1;
      window.push_back({axis.spelt_out().span(x, side) + 1 - count, std::vector<Rational>(count)});
      knots_.emplace_back();
      for (std::size_t i = 0; i < 2 * count; ++i)
        knots_.back().emplace_back(axis.spelt_out().knots()[window.back().first + i] - x, bits);
    }
    for_each_term(spline.axes(), window, [&](std::size_t i, const Rational& /*factor*/) {
      const Rational weight = spline.rational() ? spline.weights()[i] : Rational(1);
      for (std::size_t c = 0; c < spline.components(); ++c)
        coefficients_.emplace_back(weight * spline.coefficients()[i * spline.components() + c], bits);
      if (spline.rational()) coefficients_.emplace_back(weight, bits);
    });
  }

  /// D^k of the spline or, with weights, of A and then w.
  [[nodiscard]] std::vector<Ball> homogeneous_derivative(const MultiIndex& k) const {
    std::vector<Ball> sums = coefficients_;
    std::size_t size = sums.size();
    for (std::size_t v = 0; v < knots_.size(); ++v) {
      const int n = spline_->axes()[v].degree();
      const std::vector<Ball> b = recurrence(knots_[v], n, n, Ball(0), k[v]);
      size /= b.size();
      for (std::size_t i = 0; i < size; ++i) {
        sums[i] = sums[i] * b[0];
        for (std::size_t j = 1; j < b.size(); ++j) sums[i] = sums[i] + sums[j * size + i] * b[j];
      }
    }
    sums.resize(width_, Ball(0));
    return sums;
  }

 private:
  const Spline<Rational>* spline_;
  std::size_t width_;
  std::vector<std::vector<Ball>> knots_;
  std::vector<Ball> coefficients_;
};

/// Leibniz's rule, as in evaluate.cpp.
std::vector<Ball> derivative_of_quotient(const ActiveBalls& active, const MultiIndex& last, long bits) {
  const MultiIndex zero(last.size());
  std::vector<std::vector<Ball>> s;
  std::vector<Ball> w;
  MultiIndex k = zero;
  do {
    std::vector<Ball> value = active.homogeneous_derivative(k);
    w.push_back(value.back());
    value.pop_back();
    for (MultiIndex j = zero; advance(j, k);) {
      const Ball factor = Ball(binomial<Rational>(k, j), bits) * w[place_of_difference(j, zero, last)];
      const std::vector<Ball>& lower = s[place_of_difference(k, j, last)];
      for (std::size_t c = 0; c < value.size(); ++c) value[c] = value[c] - factor * lower[c];
    }
    for (Ball& component : value) component = component / w[0];
    s.push_back(std::move(value));
  } while (advance(k, last));
  return s.back();
}

}  // namespace

std::optional<std::vector<std::pair<Rational, Rational>>> enclose(const Spline<Rational>& spline,
                                                                  std::span<const Rational> point,
                                                                  const MultiIndex& orders, Side side,
                                                                  long bits) {
  const ActiveBalls active(spline, point, side, bits);
  std::vector<std::pair<Rational, Rational>> result;
  for (const Ball& ball : spline.rational() ? derivative_of_quotient(active, orders, bits)
                                            : active.homogeneous_derivative(orders)) {
    auto ends = ball.ends();
    if (!ends) return std::nullopt;
    result.push_back(std::move(*ends));
  }
  return result;
}

}  // namespace splinecert::reference::detail
