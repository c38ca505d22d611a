// Sends a request to a subject and judges the reply. Every law, the shrinker and replay go through here, so a
// counterexample is one request and needs nothing else to be judged again.
#pragma once

#include <optional>
#include <span>

#include <splinecert/properties/certificate.hpp>

#include "judge/oracle.hpp"

namespace splinecert {

/// What a subject is held to.
struct Standard {
  Grade required = Grade::normwise;
  Format format{};
  Side side = Side::right;
};

struct Outcome {
  Tally tally;
  std::optional<Counterexample> failure;  ///< if the grade is below the required one
};

/// Gathers the judgements of one reply, and keeps the worst.
class Scorecard {
 public:
  Scorecard(const Request& request, const Standard& standard) : request_(&request), standard_(standard) {}

  void add(const Judgement& judgement, std::span<const double> point, std::size_t component, double expected,
           double got);
  /// The reply as a whole is no answer.
  void fail(Mishap mishap, std::string message, std::string standard_error = {});

  [[nodiscard]] Grade grade() const { return outcome_.tally.grade; }
  Outcome finish();

 private:
  Counterexample& failure();

  const Request* request_;
  Standard standard_;
  Outcome outcome_;
};

/// Judges the spline in a reply as a function on the domain.
void judge_spline(const Request& request, const SplineData& got, const Oracle& oracle, Format format,
                  Scorecard& card);

class Examiner {
 public:
  Examiner(Subject& subject, const Standard& standard) : subject_(&subject), standard_(standard) {}

  /// With `compare_alone`, some points are also sent one by one, and must give the same bits.
  Outcome examine(const Request& request, bool compare_alone = false);

  /// The subject's reply, with an exception as a refusal.
  Reply send(const Request& request);

 private:
  const Oracle& oracle_for(const SplineData& spline);
  void judge_values(const Request& request, const std::vector<double>& values, Scorecard& card);
  void judge_integral(const Request& request, const std::vector<double>& values, Scorecard& card);
  void compare_with_alone(const Request& request, const std::vector<double>& values, Scorecard& card);

  Subject* subject_;
  Standard standard_;
  SplineData last_spline_;  // laws ask many things of one spline
  std::optional<Oracle> last_oracle_;
};

/// The spline with the absolute values of the coefficients.
SplineData with_absolute_values(SplineData spline);

}  // namespace splinecert
