// certificate.json and the counterexample files. docs/ci.md lists their fields.
//
// Both are strict JSON, and read back as what was written, except that a byte of text which is not UTF-8
// becomes U+FFFD. The readers throw std::invalid_argument, naming the file and the field.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include <splinecert/properties/certificate.hpp>

namespace splinecert::reports {

/// The `format` that is written, and the latest that is read.
inline constexpr int file_format = 1;

/// The symptoms are written only for a shard.
std::string to_json(const Certificate& certificate);
std::string to_json(const Counterexample& counterexample);

Certificate parse_certificate(std::string_view json);
/// Only `request` is needed.
Counterexample parse_counterexample(std::string_view json);

/// The certificate.json in a folder, or else the path itself.
std::filesystem::path certificate_path(const std::filesystem::path& file_or_folder);

/// "-" is standard input.
Certificate read_certificate(const std::filesystem::path& file_or_folder);
Counterexample read_counterexample(const std::filesystem::path& file);

}  // namespace splinecert::reports
