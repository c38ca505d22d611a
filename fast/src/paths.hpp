// The one table that picks how a form is evaluated.
#pragma once

#include <cstddef>
#include <span>
#include <string_view>

#include "kernels/kernels.hpp"
#include "state.hpp"

namespace splinecert::fast::detail {

/// All that the choice may depend on.
struct Job {
  const Form& form;
  std::size_t points;
  std::size_t derivatives = 1;  ///< how many orders are asked for at once
};

struct Path {
  std::string_view name;
  bool (*takes)(const Job& job);
  Kernel* kernel;  ///< null for the two below, which need more than a form
};

/// In order of preference.
std::span<const Path> paths();

/// The first that takes the job. For a given form, the number of points changes no bit of any result.
const Path& choose_path(const Job& job);

bool is_careful(const Path& path);
bool is_jet(const Path& path);

/// Whether the triangle along these axes stays within its arrays and within the range of doubles.
bool axes_fit_kernels(std::span<const AxisState* const> axes);

/// Sets what the table reads of a new form's numbers.
void classify(Form& form, double largest_coefficient);

}  // namespace splinecert::fast::detail
