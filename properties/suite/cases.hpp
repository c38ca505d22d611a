// The suite's file, which is part of the library.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <splinecert/properties/certify.hpp>

#include "traits/scope.hpp"

namespace splinecert {

/// What a line says before its request.
struct SuiteCase {
  std::string id;
  int since;
  Tier tier;
  std::optional<Outside> outside;  ///< the rule that its answers are for
  std::string_view line;

  [[nodiscard]] Request request() const;
  [[nodiscard]] std::optional<Operation> operation() const;
};

const std::vector<SuiteCase>& suite_cases();

/// * stands for any text.
bool matches(std::string_view pattern, std::string_view id);
bool is_chosen(const SuiteCase& each, Tier tier, const std::vector<std::string>& patterns);

/// Why the request of the case cannot be sent to the subject; empty if it can.
std::string objection(const SuiteCase& each, const Request& request, const Scope& scope);

/// Of the everyday cases that the subject's limits allow, those that its `excludes` allow too.
Coverage everyday_cases_left(const Capabilities& subject);

/// A line of the file, for an object with the case's `id`, `since`, `request` and any `outside`.
std::string answered_line(std::string_view json);

/// Fills in the certificate. `first` is an instance of the subject that is already running.
void run_suite(const SubjectFactory& factory, std::unique_ptr<Subject> first, const Scope& scope,
               const CertifyOptions& options, Certificate& certificate);

/// Adds the cases and the counterexamples of a shard.
void add_suite_shard(Certificate& whole, const Certificate& shard);

/// Tells how an outcome differs from what is expected.
class Comparer {
 public:
  /// They must outlive it. Throws std::invalid_argument if they do not fit the certificate.
  Comparer(const Expectations& expected, const Certificate& certificate);
  [[nodiscard]] const CaseOutcome* listed(const std::string& id) const;
  void set_change(CaseOutcome& now) const;

 private:
  [[nodiscard]] bool is_worse(const CaseOutcome& now, const CaseOutcome& was) const;

  const Expectations* expected_;
  Format format_;
  std::map<std::string_view, const CaseOutcome*> by_id_;
  std::vector<const CaseOutcome*> patterns_;
};

/// A passing case is `near` from this share of its tolerance on. Sound code seldom gets there.
inline constexpr double near_share = 0.25;

}  // namespace splinecert
