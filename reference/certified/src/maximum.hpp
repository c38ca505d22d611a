// Encloses the greatest value of a function that is a patch on each cell.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include "patches.hpp"

namespace splinecert::certified::detail {

/// What is made of a patch's components.
enum class Height : std::uint8_t { value, negated_value, squared_norm };

struct Landscape {
  const Cells& cells;
  Height height;
  std::function<Patch<Ball>(const Cell&)> rough;
  std::function<Patch<Integer>(const Cell&)> exact;
  std::function<bool(const Cell&, std::size_t axis)> may_jump_above;
};

/// A bound is missing if the work limit came before it.
struct Maximum {
  std::optional<Rational> lower;  ///< the height at `at`
  std::optional<Rational> upper;
  Location at;
  bool settled = false;
};

/// Narrows the bounds to the relative width, and goes on while the threshold lies between them.
Maximum maximize(const Landscape& landscape, const Block& block, double width,
                 const std::optional<Rational>& threshold, Meter& meter);

}  // namespace splinecert::certified::detail
