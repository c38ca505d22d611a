// The regression gate: whether a run is worse than a baseline. docs/ci.md states the rules.
#pragma once

#include <string>
#include <vector>

#include <splinecert/reports/baseline.hpp>

namespace splinecert::reports {

/// A printable line for each regression; a change that only moves roundings gives none. Throws
/// std::invalid_argument, with the reason, if the runs cannot be compared.
std::vector<std::string> regressions(const Baseline& baseline, const Certificate& current);

/// The same check by check, where a peak or RMS error may grow by the factor `margin`.
std::vector<std::string> regressions(const Certificate& baseline, const Certificate& current, double margin);

/// What `splinecert gate` prints: the two runs, the regressions, then a verdict.
std::string gate_summary(const Baseline& baseline, const Certificate& current,
                         const std::vector<std::string>& found);

}  // namespace splinecert::reports
