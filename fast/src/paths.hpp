// The one table that picks how a form is evaluated.
#pragma once

#include <span>
#include <string_view>

#include "kernels/kernels.hpp"
#include "kernels/roundings.hpp"
#include "state.hpp"

namespace splinecert::fast::detail {

struct Path {
  std::string_view name;
  Kernel* kernel;              ///< null where the caller, which has the whole spline, is to do the work
  const Roundings* roundings;  ///< null where the result has the bits of another row
  bool (*takes)(const Job& job);
};

/// In order of preference.
std::span<const Path> paths();

/// The first that takes the job. The number of points changes no bit of any result.
const Path& choose_path(const Job& job);

/// For a job whose path has a kernel.
inline bool run(const Job& job, const double* points, double* results) {
  return choose_path(job).kernel(job, points, results);
}

/// Whether the triangle along these axes stays within its arrays and within the range of doubles.
bool axes_fit_kernels(std::span<const AxisState* const> axes);

/// Sets what the table reads of a new form's numbers.
void classify(Form& form, double largest_coefficient);

}  // namespace splinecert::fast::detail
