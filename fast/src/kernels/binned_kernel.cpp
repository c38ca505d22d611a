// Where a point reads many coefficients, fetching them takes longer than the arithmetic. So the points are
// sorted into bins, by counting, and handed in that order to the row that a short batch would take:
// neighbours then find most of their windows in the cache. It adds no rounding and changes no bit.
#include <algorithm>
#include <array>
#include <cstdint>

#include "kernels/jet.hpp"
#include "paths.hpp"
#include "scratch.hpp"

namespace splinecert::fast::detail {
namespace {

using Place = std::uint16_t;
constexpr std::size_t most_points = points_per_pass;
constexpr std::size_t points_per_bin = 2;

/// A bin is a box, about a span wide along as many of the first axes as there are points for.
void sort_into_bins(const Form& form, const double* points, std::size_t count, Place* order) {
  std::array<Place, most_points> bins;
  std::fill_n(bins.data(), count, 0);
  std::size_t used = 1;
  for (std::size_t v = 0; v < form.variables && 2 * used * points_per_bin <= count; ++v) {
    const AxisState& axis = *form.axes[v];
    const std::size_t parts = std::min(axis.last_span - axis.first_span + 1, count / points_per_bin / used);
    const double lower = axis.lower;
    const double parts_per_unit = static_cast<double>(parts) / (axis.upper - lower);
    const auto last = static_cast<double>(parts - 1);
    for (std::size_t p = 0; p < count; ++p) {
      const double part = std::min(
          last, std::max(0.0, (points[p * form.variables + v] - lower) * parts_per_unit));  // 0 for a NaN
      bins[p] = static_cast<Place>(bins[p] * parts + static_cast<int>(part));
    }
    used *= parts;
  }
  std::array<Place, most_points / points_per_bin + 1> starts;
  std::fill_n(starts.data(), used + 1, 0);
  for (std::size_t p = 0; p < count; ++p) ++starts[bins[p] + 1];
  for (std::size_t bin = 0; bin < used; ++bin) starts[bin + 1] += starts[bin];
  for (std::size_t p = 0; p < count; ++p) order[starts[bins[p]]++] = static_cast<Place>(p);
}

/// Most rows are too short to pay for a call of memcpy.
inline void copy_row(const double* from, std::size_t length, double* to) {
  if (length > 4) {
    std::copy_n(from, length, to);
    return;
  }
  SPLINECERT_UNROLL
  for (std::size_t e = 0; e < 4; ++e) {
    if (e < length) to[e] = from[e];
  }
}

}  // namespace

bool evaluate_binned(const Job& job, const double* points, double* results) {
  constexpr std::size_t room = 2048;
  const std::size_t variables = job.form.variables;
  const std::size_t length = job.form.width * (job.plan == nullptr ? 1 : job.plan->sources.size());
  const std::size_t at_once =
      std::clamp(room / length / most_lanes * most_lanes, std::size_t{1}, short_batch);
  Scratch<double, room> y(at_once * length);
  std::array<double, short_batch * max_variables> x;
  std::array<Place, most_points> order;
  bool inside = true;
  for (std::size_t start = 0; start < job.points; start += most_points) {
    const std::size_t count = std::min(job.points - start, most_points);
    sort_into_bins(job.form, points + start * variables, count, order.data());
    for (std::size_t i = 0; i < count; i += at_once) {
      const Job part{job.form, std::min(count - i, at_once), job.side, job.plan};
      for (std::size_t p = 0; p < part.points; ++p)
        copy_row(points + (start + order[i + p]) * variables, variables, &x[p * variables]);
      inside &= run(part, x.data(), y.data());
      for (std::size_t p = 0; p < part.points; ++p)
        copy_row(y.data() + p * length, length, results + (start + order[i + p]) * length);
    }
  }
  return inside;
}

}  // namespace splinecert::fast::detail
