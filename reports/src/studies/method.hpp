// A contestant in a study: one of the engines, a textbook algorithm in doubles, or an added subject.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <splinecert/properties/subject.hpp>

#include "algorithms.hpp"

namespace splinecert::reports {

class Method {
 public:
  /// `style` is that of its series in every plot.
  Method(const SubjectFactory& factory, std::size_t style);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] std::size_t style() const { return style_; }
  [[nodiscard]] Side side() const { return declared_.side; }
  [[nodiscard]] bool textbook() const;
  [[nodiscard]] bool added() const;

  /// Nothing if the subject does not declare such a request. NaNs if it gives no answer.
  std::optional<std::vector<double>> evaluate(const SplineData& spline, std::span<const double> points,
                                              std::vector<int> derivative = {0});
  /// Nothing if the subject does not declare it, or gives no spline on the same domain.
  std::optional<SplineData> insert_knot(const SplineData& spline, double knot);

  /// What it was not asked, or did not answer, in a sentence each.
  [[nodiscard]] std::vector<std::string> notes() const;

 private:
  std::optional<Reply> ask(Request request);
  void record(Mishap mishap, const std::string& message);

  std::unique_ptr<Subject> subject_;
  Capabilities declared_;
  std::string name_;
  std::size_t style_;
  std::uint64_t undeclared_ = 0;
  std::uint64_t unanswered_ = 0;
  int restarts_ = 0;
  std::string first_mishap_;
};

std::size_t style_of(Algorithm algorithm);

/// The two engines, the textbook algorithms, and then the added subjects.
std::vector<Method> all_methods(const std::vector<SubjectFactory>& added);

}  // namespace splinecert::reports
