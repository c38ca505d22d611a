// The folder that a run writes to.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include <splinecert/properties/certificate.hpp>

namespace splinecert::reports {

/// Creates the folder if need be. Throws std::invalid_argument unless a file can be written in it.
void require_writable(const std::filesystem::path& folder);

/// Removes an earlier run's certificate and the reports that state its verdict. It does not create the
/// folder. That run's known.json goes too, unless it has been edited or is `input`, which this run reads.
void withdraw_verdict(const std::filesystem::path& folder, const std::filesystem::path& input = {});

/// To call before a run, so that one which is interrupted leaves no certificate: require_writable(), and
/// then removes an earlier run's certificate, reports and counterexample files, and nothing else.
void prepare_output(const std::filesystem::path& folder);

struct OutputFile {
  std::filesystem::path path;  ///< within the folder
  std::string text;
};

/// Writes all the files under temporary names, and only then gives them their own, in order. Throws
/// std::runtime_error if one cannot be written, as on a full disk.
void write_files(const std::vector<OutputFile>& files, const std::filesystem::path& folder);

/// Replaces an earlier run's files with this one's, certificate.json last. Returns the name under which new
/// faults are listed: known.json, or known.new-1.json if the folder has a known.json of the user's.
/// For the suite it is expected.json, or expected.new.json if the run has read that very file as
/// `expectations`.
std::filesystem::path write_reports(const Certificate& certificate, const std::filesystem::path& folder,
                                    const std::filesystem::path& expectations = {});

}  // namespace splinecert::reports
