// The code under test.
#pragma once

#include <array>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include <splinecert/properties/condition.hpp>
#include <splinecert/properties/grade.hpp>
#include <splinecert/properties/request.hpp>

namespace splinecert {

enum class Knots : std::uint8_t {
  any,
  uniform,   ///< all exactly equally spaced, and so unclamped
  integer,   ///< consecutive whole numbers, with points that stay exact when shifted by a little
  simple,    ///< strictly increasing, the outer ones too
  linspace,  ///< equally spaced up to rounding; the subject may rebuild them from their ends
};

std::string_view to_string(Knots knots);
/// Throws std::invalid_argument, listing the names.
Knots parse_knots(std::string_view name);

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
  std::vector<Condition> excludes{};  ///< nothing that meets one of these is sent
  Knots knots = Knots::any;
  std::optional<std::array<double, 2>> domain{};  ///< the only one that it takes, along each axis
  std::optional<Outside> outside{};               ///< with a rule, it is sent points outside the domain too
  /// 2 asks for more: basis with weights, differentiate at degree 0, integer points, and NaN points.
  int protocol = 1;
  std::vector<std::string> unknown{};  ///< the fields and operations of its hello that were ignored

  /// For an operation, the names of other routines than the usual one that compute it. Each is tested too.
  std::map<Operation, std::vector<std::string>> routines{};
  bool periodic = false;  ///< splines with periodic variables

  bool operator==(const Capabilities&) const = default;
};

/// A few lines that make a request of a library without splinecert, for a bug report.
struct Snippet {
  std::string code;
  std::string language{};

  bool operator==(const Snippet&) const = default;
};

/// Each instance is used by one thread at a time.
class Subject {
 public:
  Subject() = default;
  Subject(const Subject&) = delete;
  Subject& operator=(const Subject&) = delete;
  virtual ~Subject() = default;

  [[nodiscard]] virtual Capabilities capabilities() const = 0;
  /// An exception counts as a refusal, unless it is an Unsupported.
  virtual Reply answer(const Request& request) = 0;
  /// The code is empty if there is none.
  virtual Snippet reproduce(const Request& /*request*/) { return {}; }
};

/// Makes a fresh instance: one for each thread, and one to confirm each counterexample.
using SubjectFactory = std::function<std::unique_ptr<Subject>()>;

/// The subject could not be started, or did not say hello.
class StartError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Thrown by a subject, it is the reply that Reply::unsupported is.
class Unsupported : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The project's own engines, under the given rule outside the domain or else `extend`.
SubjectFactory fast_subject();
SubjectFactory fast_subject(Outside rule);
SubjectFactory rounded_subject();
SubjectFactory rounded_subject(Outside rule);

/// Gives a derivative at each point. Points are flat with the variable fastest, and the results with the
/// component fastest.
using Evaluator = std::function<std::vector<double>(const SplineData& spline, std::span<const double> points,
                                                    std::span<const int> derivative)>;
SubjectFactory function_subject(Evaluator evaluator, Capabilities capabilities = {});

/// A shell command that speaks the line protocol. It is restarted after any mishap but a refusal.
SubjectFactory command_subject(std::string command,
                               std::chrono::duration<double> timeout = std::chrono::seconds(10));

}  // namespace splinecert
