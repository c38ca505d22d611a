// known.json: the faults that a subject is expected to have. docs/ci.md lists its fields.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include <splinecert/properties/certificate.hpp>

namespace splinecert {

/// These throw std::invalid_argument, naming the entry and the mend.
std::vector<KnownFault> parse_known(std::string_view json);
std::vector<KnownFault> read_known(const std::filesystem::path& file);

/// The faults that a run was given, with their notes, and then one for each other cause that it found.
std::vector<KnownFault> known_faults(const Certificate& certificate);

/// The text of a known.json, with an entry to a line.
std::string to_json(const std::vector<KnownFault>& known);

}  // namespace splinecert
