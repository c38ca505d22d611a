// Sends a request to a subject and judges the reply. Every law, the shrinker and replay go through here, so a
// counterexample is one request and needs nothing else to be judged again.
#pragma once

#include <optional>

#include "judge/oracle.hpp"
#include "judge/scorecard.hpp"

namespace splinecert {

class Examiner {
 public:
  Examiner(Subject& subject, const Standard& standard) : subject_(&subject), standard_(standard) {}

  /// With `compare_alone`, some points are also sent one by one, and must give the same bits.
  Outcome examine(const Request& request, bool compare_alone = false);

  /// The subject's reply, with an exception as a refusal.
  Reply send(const Request& request);

  /// Sends nothing.
  Outcome judge(const Request& request, const Reply& reply);

 private:
  const Oracle& oracle_for(const SplineData& spline);
  void judge_reply(const Request& request, const Reply& reply, Scorecard& card);
  void judge_values(const Request& request, const std::vector<double>& values, Scorecard& card);
  void judge_integral(const Request& request, const std::vector<double>& values, Scorecard& card);

  Subject* subject_;
  Standard standard_;
  SplineData last_spline_;  // laws ask many things of one spline
  std::optional<Oracle> last_oracle_;
};

/// Judges the one or two splines of a reply as functions on their domains.
void judge_splines(const Request& request, std::span<const SplineData> reply, Scorecard& card);

}  // namespace splinecert
