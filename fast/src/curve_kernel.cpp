// Splines of one variable.
#include <algorithm>

#include "kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "curve_kernel.cpp"
#include <hwy/cache_control.h>
#include <hwy/foreach_target.h>

#include "triangle-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace splinecert::fast::detail::HWY_NAMESPACE {
namespace {

/// Evaluates whole vectors for as long as all their points are strictly inside the span, as sorted points
/// mostly are. Returns how many points that was.
template <int Degree>
HWY_NOINLINE std::size_t evaluate_within_span(const Form& form, const Lookup& lookup, std::size_t span,
                                              const double* HWY_RESTRICT x, std::size_t count,
                                              double* HWY_RESTRICT values) {
  const AxisState& axis = *form.axes[0];
  Triangle<Degree> triangle(axis.n);
  triangle.share_span(axis, lookup, span);
  V c[Triangle<Degree>::capacity];
  SPLINECERT_UNROLL
  for (int j = 0, n = triangle.n(); j <= n; ++j)
    c[j] = splat(form.coefficients.data()[span - triangle.n() + j]);
  const V lower = splat(axis.t[span]);
  const V upper = splat(axis.t[span + 1]);
  std::size_t i = 0;
  for (; i + lanes <= count; i += lanes) {
    const V point = load(x + i);
    if (!hn::AllTrue(Doubles(), hn::And(hn::Lt(lower, point), hn::Lt(point, upper)))) break;
    store(triangle.interior_value(point, c), values + i);
  }
  return i;
}

template <int Degree>
HWY_NOINLINE void evaluate_one_component(const Form& form, const Lookup& lookup, const double* x,
                                         const std::int64_t* spans, std::size_t count, double* values) {
  for (std::size_t i = 0; i < count; i += lanes) {
    Triangle<Degree> triangle(form.axes[0]->n);
    triangle.load_spans(*form.axes[0], lookup, spans + i);
    V c[Triangle<Degree>::capacity];
    load_columns(Rows(form.coefficients.data(), spans + i, 1), -triangle.n(), triangle.n() + 1, c);
    store_lanes(triangle.value(load(x + i), c), count - i, 1, values + i);
  }
}

/// Loads four components of each control point at a time.
template <int Degree>
HWY_NOINLINE void evaluate_components(const Form& form, const Lookup& lookup, const double* x,
                                      const std::int64_t* spans, std::size_t count, double* values) {
  const auto width = static_cast<std::ptrdiff_t>(form.width);
  for (std::size_t i = 0; i < count; i += lanes) {
    Triangle<Degree> triangle(form.axes[0]->n);
    triangle.load_spans(*form.axes[0], lookup, spans + i);
    const Rows rows(form.coefficients.data(), spans + i, width);
    for (std::ptrdiff_t first = 0; first < width; first += 4) {
      V c[4][Triangle<Degree>::capacity];
      for (int j = 0; j <= triangle.n(); ++j) {
        V control_point[4];
        load_four(rows, (j - triangle.n()) * width + first, control_point);
        for (int e = 0; e < 4; ++e) c[e][j] = control_point[e];
      }
      _Pragma("GCC unroll 1") for (std::ptrdiff_t e = first, end = std::min(first + 4, width); e < end; ++e) {
        store_lanes(triangle.value(load(x + i), c[e - first]), count - i, width, values + i * width + e);
      }
    }
  }
}

template <int Degree>
bool evaluate_curve_of_degree(const Form& form, const Lookup& lookup, Side side, const double* points,
                              std::size_t count, double* values) {
  const AxisState& axis = *form.axes[0];
  const bool beyond_cache = axis.size * form.width > (std::size_t{1} << 15);
  bool inside = true;
  std::size_t shared = 0;
  for (std::size_t i = 0; i < count;) {
    // After a run within one span, expect another as soon as the next knot is passed.
    const std::size_t taken = std::min(count - i, shared >= 4 * lanes ? lanes : block_size);
    const double* x = points + i;
    double padded[block_size];
    if (taken % lanes != 0) {
      take_coordinates(x, 1, taken, padded);
      x = padded;
    }
    std::int64_t spans[block_size];
    inside &= find_spans(axis, lookup, side, x, whole_vectors(taken), spans);
    for (std::size_t p = 0; beyond_cache && p < taken; ++p) {
      hwy::Prefetch(form.coefficients.data() + (spans[p] - axis.n) * form.width);
      hwy::Prefetch(form.coefficients.data() + (spans[p] + 1) * form.width - 1);
      hwy::Prefetch(axis.t + spans[p] + 1 - axis.n);
      hwy::Prefetch(axis.t + spans[p] + axis.n);
    }
    if (form.width == 1) {
      evaluate_one_component<Degree>(form, lookup, x, spans, taken, values + i);
    } else {
      evaluate_components<Degree>(form, lookup, x, spans, taken, values + i * form.width);
    }
    i += taken;
    const std::int64_t span = spans[taken - 1];
    shared = 0;
    if (form.width == 1 && i + lanes <= count && axis.t[span] < points[i + lanes - 1] &&
        points[i + lanes - 1] < axis.t[span + 1]) {
      shared = evaluate_within_span<Degree>(form, lookup, span, points + i, count - i, values + i);
    }
    i += shared;
  }
  return inside;
}

bool curve(const Form& form, const Lookup& lookup, Side side, const double* points, std::size_t count,
           double* values) {
  SPLINECERT_WITH_DEGREE(form.axes[0]->n,
                         return evaluate_curve_of_degree<fixed>(form, lookup, side, points, count, values))
}

}  // namespace
}  // namespace splinecert::fast::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace splinecert::fast::detail {

HWY_EXPORT(curve);

bool evaluate_curve(const Form& form, const Lookup& lookup, Side side, const double* points,
                    std::size_t count, double* values) {
  return HWY_DYNAMIC_DISPATCH(curve)(form, lookup, side, points, count, values);
}

}  // namespace splinecert::fast::detail
#endif
