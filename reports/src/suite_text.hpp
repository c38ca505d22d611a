// What the reports say of a run of the suite, and of how much any run covered.
#pragma once

#include <string>
#include <vector>

#include <splinecert/properties/certificate.hpp>

namespace splinecert::reports {

/// "1,200 of 1,234 cases pass", and what has changed.
std::string suite_standing(const Certificate& certificate);

struct CaseList {
  std::string title;
  std::vector<std::string> lines;
};

/// The cases that need a reader's eye, the everyday ones first, and at most `most` in a list. None for a
/// search.
std::vector<CaseList> case_lists(const Certificate& certificate, std::size_t most);

/// What was declared and never, or hardly, judged.
std::vector<std::string> coverage_gaps(const Certificate& certificate);

/// How far the judged requests went, with a line for each measure: the caps of the run.
/// `briefly`, only the degree is told for each operation.
std::vector<std::string> reach_lines(const Certificate& certificate, bool briefly = false);

}  // namespace splinecert::reports
