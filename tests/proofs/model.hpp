// The definitions of reference/proofs, as a program. model/model.ml there lists its requests.
#pragma once

#include <gtest/gtest.h>

#include <cmath>
#include <cstdlib>
#include <iostream>
#include <iterator>
#include <map>
#include <optional>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

#include "subjects/process.hpp"
#include "support/samples.hpp"

namespace splinecert::ties {

inline constexpr std::size_t least_cases = 2000;

/// The span that holds x, found without the code under test.
inline std::size_t span_of(const SplineData& spline, std::size_t axis, double x, bool from_left) {
  const std::vector<double>& t = spline.knots[axis];
  std::optional<std::size_t> found;
  for (auto l = static_cast<std::size_t>(spline.degree[axis]); l < spline.size(axis); ++l) {
    if (t[l] < t[l + 1] && t[l] <= x && x <= t[l + 1] && !(from_left && found)) found = l;
  }
  if (!found) throw std::domain_error("the point is in no span");
  return *found;
}

inline std::string number_text(double number) {
  std::ostringstream text;
  text << ' ' << std::hexfloat << number;
  return text.str();
}

inline std::string list_text(const std::vector<double>& numbers) {
  std::ostringstream text;
  text << ' ' << numbers.size() << std::hexfloat;
  for (const double number : numbers) text << ' ' << number;
  return text.str();
}

inline std::string axis_text(const SplineData& spline, std::size_t axis, double x, bool from_left,
                             int order = 0) {
  std::ostringstream text;
  text << ' ' << spline.degree[axis] << list_text(spline.knots[axis]) << ' '
       << span_of(spline, axis, x, from_left) << ' ' << order << ' ' << std::hexfloat << x;
  return text.str();
}

/// Each case takes one of its points, one of its components and one side, all in turn.
struct Choice {
  std::vector<double> point;
  std::size_t component;
  bool from_left;

  Choice(const samples::Sample& sample, std::size_t turn)
      : component(turn % sample.spline.components), from_left(turn % 3 == 0) {
    const std::size_t variables = sample.spline.variables();
    const double* first = &sample.points[turn % (sample.points.size() / variables) * variables];
    point.assign(first, first + variables);
  }
  [[nodiscard]] reference::Side side() const {
    return from_left ? reference::Side::left : reference::Side::right;
  }
};

inline std::string axes_text(const SplineData& spline, const Choice& choice, const std::vector<int>& orders) {
  std::string text = ' ' + std::to_string(spline.variables());
  for (std::size_t v = 0; v < spline.variables(); ++v)
    text += axis_text(spline, v, choice.point[v], choice.from_left, orders[v]);
  return text;
}

inline std::vector<double> component_of(const SplineData& spline, std::size_t component) {
  std::vector<double> c;
  for (std::size_t i = component; i < spline.coefficients.size(); i += spline.components)
    c.push_back(spline.coefficients[i]);
  return c;
}

/// Those of Accuracy.v, for one degree.
struct Constants {
  int triangle;
  int horner;
  int judge;
  double proved_floor;
  double judges_floor;
};

class Tie : public testing::Test {
 protected:
  void SetUp() override {
    const char* program = std::getenv("SPLINECERT_MODEL");  // NOLINT(concurrency-mt-unsafe)
    if (program == nullptr) GTEST_SKIP() << "there is no model; ./run prove builds it and runs this test";
    model_.emplace("exec \"$SPLINECERT_MODEL\"");
  }

  std::vector<std::string> ask(const std::string& request) {
    if (!model_) throw std::logic_error("the model has not been started");
    const Process::Answer answer = model_->exchange(request, std::chrono::minutes(5), std::size_t{1} << 28);
    if (answer.mishap) throw std::runtime_error("the model " + answer.text + ": " + model_->standard_error());
    std::istringstream words(answer.text);
    return {std::istream_iterator<std::string>(words), {}};
  }

  std::vector<reference::Rational> ask_fractions(const std::string& request) {
    const std::vector<std::string> words = ask(request);
    return {words.begin(), words.end()};
  }

  std::vector<double> ask_doubles(const std::string& request) {
    std::vector<double> numbers;
    for (const std::string& word : ask(request)) numbers.push_back(std::strtod(word.c_str(), nullptr));
    return numbers;
  }

  Constants ask_constants(int degree) {
    const std::vector<std::string> words = ask("constants " + std::to_string(degree));
    const auto at = [&](std::size_t i) { return std::stoi(words.at(i)); };
    return {at(0), at(1), at(2), std::ldexp(1.0, at(3)), std::ldexp(1.0, at(4))};
  }

  void count_case(const samples::Sample& sample, std::size_t values) {
    ++cases_[sample.label.substr(0, sample.label.find(' '))];
    values_ += values;
    for (const int degree : sample.spline.degree) highest_degree_ = std::max(highest_degree_, degree);
  }

  /// Says how much was compared, which must be enough cases, and some of every family.
  void conclude(const std::string& what, const std::string& remark = "") {
    std::size_t total = 0;
    for (const Family& family : all_families()) {
      const std::size_t cases = cases_[std::string(family.name)];
      EXPECT_GT(cases, 0U) << "no case of the family " << family.name;
      total += cases;
    }
    EXPECT_GE(total, least_cases);
    std::cout << what << ": " << total << " cases of " << cases_.size() << " families, degrees to "
              << highest_degree_ << ", " << values_ << " numbers" << remark << '\n';
  }

 private:
  std::optional<Process> model_;
  std::map<std::string, std::size_t> cases_;
  std::size_t values_ = 0;
  int highest_degree_ = 0;
};

}  // namespace splinecert::ties
