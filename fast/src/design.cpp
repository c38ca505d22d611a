#include "design.hpp"

#include <limits>

#include "arguments.hpp"
#include "careful.hpp"
#include "leibniz.hpp"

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
    const bool defined = compute(point);
    const std::size_t length = columns_.size();
    for (std::size_t e = 0; e < design_->row_length; ++e) {
      indices[e] = e < length ? static_cast<Index>(columns_[e]) : absent_column<Index>;
      values[e] = e < length && defined ? static_cast<double>(entries_[entries_.size() - length + e])
                                        : std::numeric_limits<double>::quiet_NaN();
    }
  }

 private:
  /// Leaves the row at the end of entries_. False if it is NaN.
  bool compute(const double* point) {
    const Design& design = *design_;
    const bool rational = !design.weights.empty();
    entries_.clear();
    sums_.clear();
    bool defined = true;
    Orders k = rational ? Orders{} : design.orders;
    do {
      for (std::size_t v = 0; v < design.variables; ++v) {
        if (factors_at(*design.axes[v], point[v], k[v], design.side, design.outside, factors_[v])) continue;
        factors_[v] = {0, std::vector<Wide>(design.axes[v]->n + 1)};
        defined = false;
      }
      columns_.clear();
      sums_.emplace_back();
      append(0, 0, 1.0);
    } while (rational && advance(k, design.orders, design.variables));
    if (!rational || !defined) return defined;

    if (is_zero(sums_[0])) {  // off the support of the bare sum, or at a pole of an extension
      entries_.assign(columns_.size(), 0.0);
      return design.outside == Outside::sum;
    }
    const std::size_t length = columns_.size();
    apply_leibniz(
        design.orders, design.variables,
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
        append(v + 1, column * design_->axes[v]->size + factors_[v].first + j,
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
};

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
  CarefulRow careful(*this);
  for (std::size_t p = begin; p < end; ++p) {
    const double* x = points + p * variables;
    for (std::size_t v = 0; outside == Outside::error && v < variables; ++v) {
      if (x[v] < axes[v]->lower || x[v] > axes[v]->upper)
        throw_outside(*axes[v], x[v], "point " + std::to_string(p));
    }
    careful.write(x, indices + p * row_length, values + p * row_length);
  }
}

template void Design::write_rows(const double*, std::size_t, std::size_t, std::int32_t*, double*) const;
template void Design::write_rows(const double*, std::size_t, std::size_t, std::int64_t*, double*) const;
template void Design::write_rows(const double*, std::size_t, std::size_t, std::size_t*, double*) const;

}  // namespace splinecert::fast::detail
