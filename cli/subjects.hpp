// How the command line names a subject.
#pragma once

#include <chrono>
#include <string>
#include <string_view>
#include <vector>

#include <splinecert/properties/subject.hpp>

#include "command.hpp"

namespace splinecert::cli {

/// One of the project's engines or an adapter. Throws std::invalid_argument for an unknown name, and
/// StartError if the adapter's library is missing.
SubjectFactory subject_by_name(std::string_view name,
                               std::chrono::duration<double> timeout = std::chrono::seconds(10));

/// The value of --timeout.
std::chrono::duration<double> read_timeout(const std::string& text);

struct ChosenSubject {
  SubjectFactory factory;
  std::string invocation;  ///< the shell words that name it
  Grade required;          ///< by default
  bool ours;
};

/// SUBJECT, --command and --timeout.
std::vector<Option> subject_options();
ChosenSubject choose_subject(const Arguments& arguments);

// Which inputs are sent.
Option tier_option();
Option case_option();

}  // namespace splinecert::cli
