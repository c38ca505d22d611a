// The cells of a domain: the boxes between the knots of one or more splines, on each of which every one of
// them is a single piece.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "numbers.hpp"

namespace splinecert::certified::detail {

/// For each variable, the index of the break at which the cell starts.
using Cell = std::array<std::uint32_t, reference::max_variables>;

/// The cells from `first` to `last` along each variable, both included.
struct Block {
  Cell first{};
  Cell last{};

  /// Steps in row-major order. False after the last.
  bool advance(Cell& cell, std::size_t variables) const {
    for (std::size_t v = variables; v-- > 0;) {
      if (cell[v]++ < last[v]) return true;
      cell[v] = first[v];
    }
    return false;
  }
};

/// The distinct knots of an axis that lie in its domain. They point into the axis.
using Breaks = std::vector<const Given*>;
Breaks breaks_of(const GivenAxis& axis);
Breaks merged(const Breaks& a, const Breaks& b);

/// For each interval between the breaks, the l of the span [t_l, t_{l+1}] that holds it.
std::vector<std::size_t> spans_of(const GivenAxis& axis, const Breaks& breaks);

struct Cells {
  explicit Cells(const Numbers& spline);

  [[nodiscard]] std::size_t variables() const { return breaks.size(); }
  [[nodiscard]] Block all() const;
  [[nodiscard]] const Given& lower(const Cell& cell, std::size_t v) const { return *breaks[v][cell[v]]; }
  [[nodiscard]] const Given& upper(const Cell& cell, std::size_t v) const { return *breaks[v][cell[v] + 1]; }

  std::vector<Breaks> breaks;  ///< for each variable
};

}  // namespace splinecert::certified::detail
