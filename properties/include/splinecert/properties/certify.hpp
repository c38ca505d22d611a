// Runs the laws on a subject.
#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <splinecert/properties/certificate.hpp>
#include <splinecert/properties/subject.hpp>

namespace splinecert {

struct CertifyOptions {
  Grade required = Grade::normwise;
  std::uint64_t seed = 1;
  Effort effort = Effort::standard;
  Shard shard{};
  int threads = 1;                       ///< each has its own instance of the subject; 0 for one on each core
  std::optional<Precision> precision{};  ///< overrides what the subject declares
  bool extreme_decides = false;          ///< whether the family `extreme` counts toward the verdict
  bool fail_fast = false;                ///< stop at the first failure that decides the verdict
  std::vector<SplineData> splines{};     ///< if any, these stand in for the generated ones
  std::vector<std::string> laws{};       ///< if any, only these
  /// Called, by one thread at a time, as the cases are done.
  std::function<void(std::uint64_t done, std::uint64_t total)> progress{};
  std::vector<KnownFault> known{};
  /// After this long, the experiments that find the causes stop, and the certificate says so.
  std::chrono::duration<double> explain_time = std::chrono::seconds(60);
  /// Called as the run turns to "sampling", "explaining" and "proving".
  std::function<void(std::string_view stage)> stage{};
  /// Whether to check the reference on all knot patterns, which takes a second or two and asks nothing of the
  /// subject.
  bool exhaustive = true;
  Tier tier = Tier::stress;  ///< nothing harsher is sent
  /// Sends the suite's cases in place of random ones, and finds no causes. The seed and the effort play no
  /// part.
  bool suite = false;
  std::optional<Expectations> expected{};  ///< implies `suite`; only a regression from these then fails
  std::vector<std::string> cases{};  ///< implies `suite`; only the cases that match one of these patterns
};

/// The same options give the same certificate on any machine and with any number of threads. Throws
/// StartError if the subject cannot be started, and std::invalid_argument for bad options.
Certificate certify(const SubjectFactory& subject, const CertifyOptions& options = {});

/// Sends a saved counterexample to a subject. Returns the failure as it is now, or nothing if the result
/// reaches saved.required.
std::optional<Counterexample> replay(const SubjectFactory& subject, const Counterexample& saved);

struct Replayed {
  std::optional<Counterexample> failure;
  std::optional<KnownFault> known;  ///< one that excuses it, if all that is wrong with the reply is excused
};

Replayed replay(const SubjectFactory& subject, const Counterexample& saved,
                const std::vector<KnownFault>& known);

struct LawInfo {
  std::string name;
  std::string identity;  ///< in a line of plain text
};

/// In the order of a certificate's checks.
std::vector<LawInfo> laws();
std::vector<std::string> families();

}  // namespace splinecert
