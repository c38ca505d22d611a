// Any program that speaks the line protocol, as a subject.
#include <fmt/format.h>

#include <algorithm>
#include <mutex>
#include <system_error>

#include "requests/requests.hpp"
#include "subjects/messages.hpp"
#include "subjects/process.hpp"

namespace splinecert {
namespace {

using Seconds = Process::Seconds;

/// How long to wait, shared by all instances of one subject. The first hang gets the whole timeout. Repeats
/// and shrinking then get ten times the slowest answer so far, so that they do not take all day.
class Patience {
 public:
  explicit Patience(Seconds timeout) : timeout_(timeout) {}

  [[nodiscard]] Seconds for_start() const { return std::max(timeout_, Seconds(10)); }

  Seconds for_request() {
    const std::lock_guard lock(mutex_);
    return hung_ ? std::min(timeout_, Seconds(0.25) + 10 * slowest_) : timeout_;
  }

  void record(Seconds taken, bool hung) {
    const std::lock_guard lock(mutex_);
    hung_ = hung_ || hung;
    if (!hung) slowest_ = std::max(slowest_, taken);
  }

 private:
  Seconds timeout_;
  Seconds slowest_{0};
  bool hung_ = false;
  std::mutex mutex_;
};

class CommandSubject : public Subject {
 public:
  CommandSubject(std::string command, std::shared_ptr<Patience> patience)
      : command_(std::move(command)), patience_(std::move(patience)) {
    hello_ = start();
  }

  [[nodiscard]] Capabilities capabilities() const override { return hello_.capabilities; }

  Reply answer(const Request& request) override {
    try {
      if (!process_) start();
    } catch (const StartError& error) {
      return {.mishap = Mishap::crash, .message = error.what()};
    }
    const std::string line = to_json(request);
    const std::size_t numbers =
        gives_values(request.operation) ? reply_rows(request) * reply_width(request) : line.size();
    const auto begun = std::chrono::steady_clock::now();
    // The few very long requests get longer, so that a slow subject is not taken for a hung one.
    const std::size_t length = request.points.size() + request.spline.coefficients.size();
    const double allowance = std::clamp(static_cast<double>(length) / 8192, 1.0, 8.0);
    Process::Answer answer =
        process_->exchange(line, allowance * patience_->for_request(), short_line + 128 * numbers);
    patience_->record((std::chrono::steady_clock::now() - begun) / allowance, answer.mishap == Mishap::hang);

    Reply reply = answer.mishap ? Reply{.mishap = answer.mishap, .message = answer.text}
                                : parse_reply(answer.text, request);
    reply.standard_error = process_->standard_error();
    const bool is_in_step = !reply.mishap || reply.mishap == Mishap::refusal ||
                            (!answer.mishap && is_meant_as_result(answer.text));
    if (!is_in_step) discard();
    return reply;
  }

  Snippet reproduce(const Request& request) override {
    if (!hello_.reproduces) return {};
    if (!process_) start();
    const std::string line = fmt::format(R"({{"op":"reproduce","request":{}}})", to_json(request));
    const Process::Answer answer =
        process_->exchange(line, patience_->for_start(), short_line + 4 * line.size());
    if (!answer.mishap) return parse_snippet(answer.text);
    discard();
    return {};
  }

 private:
  static constexpr std::size_t short_line = std::size_t{1} << 20;

  void discard() {
    process_->abandon();
    process_.reset();
  }

  Hello start() {
    try {
      process_.emplace(command_);
      const Process::Answer answer = process_->exchange(hello_request, patience_->for_start(), short_line);
      if (answer.mishap) throw std::invalid_argument(answer.text);
      return parse_hello(answer.text);
    } catch (const std::invalid_argument& error) {
      const std::string errors = process_->standard_error();
      discard();
      throw StartError(fmt::format("{} did not answer the hello: {}{}{}", excerpt(command_), error.what(),
                                   errors.empty() ? "" : "\nIts standard error:\n", errors));
    } catch (const std::system_error& error) {
      throw StartError(error.what());
    }
  }

  std::string command_;
  std::shared_ptr<Patience> patience_;
  std::optional<Process> process_;
  Hello hello_;
};

}  // namespace

SubjectFactory command_subject(std::string command, std::chrono::duration<double> timeout) {
  if (!(timeout.count() > 0)) throw std::invalid_argument("the timeout must be positive");
  return [command = std::move(command), patience = std::make_shared<Patience>(timeout)] {
    return std::make_unique<CommandSubject>(command, patience);
  };
}

}  // namespace splinecert
