// A certificate for people and for CI systems. Text from a subject or a file stays text in each form.
#pragma once

#include <filesystem>
#include <string>

#include <splinecert/properties/certificate.hpp>

namespace splinecert::reports {

/// What certify and merge print: the faults first, and the verdict last. `folder` is where write_reports()
/// wrote, and `known_name` what it returned.
std::string terminal_summary(const Certificate& certificate, const std::filesystem::path& folder,
                             const std::filesystem::path& known_name = "known.json");

/// One page that works offline.
std::string html_report(const Certificate& certificate);

/// A test case for each fault, and for each check in a suite for each law. It has a failure if and only if
/// the run failed.
std::string junit_report(const Certificate& certificate);

std::string markdown_summary(const Certificate& certificate);

}  // namespace splinecert::reports
