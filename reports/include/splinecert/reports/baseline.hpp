// What the gate compares of a run: the figures that stay put when only the roundings move. docs/ci.md lists
// the fields of its file.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <splinecert/properties/certificate.hpp>

namespace splinecert::reports {

struct Baseline {
  /// A cause. Version 1.0 found none, so a fault of its runs has an example but no condition.
  struct Fault {
    std::optional<Condition> when;
    SymptomKind symptom = SymptomKind::wrong_value;
    std::uint64_t failures = 0;
    std::optional<Request> example{};  ///< the file holds it only where there is no condition
    std::uint64_t requests = 0;        ///< that failed; 0 where there is no condition
    Extent extent{};

    bool operator==(const Fault&) const = default;
  };

  /// The RMS of error over tolerance in a group of passing results.
  struct Errors {
    std::uint64_t samples = 0;  ///< how many of them are independent
    double rms = 0;

    bool operator==(const Errors&) const = default;
  };

  std::string version;  ///< splinecert's
  Capabilities subject;
  std::uint64_t seed = 0;
  Effort effort = Effort::standard;
  Grade required = Grade::normwise;
  std::string splines_digest{};

  Grade grade = Grade::wrong;  ///< outside the faults
  std::map<std::string, Grade> by_operation{};
  std::vector<Fault> faults{};
  std::vector<std::string> laws{};  ///< those that judged the subject
  std::uint64_t judged = 0;         ///< decisive values that passed, and said something
  std::uint64_t requests = 0;
  std::uint64_t unsupported = 0;
  /// By group and tolerance, such as "derivatives, normwise". "all" is the one that version 1.0 can give.
  std::map<std::string, Errors> errors{};

  bool operator==(const Baseline&) const = default;
};

Baseline summarize(const Certificate& certificate);

/// summarize(), but it throws std::invalid_argument for a run from which nothing can be concluded.
Baseline make_baseline(const Certificate& certificate);

std::string to_json(const Baseline& baseline);

/// These take a certificate too, and throw std::invalid_argument, naming the field.
Baseline parse_baseline(std::string_view json);
Baseline read_baseline(const std::filesystem::path& file_or_folder);

}  // namespace splinecert::reports
