// A certificate for people and for CI systems. Text from a subject or a file stays text in each form.
#pragma once

#include <filesystem>
#include <string>

#include <splinecert/properties/certificate.hpp>

namespace splinecert::reports {

/// What certify and merge print, with the verdict last. `folder` is where write_reports() wrote.
std::string terminal_summary(const Certificate& certificate, const std::filesystem::path& folder);

/// One page that works offline.
std::string html_report(const Certificate& certificate);

/// A test suite for each law and a test case for each check. It has a failure if and only if the run failed.
std::string junit_report(const Certificate& certificate);

std::string markdown_summary(const Certificate& certificate);

}  // namespace splinecert::reports
