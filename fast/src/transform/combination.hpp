// Control points that are convex combinations of a spline's, along one axis.
#pragma once

#include <limits>
#include <type_traits>

#include "along_axis.hpp"
#include "wide.hpp"

namespace splinecert::fast::detail {

/// Whether the factors of a combination, and their products with weights, need the unbounded exponent.
inline bool needs_wide(const SplineState& spline, std::size_t axis) {
  return !spline.axis(axis).moderate || spline.rational();
}

/// The sum of factors[j] values[j * stride]. The factors add up to 1, so it cannot truly overflow.
template <class Factors>
inline double convex_sum(const Factors& factors, const double* values, std::size_t stride) {
  using Number = typename Factors::value_type;
  Number sum = factors[0] * Number(values[0]);
  const std::size_t count = factors.size();
  SPLINECERT_UNROLL
  for (std::size_t j = 1; j < count; ++j) sum = sum + factors[j] * Number(values[j * stride]);
  constexpr double largest = std::numeric_limits<double>::max();
  return std::clamp(static_cast<double>(sum), -largest, largest);
}

/// The control points of a spline with `size` slices along the axis. The caller sets each slice once.
class Combination {
 public:
  Combination(const SplineState& spline, std::size_t axis, std::size_t size)
      : old_(&spline),
        layout_(spline, axis),
        size_(size),
        components_(spline.plain.width),
        coefficients_(allocate_values(checked_product(layout_.outer * layout_.inner * components_, size))),
        weights_(spline.rational() ? coefficients_.size() / components_ : 0) {}

  /// Slices from i on are the old ones from `first` on.
  void copy(std::size_t i, std::size_t first, std::size_t count) {
    for (std::size_t o = 0; o < layout_.outer; ++o) {
      const std::size_t from = (o * layout_.size + first) * layout_.inner;
      const std::size_t to = (o * size_ + i) * layout_.inner;
      std::copy_n(old_->plain.coefficients.data() + from * components_, count * layout_.inner * components_,
                  &coefficients_[to * components_]);
      if (!weights_.empty()) std::copy_n(old_->weights.data() + from, count * layout_.inner, &weights_[to]);
    }
  }

  /// Slice i is the combination of the old ones from `first` on. With weights the factors are Wide.
  template <class Factors>
  void combine(std::size_t i, std::size_t first, const Factors& factors) {
    const std::size_t slice = layout_.inner * components_;
    const double* old = old_->plain.coefficients.data();
    if constexpr (std::is_same_v<typename Factors::value_type, Wide>) {
      if (!weights_.empty()) return combine_with_weights(i, first, {factors.data(), factors.size()});
    } else if (layout_.outer * slice == 1) {
      coefficients_[i] = convex_sum(factors, old + first, 1);
      return;
    }
    for (std::size_t o = 0; o < layout_.outer; ++o) {
      const double* from = old + (o * layout_.size + first) * slice;
      double* to = &coefficients_[(o * size_ + i) * slice];
      for (std::size_t e = 0; e < slice; ++e) to[e] = convex_sum(factors, from + e, slice);
    }
  }

  [[nodiscard]] std::span<const double> coefficients() const { return coefficients_; }
  [[nodiscard]] std::span<const double> weights() const { return weights_; }

 private:
  void combine_with_weights(std::size_t i, std::size_t first, std::span<const Wide> factors) {
    shares_.resize(factors.size());
    for (std::size_t o = 0; o < layout_.outer; ++o) {
      for (std::size_t e = 0; e < layout_.inner; ++e) {
        const std::size_t from = (o * layout_.size + first) * layout_.inner + e;
        const std::size_t to = (o * size_ + i) * layout_.inner + e;
        const double* w = old_->weights.data() + from;
        Wide total;
        for (std::size_t j = 0; j < shares_.size(); ++j) {
          shares_[j] = factors[j] * w[j * layout_.inner];
          total = total + shares_[j];
        }
        for (Wide& share : shares_) share = share / total;
        weights_[to] = convex_sum(factors, w, layout_.inner);
        for (std::size_t c = 0; c < components_; ++c) {
          coefficients_[to * components_ + c] = convex_sum(
              shares_, old_->plain.coefficients.data() + from * components_ + c, layout_.inner * components_);
        }
      }
    }
  }

  const SplineState* old_;
  Layout layout_;
  std::size_t size_;
  std::size_t components_;
  std::vector<double> coefficients_;
  std::vector<double> weights_;
  std::vector<Wide> shares_;  ///< of each old control point in the new weight
};

}  // namespace splinecert::fast::detail
