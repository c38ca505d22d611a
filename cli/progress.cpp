#include "progress.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <utility>

#include "command.hpp"

namespace splinecert::cli {

Progress::Progress() : ticker_([this] { tick(); }) {}

Progress::~Progress() {
  {
    const std::lock_guard lock(mutex_);
    ended_ = true;
  }
  ending_.notify_one();
  ticker_.join();
}

void Progress::show(std::string state) {
  const std::lock_guard lock(mutex_);
  state_ = std::move(state);
}

void Progress::tick() {
  using namespace std::chrono_literals;
  constexpr const char* wipe = "\r\x1b[K";
  const bool terminal = isatty(STDERR_FILENO) != 0;
  const auto start = std::chrono::steady_clock::now();
  std::chrono::milliseconds pause = terminal ? 200ms : 10s;
  bool shown = false;
  std::unique_lock lock(mutex_);
  while (!ending_.wait_for(lock, pause, [this] { return ended_; })) {
    const std::string line =
        fmt::format("[{} s] {}", (std::chrono::steady_clock::now() - start) / 1s, state_);
    if (terminal) {
      std::fputs((wipe + line).c_str(), stderr);
      shown = true;
    } else {
      write_message(line);
      pause = std::min<std::chrono::milliseconds>(2 * pause, 30s);
    }
  }
  if (shown) std::fputs(wipe, stderr);
}

}  // namespace splinecert::cli
