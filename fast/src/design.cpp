#include "design.hpp"

#include <limits>
#include <optional>

#include "arguments.hpp"
#include "careful.hpp"
#include "leibniz.hpp"
#include "paths.hpp"
#include "periodic.hpp"
#include "scratch.hpp"

namespace splinecert::fast::detail {
namespace {

/// One row in Wide numbers, since one factor may overflow where another underflows. With weights, the entry
/// of control point i is the spline whose only coefficient is c_i = 1, so A = w_i B_i in Leibniz's rule, and
/// the bound is that spline's.
class CarefulRow {
 public:
  explicit CarefulRow(const Design& design) : design_(&design) {}

  template <class Index>
  void write(const double* point, Index* indices, double* values) {
    bool defined = true;
    totals_.assign(design_->row_length, 0.0);
    const auto add = [&](const double* x, const Orders& orders, Wide share) {
      defined = compute(x, orders) && defined;
      for (std::size_t e = 0; defined && e < columns_.size(); ++e)
        totals_[e] = totals_[e] + share * entries_[entries_.size() - columns_.size() + e];
    };
    for_each_tangent_term({design_->axes.data(), design_->variables}, point, design_->orders,
                          design_->outside, std::cref(add));
    const std::size_t length = columns_.size();
    for (std::size_t e = 0; e < design_->row_length; ++e) {
      indices[e] = e < length ? static_cast<Index>(columns_[e]) : absent_column<Index>;
      values[e] =
          e < length && defined ? static_cast<double>(totals_[e]) : std::numeric_limits<double>::quiet_NaN();
    }
  }

 private:
  /// Leaves the row at the end of entries_. False if it is NaN.
  bool compute(const double* point, const Orders& orders) {
    const Design& design = *design_;
    const bool rational = !design.weights.empty();
    entries_.clear();
    sums_.clear();
    bool defined = true;
    Orders k = rational ? Orders{} : orders;
    do {
      for (std::size_t v = 0; v < design.variables; ++v) {
        if (factors_at(*design.axes[v], point[v], k[v], design.side, design.outside, factors_[v])) continue;
        factors_[v] = {0, std::vector<Wide>(design.axes[v]->n + 1)};
        defined = false;
      }
      columns_.clear();
      sums_.emplace_back();
      append(0, 0, 1.0);
    } while (rational && advance(k, orders, design.variables));
    if (!rational || !defined) return defined;

    if (is_zero(sums_[0])) {  // off the support of the bare sum, or at a pole of an extension
      entries_.assign(columns_.size(), 0.0);
      return design.outside == Outside::sum;
    }
    const std::size_t length = columns_.size();
    apply_leibniz(
        orders, design.variables,
        [&](std::size_t to, std::size_t j, std::size_t lower, double binomial) {
          const Wide factor = Wide(binomial) * sums_[j];
          for (std::size_t e = 0; e < length; ++e)
            entries_[to * length + e] = entries_[to * length + e] - factor * entries_[lower * length + e];
        },
        [&](std::size_t to) {
          for (std::size_t e = to * length; e < (to + 1) * length; ++e) entries_[e] = entries_[e] / sums_[0];
        });
    return true;
  }

  void append(std::size_t v, std::size_t column, Wide product) {
    if (v < design_->variables) {
      for (std::size_t j = 0; j < factors_[v].values.size(); ++j)
        append(v + 1, column * design_->axes[v]->size + design_->axes[v]->index(factors_[v].first + j),
               product * factors_[v].values[j]);
      return;
    }
    if (!design_->weights.empty()) {
      product = product * design_->weights[column];
      sums_.back() = sums_.back() + product;
    }
    columns_.push_back(column);
    entries_.push_back(product);
  }

  const Design* design_;
  std::array<Factors, max_variables> factors_;
  std::vector<std::size_t> columns_;
  std::vector<Wide> entries_;  ///< [derivative][entry]
  std::vector<Wide> sums_;     ///< the derivatives of w
  std::vector<Wide> totals_;
};

bool suits_kernel(const Design& design) {
  constexpr std::size_t most_columns = std::size_t{1} << 51;  // the kernel counts them in doubles
  if (!design.weights.empty() || design.columns >= most_columns ||
      !axes_fit_kernels({design.axes.data(), design.variables}))
    return false;
  double gain = 1;
  for (std::size_t v = 0; v < design.variables; ++v)
    gain *= design.axes[v]->gain(std::min(design.orders[v], design.axes[v]->n));
  return gain < harmless_gain;
}

/// How far each entry's column is from the row's first.
template <class Index>
void write_offsets(const Design& design, Index* offsets) {
  Orders degrees{};
  for (std::size_t v = 0; v < design.variables; ++v) degrees[v] = design.axes[v]->n;
  Orders j{};
  do {
    std::size_t offset = 0;
    for (std::size_t v = 0; v < design.variables; ++v) offset = offset * design.axes[v]->size + j[v];
    *offsets++ = static_cast<Index>(offset);
  } while (advance(j, degrees, design.variables));
}

/// Length is the rows' length, or 0 if it is known only at run time.
template <class Index, std::size_t Length>
void write_indices(const std::int64_t* corners, std::size_t count, const Index* __restrict offsets,
                   std::size_t given_length, Index* __restrict indices) {
  const std::size_t length = Length > 0 ? Length : given_length;
  for (std::size_t p = 0; p < count; ++p) {
    const auto corner = static_cast<Index>(corners[p]);
    for (std::size_t e = 0; e < length; ++e) indices[p * length + e] = corner + offsets[e];
  }
}

Design spelt_out(Design design) {
  design.columns = 1;
  for (std::size_t v = 0; v < design.variables; ++v) {
    if (design.axes[v]->periodic) design.axes[v] = &Access::state(design.axes[v]->spelt_out());
    design.columns = checked_product(design.columns, design.axes[v]->size);
  }
  return design;
}

/// From a row's first column in the spelt-out form, writes its columns. False if the kernel's row is not the
/// one wanted: the point is outside the domain, has rounded knots around it, or may have crossed a jump.
template <class Index>
bool write_periodic_indices(const Design& design, std::size_t corner, const double* point,
                            const double* wrapped, Index* indices) {
  indices[0] = 0;
  for (std::size_t v = design.variables, length = 1, stride = 1; v-- > 0;) {
    const AxisState& axis = *design.axes[v];
    const std::size_t open_size = axis.size + (axis.periodic ? axis.n : 0);
    const std::size_t first = v == 0 ? corner : corner % open_size;
    if (!axis.contains(wrapped[v]) || !axis.has_double_knots(first) ||
        may_cross_jump(axis, design.orders[v], point[v], wrapped[v]))
      return false;
    for (std::size_t j = axis.n + 1; j-- > 0;) {
      for (std::size_t e = 0; e < length; ++e)
        indices[j * length + e] = indices[e] + static_cast<Index>(axis.index(first + j) * stride);
    }
    if (v > 0) corner /= open_size;
    length *= axis.n + 1;
    stride *= axis.size;
  }
  return true;
}

/// Throws if the rule refuses the point, which is number p.
void check_point(const Design& design, const double* point, std::size_t p) {
  for (std::size_t v = 0; design.outside == Outside::error && v < design.variables; ++v) {
    const AxisState& axis = *design.axes[v];
    if (!axis.periodic && !axis.contains(point[v]) && !std::isnan(point[v]))
      throw_outside(axis, point[v], "point " + std::to_string(p));
  }
}

template <class Index>
void write_periodic_rows(const Design& design, const double* points, std::size_t begin, std::size_t end,
                         Index* indices, double* values) {
  constexpr std::size_t block = 256;
  const std::size_t variables = design.variables;
  const Design open = spelt_out(design);
  const bool by_kernel = suits_kernel(open);
  CarefulRow careful(design);
  std::array<double, block * max_variables> wrapped;
  std::array<std::int64_t, block> corners;
  for (std::size_t start = begin; start < end; start += block) {
    const std::size_t count = std::min(end - start, block);
    if (by_kernel) {
      wrap_points({design.axes.data(), variables}, design.side, points + start * variables, count,
                  wrapped.data());
      write_design_entries(open, wrapped.data(), count, corners.data(), values + start * design.row_length);
    }
    for (std::size_t i = 0, p = start; i < count; ++i, ++p) {
      const double* x = points + p * variables;
      Index* row = indices + p * design.row_length;
      if (by_kernel && write_periodic_indices(design, corners[i], x, &wrapped[i * variables], row)) continue;
      check_point(design, x, p);
      careful.write(x, row, values + p * design.row_length);
    }
  }
}

}  // namespace

Design::Design(std::span<const Axis> given_axes, std::span<const double> given_weights,
               const Options& options)
    : variables(given_axes.size()), weights(given_weights), side(options.side), outside(options.outside) {
  check_variables(variables);
  orders = checked_orders(options, variables, !weights.empty());
  for (std::size_t v = 0; v < variables; ++v) {
    axes[v] = &Access::state(given_axes[v]);
    columns = checked_product(columns, axes[v]->size);
    row_length *= axes[v]->n + 1;
  }
  if (!weights.empty()) check_weights(weights, static_cast<double>(columns));
}

template <class Index>
void Design::write_rows(const double* points, std::size_t begin, std::size_t end, Index* indices,
                        double* values) const {
  if (std::any_of(axes.data(), axes.data() + variables, [](const AxisState* axis) { return axis->periodic; }))
    return write_periodic_rows(*this, points, begin, end, indices, values);
  constexpr std::size_t block = 512;
  const bool by_kernel = suits_kernel(*this);
  Scratch<Index, 256> scratch(by_kernel ? row_length : 1);
  Index* const offsets = scratch.data();
  if (by_kernel) write_offsets(*this, offsets);
  std::optional<CarefulRow> careful;
  for (std::size_t start = begin; start < end; start += block) {
    const std::size_t count = std::min(end - start, block);
    bool inside = false;
    if (by_kernel) {
      std::array<std::int64_t, block> corners;
      inside = write_design_entries(*this, points + start * variables, count, corners.data(),
                                    values + start * row_length);
      const auto write = row_length == 4 ? write_indices<Index, 4> : write_indices<Index, 0>;
      write(corners.data(), count, offsets, row_length, indices + start * row_length);
    }
    for (std::size_t p = start; !inside && p < start + count; ++p) {
      const double* x = points + p * variables;
      bool done = by_kernel;
      for (std::size_t v = 0; v < variables; ++v) done = done && axes[v]->contains(x[v]);
      if (done) continue;
      check_point(*this, x, p);
      if (!careful) careful.emplace(*this);
      careful->write(x, indices + p * row_length, values + p * row_length);
    }
  }
}

template void Design::write_rows(const double*, std::size_t, std::size_t, std::int32_t*, double*) const;
template void Design::write_rows(const double*, std::size_t, std::size_t, std::int64_t*, double*) const;
template void Design::write_rows(const double*, std::size_t, std::size_t, std::size_t*, double*) const;

}  // namespace splinecert::fast::detail
