// What a run consists of: rows of checks, and their cases in one fixed order.
#pragma once

#include <cstdint>
#include <vector>

#include <splinecert/properties/certify.hpp>

#include "laws/law.hpp"

namespace splinecert {

struct Row {
  const Law* law;
  const Family* family;  ///< null for given splines
  bool decisive;
  std::size_t cases;
  std::size_t rank;  ///< its place among all rows that there could be, whatever the subject and the options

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
  /// Throws std::invalid_argument for bad options or capabilities.
  Schedule(const CertifyOptions& options, const Capabilities& subject);

  [[nodiscard]] const std::vector<Row>& rows() const { return rows_; }
  [[nodiscard]] const std::vector<const Law*>& laws() const { return laws_; }
  /// The number of this shard's jobs.
  [[nodiscard]] std::uint64_t size() const;
  /// This shard's next job, if there is one.
  std::optional<Job> next();

  /// Nothing if the law does not take that given spline.
  [[nodiscard]] std::optional<Case> make_case(const Job& job) const;

  /// Why given splines are left out, and how many.
  [[nodiscard]] const std::map<std::string, std::uint64_t>& skipped_splines() const {
    return skipped_splines_;
  }

 private:
  void add_splines();

  const CertifyOptions* options_;
  const Capabilities* subject_;
  std::vector<const Law*> laws_;
  std::vector<Row> rows_;
  std::vector<SplineData> splines_;
  std::map<std::string, std::uint64_t> skipped_splines_;
  std::size_t rounds_ = 0;
  std::uint64_t place_ = 0;    // among decisive or not, round and row
  std::uint64_t ordinal_ = 0;  // among the jobs of all shards
};

}  // namespace splinecert
