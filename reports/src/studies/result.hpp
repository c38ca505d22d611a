// What a study gives, and the studies. To add one, write its file, declare it here, and list it in study.cpp.
#pragma once

#include <string>
#include <vector>

#include <splinecert/reports/study.hpp>

#include "../page.hpp"
#include "../plot.hpp"
#include "method.hpp"

namespace splinecert::reports {

struct Figure {
  std::string name;  ///< its file is STUDY-NAME.svg
  Plot plot;
  std::string caption;
};

struct StudyResult {
  std::string title;
  std::string setup;  ///< a paragraph: what was measured, and on what
  std::vector<Figure> figures{};
  std::string findings_caption{};
  TextTable findings{};              ///< the first row is the heading
  TextTable data{};                  ///< for the CSV file, likewise
  std::vector<OutputFile> extras{};  ///< other files to write
  std::vector<std::string> notes{};
  bool is_sampled = true;
};

/// A measurement for a table of findings, and one for a CSV file.
std::string brief(double value);
std::string precise(double value);
inline constexpr int precise_digits = 6;

StudyResult degree_study(Methods& methods, const StudyOptions& options);
StudyResult gaps_study(Methods& methods, const StudyOptions& options);
StudyResult offset_study(Methods& methods, const StudyOptions& options);
StudyResult derivative_study(Methods& methods, const StudyOptions& options);
StudyResult weights_study(Methods& methods, const StudyOptions& options);
StudyResult knots_study(Methods& methods, const StudyOptions& options);
StudyResult basis_study(Methods& methods, const StudyOptions& options);
StudyResult condition_study(Methods& methods, const StudyOptions& options);
StudyResult insertion_study(Methods& methods, const StudyOptions& options);
StudyResult precision_study(Methods& methods, const StudyOptions& options);
StudyResult search_study(Methods& methods, const StudyOptions& options);
StudyResult spline_study(Methods& methods, const StudyOptions& options);

}  // namespace splinecert::reports
