#include <splinecert/reports/output.hpp>

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <fstream>
#include <sstream>
#include <stdexcept>

#include <splinecert/properties/known_file.hpp>
#include <splinecert/reports/files.hpp>
#include <splinecert/reports/render.hpp>

#include "findings.hpp"
#include "text.hpp"

namespace splinecert::reports {
namespace {

namespace fs = std::filesystem;

/// Writes a new file through to the disk. Returns 0, or else the errno.
int write_through(const fs::path& path, std::string_view text) {
  ::unlink(path.c_str());
  const int file = ::open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (file < 0) return errno;
  int error = 0;
  while (!text.empty() && error == 0) {
    const ssize_t written = ::write(file, text.data(), text.size());
    if (written >= 0) {
      text.remove_prefix(static_cast<std::size_t>(written));
    } else if (errno != EINTR) {
      error = errno;
    }
  }
  // Some file systems report a full disk only now; some cannot sync at all.
  if (error == 0 && ::fsync(file) != 0 && errno != EINVAL) error = errno;
  if (::close(file) != 0 && error == 0) error = errno;
  return error;
}

fs::path draft_of(const fs::path& path) {
  return path.parent_path() / fmt::format(".{}.{}.partial", path.filename().string(), ::getpid());
}

[[noreturn]] void refuse_folder(const fs::path& folder, std::string_view why) {
  throw std::invalid_argument(fmt::format("cannot write to the folder {}: {}; choose another with --out",
                                          printable(shell_word(folder.string())), why));
}

void remove_output(const fs::path& folder, const fs::path& name) {
  if (::unlink((folder / name).c_str()) == 0 || errno == ENOENT || errno == ENOTDIR) return;
  const int error = errno;
  refuse_folder(folder, fmt::format("{} cannot be replaced ({})", name.string(), std::strerror(error)));
}

/// Whether counterexample_file() could have given this name.
bool is_counterexample_file(const fs::path& name) {
  const std::string text = name.string();
  const std::size_t digits = text.find_first_of("123456789");
  if (digits == std::string::npos) return false;
  return name == counterexample_file(std::strtoul(text.c_str() + digits, nullptr, 10) - 1);
}

void remove_counterexamples(const fs::path& folder) {
  const fs::path subfolder = counterexample_file(0).parent_path();
  std::error_code error;
  if (!fs::exists(folder / subfolder, error)) return;
  std::vector<fs::path> names;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder / subfolder, error)) {
    const fs::path name = subfolder / entry.path().filename();
    if (is_counterexample_file(name)) names.push_back(name);
  }
  if (error) refuse_folder(folder / subfolder, error.message());
  for (const fs::path& name : names) remove_output(folder, name);
  if (!names.empty()) ::rmdir((folder / subfolder).c_str());  // which fails if anything else is in it
}

/// A run that is killed while it writes leaves its drafts.
void remove_drafts(const fs::path& folder) {
  const auto is_draft = [](const fs::path& name) {  // as in .report.html.123.partial
    const std::string process = name.stem().extension().string();
    return name.string().starts_with('.') && name.extension() == ".partial" && process.size() > 1 &&
           process.find_first_not_of("0123456789", 1) == std::string::npos;
  };
  std::error_code missing;
  std::vector<fs::path> names;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, missing))
    names.push_back(entry.path().filename());
  for (const fs::path& name : names) {
    if (is_draft(name)) remove_output(folder, name);
  }
}

/// The list of faults takes the first of these names that no file of the user's has.
fs::path known_name(int attempt) {
  return attempt == 0 ? "known.json" : fmt::format("known.new-{}.json", attempt);
}

/// Whether the file is just what was written with the certificate beside it. Any other is the user's own.
bool is_generated(const fs::path& known_file) {
  std::error_code unknown;
  if (!fs::is_regular_file(known_file, unknown)) return false;
  try {
    const Certificate earlier = read_certificate(known_file.parent_path() / "certificate.json");
    std::ostringstream text;
    text << std::ifstream(known_file).rdbuf();
    return changes_known(earlier) && text.str() == to_json(known_faults(earlier));
  } catch (const std::invalid_argument&) {
    return false;
  }
}

}  // namespace

void require_writable(const fs::path& folder) {
  std::error_code not_made;
  fs::create_directories(folder, not_made);
  if (not_made) refuse_folder(folder, not_made.message());
  const fs::path probe = draft_of(folder / "probe");
  const int error = write_through(probe, "\n");
  ::unlink(probe.c_str());
  if (error != 0) refuse_folder(folder, std::strerror(error));
}

void withdraw_verdict(const fs::path& folder, const fs::path& input) {
  if (folder.empty()) return;
  std::error_code missing;
  for (int attempt = 0; attempt == 0 || fs::exists(folder / known_name(attempt), missing); ++attempt) {
    const fs::path file = folder / known_name(attempt);
    if (!fs::equivalent(file, input, missing) && is_generated(file)) remove_output(folder, file.filename());
  }
  for (const char* name : {"certificate.json", "junit.xml", "summary.md", "report.html"})
    remove_output(folder, name);
}

void prepare_output(const fs::path& folder) {
  // The old verdict goes first, so that it does not outlive a run that finds the disk full.
  withdraw_verdict(folder);
  if (!folder.empty()) {
    remove_drafts(folder);
    remove_drafts(folder / counterexample_file(0).parent_path());
    remove_counterexamples(folder);
  }
  require_writable(folder);
}

void write_files(const std::vector<OutputFile>& files, const fs::path& folder) {
  const auto require_success = [&](const fs::path& path, int error) {
    if (error == 0) return;
    for (const OutputFile& file : files) ::unlink(draft_of(folder / file.path).c_str());
    throw std::runtime_error(
        fmt::format("cannot write {}: {}", printable(path.string()), std::strerror(error)));
  };
  for (const OutputFile& file : files) {
    const fs::path path = folder / file.path;
    std::error_code not_made;
    fs::create_directories(path.parent_path(), not_made);
    require_success(path, not_made ? not_made.value() : write_through(draft_of(path), file.text));
  }
  for (const OutputFile& file : files) {
    const fs::path path = folder / file.path;
    std::error_code not_renamed;
    fs::rename(draft_of(path), path, not_renamed);
    require_success(path, not_renamed.value());
  }
}

fs::path write_reports(const Certificate& certificate, const fs::path& folder, const fs::path& expectations) {
  prepare_output(folder);
  std::vector<OutputFile> files;
  for (std::size_t i = 0; i < certificate.counterexamples.size(); ++i) {
    files.push_back({counterexample_file(i), to_json(certificate.counterexamples[i])});
  }
  std::error_code unknown;
  int attempt = 0;
  while (fs::exists(folder / known_name(attempt), unknown)) ++attempt;
  if (changes_known(certificate)) files.push_back({known_name(attempt), to_json(known_faults(certificate))});
  const fs::path expected_name =
      fs::equivalent(folder / "expected.json", expectations, unknown) ? "expected.new.json" : "expected.json";
  if (certificate.suite && certificate.stopped.empty())
    files.push_back({expected_name, to_json(expectations_of(certificate))});
  files.push_back({"report.html", html_report(certificate)});
  files.push_back({"summary.md", markdown_summary(certificate)});
  files.push_back({"junit.xml", junit_report(certificate)});
  files.push_back({"certificate.json", to_json(certificate)});
  write_files(files, folder);
  return certificate.suite ? expected_name : known_name(attempt);
}

}  // namespace splinecert::reports
