// Splines of one variable, by de Boor's triangle.
#include <algorithm>

#include "kernels/kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/curve_kernel.cpp"
#include <hwy/cache_control.h>
#include <hwy/foreach_target.h>

#include "kernels/curve-inl.hpp"
#include "kernels/triangle-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace splinecert::fast::detail::HWY_NAMESPACE {
namespace {

template <int Degree>
class ByTriangles {
 public:
  ByTriangles(const Form& form, std::size_t points)
      : form_(&form), axis_(form.axes[0]), geometry_(axis_->geometry(points)) {}

  /// See evaluate_in_blocks().
  HWY_NOINLINE std::size_t within_span(std::size_t span, const double* HWY_RESTRICT x, std::size_t count,
                                       double* HWY_RESTRICT values) const {
    Triangle<Degree> triangle(axis_->n);
    triangle.share_span(*axis_, geometry_, span);
    V c[Triangle<Degree>::capacity];
    SPLINECERT_UNROLL
    for (int j = 0, n = triangle.n(); j <= n; ++j)
      c[j] = splat(form_->coefficients.data()[span - triangle.n() + j]);
    const V lower = splat(axis_->t[span]);
    const V upper = splat(axis_->t[span + 1]);
    std::size_t i = 0;
    for (; i + lanes <= count; i += lanes) {
      const V point = load(x + i);
      if (!hn::AllTrue(Doubles(), is_between(lower, point, upper))) break;
      store(triangle.interior_value(point, c), values + i);
    }
    return i;
  }

  void block(const double* x, const std::int64_t* spans, std::size_t count, double* values) const {
    const std::size_t width = form_->width;
    for (std::size_t p = 0; axis_->size * (width + 1) > cached_doubles && p < count; ++p) {
      hwy::Prefetch(form_->coefficients.data() + (spans[p] - axis_->n) * width);
      hwy::Prefetch(form_->coefficients.data() + (spans[p] + 1) * width - 1);
      hwy::Prefetch(axis_->t + spans[p] + 1 - axis_->n);
      hwy::Prefetch(axis_->t + spans[p] + axis_->n);
    }
    if (width == 1) {
      one_component(*form_, geometry_, x, spans, count, values);
    } else {
      components(*form_, geometry_, x, spans, count, values);
    }
  }

 private:
  HWY_NOINLINE static void one_component(const Form& form, const double* geometry, const double* x,
                                         const std::int64_t* spans, std::size_t count, double* values) {
    for (std::size_t i = 0; i < count; i += lanes) {
      Triangle<Degree> triangle(form.axes[0]->n);
      triangle.load_spans(*form.axes[0], geometry, spans + i);
      V c[Triangle<Degree>::capacity];
      load_columns(Rows(form.coefficients.data(), spans + i, 1), -triangle.n(), triangle.n() + 1, c);
      store_lanes(triangle.value(load(x + i), c), count - i, 1, values + i);
    }
  }

  /// Loads four components of each control point at a time.
  HWY_NOINLINE static void components(const Form& form, const double* geometry, const double* x,
                                      const std::int64_t* spans, std::size_t count, double* values) {
    const auto width = static_cast<std::ptrdiff_t>(form.width);
    for (std::size_t i = 0; i < count; i += lanes) {
      Triangle<Degree> triangle(form.axes[0]->n);
      triangle.load_spans(*form.axes[0], geometry, spans + i);
      const Rows rows(form.coefficients.data(), spans + i, width);
      for (std::ptrdiff_t first = 0; first < width; first += 4) {
        V c[4][Triangle<Degree>::capacity];
        for (int j = 0; j <= triangle.n(); ++j) {
          V control_point[4];
          load_four(rows, (j - triangle.n()) * width + first, control_point);
          for (int e = 0; e < 4; ++e) c[e][j] = control_point[e];
        }
        _Pragma("GCC unroll 1") for (std::ptrdiff_t e = first, end = std::min(first + 4, width); e < end;
                                     ++e) {
          store_lanes(triangle.value(load(x + i), c[e - first]), count - i, width, values + i * width + e);
        }
      }
    }
  }

  const Form* form_;
  const AxisState* axis_;
  const double* geometry_;
};

/// Most points of a higher degree go to piece_kernel.cpp, so those degrees get no code of their own here.
bool by_triangles(const Form& form, Side side, const double* points, std::size_t count, double* values) {
  switch (form.axes[0]->n) {
    case 1:
      return evaluate_in_blocks(form, ByTriangles<1>(form, count), side, points, count, values);
    case 2:
      return evaluate_in_blocks(form, ByTriangles<2>(form, count), side, points, count, values);
    case 3:
      return evaluate_in_blocks(form, ByTriangles<3>(form, count), side, points, count, values);
    default:
      return evaluate_in_blocks(form, ByTriangles<any_degree>(form, count), side, points, count, values);
  }
}

}  // namespace
}  // namespace splinecert::fast::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace splinecert::fast::detail {

HWY_EXPORT(by_triangles);

bool evaluate_triangles(const Job& job, const double* points, double* results) {
  return HWY_DYNAMIC_DISPATCH(by_triangles)(job.form, job.side, points, job.points, results);
}

}  // namespace splinecert::fast::detail
#endif
