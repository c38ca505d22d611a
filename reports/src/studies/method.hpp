// A contestant in a study: one of the engines, a textbook algorithm in doubles, or an added subject.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <splinecert/reports/study.hpp>

#include "../plot.hpp"
#include "algorithms.hpp"
#include "target.hpp"

namespace splinecert::reports {

/// A problem as it was sent, with the right answers. Methods that are sent the same share one.
struct Solved {
  Problem problem;
  Precision precision = Precision::float64;
  Side side = Side::right;
  std::vector<Target> targets{};
};

/// A method's answers to a problem; there are none if it was not sent.
struct Answers {
  struct Value {
    std::size_t index = 0;  ///< among the targets
    double got = 0;         ///< rounded to a double
    Precise error;          ///< got - exact; a NaN if there was no finite answer
  };

  std::shared_ptr<const Solved> solved{};
  std::vector<Value> values{};

  [[nodiscard]] const Target& target(const Value& value) const { return solved->targets[value.index]; }
};

/// Errors, summed up in units of u S and of u M.
struct Errors {
  std::uint64_t values = 0;
  double worst_componentwise = 0;
  double worst_normwise = 0;
  Precise normwise_squares = 0;

  void add(const Precise& error, const Target& target, const Precise& unit);
  void add(const Answers& answers);
  [[nodiscard]] double rms_normwise() const;
};

class Method {
 public:
  /// The last problem that any method of a study was sent.
  using Memory = std::shared_ptr<std::shared_ptr<const Solved>>;

  /// `style` is that of its series in every plot.
  Method(const SubjectFactory& factory, std::size_t style, Memory memory);

  /// With its precision, unless that is float64.
  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const Capabilities& declared() const { return declared_; }
  [[nodiscard]] Format format() const { return format_; }
  [[nodiscard]] bool textbook() const;
  [[nodiscard]] bool added() const;
  [[nodiscard]] Series series(Stroke stroke = Stroke::marked_line) const;

  /// Whether measure() would send any of it.
  [[nodiscard]] bool takes(Problem problem) const;
  /// Fits the problem to the subject, and sends those of its points that are in scope. A subject that has
  /// only `basis` is asked for that, and its B-splines are summed exactly.
  Answers measure(Problem problem);
  /// Fits the problem, or else counts it as not sent and returns false.
  bool adopt(Problem& problem);
  /// Nothing if the subject does not declare it, or gives no spline on the same domain.
  std::optional<SplineData> insert_knot(const SplineData& spline, double knot);

  /// Counts a request that is not sent, because it needs this.
  void leave_out(const std::string& need) { ++left_out_[need]; }
  /// What it was not asked, or did not answer, in a sentence each.
  [[nodiscard]] std::vector<std::string> notes() const;

 private:
  [[nodiscard]] Request request_for(const Problem& problem, const std::vector<std::size_t>& points) const;
  /// The points in scope, in batches that are; and what any others need.
  [[nodiscard]] std::vector<std::vector<std::size_t>> batches(const Problem& problem,
                                                              std::string& need) const;
  void measure_batch(const std::vector<std::size_t>& points, Answers& answers);
  Reply ask(const Request& request);
  void record(Mishap mishap, const std::string& message);

  std::unique_ptr<Subject> subject_;
  Capabilities declared_;
  Format format_;
  std::string name_;
  std::size_t style_;
  Memory memory_;
  std::map<std::string, std::uint64_t> left_out_;
  std::uint64_t unanswered_ = 0;
  int restarts_ = 0;
  std::string first_mishap_;
};

using Methods = std::vector<Method>;

std::size_t style_of(Algorithm algorithm);

/// The two engines and the textbook algorithms, unless the subjects are to be alone; and then the subjects.
Methods all_methods(const StudyOptions& options);

/// The degree in the options, or else the nearest to `usual` of those that most of the added subjects take.
int common_degree(const Methods& methods, const StudyOptions& options, int usual);

}  // namespace splinecert::reports
