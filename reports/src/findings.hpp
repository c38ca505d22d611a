// What every rendering of a certificate says, as plain text that the renderer still has to escape.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include <splinecert/properties/certificate.hpp>

namespace splinecert::reports {

/// Whether the subject was graded in a check. Some checks only test identities in the reference.
bool graded(const Check& check);
/// Whether it asked the subject something, or broke in the reference.
bool has_row(const Check& check);
/// Whether a check has a broken identity or a decisive failure, be that known or not.
bool fails(const Check& check, Grade required);

/// Whether the subject was graded in any decisive check.
bool judged_anything(const Certificate& certificate);
Tally decisive_tally(const Certificate& certificate);
/// The decisive values that said something, less the failures.
std::uint64_t passing_values(const Certificate& certificate);
std::uint64_t unsupported_requests(const Certificate& certificate);
std::uint64_t broken_in_reference(const Certificate& certificate);
/// Whether any cause is not a known fault.
bool has_new_cause(const Certificate& certificate);
/// Whether known.json needs a new entry, or new figures for one that has grown.
bool changes_known(const Certificate& certificate);
/// The check as its passing results show it, if its failures are those of listed faults.
Check without_faults(const Certificate& certificate, Check check);
/// A check's counts, grade and worst ratio, on a line.
std::string check_text(const Check& check);

/// The checks, with those summed under one name that would suggest an operation which was never asked for.
std::vector<Check> shown_checks(const Certificate& certificate);
/// The decisive checks summed for each law, in the certificate's order.
std::vector<Check> law_totals(const Certificate& certificate);
/// The other checks, summed for each family.
std::vector<Check> undecisive_totals(const Certificate& certificate);

/// A row of the short table: law, cases, grade, worst error over tolerance.
struct SummaryRow {
  std::string name;
  std::string cases;
  std::string grade;
  std::string ratio;
  std::string mark{};  ///< where it fails: "FAIL", or what the list of faults says of that
};
std::vector<SummaryRow> summary_rows(const Certificate& certificate);

/// The name and the version.
std::string subject_title(const Certificate& certificate);
/// The seed, the effort, and any shard or given splines.
std::string run_settings(const Certificate& certificate);
/// "componentwise" or "normwise": the tolerance that the ratios are against.
std::string_view tolerance_name(Grade required);
/// Completes "Every result was ..." for a passing grade, and "Some result was ..." for `wrong`.
std::string_view grade_meaning(Grade grade);

std::string proved_text(const Certificate& certificate);
std::string sampled_text(const Certificate& certificate);
/// All that was not sent or not judged, although the subject declares it. Empty if nothing.
std::vector<std::string> skipped_items(const Certificate& certificate);

/// Where the counterexample with this index, from 0, is saved within the output folder.
std::filesystem::path counterexample_file(std::size_t index);
std::string replay_command(const Certificate& certificate, std::size_t index,
                           const std::filesystem::path& folder = {});

}  // namespace splinecert::reports
