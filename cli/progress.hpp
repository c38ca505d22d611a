// Shows on standard error that long work is going on.
#pragma once

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <string>
#include <thread>

namespace splinecert::cli {

/// A terminal gets one line, which is rewritten and at last wiped. A log gets a new line now and then, and
/// none from a short run. The clock ticks by itself, so that one long step does not look like a hang.
class Progress {
 public:
  Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  /// Any thread may call it.
  void show(std::string state);

 private:
  void tick();

  std::mutex mutex_;
  std::condition_variable ending_;
  bool ended_ = false;
  std::string state_ = "starting";
  std::thread ticker_;
};

}  // namespace splinecert::cli
