// A RapidCheck property of your own, over the certifier's splines and points. If it fails, RapidCheck prints
// the simplest spline on which it does.
#include <algorithm>
#include <vector>

#include <splinecert/fast/spline.hpp>
#include <splinecert/properties/fast.hpp>
#include <splinecert/properties/generators.hpp>

int main() {
  const bool holds = rc::check("a curve stays between its least and greatest coefficient", [] {
    const auto [spline, points] =
        *splinecert::sample_generator({.max_degree = 5, .max_components = 1, .rational = true});
    const auto [least, greatest] = std::ranges::minmax(spline.coefficients);
    const double room = 1e-14 * std::max(-least, greatest);
    for (const double value : splinecert::fast::evaluate(splinecert::to_fast(spline), points)) {
      RC_ASSERT(value >= least - room);
      RC_ASSERT(value <= greatest + room);
    }
  });
  return holds ? 0 : 1;
}
