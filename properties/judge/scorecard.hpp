// The judgements of one reply, gathered.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include <splinecert/properties/certificate.hpp>

#include "certifier/format.hpp"

namespace splinecert {
namespace reference {
struct Unreduced;
}

/// What a subject is held to.
struct Standard {
  Grade required = Grade::normwise;
  Format format{};
  Side side = Side::right;
  std::optional<Outside> outside{};
  bool rebuilds_knots = false;  ///< it may take its knots to be equally spaced between the first and the last
};

inline Standard standard_of(const Capabilities& subject, Grade required, Format format) {
  return {required, format, subject.side, subject.outside, subject.knots == Knots::linspace};
}

/// The results of one order at one point; or all of a reply that has no row for each point.
struct Mark {
  std::uint32_t values = 0;
  std::uint32_t failures = 0;
  Grade grade = Grade::rounded;
  SymptomKind symptom = SymptomKind::inaccurate;  ///< the gravest of the failures'
  bool infinite = false;                          ///< every failure is an infinity
  double exact = 0;                               ///< of the first result, or the first that fails
  /// The fewest that a failure has, beside the spline's own size; 0 for a NaN or a mishap.
  std::uint8_t right_bits = UINT8_MAX;
};

struct Outcome {
  Tally tally;
  Pool pool;
  std::optional<Counterexample> failure;  ///< the worst, if the grade is below the required one
  std::optional<std::string> unsupported;
  /// By row and then by order; or one for the whole.
  std::vector<Mark> marks;
  bool by_row = false;
  Tally passing{};  ///< only the count, the grade and the worst ratio of the results that pass
};

/// A judged result, and where it is.
struct Scored {
  Judgement judgement;
  bool gross;  ///< it is far from the exact value, even if it is right for a point nearby
  std::span<const double> point;
  std::size_t component;
  double expected;
  double got;
  /// The same two in a wide format.
  std::array<std::shared_ptr<const reference::Unreduced>, 2> exact{};
};

class Scorecard {
 public:
  Scorecard(const Request& request, const Standard& standard) : request_(&request), standard_(standard) {}

  /// To call before add(), for a reply with rows.
  void use_marks(std::size_t count);
  void add(const Scored& result, std::size_t mark = 0);
  /// The reply as a whole is no answer.
  void fail(Mishap mishap, std::string message, std::string standard_error = {});

  [[nodiscard]] const Standard& standard() const { return standard_; }
  [[nodiscard]] Grade grade() const { return outcome_.tally.grade; }
  Outcome finish();

 private:
  Counterexample& failure();

  const Request* request_;
  Standard standard_;
  Outcome outcome_{.tally = {}, .pool = {}, .failure = {}, .unsupported = {}, .marks = {Mark{}}};
  std::optional<double> largest_coefficient_;
  double pooled_ = 0;
  bool worst_is_gross_ = false;
  double componentwise_squares_ = 0;
  double normwise_squares_ = 0;
};

}  // namespace splinecert
