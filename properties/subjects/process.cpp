#include "subjects/process.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <mutex>
#include <system_error>
#include <thread>

#include "certifier/protocol.hpp"

extern char** environ;  // NOLINT(readability-redundant-declaration): only glibc declares it

namespace splinecert {
namespace {

using Clock = std::chrono::steady_clock;
constexpr std::string_view blanks = " \t\r\n";

void make_pipe(Descriptor& reader, Descriptor& writer) {
  std::array<int, 2> ends{};
  if (pipe(ends.data()) != 0) throw std::system_error(errno, std::generic_category(), "cannot make a pipe");
  for (const int end : ends) fcntl(end, F_SETFD, FD_CLOEXEC);
  reader.reset(ends[0]);
  writer.reset(ends[1]);
}

/// Runs a script in the given process group, or in a new one for 0. A stream of -1 is /dev/null.
pid_t spawn_shell(std::string script, pid_t group, const std::array<int, 3>& streams) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (int i = 0; i < 3; ++i) {
    if (streams[i] >= 0) {
      posix_spawn_file_actions_adddup2(&actions, streams[i], i);
    } else {
      posix_spawn_file_actions_addopen(&actions, i, "/dev/null", O_RDWR, 0);
    }
  }
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t defaults;
  sigemptyset(&defaults);
  sigaddset(&defaults, SIGPIPE);
  posix_spawnattr_setsigdefault(&attributes, &defaults);
  posix_spawnattr_setpgroup(&attributes, group);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF);
  std::string name = "sh";
  std::string flag = "-c";
  const std::array<char*, 4> words{name.data(), flag.data(), script.data(), nullptr};
  pid_t id = -1;
  const int error = posix_spawn(&id, "/bin/sh", &actions, &attributes, words.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw std::system_error(error, std::generic_category(), "cannot start /bin/sh");
  return id;
}

/// Appends what can be read at once, and closes the descriptor at the end of its stream. False if nothing
/// came.
bool read_some(Descriptor& from, std::string& text) {
  std::array<char, 65536> buffer;
  const ssize_t count = from.get() < 0 ? -1 : read(from.get(), buffer.data(), buffer.size());
  if (count == 0) from.reset();
  if (count > 0) text.append(buffer.data(), count);
  return count > 0;
}

void reap(pid_t id) {
  while (waitpid(id, nullptr, 0) < 0 && errno == EINTR) {
  }
}

}  // namespace

void Descriptor::reset(int value) {
  if (value_ >= 0) close(value_);
  value_ = value;
}

Process::Process(const std::string& command) {
  static std::mutex starting;  // no other command may start while a pipe's ends can still be inherited
  const std::lock_guard lock(starting);
  Descriptor lifeline_reader;
  Descriptor output_writer;
  Descriptor error_writer;
  make_pipe(lifeline_reader, lifeline_);
  make_pipe(input_reader_, input_);
  make_pipe(output_, output_writer);
  make_pipe(errors_, error_writer);
  for (const Descriptor* ours : {&input_, &output_, &errors_}) fcntl(ours->get(), F_SETFL, O_NONBLOCK);
  watchdog_ =
      spawn_shell("trap '' HUP INT TERM; read line; kill -s KILL 0", 0, {lifeline_reader.get(), -1, -1});
  try {
    child_ = spawn_shell(command, watchdog_, {input_reader_.get(), output_writer.get(), error_writer.get()});
  } catch (const std::system_error&) {
    stop();
    throw;
  }
}

Process::~Process() {
  input_.reset();
  if (orderly_) exited_within(Seconds(1));
  stop();
}

void Process::stop() {
  kill(-watchdog_, SIGKILL);
  if (child_ > 0 && !status_) {
    kill(child_, SIGKILL);  // in case it has left the group
    reap(child_);
  }
  reap(watchdog_);
}

bool Process::exited_within(Seconds wait) {
  for (const auto start = Clock::now(); !status_; std::this_thread::sleep_for(std::chrono::milliseconds(1))) {
    int status = 0;
    if (waitpid(child_, &status, WNOHANG) == child_) status_ = status;
    if (status_ || Clock::now() - start >= wait) break;
  }
  return status_.has_value();
}

void Process::keep_errors() {
  constexpr std::size_t kept = 4096;
  read_some(errors_, error_text_);
  if (error_text_.size() > kept) error_text_.erase(0, error_text_.size() - kept);
}

std::string Process::standard_error() {
  keep_errors();
  return error_text_;
}

Process::Answer Process::crashed() {
  if (!exited_within(Seconds(1))) return {"it closed its standard output", Mishap::crash};
  if (WIFSIGNALED(*status_))
    return {fmt::format("it was killed by signal {} ({})", WTERMSIG(*status_), strsignal(WTERMSIG(*status_))),
            Mishap::crash};
  return {fmt::format("it exited with status {}", WEXITSTATUS(*status_)), Mishap::crash};
}

Process::Answer Process::exchange(std::string_view line, Seconds timeout, std::size_t longest) {
  const std::string request = std::string(line) + '\n';
  std::string_view unsent = request;
  std::string received;
  error_text_.clear();
  for (const auto start = Clock::now(); Clock::now() - start < timeout;) {
    if (!unsent.empty()) {
      const ssize_t count = write(input_.get(), unsent.data(), unsent.size());
      if (count > 0) unsent.remove_prefix(count);
    }
    std::array<pollfd, 3> waits{{{output_.get(), POLLIN, 0},
                                 {errors_.get(), POLLIN, 0},
                                 {unsent.empty() ? -1 : input_.get(), POLLOUT, 0}}};
    constexpr int tick_milliseconds = 50;
    // A command that has ended may have left its output open to something that it started.
    if (poll(waits.data(), waits.size(), tick_milliseconds) == 0 && exited_within(Seconds(0)))
      return crashed();
    if (waits[1].revents != 0) keep_errors();
    const std::size_t searched = received.size();
    if (waits[0].revents == 0) continue;
    if (!read_some(output_, received) && output_.get() < 0) return crashed();
    if (searched == 0) received.erase(0, received.find_first_not_of(blanks));
    if (const std::size_t end = received.find('\n', searched); end != std::string::npos) {
      if (received.find_first_not_of(blanks, end) != std::string::npos)
        return {"it wrote more than one line: " + excerpt(received), Mishap::noise};
      if (!unsent.empty())
        return {"it wrote " + excerpt(received) + " before it had read the request", Mishap::noise};
      received.resize(end);
      return {std::move(received), std::nullopt};
    }
    if (received.size() > longest)
      return {fmt::format("it wrote more than {} bytes without ending the line", longest), Mishap::flood};
  }
  return {received.empty() ? "no answer came in time; does it flush its output after each line, and does it "
                             "act on a line without waiting to read more?"
                           : "its answer did not end with a newline in time",
          Mishap::hang};
}

}  // namespace splinecert
