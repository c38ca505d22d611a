// What the gate asks of a run under either rule.
#pragma once

#include <string>
#include <vector>

#include <splinecert/reports/baseline.hpp>

namespace splinecert::reports {

using Complaints = std::vector<std::string>;

/// An error below this share of its tolerance never counts as growth. A tally resolves RMS to about 2^-16.
inline constexpr double negligible_ratio = 1e-4;

/// Why a run neither passes the gate nor serves as a baseline, to follow "it"; or else empty.
std::string why_incomplete(const Certificate& certificate);
/// The same for the gate's own rule, which sees nothing within a fault's condition.
std::string why_inconclusive(const Certificate& certificate);
/// Refuses a baseline for such a reason, if there is one.
void require_usable(const std::string& why_not);

/// Throws std::invalid_argument if the runs answer different questions.
void require_comparable(const Baseline& baseline, const Certificate& current);

/// Cases are fitted to what a subject declares, so it can declare less and still be sent as many.
void compare_scopes(const Capabilities& before, const Capabilities& now, Complaints& all);

}  // namespace splinecert::reports
