#include <splinecert/reports/output.hpp>

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <stdexcept>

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

void withdraw_verdict(const fs::path& folder) {
  if (folder.empty()) return;
  for (const char* name : {"certificate.json", "junit.xml", "summary.md", "report.html"})
    remove_output(folder, name);
}

void prepare_output(const fs::path& folder) {
  // The old verdict goes first, so that it does not outlive a run that finds the disk full.
  withdraw_verdict(folder);
  if (!folder.empty()) remove_counterexamples(folder);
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

void write_reports(const Certificate& certificate, const fs::path& folder) {
  prepare_output(folder);
  std::vector<OutputFile> files;
  for (std::size_t i = 0; i < certificate.counterexamples.size(); ++i) {
    files.push_back({counterexample_file(i), to_json(certificate.counterexamples[i])});
  }
  files.push_back({"report.html", html_report(certificate)});
  files.push_back({"summary.md", markdown_summary(certificate)});
  files.push_back({"junit.xml", junit_report(certificate)});
  files.push_back({"certificate.json", to_json(certificate)});
  write_files(files, folder);
}

}  // namespace splinecert::reports
