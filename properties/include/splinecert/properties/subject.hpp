// The code under test.
#pragma once

#include <chrono>
#include <cstddef>
#include <functional>
#include <limits>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include <splinecert/properties/grade.hpp>
#include <splinecert/properties/request.hpp>

namespace splinecert {

/// What a subject says of itself. It is sent nothing else.
struct Capabilities {
  static constexpr int unlimited = std::numeric_limits<int>::max();

  std::string name = "subject";
  std::string version{};
  std::vector<Operation> operations{Operation::evaluate};
  int min_degree = 0;
  int max_degree = 20;
  int min_variables = 1;
  int max_variables = 1;
  int min_components = 1;
  int max_components = unlimited;
  int max_derivative = unlimited;  ///< along any one variable
  bool above_degree = true;        ///< derivatives of an order above the degree
  bool unclamped = true;
  bool jumps = true;        ///< interior knots of multiplicity n + 1
  bool degenerate = false;  ///< knots of a multiplicity above n + 1
  bool rational = false;
  bool batch_independent = false;  ///< a point's bits do not depend on the rest of its batch
  Side side = Side::right;
  Precision precision = Precision::float64;

  bool operator==(const Capabilities&) const = default;
};

/// Each instance is used by one thread at a time.
class Subject {
 public:
  Subject() = default;
  Subject(const Subject&) = delete;
  Subject& operator=(const Subject&) = delete;
  virtual ~Subject() = default;

  [[nodiscard]] virtual Capabilities capabilities() const = 0;
  /// An exception counts as a refusal.
  virtual Reply answer(const Request& request) = 0;
};

/// Makes a fresh instance: one for each thread, and one to confirm each counterexample.
using SubjectFactory = std::function<std::unique_ptr<Subject>()>;

/// The subject could not be started, or did not say hello.
class StartError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The project's own engines.
SubjectFactory fast_subject();
SubjectFactory rounded_subject();

/// Gives a derivative at each point. Points are flat with the variable fastest, and the results with the
/// component fastest.
using Evaluator = std::function<std::vector<double>(const SplineData& spline, std::span<const double> points,
                                                    std::span<const int> derivative)>;
SubjectFactory function_subject(Evaluator evaluator, Capabilities capabilities = {});

/// A shell command that speaks the line protocol. It is restarted after any mishap but a refusal.
SubjectFactory command_subject(std::string command,
                               std::chrono::duration<double> timeout = std::chrono::seconds(10));

}  // namespace splinecert
