#include <splinecert/certified/range.hpp>

#include "maximum.hpp"
#include "rounding.hpp"

namespace splinecert::certified {

std::vector<Range> range(const Spline& spline, const std::vector<int>& derivative, const Effort& effort) {
  using detail::Cell;
  using detail::enclosure;
  using detail::infinity;
  const detail::DefaultEnvironment environment;
  detail::Meter meter(effort);
  const detail::Cells cells(spline.numbers());
  detail::Patches patches(spline.numbers(), cells, derivative, meter);
  std::size_t searches_left = 2 * spline.components();

  std::vector<Range> ranges;
  for (std::size_t c = 0; c < spline.components(); ++c) {
    const auto search = [&](detail::Height height) {
      const detail::Landscape landscape{
          cells, height, [&](const Cell& cell) { return patches.on<detail::Ball>(cell, {c}); },
          [&](const Cell& cell) { return patches.on<detail::Integer>(cell, {c}); },
          [&](const Cell& cell, std::size_t axis) { return patches.may_jump_above(cell, axis); }};
      meter.share_among(searches_left--);
      return maximize(landscape, cells.all(), effort.width, {}, meter);
    };
    const detail::Maximum low = search(detail::Height::negated_value);
    const detail::Maximum high = search(detail::Height::value);
    ranges.push_back({{low.upper ? enclosure(-*low.upper).lower : -infinity,
                       low.lower ? enclosure(-*low.lower).upper : infinity},
                      {high.lower ? enclosure(*high.lower).lower : -infinity,
                       high.upper ? enclosure(*high.upper).upper : infinity},
                      low.at,
                      high.at,
                      low.settled && high.settled});
  }
  return ranges;
}

}  // namespace splinecert::certified
