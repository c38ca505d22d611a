// The picture of a counterexample.
#pragma once

#include <splinecert/properties/certificate.hpp>

#include "plot.hpp"

namespace splinecert::reports {

/// The exact spline, or the derivative that was asked for, around the failing point, with its knots. For
/// several variables it is a section through that point.
Plot counterexample_plot(const Counterexample& counterexample);

}  // namespace splinecert::reports
