#include <splinecert/reference/axis.hpp>

#include <algorithm>
#include <numeric>
#include <utility>

#include "recurrence.hpp"

namespace splinecert::reference {
namespace {

template <class Number>
void check_knots(const std::vector<Number>& knots) {
  const auto name = [&](std::size_t i) {
    return "knots[" + std::to_string(i) + "] = " + detail::text(knots[i]);
  };
  for (std::size_t i = 0; i < knots.size(); ++i) {
    if (!detail::is_finite(knots[i])) throw std::invalid_argument(name(i) + "; knots must be finite");
    if (i > 0 && knots[i] < knots[i - 1]) {
      throw std::invalid_argument(name(i) + " is less than " + name(i - 1) + "; knots must not decrease");
    }
  }
}

void check_derivative(int derivative) {
  if (derivative < 0) throw std::invalid_argument("a derivative's order must not be negative");
}

template <class Number>
void check_period(int degree, const std::vector<Number>& knots) {
  constexpr int highest_degree = 4096;  // nothing else bounds it, as the knots may be few
  if (degree > highest_degree) {
    throw std::invalid_argument("a periodic axis has degree at most 4096, not " + std::to_string(degree));
  }
  if (knots.size() < 2) {
    throw std::invalid_argument("a periodic axis needs at least 2 knots, the ends of its period, not " +
                                std::to_string(knots.size()));
  }
  check_knots(knots);
  if (knots.front() == knots.back()) {
    throw std::invalid_argument("the period is zero: the first and the last knot are both " +
                                detail::text(knots.front()));
  }
}

/// t_{-n} .. t_{m+n}, from t_0 .. t_m.
template <class Number>
std::vector<Number> continued(const std::vector<Number>& period, std::size_t n) {
  const std::size_t m = period.size() - 1;
  std::vector<Number> t(n, Number(0));
  t.insert(t.end(), period.begin(), period.end());
  for (std::size_t i = n; i-- > 0;) t[i] = period.front() - (period.back() - t[i + m]);
  for (std::size_t i = n + 1; i <= 2 * n; ++i) t.push_back(period.back() + (t[i] - period.front()));
  return t;
}

}  // namespace

template <class Number>
Axis<Number>::Axis(int degree, std::vector<Number> knots, bool periodic)
    : degree_(degree), knots_(std::move(knots)) {
  if (degree < 0) throw std::invalid_argument("the degree must not be negative");
  if (periodic) {
    check_period(degree, knots_);
    spelt_out_ = std::make_shared<const Axis>(degree, continued(knots_, degree));
    return;
  }
  const std::size_t needed = 2 * (static_cast<std::size_t>(degree) + 1);
  if (knots_.size() < needed) {
    throw std::invalid_argument("degree " + std::to_string(degree) + " needs at least " +
                                std::to_string(needed) + " knots, not " + std::to_string(knots_.size()));
  }
  check_knots(knots_);
  if (lower() == upper()) {
    throw std::invalid_argument("the domain is empty: knots[" + std::to_string(degree) + "] and knots[" +
                                std::to_string(size()) + "] are both " + detail::text(lower()));
  }
}

template <class Number>
Number Axis<Number>::wrap(const Number& x, Side side) const {
  if (lower() < x && x < upper()) return x;
  Number inside = x - detail::periods(*this, x) * (upper() - lower());
  if (inside == lower() && side == Side::left) return upper();
  return inside;
}

template <class Number>
std::size_t Axis<Number>::span(const Number& x, Side side) const {
  if (periodic()) return spelt_out_->span(wrap(x, side), side) - degree_;
  const Number& inside = std::clamp(x, lower(), upper());
  const bool from_left = inside == upper() || (side == Side::left && inside != lower());
  const auto above = from_left ? std::lower_bound(knots_.begin(), knots_.end(), inside)
                               : std::upper_bound(knots_.begin(), knots_.end(), inside);
  return above - knots_.begin() - 1;
}

template <class Number>
BasisValues<Number> basis(const Axis<Number>& axis, const Number& x, int derivative, Side side) {
  check_derivative(derivative);
  detail::check_inside(axis, x);
  return detail::extended_basis(axis, x, derivative, side);
}

template <class Number>
Number bspline(const std::vector<Number>& knots, const Number& x, int derivative, Side side) {
  if (knots.size() < 2) throw std::invalid_argument("a B-spline needs at least two knots");
  check_derivative(derivative);
  check_knots(knots);
  const auto active =
      detail::whole_line_basis(knots, static_cast<int>(knots.size()) - 2, x, derivative, side);
  return active.values.empty() ? Number(0) : active.values.front();
}

template <class Number>
std::vector<Number> greville(const Axis<Number>& axis) {
  const int n = axis.degree();
  std::vector<Number> abscissae;
  for (auto t = axis.spelt_out().knots().begin(); abscissae.size() < axis.size(); ++t) {
    abscissae.push_back(n == 0 ? (t[0] + t[1]) / 2 : std::accumulate(t + 1, t + n + 1, Number(0)) / n);
  }
  return abscissae;
}

#define SPLINECERT_INSTANTIATE(Number)                                               \
  template class Axis<Number>;                                                       \
  template BasisValues<Number> basis(const Axis<Number>&, const Number&, int, Side); \
  template Number bspline(const std::vector<Number>&, const Number&, int, Side);     \
  template std::vector<Number> greville(const Axis<Number>&);
SPLINECERT_INSTANTIATE(Rational)
SPLINECERT_INSTANTIATE(Real)
#undef SPLINECERT_INSTANTIATE
template class Axis<long double>;

}  // namespace splinecert::reference
