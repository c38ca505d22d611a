// The exact values of a batch, as batch.cpp finds them: a few points of one span at a time.
#pragma once

#include <functional>
#include <span>

#include <splinecert/reference/spline.hpp>

namespace splinecert::reference::detail {

/// Gets the indices of some points, and their values with the component fastest. It may spoil the values.
using RunVisitor = std::function<void(std::span<const std::size_t> points, std::span<Unreduced> values)>;

/// Visits each point once. The arguments are those of evaluate_batch().
void for_each_run(const Spline<Rational>& spline, std::span<const Rational> points, const Options& options,
                  const RunVisitor& visit);

}  // namespace splinecert::reference::detail
