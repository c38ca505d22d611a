#include "evaluator.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "arguments.hpp"
#include "leibniz.hpp"
#include "paths.hpp"
#include "periodic.hpp"
#include "scratch.hpp"

namespace splinecert::fast::detail {
namespace {

constexpr std::size_t scratch_doubles = 2048;

bool all_finite(const double* values, std::size_t count) {
  return std::all_of(values, values + count, [](double value) { return std::isfinite(value); });
}

}  // namespace

bool in_domain(const SplineState& spline, const double* point) {
  for (std::size_t v = 0; v < spline.plain.variables; ++v) {
    if (!spline.axis(v).admits(point[v])) return false;
  }
  return true;
}

void check_inside(const SplineState& spline, const double* point, std::size_t index) {
  const std::size_t variables = spline.plain.variables;
  if (std::any_of(point, point + variables, [](double x) { return std::isnan(x); })) return;
  for (std::size_t v = 0; v < variables; ++v) {
    if (spline.axis(v).periodic || spline.axis(v).contains(point[v])) continue;
    throw_outside(spline.axis(v), point[v],
                  "point " + std::to_string(index) + (variables > 1 ? ", axis " + std::to_string(v) : ""));
  }
}

Evaluator::Evaluator(const SplineState& spline, const Orders& orders, Side side, Outside outside, Terms terms)
    : spline_(&spline),
      orders_(orders),
      terms_(terms),
      side_(side),
      outside_(outside),
      variables_(spline.plain.variables),
      components_(spline.plain.width) {
  Orders k = spline.rational() ? Orders{} : orders;
  do {
    form_ = spline.form(k, terms);
    fits_kernels_ = fits_kernels_ && (form_ == nullptr || choose_path({*form_, 1, side}).kernel != nullptr);
  } while (spline.rational() && advance(k, orders, variables_));
}

void Evaluator::run_carefully(const double* point, double* values) {
  if (!careful_) careful_.emplace(*spline_, orders_, side_, outside_, terms_);
  careful_->evaluate(point, values);
}

void Evaluator::run(const double* points, std::size_t count, std::size_t first, double* values) {
  for (std::size_t start = 0; start < count; start += points_per_pass) {
    const std::size_t taken = std::min(count - start, points_per_pass);
    const double* x = points + start * variables_;
    double* y = values + start * components_;
    if (!fits_kernels_) {
      for (std::size_t p = 0; p < taken; ++p) {
        if (outside_ == Outside::error) check_inside(*spline_, x + p * variables_, first + start + p);
        run_carefully(x + p * variables_, y + p * components_);
      }
      set_corners(x, taken, y);
    } else if (spline_->periodic) {
      run_periodic(x, taken, first + start, y);
    } else {
      run_with_rule(x, taken, first + start, y);
    }
  }
}

/// Wrapping rounds a point. Where the derivative jumps, that could take it across a knot; so such a point is
/// evaluated again, with the exact wrap.
void Evaluator::run_periodic(const double* points, std::size_t count, std::size_t first, double* values) {
  std::array<double, scratch_doubles> wrapped;
  const std::size_t block = scratch_doubles / variables_;
  for (std::size_t start = 0; start < count; start += block) {
    const std::size_t taken = std::min(count - start, block);
    const double* x = points + start * variables_;
    double* y = values + start * components_;
    wrap_points({spline_->plain.axes.data(), variables_}, side_, x, taken, wrapped.data());
    run_with_rule(wrapped.data(), taken, first + start, y);
    for (std::size_t v = 0; v < variables_; ++v) {
      const AxisState& axis = spline_->axis(v);
      for (std::size_t p = 0; axis.periodic && orders_[v] >= axis.smooth_orders && p < taken; ++p) {
        const std::size_t i = p * variables_ + v;
        if (may_cross_jump(axis, orders_[v], x[i], wrapped[i]))
          run_carefully(x + p * variables_, y + p * components_);
      }
    }
  }
}

void Evaluator::run_with_rule(const double* points, std::size_t count, std::size_t first, double* values) {
  if (run_kernels(points, count, values)) return;
  if (outside_ == Outside::clamp || outside_ == Outside::hold || outside_ == Outside::periodic)
    run_moved(points, count, values);
  mend_outside(points, count, first, values);
}

bool Evaluator::run_form(const Form& form, const double* points, std::size_t count, double* values) const {
  return detail::run({form, count, side_}, points, values);
}

bool Evaluator::run_kernels(const double* points, std::size_t count, double* values) {
  if (spline_->rational()) return run_rational(points, count, values);
  if (form_ != nullptr) return run_form(*form_, points, count, values);
  std::fill_n(values, count * components_, 0.0);
  for (std::size_t p = 0; p < count; ++p) {
    if (!in_domain(*spline_, points + p * variables_)) return false;
  }
  return true;
}

bool Evaluator::run_rational(const double* points, std::size_t count, double* values) {
  const std::size_t box = box_size(orders_);
  const std::size_t width = components_ + 1;
  const std::size_t block = std::min(
      count, std::max<std::size_t>(scratch_doubles / (box * width) / most_lanes * most_lanes, most_lanes));
  const std::size_t stride = block * width;
  Scratch<double, scratch_doubles> scratch(box * stride);
  double* const d = scratch.data();  // [derivative][point][A's components, then w]

  const double least_trusted = box == 1 ? 0 : spline_->least_trusted(orders_);
  const double sign = terms_ == Terms::absolute ? -1 : 1;

  bool inside = true;
  for (std::size_t start = 0; start < count; start += block) {
    const std::size_t taken = std::min(count - start, block);
    const double* x = points + start * variables_;
    double* y = values + start * components_;
    double* next = d;
    Orders k{};
    do {
      if (const Form* form = spline_->form(k, terms_)) {
        inside &= run_form(*form, x, taken, next);
      } else {
        std::fill_n(next, stride, 0.0);
      }
      next += stride;
    } while (advance(k, orders_, variables_));

    apply_leibniz(
        orders_, variables_,
        [&](std::size_t to, std::size_t j, std::size_t lower, double binomial) {
          for (std::size_t p = 0; p < taken * width; p += width) {
            const double factor = sign * binomial * d[j * stride + p + components_];
            for (std::size_t c = p; c < p + components_; ++c)
              d[to * stride + c] -= factor * d[lower * stride + c];
          }
        },
        [&](std::size_t to) {
          const bool last = to + 1 == box;
          for (std::size_t p = 0; p < taken; ++p) {
            const double w = d[p * width + components_];
            const double* numerator = d + to * stride + p * width;
            double* quotient = last ? y + p * components_ : d + to * stride + p * width;
            for (std::size_t c = 0; c < components_; ++c) quotient[c] = numerator[c] / w;
          }
        });
    for (std::size_t p = 0; box > 1 && p < taken; ++p) {
      const auto trusted = [&](double value) { return is_trusted(value, least_trusted); };
      if (!std::all_of(y + p * components_, y + (p + 1) * components_, trusted)) {
        run_carefully(x + p * variables_, y + p * components_);
      }
    }
  }
  set_corners(points, count, values);
  return inside;
}

/// At a clamped corner a NURBS is its control point, but (w c) / w need not round back to c.
void Evaluator::set_corners(const double* points, std::size_t count, double* values) const {
  if (!spline_->rational() || spline_->periodic || orders_ != Orders{} || terms_ == Terms::absolute) return;
  for (std::size_t p = 0; p < count; ++p) {
    std::size_t place = 0;
    std::size_t v = 0;
    for (; v < variables_; ++v) {
      const AxisState& axis = spline_->axis(v);
      const double x = points[p * variables_ + v];
      if (x == axis.lower && x == axis.t[axis.first_span + 1 - std::max(axis.n, 1)]) {
        place = place * axis.size + axis.first_span - axis.n;
      } else if (x == axis.upper && x == axis.t[axis.last_span + std::max(axis.n, 1)]) {
        place = place * axis.size + axis.last_span;
      } else {
        break;
      }
    }
    if (v == variables_) {
      std::copy_n(spline_->plain.coefficients.data() + place * components_, components_,
                  values + p * components_);
    }
  }
}

/// Evaluates again with the points moved into the domain.
void Evaluator::run_moved(const double* points, std::size_t count, double* values) {
  constexpr std::size_t block = 128;
  std::array<double, block * max_variables> moved{};
  for (std::size_t start = 0; start < count; start += block) {
    const std::size_t taken = std::min(count - start, block);
    for (std::size_t v = 0; v < variables_; ++v) {
      const AxisState& axis = spline_->axis(v);
      for (std::size_t p = 0; p < taken; ++p) {
        const double x = points[(start + p) * variables_ + v];
        const bool wraps = outside_ == Outside::periodic && std::isfinite(x) && !axis.contains(x);
        moved[p * variables_ + v] =
            wraps ? wrap(axis, x, side_).value : std::clamp(x, axis.lower, axis.upper);
      }
    }
    run_kernels(moved.data(), taken, values + start * components_);
  }
}

void Evaluator::mend_outside(const double* points, std::size_t count, std::size_t first, double* values) {
  for (std::size_t p = 0; p < count; ++p) {
    const double* x = points + p * variables_;
    double* y = values + p * components_;
    if (in_domain(*spline_, x)) continue;
    if (outside_ == Outside::error) check_inside(*spline_, x, first + p);
    if (outside_ == Outside::error || outside_ == Outside::nan) {
      std::fill_n(y, components_, std::numeric_limits<double>::quiet_NaN());
    } else if (outside_ == Outside::sum || outside_ == Outside::linear || outside_ == Outside::mirror ||
               !all_finite(x, variables_) || !all_finite(y, components_)) {
      run_carefully(x, y);
    } else if (outside_ == Outside::clamp) {
      for (std::size_t v = 0; v < variables_; ++v) {
        if (orders_[v] > 0 && !spline_->axis(v).contains(x[v])) std::fill_n(y, components_, 0.0);
      }
    }
  }
}

}  // namespace splinecert::fast::detail
