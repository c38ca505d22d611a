#include "paths.hpp"

#include <array>

#include "kernels/pieces.hpp"

namespace splinecert::fast::detail {
namespace {

/// Beyond this, a curve's components fill the lanes better than its points do.
constexpr std::size_t most_curve_components = most_piece_components;

constexpr bool is_slim_curve(const Form& form) {
  return form.variables == 1 && form.width <= most_curve_components;
}

// Each row's kernel is in kernels/, in a file that starts with its count of roundings; the careful path is
// careful.cpp. `single` gives the bits of the row that a longer batch would take.
// clang-format off
constexpr std::array table{
    Path{"careful",    [](const Job& j) { return !j.form.fits_kernels; },                     nullptr},
    Path{"jet",        [](const Job& j) { return j.derivatives > 1 && j.form.variables > 1; }, nullptr},
    Path{"single",     [](const Job& j) { return is_slim_curve(j.form) && j.points == 1; },   evaluate_single},
    Path{"pieces",     [](const Job& j) { return j.form.uses_pieces; },                       evaluate_pieces},
    Path{"triangles",  [](const Job& j) { return is_slim_curve(j.form); },                    evaluate_triangles},
    Path{"tensor",     [](const Job& j) { return j.form.width == 1; },                        evaluate_tensor},
    Path{"components", [](const Job&)   { return true; },                                     evaluate_components},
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

bool is_careful(const Path& path) {
  return path.name == "careful";
}

bool is_jet(const Path& path) {
  return path.name == "jet";
}

bool axes_fit_kernels(std::span<const AxisState* const> axes) {
  std::size_t window = 1;
  for (const AxisState* axis : axes) {
    if (!axis->moderate || axis->n > max_kernel_degree) return false;
    window *= axis->n + 1;
  }
  return window <= max_kernel_window;
}

void classify(Form& form, double largest_coefficient) {
  const AxisState& axis = *form.axes[0];
  form.fits_kernels =
      axes_fit_kernels({form.axes.data(), form.variables}) && largest_coefficient < moderate_limit;
  form.uses_pieces = form.fits_kernels && is_slim_curve(form) && axis.n >= least_piece_degree &&
                     table_is_affordable(form, PieceParts::value) && axis.suits_double_double() &&
                     largest_coefficient < double_double_limit;
}

}  // namespace splinecert::fast::detail
