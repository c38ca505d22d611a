// The regression gate: whether a run is worse than a baseline in any way. docs/ci.md states the rules.
#pragma once

#include <string>
#include <vector>

#include <splinecert/properties/certificate.hpp>

namespace splinecert::reports {

/// The factor by which a check's peak or RMS error may grow.
inline constexpr double default_margin = 1.5;

/// An error below this share of its tolerance never counts as growth. A tally resolves RMS to about 2^-16.
inline constexpr double negligible_ratio = 1e-4;

/// A printable line for each regression. Throws std::invalid_argument, with the reason, if the runs cannot
/// be compared.
std::vector<std::string> regressions(const Certificate& baseline, const Certificate& current,
                                     double margin = default_margin);

/// What `splinecert gate` prints: the regressions, then a verdict.
std::string gate_summary(const Certificate& baseline, const Certificate& current, double margin,
                         const std::vector<std::string>& found);

}  // namespace splinecert::reports
