// The same function in a larger space. The new coefficient c'_i is the blossom of the piece at t'_i, taken at
// t'_{i+1} .. t'_{i+n}; if the degree rises by one, it is the mean of the n + 1 blossoms that each leave one
// of those knots out. Either way it is a convex combination of n + 1 old coefficients, whose error does not
// depend on how many knots are inserted.
#include <splinecert/fast/transform.hpp>

#include <limits>

#include "along_axis.hpp"
#include "arguments.hpp"
#include "blossom.hpp"

namespace splinecert::fast {
namespace detail {
namespace {

/// Finds the weights of each new coefficient in turn. Weights is a std::vector or, so that the loops unroll,
/// a std::array of n + 1.
template <class Weights>
class Respacing {
 public:
  using Number = typename Weights::value_type;

  Respacing(const AxisState& old, const AxisState& target, const Weights& room)
      : old_(&old), target_(&target), weights_(room), part_(room) {}

  /// The weights of the old coefficients from the returned index on. The i must not decrease.
  std::ptrdiff_t compute(std::size_t i) {
    const int n = static_cast<int>(weights_.size()) - 1;
    const std::span<const double> t = old_->knots();
    const double* knots = target_->t + i;
    while (span_ + 2 < std::ssize(t) && t[span_ + 1] <= knots[0]) ++span_;
    if (knots[0] == knots[target_->n + 1]) {  // a B-spline that is zero takes its neighbour's coefficient
      std::fill(weights_.begin(), weights_.end(), Number(0));
      weights_[0] = Number(1);
      return std::clamp<std::ptrdiff_t>(span_ - n, 0, static_cast<std::ptrdiff_t>(old_->size) - 1);
    }
    if (target_->n == n) {
      blossom_weights(t, n, span_, [&](int k) { return knots[k]; }, weights_.data());
      return span_ - n;
    }
    std::fill(weights_.begin(), weights_.end(), Number(0));
    for (int left_out = 1; left_out <= n + 1; ++left_out) {
      blossom_weights(t, n, span_, [&](int k) { return knots[k < left_out ? k : k + 1]; }, part_.data());
      for (int j = 0; j <= n; ++j) weights_[j] = weights_[j] + part_[j];
    }
    for (Number& weight : weights_) weight = weight / Number(n + 1.0);
    return span_ - n;
  }

  /// Those of coefficients that do not exist, beyond unclamped ends, are zero.
  [[nodiscard]] const Weights& weights() const { return weights_; }

 private:
  const AxisState* old_;
  const AxisState* target_;
  std::ptrdiff_t span_ = 0;
  Weights weights_;
  Weights part_;
};

/// The sum of factors[j] values[(first + j) * stride]. The factors add up to 1, so it cannot truly overflow.
template <class Weights>
inline double convex_sum(const Weights& factors, const double* values, std::ptrdiff_t first,
                         std::size_t stride) {
  using Number = typename Weights::value_type;
  Number sum(0);
  const std::size_t count = factors.size();
  SPLINECERT_UNROLL
  for (std::size_t j = 0; j < count; ++j) {
    if (!is_zero(factors[j])) sum = sum + factors[j] * Number(values[(first + j) * stride]);
  }
  constexpr double largest = std::numeric_limits<double>::max();
  return std::clamp(static_cast<double>(sum), -largest, largest);
}

template <class Weights>
Spline respace_in(const Spline& spline, std::size_t axis, const Axis& target, Weights shares) {
  using Number = typename Weights::value_type;
  const SplineState& state = Access::state(spline);
  const Layout layout(state, axis);
  const std::size_t components = spline.components();
  const std::size_t size = target.size();
  const double* old = state.plain.coefficients.data();
  std::vector<double> coefficients =
      allocate_values(checked_product(layout.outer * layout.inner * components, size));
  std::vector<double> weights(state.rational() ? coefficients.size() / components : 0);
  Respacing respacing(state.axis(axis), Access::state(target), shares);
  for (std::size_t i = 0; i < size; ++i) {
    const std::ptrdiff_t first = respacing.compute(i);
    for (std::size_t o = 0; o < layout.outer; ++o) {
      const std::size_t from = o * layout.size * layout.inner;
      const std::size_t to = (o * size + i) * layout.inner;
      const auto combine = [&](const Weights& factors, std::size_t begin, std::size_t end) {
        for (std::size_t e = begin * components; e < end * components; ++e) {
          coefficients[to * components + e] =
              convex_sum(factors, old + from * components + e, first, layout.inner * components);
        }
      };
      if (weights.empty()) combine(respacing.weights(), 0, layout.inner);
      for (std::size_t e = 0; !weights.empty() && e < layout.inner; ++e) {
        const double* w = state.weights.data() + from + e;
        shares = respacing.weights();  // each control point's share of the new weight
        Number total(0);
        for (std::size_t j = 0; j < shares.size(); ++j) {
          if (!is_zero(shares[j])) shares[j] = shares[j] * Number(w[(first + j) * layout.inner]);
          total = total + shares[j];
        }
        for (Number& share : shares) share = share / total;
        weights[to + e] = convex_sum(respacing.weights(), w, first, layout.inner);
        combine(shares, e, e + 1);
      }
    }
  }
  return with_axis(spline, axis, target, coefficients, weights);
}

Spline respace(const Spline& spline, std::size_t axis, const Axis& target) {
  const AxisState& old = Access::state(spline).axis(axis);
  if (!old.moderate || spline.rational())
    return respace_in(spline, axis, target, std::vector<Wide>(old.n + 1));
  if (old.n == 3) return respace_in(spline, axis, target, std::array<double, 4>{});
  return respace_in(spline, axis, target, std::vector<double>(old.n + 1));
}

/// Clamped knots of this degree on the axis's domain. An interior knot is there `extra` more times than it
/// was, but at most degree + 1 times.
Axis clamped_axis(const AxisState& axis, int degree, int extra) {
  std::vector<double> knots(degree + 1, axis.lower);
  for (std::size_t i = axis.first_span + 1; i <= axis.last_span;) {
    const std::size_t start = i;
    while (axis.t[i] == axis.t[start]) ++i;
    knots.insert(knots.end(), std::min<std::size_t>(i - start + extra, degree + 1), axis.t[start]);
  }
  knots.insert(knots.end(), degree + 1, axis.upper);
  return {degree, knots};
}

}  // namespace
}  // namespace detail

Spline refine(const Spline& spline, std::span<const double> knots, std::size_t axis) {
  const detail::AxisState& old = detail::checked_axis(detail::Access::state(spline), axis);
  for (const double knot : knots) detail::check_knot_inside(old, knot);
  std::vector<double> sorted;
  if (!std::is_sorted(knots.begin(), knots.end())) {
    sorted.assign(knots.begin(), knots.end());
    std::sort(sorted.begin(), sorted.end());
    knots = sorted;
  }
  std::vector<double> merged(old.knots().size() + knots.size());
  std::merge(old.knots().begin(), old.knots().end(), knots.begin(), knots.end(), merged.begin());
  return detail::respace(spline, axis, Axis(old.n, merged));
}

Spline insert_knot(const Spline& spline, double knot, int times, std::size_t axis) {
  if (times < 0 || times > 4096) {
    throw std::invalid_argument("a knot is inserted 0 to 4096 times, not " + std::to_string(times));
  }
  return refine(spline, std::vector<double>(times, knot), axis);
}

Spline extract_bezier(const Spline& spline, std::size_t axis) {
  const detail::AxisState& old = detail::checked_axis(detail::Access::state(spline), axis);
  return detail::respace(spline, axis, detail::clamped_axis(old, old.n, old.n));
}

Spline elevate_degree(const Spline& spline, std::size_t axis) {
  const detail::AxisState& old = detail::checked_axis(detail::Access::state(spline), axis);
  return detail::respace(spline, axis, detail::clamped_axis(old, old.n + 1, 1));
}

}  // namespace splinecert::fast
