// Stability studies: experiments that measure ways of evaluating a spline against the reference.
// docs/studies.md says what each finds.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <splinecert/properties/spline_data.hpp>
#include <splinecert/properties/subject.hpp>
#include <splinecert/reports/output.hpp>

namespace splinecert::reports {

struct StudyInfo {
  std::string name;
  std::string summary;
};

std::vector<StudyInfo> studies();

/// The name of the study that is about a given spline.
inline constexpr std::string_view spline_study_name = "spline";

inline constexpr int highest_study_degree = 20;

/// A member of the user's own family of knots.
struct KnotSet {
  double parameter = 0;  ///< its place along the axis of `study knots`
  /// They do not decrease. A study clamps the ends, and repeats an inner one as often as it is listed, up to
  /// degree + 1 times.
  std::vector<double> breakpoints;
};

struct StudyOptions {
  std::uint64_t seed = 1;
  std::vector<SubjectFactory> subjects{};  ///< measured beside the built-in methods

  // For the study of a given spline.
  std::optional<SplineData> spline{};
  std::string spline_name{};
  std::vector<int> derivative{};  ///< an order for each variable; empty for the value
  std::size_t component = 0;      ///< the one that is plotted

  // What the random splines are like. A study refuses those that it has no use for.
  std::optional<int> degree{};
  std::optional<double> weight_ratio{};  ///< they have weights, between 1 and this
  std::size_t variables = 1;
  std::vector<KnotSet> family{};

  bool alone = false;  ///< leave the built-in methods out
};

struct StudyOutput {
  std::vector<OutputFile> files;  ///< NAME.csv, NAME-*.svg and the like; the page, NAME.html, is last
  std::string summary;            ///< the findings, for a terminal
  std::string html{};             ///< the page's content, to be placed in another page
  std::vector<std::vector<std::string>> data{};  ///< the cells of the CSV file, the heading first
};

/// Throws std::invalid_argument for an unknown name or bad options, and StartError.
StudyOutput run_study(std::string_view name, const StudyOptions& options = {});

}  // namespace splinecert::reports
