#include <splinecert/certified/compare.hpp>

#include <algorithm>
#include <string>

#include "maximum.hpp"
#include "rounding.hpp"

namespace splinecert::certified {
namespace detail {
namespace {

std::string domain_text(const Numbers& spline) {
  std::string text;
  for (const GivenAxis& axis : spline.axes) {
    text += (text.empty() ? "[" : " x [") + number_text(axis.lower().exact()) + ", " +
            number_text(axis.upper().exact()) + "]";
  }
  return text;
}

Cells common_cells(const Spline& a, const Spline& b) {
  check_comparable(a, b);
  Cells cells(a.numbers());
  for (std::size_t v = 0; v < cells.variables(); ++v) {
    cells.breaks[v] = merged(cells.breaks[v], breaks_of(b.numbers().axes[v]));
  }
  return cells;
}

/// a - b, on cells that suit both.
class Difference {
 public:
  Difference(const Spline& a, const Spline& b, const Cells& cells, const std::vector<int>& derivative,
             Meter& meter)
      : cells_(cells),
        a_(a.numbers(), cells, derivative, meter),
        b_(b.numbers(), cells, derivative, meter),
        all_{0, a.components()},
        meter_(meter) {}

  Landscape landscape() {
    return {cells_, Height::squared_norm, [this](const Cell& cell) { return on<Ball>(cell); },
            [this](const Cell& cell) { return on<Integer>(cell); },
            [this](const Cell& cell, std::size_t axis) {
              return a_.may_jump_above(cell, axis) || b_.may_jump_above(cell, axis);
            }};
  }

 private:
  template <class Number>
  Patch<Number> on(const Cell& cell) {
    Patch<Number> patch = a_.on<Number>(cell, all_);
    subtract(patch, b_.on<Number>(cell, all_), meter_);
    return patch;
  }

  const Cells& cells_;
  Patches a_;
  Patches b_;
  Selection all_;
  Meter& meter_;
};

Interval distance_of(const Maximum& square) {
  return {square.lower ? square_root_enclosure(*square.lower).lower : 0,
          square.upper ? square_root_enclosure(*square.upper).upper : infinity};
}

}  // namespace
}  // namespace detail

void check_comparable(const Spline& a, const Spline& b) {
  const detail::DefaultEnvironment environment;
  const auto require_equal = [](const std::string& what, std::size_t of_a, std::size_t of_b) {
    if (of_a == of_b) return;
    throw std::invalid_argument("the numbers of " + what + " differ: " + std::to_string(of_a) + " and " +
                                std::to_string(of_b));
  };
  require_equal("variables", a.variables(), b.variables());
  require_equal("components", a.components(), b.components());
  if (!std::ranges::equal(a.numbers().axes, b.numbers().axes, [](const auto& x, const auto& y) {
        return x.lower() == y.lower() && x.upper() == y.upper();
      })) {
    throw DomainsDiffer("the domains differ: " + detail::domain_text(a.numbers()) + " and " +
                        detail::domain_text(b.numbers()));
  }
}

Distance compare(const Spline& a, const Spline& b, const CompareOptions& options, const Effort& effort) {
  const detail::DefaultEnvironment environment;
  std::optional<Rational> threshold;
  if (options.tolerance) {
    if (!std::isfinite(*options.tolerance) || *options.tolerance < 0) {
      throw std::invalid_argument("the tolerance must be finite, and not negative");
    }
    threshold = reference::to_rational(*options.tolerance) * reference::to_rational(*options.tolerance);
  }
  detail::Meter meter(effort);
  const detail::Cells cells = detail::common_cells(a, b);
  detail::Difference difference(a, b, cells, options.derivative, meter);
  const detail::Maximum square =
      maximize(difference.landscape(), cells.all(), effort.width, threshold, meter);
  Distance distance{detail::distance_of(square), square.at, square.settled};
  if (threshold) {
    distance.verdict = square.upper && *square.upper <= *threshold  ? Verdict::within
                       : square.lower && *square.lower > *threshold ? Verdict::beyond
                                                                    : Verdict::not_shown;
  }
  return distance;
}

std::vector<Strip> distance_profile(const Spline& a, const Spline& b, std::size_t count, std::size_t axis,
                                    const std::vector<int>& derivative, const Effort& effort) {
  const detail::DefaultEnvironment environment;
  if (count == 0 || count > 1'000'000) throw std::invalid_argument("a profile has 1 to 1000000 strips");
  const Rational from = detail::checked_axis(a, axis).lower().exact();
  const Rational step = (detail::checked_axis(a, axis).upper().exact() - from) / count;
  std::vector<detail::Given> edges;
  for (std::size_t i = 0; i <= count; ++i) edges.emplace_back(from + step * i);
  detail::Breaks cuts;
  for (const detail::Given& edge : edges) cuts.push_back(&edge);

  detail::Meter meter(effort);
  detail::Cells cells = detail::common_cells(a, b);
  cells.breaks[axis] = detail::merged(cells.breaks[axis], cuts);
  detail::Difference difference(a, b, cells, derivative, meter);
  detail::Block block = cells.all();
  std::vector<Strip> strips;
  for (std::size_t i = 0; i < count; ++i) {
    block.last[axis] = block.first[axis];
    while (cells.upper(block.last, axis) < edges[i + 1]) ++block.last[axis];
    meter.share_among(count - i);
    strips.push_back(
        {{detail::enclosure(edges[i].exact()).lower, detail::enclosure(edges[i + 1].exact()).upper},
         detail::distance_of(maximize(difference.landscape(), block, effort.width, {}, meter))});
    block.first[axis] = block.last[axis] + 1;
  }
  return strips;
}

}  // namespace splinecert::certified
