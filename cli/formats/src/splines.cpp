#include <splinecert/formats/splines.hpp>

#include <array>
#include <cstdio>
#include <utility>

#include <splinecert/formats/limits.hpp>
#include <splinecert/formats/printable.hpp>
#include <splinecert/formats/refuse.hpp>

#include "draft.hpp"
#include "foreign.hpp"
#include "input.hpp"
#include "markdown.hpp"
#include "text/ascii.hpp"

namespace splinecert::formats {
namespace {

struct Format {
  bool (*recognises)(std::string_view);
  void (*read)(std::string_view, Findings&);
  bool from_cad;
};

constexpr std::array spline_formats{
    Format{is_step, read_step, true},
    Format{is_iges, read_iges, true},
    Format{is_json, read_json, false},
};

/// A Markdown fence around it all. The line of the first stays, empty, so that the others keep their numbers.
void remove_fence(std::string& text) {
  const std::string_view inner = trimmed(text);
  const std::size_t first_end = inner.find_first_of("\r\n");
  const std::size_t last_start = inner.find_last_of("\r\n");
  if (first_end == std::string_view::npos || !is_fence(inner.substr(0, first_end)) ||
      !is_fence(inner.substr(last_start)))
    return;
  const auto start = static_cast<std::size_t>(inner.data() - text.data());
  text.resize(start + last_start);
  text.erase(start, first_end);
}

std::string whole_text(Input input) {
  TextInput source(std::move(input));
  std::string text;
  while (source.append_to(text)) {
    if (text.size() > limits::file_bytes) {
      refuse("the file is larger than the limit of {} MiB", limits::file_bytes >> 20);
    }
  }
  if (text.ends_with('\x1a')) text.pop_back();  // the end-of-file mark of DOS
  remove_fence(text);
  return text;
}

std::size_t count_with_variables(const std::vector<NamedSpline>& splines, std::size_t variables) {
  return std::count_if(splines.begin(), splines.end(),
                       [&](const NamedSpline& spline) { return spline.data.variables() == variables; });
}

std::string census(const std::vector<NamedSpline>& splines) {
  const std::size_t curves = count_with_variables(splines, 1);
  const std::size_t surfaces = count_with_variables(splines, 2);
  const std::size_t unread = splines.size() - curves - surfaces;
  return fmt::format("found {} ({}, {}{}); trimming, placement and units are not applied",
                     counted(splines.size(), "spline"), counted(curves, "curve"),
                     counted(surfaces, "surface"), unread == 0 ? "" : fmt::format(", {} left out", unread));
}

std::vector<NamedSpline> splines_in(Input input, const std::string& name, Findings findings,
                                    std::vector<std::string>& notes) {
  const std::string text = whole_text(std::move(input));
  if (trimmed(text).empty()) refuse("the file is empty");
  const auto* format = std::find_if(spline_formats.begin(), spline_formats.end(),
                                    [&](const Format& f) { return f.recognises(text); });
  if (format == spline_formats.end()) {
    refuse_foreign_text(text);
    std::string_view start = trimmed(text);
    refuse("this is not JSON, STEP or IGES; it starts with {}", quote(consume_line(start)));
  }
  format->read(text, findings);
  if (findings.splines.empty()) {
    refuse("no splines were found{}",
           format->from_cad ? "; only B-spline curves and surfaces are read, so export the shapes as those"
                            : "");
  }
  const auto is_read = [](const NamedSpline& spline) { return spline.problem.empty(); };
  if (std::none_of(findings.splines.begin(), findings.splines.end(), is_read)) {
    refuse("{}", findings.splines.front().problem);
  }
  if (format->from_cad) {
    findings.notes.push_back(census(findings.splines));
  } else if (findings.splines.size() == 1) {
    findings.splines.front().name.clear();
  }
  for (NamedSpline& spline : findings.splines) {
    spline.name.insert(0, name);
    if (!is_read(spline)) spline.problem.insert(0, name + ": ");
  }
  for (const std::string& note : findings.notes) notes.push_back(name + ": " + note);
  return std::move(findings.splines);
}

}  // namespace

std::vector<NamedSpline> read_splines(const std::string& path, Decimals decimals, TckLayout layout,
                                      PeriodicForms periodic) {
  const std::string name = display_name(path);
  std::vector<std::string> notes;
  auto splines =
      within(name, [&] { return splines_in(Input::open(path), name, {decimals, layout, periodic}, notes); });
  for (const std::string& note : notes) std::fprintf(stderr, "splinecert: %s\n", note.c_str());
  return splines;
}

std::vector<NamedSpline> parse_splines(std::string_view bytes, const std::string& name, Decimals decimals,
                                       std::vector<std::string>& notes, TckLayout layout,
                                       PeriodicForms periodic) {
  return within(name,
                [&] { return splines_in(Input::over(bytes), name, {decimals, layout, periodic}, notes); });
}

NamedSpline pick_spline(std::vector<NamedSpline> splines, std::optional<std::size_t> index) {
  if (index ? *index < splines.size() : splines.size() == 1) {
    NamedSpline& spline = splines[index.value_or(0)];
    if (!spline.problem.empty()) refuse("{}", spline.problem);
    return std::move(spline);
  }
  if (splines.size() == 1) refuse("{} is the only spline in its file, so --index must be 0", splines[0].name);
  refuse("the file has {} splines, {} to {}; pick one with --index, from 0 to {}", splines.size(),
         splines.front().name, splines.back().name, splines.size() - 1);
}

}  // namespace splinecert::formats
