// Anything that speaks the line protocol, as a subject.
#include <fmt/format.h>

#include <algorithm>
#include <mutex>
#include <system_error>
#include <utility>

#include "certifier/protocol.hpp"
#include "certifier/requests.hpp"
#include "subjects/process.hpp"

namespace splinecert {
namespace {

using Seconds = Channel::Seconds;

/// How long to wait, shared by all instances of one subject. The first hang gets the whole timeout. Repeats
/// and shrinking then get ten times the slowest answer so far, so that they do not take all day.
class Patience {
 public:
  explicit Patience(Seconds timeout) : timeout_(timeout) {}

  [[nodiscard]] Seconds for_start() const { return std::max(timeout_, Seconds(10)); }

  Seconds for_request(bool whole) {
    const std::lock_guard lock(mutex_);
    return hung_ && !whole ? std::min(timeout_, Seconds(0.25) + 10 * slowest_) : timeout_;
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

/// The reply to `reproduce`; empty if it is none.
Snippet parse_snippet(std::string_view line) {
  const std::optional<JsonTree> tree = parse_object(line);
  const auto text = [&](std::string_view name) {
    const std::optional<Json> value = tree ? Json(*tree).find(name) : std::nullopt;
    return std::string(value && value->is_string() ? value->text() : "");
  };
  return {text("code"), text("language").substr(0, 32)};
}

class ProtocolSubject : public Subject {
 public:
  ProtocolSubject(std::string name, std::function<std::unique_ptr<Channel>()> open,
                  std::shared_ptr<Patience> patience)
      : name_(std::move(name)), open_(std::move(open)), patience_(std::move(patience)) {
    hello_ = start();
  }

  [[nodiscard]] Capabilities capabilities() const override { return hello_.capabilities; }

  Reply answer(const Request& request) override {
    try {
      if (!channel_) start();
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
    Channel::Answer answer =
        channel_->exchange(line, allowance * patience_->for_request(std::exchange(whole_timeout, false)),
                           longest_reply(numbers, Format(request.precision)));
    patience_->record((std::chrono::steady_clock::now() - begun) / allowance, answer.mishap == Mishap::hang);

    Reply reply = answer.mishap ? Reply{.mishap = answer.mishap, .message = answer.text}
                                : parse_reply(answer.text, request);
    reply.standard_error = channel_->standard_error();
    const bool is_in_step = !reply.mishap || reply.mishap == Mishap::refusal ||
                            (!answer.mishap && is_meant_as_result(answer.text));
    if (!is_in_step) discard();
    return reply;
  }

  Snippet reproduce(const Request& request) override {
    if (!hello_.reproduces) return {};
    if (!channel_) start();
    const std::string line =
        JsonText::object({{"op", "reproduce"}, {"request", request_json(request)}}, Layout::tight).str();
    const Channel::Answer answer =
        channel_->exchange(line, patience_->for_start(), short_line + 4 * line.size());
    if (!answer.mishap) return parse_snippet(answer.text);
    discard();
    return {};
  }

  bool whole_timeout = false;

 private:
  static constexpr std::size_t short_line = std::size_t{1} << 20;

  static std::size_t longest_reply(std::size_t numbers, Format format) {
    if (!format.is_wide()) return short_line + 128 * numbers;
    const std::size_t each = format.is_exact() ? longest_number : 1024 + 2 * format.bits();
    return std::min(short_line + each * numbers, 256 * short_line);
  }

  void discard() {
    channel_->abandon();
    channel_.reset();
  }

  Hello start() {
    try {
      channel_ = open_();
      const Channel::Answer answer =
          channel_->exchange(JsonText::object({{"op", "hello"}, {"protocol", 1}}, Layout::tight).str(),
                             patience_->for_start(), short_line);
      if (answer.mishap) throw std::invalid_argument(answer.text);
      return parse_hello(answer.text);
    } catch (const std::invalid_argument& error) {
      const std::string errors = channel_->standard_error();
      discard();
      throw StartError(fmt::format("{} did not answer the hello: {}{}{}", name_, error.what(),
                                   errors.empty() ? "" : "\nIts standard error:\n", errors));
    } catch (const std::system_error& error) {
      throw StartError(error.what());
    }
  }

  std::string name_;
  std::function<std::unique_ptr<Channel>()> open_;
  std::shared_ptr<Patience> patience_;
  std::unique_ptr<Channel> channel_;
  Hello hello_;
};

}  // namespace

SubjectFactory protocol_subject(std::string name, std::function<std::unique_ptr<Channel>()> open,
                                Seconds timeout) {
  if (!(timeout.count() > 0)) throw std::invalid_argument("the timeout must be positive");
  return [name = std::move(name), open = std::move(open), patience = std::make_shared<Patience>(timeout)] {
    return std::make_unique<ProtocolSubject>(name, open, patience);
  };
}

void allow_whole_timeout(Subject& subject) {
  if (auto* spoken_to = dynamic_cast<ProtocolSubject*>(&subject)) spoken_to->whole_timeout = true;
}

SubjectFactory command_subject(std::string command, Seconds timeout) {
  std::string name = excerpt(command);
  return protocol_subject(
      std::move(name), [command = std::move(command)] { return std::make_unique<Process>(command); },
      timeout);
}

}  // namespace splinecert
