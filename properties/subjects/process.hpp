// A shell command that is spoken to line by line, and that cannot outlive this process.
#pragma once

#include <sys/types.h>

#include <chrono>
#include <optional>
#include <string>
#include <string_view>

#include "certifier/protocol.hpp"

namespace splinecert {

/// A file descriptor that closes itself.
class Descriptor {
 public:
  Descriptor() = default;
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() { reset(); }

  void reset(int value = -1);
  [[nodiscard]] int get() const { return value_; }

 private:
  int value_ = -1;
};

class Process final : public Channel {
 public:
  /// Throws std::system_error if no process can be made.
  explicit Process(const std::string& command);
  ~Process() override;

  Answer exchange(std::string_view line, Seconds timeout, std::size_t longest) override;
  std::string standard_error() override;
  void abandon() override { orderly_ = false; }

 private:
  bool exited_within(Seconds wait);
  Answer crashed();
  void keep_errors();
  void stop();

  // The watchdog leads a process group that holds the command and all that it starts. It waits on a pipe from
  // this process, and kills the group when that closes: on Ctrl-C, on a crash, even on SIGKILL.
  pid_t watchdog_ = -1;
  pid_t child_ = -1;
  std::optional<int> status_;
  bool orderly_ = true;
  Descriptor lifeline_;
  Descriptor input_;
  Descriptor input_reader_;  // held open, so that writing to a dead command raises no SIGPIPE
  Descriptor output_;
  Descriptor errors_;
  std::string error_text_;
};

}  // namespace splinecert
