// What a run consists of: rows of checks, and their cases in one fixed order.
#pragma once

#include <cstdint>
#include <vector>

#include <splinecert/properties/certify.hpp>

#include "laws/law.hpp"

namespace splinecert {

/// Throws std::invalid_argument for bad options.
void check_options(const CertifyOptions& options);

struct Row {
  const Law* law;
  const Family* family;  ///< null for given splines
  bool decisive;
  std::size_t cases;

  [[nodiscard]] std::string_view family_name() const { return family != nullptr ? family->name : "file"; }
  [[nodiscard]] bool extreme() const { return family != nullptr && family->kind == Family::Kind::extreme; }
};

struct Job {
  std::size_t row;
  std::size_t index;
};

/// The cases go round by round through all the rows, so a run that stops early has met every law and family.
/// Those that do not decide the verdict come last.
class Schedule {
 public:
  /// Throws std::invalid_argument for bad options. Both must outlive it.
  Schedule(const CertifyOptions& options, const Scope& scope);

  [[nodiscard]] const std::vector<Row>& rows() const { return rows_; }
  [[nodiscard]] const std::vector<const Law*>& laws() const { return laws_; }
  /// This shard's.
  [[nodiscard]] const std::vector<Job>& jobs() const { return jobs_; }

  /// Nothing if the law does not take that given spline.
  [[nodiscard]] std::optional<Case> make_case(const Job& job) const;

  /// Why given splines are left out, and how many.
  [[nodiscard]] const std::map<std::string, std::uint64_t>& skipped_splines() const {
    return skipped_splines_;
  }

 private:
  void add_splines();
  void add_rows_of_given_splines();
  void add_jobs();

  const CertifyOptions* options_;
  const Scope* scope_;
  std::vector<const Law*> laws_;
  std::vector<Row> rows_;
  std::vector<SplineData> splines_;
  std::map<std::string, std::uint64_t> skipped_splines_;
  std::vector<Job> jobs_;
};

}  // namespace splinecert
