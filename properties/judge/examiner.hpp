// Sends a request to a subject and judges the reply. Every law, the shrinker and replay go through here, so a
// counterexample is one request and needs nothing else to be judged again.
#pragma once

#include <optional>

#include "judge/replies.hpp"

namespace splinecert {

class Examiner {
 public:
  Examiner(Subject& subject, const Standard& standard)
      : subject_(&subject), standard_(standard), oracles_(standard) {}

  /// With `compare_alone`, some points are also sent one by one, and must give the same bits.
  Outcome examine(const Request& request, bool compare_alone = false);

  /// The subject's reply, with an exception as a refusal.
  Reply send(const Request& request);

  /// Sends nothing.
  Outcome judge(const Request& request, const Reply& reply);

 private:
  /// The request marked with the subject's precision, unless it is so already.
  [[nodiscard]] std::optional<Request> in_format(const Request& request) const;
  void judge_reply(const Request& request, const Reply& reply, Scorecard& card);

  Subject* subject_;
  Standard standard_;
  OracleCache oracles_;
};

}  // namespace splinecert
