// Certificates, counterexamples, baselines and known faults. What is read must render, read back the same,
// and pass its own gate.
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <stdexcept>
#include <string_view>

#include <splinecert/properties/known_file.hpp>
#include <splinecert/reports/files.hpp>
#include <splinecert/reports/gate.hpp>
#include <splinecert/reports/render.hpp>

namespace {

template <class Reader>
auto unless_refused(Reader reader) -> std::optional<decltype(reader())> {
  try {
    return reader();
  } catch (const std::invalid_argument&) {
    return std::nullopt;
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace splinecert::reports;
  const std::string_view text(reinterpret_cast<const char*>(data), size);
  if (const auto found = unless_refused([&] { return parse_counterexample(text); })) {
    const std::string json = to_json(*found);
    if (to_json(parse_counterexample(json)) != json) std::abort();
    splinecert::Certificate holder;
    holder.counterexamples = {*found};
    html_report(holder);
  }
  if (const auto certificate = unless_refused([&] { return parse_certificate(text); })) {
    const std::string json = to_json(*certificate);
    if (to_json(parse_certificate(json)) != json) std::abort();
    terminal_summary(*certificate, "out");
    markdown_summary(*certificate);
    junit_report(*certificate);
    html_report(*certificate);
    const auto found = unless_refused([&] { return regressions(*certificate, *certificate, 1); });
    if (found && !found->empty()) std::abort();
  }
  if (const auto baseline = unless_refused([&] { return parse_baseline(text); })) {
    const std::string json = to_json(*baseline);
    if (to_json(parse_baseline(json)) != json) std::abort();
    const splinecert::Certificate empty{.subject = baseline->subject, .seed = baseline->seed};
    const auto found = unless_refused([&] { return regressions(*baseline, empty); });
    if (found && found->empty()) std::abort();
  }
  if (const auto known = unless_refused([&] { return splinecert::parse_known(text); })) {
    const std::string json = splinecert::to_json(*known);
    if (splinecert::to_json(splinecert::parse_known(json)) != json) std::abort();
  }
  return 0;
}
