// Exact values at many points: the same recurrence in integers over a common denominator, without gcds.
#pragma once

#include <span>
#include <vector>

#include <splinecert/reference/spline.hpp>

namespace splinecert::reference {

/// What evaluate() gives at each point, the component fastest. The points are flat, the variable fastest,
/// and lie in the domain, or else std::domain_error is thrown whatever options.outside says. Threads may call
/// this at once, and none waits for another.
std::vector<Rational> evaluate_batch(const Spline<Rational>& spline, std::span<const Rational> points,
                                     const Options& options = {});

/// The same without the final reduction to lowest terms, which is most of the cost.
std::vector<Unreduced> evaluate_unreduced(const Spline<Rational>& spline, std::span<const Rational> points,
                                          const Options& options = {});

}  // namespace splinecert::reference
