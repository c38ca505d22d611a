#include "cells.hpp"

#include <algorithm>
#include <iterator>

namespace splinecert::certified::detail {

Breaks breaks_of(const GivenAxis& axis) {
  Breaks breaks{&axis.lower()};
  for (std::size_t i = axis.degree + 1; i <= axis.size(); ++i) {
    if (*breaks.back() < axis.knots[i]) breaks.push_back(&axis.knots[i]);
  }
  return breaks;
}

Breaks merged(const Breaks& a, const Breaks& b) {
  Breaks breaks;
  std::set_union(a.begin(), a.end(), b.begin(), b.end(), std::back_inserter(breaks),
                 [](const Given* x, const Given* y) { return *x < *y; });
  return breaks;
}

std::vector<std::size_t> spans_of(const GivenAxis& axis, const Breaks& breaks) {
  std::vector<std::size_t> spans(breaks.size() - 1);
  std::size_t l = axis.degree;
  for (std::size_t i = 0; i < spans.size(); ++i) {
    while (!(*breaks[i] < axis.knots[l + 1])) ++l;
    spans[i] = l;
  }
  return spans;
}

Cells::Cells(const Numbers& spline) {
  for (const GivenAxis& axis : spline.axes) breaks.push_back(breaks_of(axis));
}

Block Cells::all() const {
  Block block;
  for (std::size_t v = 0; v < variables(); ++v)
    block.last[v] = static_cast<std::uint32_t>(breaks[v].size() - 2);
  return block;
}

}  // namespace splinecert::certified::detail
