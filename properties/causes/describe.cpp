#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include <splinecert/properties/certificate.hpp>

#include "certifier/requests.hpp"

namespace splinecert {
namespace {

/// One line of moderate length, with nothing in it that a terminal would obey.
std::string one_line(std::string_view text) {
  constexpr std::size_t longest = 600;
  std::string line;
  for (const char letter : text.substr(0, longest)) {
    const auto byte = static_cast<unsigned char>(letter);
    line += byte == '\t'                  ? " "
            : byte < 0x20 || byte >= 0x7f ? fmt::format("\\x{:02x}", byte)
                                          : std::string(1, letter);
  }
  return text.size() > longest ? line + " ..." : line;
}

std::string what_was_asked(const Request& request) {
  const Fields& fields = fields_of(request.operation);
  std::string text(to_string(request.operation));
  if (!request.routine.empty()) text += fmt::format(" (routine {})", request.routine);
  if (!request.knots.empty()) text += fmt::format(" {}", fmt::join(request.knots, ", "));
  if (fields.axis && request.spline.variables() > 1) text += fmt::format(" along axis {}", request.axis);
  if (std::ranges::any_of(request.derivative, [](int order) { return order > 0; }))
    text += fmt::format(" derivative {}", fmt::join(request.derivative, ","));
  if (fields.side) text += request.side == Side::left ? " from the left" : " from the right";
  const std::size_t variables = request.spline.variables();
  constexpr std::size_t most_points = 40;
  for (std::size_t i = 0; i < std::min(request.points.size(), most_points * variables); i += variables) {
    text += fmt::format("{}{}", i == 0 ? " at " : "; ",
                        fmt::join(std::span(request.points).subspan(i, variables), ","));
  }
  return request.points.size() > most_points * variables ? text + "; ..." : text;
}

}  // namespace

std::string describe(const Counterexample& counterexample) {
  const Counterexample& c = counterexample;
  std::string text;
  const auto add = [&](std::string_view label, std::string_view value) {
    text += fmt::format("{:<10}{}\n", label, one_line(value));
  };
  for (const Request& earlier : c.history) {
    add("earlier", to_json(earlier.spline));
    add("", what_was_asked(earlier));
  }
  add("spline", to_json(c.request.spline));
  if (c.request.precision != Precision::float64)
    add("digits", "a long number here stands for one that fills the format; the saved case has every digit");
  add("request", what_was_asked(c.request));
  if (c.mishap) {
    add("got", fmt::format("{}: {}", to_string(*c.mishap), c.message));
  } else {
    if (c.got_spline) add("reply", to_json(*c.got_spline));
    std::string place = c.request.points == c.point ? "" : fmt::format(" at {}", fmt::join(c.point, ","));
    if (reply_width(c.request) > 1) place += fmt::format(" in component {}", c.component);
    const bool is_to_refuse = c.outside == Outside::error && std::isnan(c.expected);
    add("expected", is_to_refuse                ? "a refusal" + place + ", which is outside the domain"
                    : c.expected_digits.empty() ? fmt::format("{}{}", c.expected, place)
                                                : c.expected_digits + place);
    add("got", c.got_digits.empty() ? fmt::format("{}", c.got) : c.got_digits);
    const std::string_view tolerance = c.required <= Grade::componentwise ? "componentwise" : "normwise";
    add("error",
        c.grade == Grade::wrong && c.symptom() == SymptomKind::inaccurate && !c.compare_alone &&
                c.got_digits.empty()
            ? fmt::format(
                  "{:.2g}: tiny beside the spline as a whole, but beyond the {} tolerance at this point",
                  std::abs(c.got - c.expected), tolerance)
        : std::isfinite(c.ratio)
            ? fmt::format("{:.3g} times the {} tolerance: {}", c.ratio, tolerance, to_string(c.grade))
            : fmt::format("beyond any multiple of the {} tolerance: {}", tolerance, to_string(c.grade)));
  }
  if (!c.mishap && c.grade == Grade::backward)
    add("note", "that is the right result for a point a few ULPs away");
  for (const std::string& note : c.notes) add("note", note);

  std::vector<std::string_view> lines;
  for (std::string_view rest = c.standard_error; !rest.empty();) {
    lines.push_back(rest.substr(0, rest.find('\n')));
    rest.remove_prefix(std::min(lines.back().size() + 1, rest.size()));
  }
  constexpr std::size_t most_lines = 8;
  for (const std::string_view line : std::span(lines).last(std::min(lines.size(), most_lines)))
    add("stderr", line);
  return text;
}

}  // namespace splinecert
