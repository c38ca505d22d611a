// Several derivatives at once. Each coefficient is loaded once, and one axis is summed out at a time, for
// every order that is still needed. A derivative is taken from the differences of adjacent sums, so it is
// exactly 0 where they do not change.
//
// Along an axis a term is rounded at most 6 n times in its weight, once in the difference, once in the
// product and n times in the sum. That is jet_roundings.
#include <algorithm>

#include "kernels/jet.hpp"
#include "kernels/kernels.hpp"
#include "scratch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/jet_kernel.cpp"
#include <hwy/foreach_target.h>

#include "kernels/basis-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace splinecert::fast::detail::HWY_NAMESPACE {
namespace {

/// One component, with a point in each lane.
struct PointLanes {
  Rows windows;
  std::size_t point;

  [[nodiscard]] HWY_INLINE V weight(const double* weights) const { return load(weights + point); }
  HWY_INLINE void load_row(std::size_t offset, int count, V* HWY_RESTRICT c) const {
    load_columns(windows, static_cast<std::ptrdiff_t>(offset), count, c);
  }
};

/// One point, with a component in each lane.
struct ComponentLanes {
  const double* window;
  std::size_t point;
  std::size_t width;

  [[nodiscard]] HWY_INLINE V weight(const double* weights) const { return splat(weights[point]); }
  HWY_INLINE void load_row(std::size_t offset, int count, V* HWY_RESTRICT c) const {
    SPLINECERT_UNROLL
    for (int j = 0; j < count; ++j) c[j] = load(window + offset + j * width);
  }
};

class Jet {
 public:
  Jet(const Form& form, const JetPlan& plan) : form_(&form), plan_(&plan), scratch_(lay_out()) {}

  bool run(Side side, const double* points, std::size_t count, double* results) {
    const std::size_t variables = form_->variables;
    bool inside = true;
    for (std::size_t start = 0; start < count; start += block_size) {
      const std::size_t taken = std::min(count - start, block_size);
      for (std::size_t v = 0; v < variables; ++v) {
        const AxisState& axis = *form_->axes[v];
        inside &= located_.along(axis, v == 0, side, points + start * variables + v, variables, taken);
        write_jet_weights(axis, plan_->levels[v].last_order, located_.x, located_.spans, taken, weights(v));
      }
      prefetch_next_block(points, variables, start, count);
      double* to = results + start * plan_->sources.size() * form_->width;
      if (form_->width == 1) {
        by_points(taken, to);
      } else {
        by_components(taken, to);
      }
    }
    return inside;
  }

 private:
  static constexpr int capacity = round_up_to_four(max_kernel_degree + 1);
  [[nodiscard]] HWY_INLINE int degree(std::size_t v) const { return form_->axes[v]->n; }

  /// Gives each axis its place in the scratch memory, and returns the size of that.
  std::size_t lay_out() {
    std::size_t size = plan_->levels[0].sums * lanes;  // the results come first
    for (std::size_t v = form_->variables, stride = form_->width; v-- > 0; stride *= form_->axes[v]->size) {
      const JetPlan::Level& level = plan_->levels[v];
      strides_[v] = stride;
      weights_at_[v] = size;
      size += (1 + degree(v) * (level.last_order + 1)) * block_size;
      inputs_at_[v] = size;
      size += (degree(v) + 1) * level.last_orders.size() * lanes;
    }
    return size;
  }
  HWY_INLINE double* weights(std::size_t v) { return scratch_.data() + weights_at_[v]; }

  [[nodiscard]] HWY_INLINE V result(const double* sums, std::size_t r) const {
    return plan_->sources[r] == JetPlan::zero ? splat(0) : load(sums + plan_->sources[r] * lanes);
  }

  void by_points(std::size_t count, double* HWY_RESTRICT results) {
    const std::size_t stride = plan_->sources.size();
    double* const sums = scratch_.data();
    for (std::size_t i = 0; i < count; i += lanes) {
      sum_from(PointLanes{Rows(form_->coefficients.data(), located_.corners + i, 1), i}, 0, 0, sums);
      for (std::size_t r = 0; r < stride; ++r)
        store_lanes(result(sums, r), count - i, stride, results + i * stride + r);
    }
  }

  void by_components(std::size_t count, double* HWY_RESTRICT results) {
    const std::size_t width = form_->width;
    const std::size_t stride = plan_->sources.size();
    double* const sums = scratch_.data();
    for (std::size_t p = 0; p < count; ++p) {
      for (std::size_t e = 0; e < width; e += lanes) {
        sum_from(ComponentLanes{form_->coefficients.data() + located_.corners[p] * width + e, p, width}, 0, 0,
                 sums);
        for (std::size_t r = 0; r < stride; ++r)
          store_lanes(result(sums, r), width - e, 1, results + (p * stride + r) * width + e);
      }
    }
  }

  /// Sums the n + 1 numbers c, which it spoils, for each order up to the last. Returns the end of the sums.
  template <class Lanes>
  HWY_INLINE static double* sum_orders(const Lanes& in, int n, int last_order,
                                       const double* HWY_RESTRICT weights, V* HWY_RESTRICT c,
                                       double* HWY_RESTRICT sums) {
    const auto write_sum = [&](int terms) HWY_ATTR {
      V sum = in.weight(weights) * c[0];
      SPLINECERT_UNROLL
      for (int j = 1; j < terms; ++j) sum = sum + in.weight(weights + j * block_size) * c[j];
      store(sum, sums);
      weights += terms * block_size;
      sums += lanes;
    };
    write_sum(n + 1);
    if (last_order == 0) return sums;
    SPLINECERT_UNROLL
    for (int j = 0; j < n; ++j) c[j] = c[j + 1] - c[j];
    for (int order = 1; order <= last_order; ++order) write_sum(n);
    return sums;
  }

  /// Sums out the axes from v on, of which there are at least two, in the part of the window at this offset.
  template <class Lanes>
  void sum_from(const Lanes& given, std::size_t v, std::size_t offset, double* HWY_RESTRICT sums) {
    const Lanes in = given;
    const JetPlan::Level& level = plan_->levels[v];
    const std::size_t later = level.last_orders.size();
    const int n = degree(v);
    double* const inputs = scratch_.data() + inputs_at_[v];  // [j][sum over the later axes]
    if (v + 2 == form_->variables) {
      const double* const last_weights = weights(v + 1);
      const int last_order = plan_->levels[v + 1].last_order;
      const std::size_t stride = strides_[v];
      SPLINECERT_UNROLL
      for (int j = 0; j <= n; ++j) {
        V c[capacity];
        in.load_row(offset + j * stride, degree(v + 1) + 1, c);
        sum_orders(in, degree(v + 1), last_order, last_weights, c, inputs + j * later * lanes);
      }
    } else {
      for (int j = 0; j <= n; ++j)
        sum_from(given, v + 1, offset + j * strides_[v], inputs + j * later * lanes);
    }
    const double* const own_weights = weights(v);
    const int* const last_orders = level.last_orders.data();
    for (std::size_t s = 0; s < later; ++s) {
      V c[capacity];
      SPLINECERT_UNROLL
      for (int j = 0; j <= n; ++j) c[j] = load(inputs + (j * later + s) * lanes);
      sums = sum_orders(in, n, last_orders[s], own_weights, c, sums);
    }
  }

  const Form* form_;
  const JetPlan* plan_;
  std::array<std::size_t, max_variables> strides_{};
  std::array<std::size_t, max_variables> weights_at_{};
  std::array<std::size_t, max_variables> inputs_at_{};
  Scratch<double, 4096> scratch_;
  Located located_;
};

bool jet(const Form& form, const JetPlan& plan, Side side, const double* points, std::size_t count,
         double* results) {
  return Jet(form, plan).run(side, points, count, results);
}

}  // namespace
}  // namespace splinecert::fast::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace splinecert::fast::detail {

HWY_EXPORT(jet);

bool evaluate_jet(const Job& job, const double* points, double* results) {
  return HWY_DYNAMIC_DISPATCH(jet)(job.form, *job.plan, job.side, points, job.points, results);
}

}  // namespace splinecert::fast::detail
#endif
