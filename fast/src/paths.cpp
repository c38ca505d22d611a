#include "paths.hpp"

#include <array>

#include "kernels/jet.hpp"
#include "kernels/pieces.hpp"

namespace splinecert::fast::detail {
namespace {

/// Beyond this, a curve's components fill the lanes better than its points do.
constexpr std::size_t most_curve_components = most_piece_components;

/// From this many coefficients for each point, sorting the points costs less than it saves.
constexpr std::size_t least_binned_window = 256;

constexpr bool is_slim_curve(const Form& form) {
  return form.variables == 1 && form.width <= most_curve_components;
}

bool is_worth_binning(const Job& job) {
  return job.points > short_batch && job.form.variables > 1 && job.form.window >= least_binned_window;
}

/// The value of many components is quicker on their own row, which reads whole control points in turn.
bool is_cubic(const Job& job) {
  const Form& form = job.form;
  return form.variables > 1 && form.variables <= most_cubic_variables && form.has_degree(3) &&
         (job.plan == nullptr ? form.width <= 4 : job.plan->cubic.has_value());
}

bool is_spaced(const Form& form) {
  return std::all_of(form.axes.data(), form.axes.data() + form.variables,
                     [](const AxisState* axis) { return axis->spacing() > 0; });
}

// Each row's kernel is a file in kernels/. `careful` is careful.cpp, and `orderwise` comes back here for each
// order. `single` and `binned` give the bits of the rows after them.
// clang-format off
constexpr std::array table{
    Path{"careful",    nullptr,             &careful_roundings,
         [](const Job& j) { return !j.form.fits_kernels; }},
    Path{"orderwise",  nullptr,             nullptr,
         [](const Job& j) { return j.plan != nullptr && j.form.variables == 1; }},
    Path{"single",     evaluate_single,     nullptr,
         [](const Job& j) { return is_slim_curve(j.form) && j.points == 1; }},
    Path{"pieces",     evaluate_pieces,     &piece_roundings,
         [](const Job& j) { return j.form.uses_pieces; }},
    Path{"triangles",  evaluate_triangles,  &triangle_roundings,
         [](const Job& j) { return is_slim_curve(j.form); }},
    Path{"binned",     evaluate_binned,     nullptr,
         [](const Job& j) { return is_worth_binning(j); }},
    Path{"spaced",     evaluate_spaced,     &spaced_roundings,
         [](const Job& j) { return is_cubic(j) && is_spaced(j.form); }},
    Path{"cubic",      evaluate_cubic,      &cubic_roundings,
         [](const Job& j) { return is_cubic(j); }},
    Path{"jet",        evaluate_jet,        &jet_roundings,
         [](const Job& j) { return j.plan != nullptr; }},
    Path{"tensor",     evaluate_tensor,     &window_roundings,
         [](const Job& j) { return j.form.width == 1; }},
    Path{"components", evaluate_components, &window_roundings,
         [](const Job&) { return true; }},
};
// clang-format on

/// Unrolled, so that the conditions are inlined.
template <std::size_t Row = 0>
const Path& first_to_take(const Job& job) {
  if constexpr (Row + 1 < table.size()) {
    if (!table[Row].takes(job)) return first_to_take<Row + 1>(job);
  }
  return table[Row];
}

}  // namespace

std::span<const Path> paths() {
  return table;
}

const Path& choose_path(const Job& job) {
  return first_to_take(job);
}

bool axes_fit_kernels(std::span<const AxisState* const> axes) {
  std::size_t window = 1;
  for (const AxisState* axis : axes) {
    if (axis->periodic || !axis->moderate || axis->n > max_kernel_degree) return false;
    window *= axis->n + 1;
  }
  return window <= max_kernel_window;
}

void classify(Form& form, double largest_coefficient) {
  const AxisState& axis = *form.axes[0];
  form.fits_kernels =
      axes_fit_kernels({form.axes.data(), form.variables}) && largest_coefficient < moderate_limit;
  form.window = form.width;
  for (std::size_t v = 0; v < form.variables; ++v) form.window *= form.axes[v]->n + 1;
  form.uses_pieces = form.fits_kernels && is_slim_curve(form) && axis.n >= least_piece_degree &&
                     table_is_affordable(form, PieceParts::value) && axis.suits_double_double() &&
                     largest_coefficient < double_double_limit;
}

}  // namespace splinecert::fast::detail
