#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "causes/notes.hpp"
#include "certifier/requests.hpp"
#include "requests/knot_runs.hpp"

namespace splinecert {
namespace {

struct Note {
  std::string kind;  ///< the same for notes that may share a cause; empty if it tells causes nothing
  std::string text;
};

std::string knot_name(const SplineData& spline, std::size_t axis, double knot) {
  if (spline.is_periodic(axis) && (knot == spline.lower(axis) || knot == spline.upper(axis)))
    return "the seam";
  if (knot == spline.lower(axis)) return "the left end";
  if (knot == spline.upper(axis)) return "the right end";
  const int count = multiplicity(spline.knots[axis], knot);
  if (count > 3) return fmt::format("a knot of multiplicity {}", count);
  return count == 1 ? "a knot" : count == 2 ? "a double knot" : "a triple knot";
}

std::optional<Note> place_note(const SplineData& spline, std::size_t axis, double x, const std::string& name,
                               Format format) {
  const std::vector<double> breaks = breakpoints(spline, axis);
  if (std::isnan(x)) return std::nullopt;
  if (x < breaks.front() || x > breaks.back()) {
    return Note{"outside",
                fmt::format("{} is {} the {} [{}, {}]", name, x < breaks.front() ? "below" : "above",
                            spline.is_periodic(axis) ? "period" : "domain", breaks.front(), breaks.back())};
  }
  const auto above = std::upper_bound(breaks.begin(), breaks.end() - 1, x);
  const double knot = x / 2 - above[-1] / 2 <= above[0] / 2 - x / 2 && x != above[0] ? above[-1] : above[0];
  const std::string what = knot_name(spline, axis, knot);
  const bool end = knot == breaks.front() || knot == breaks.back();
  if (x == knot) return Note{end ? what : "on a knot", fmt::format("{} is {}", name, what)};
  const std::string_view side = x < knot ? "below" : "above";
  if (format.next(knot, x - knot) == x)
    return Note{"beside a knot", fmt::format("{} is one ULP {} {}", name, side, what)};
  if (std::abs(x - knot) * 5000 > above[0] / 2 - above[-1] / 2) return std::nullopt;
  return Note{"beside a knot", fmt::format("{} is {:.2g} {} {}", name, std::abs(x - knot), side, what)};
}

std::vector<Note> place_notes(const Counterexample& failure) {
  const Request& request = failure.request;
  const std::size_t variables = request.spline.variables();
  const Format format{failure.precision};
  std::vector<Note> found;
  if (!request.knots.empty() && meaning_of(request.operation).knot_change >= 0) {
    const std::string name = inserts_knots(request.operation) ? "the new knot" : "the cut";
    if (auto note = place_note(request.spline, request.axis, request.knots[0], name, format))
      found.push_back(*note);
  }
  const std::vector<double>& point = failure.point.empty() ? request.points : failure.point;
  for (std::size_t v = 0; gives_values(request.operation) && point.size() == variables && v < variables;
       ++v) {
    const std::string name = variables == 1 ? "x" : fmt::format("x[{}]", v);
    if (auto note = place_note(request.spline, v, point[v], name, format)) found.push_back(*note);
    if (point[v] == 0 && std::signbit(point[v])) found.push_back({"", name + " is -0"});
  }
  return found;
}

void add_axis_notes(const Request& request, std::size_t v, std::vector<Note>& found) {
  const SplineData& spline = request.spline;
  const std::vector<double>& t = spline.knots[v];
  const int n = spline.degree[v];
  const KnotTraits knots(spline, v);
  const auto add = [&](bool holds, const std::string& kind, const std::string& text) {
    if (holds)
      found.push_back({kind, spline.variables() == 1 ? text : fmt::format("along axis {}, {}", v, text)});
  };
  add(!request.derivative.empty() && request.derivative[v] > n, "above the degree",
      "the derivative's order is above the degree");
  add(n > 5, "high degree", fmt::format("the degree is {}", n));
  add(spline.size(v) > 64, "long", fmt::format("there are {} B-splines", spline.size(v)));
  add(spline.is_periodic(v), "periodic", "the spline is periodic");
  add(knots.unclamped, "unclamped", "the knots are not clamped");
  add(knots.degenerate, "degenerate", "a knot's multiplicity is above n + 1");
  const std::vector<double> breaks = breakpoints(spline, v);
  int inside = 0;
  for (std::size_t i = 1; i + 1 < breaks.size(); ++i) inside = std::max(inside, multiplicity(t, breaks[i]));
  add(!knots.degenerate && n > 0 && inside > n, "", "the spline may jump at a knot");
  add(inside > 1 && inside <= n, "", "a knot is repeated");
  add(knots.interior_multiplicity > std::max(inside, 1), "",
      "an end is a multiple knot with more knots beyond it");
  const double size = std::max(std::abs(t.front()), std::abs(t.back()));
  add(knots.least_gap < 1e-6 || knots.least_gap < 1e-6 * knots.width, "",
      fmt::format("two knots are only {:.2g} apart", knots.least_gap));
  add(size > 1e6, "", fmt::format("the knots are as large as {:.2g}", size));
}

std::vector<Note> all_notes(const Counterexample& failure) {
  const Request& request = failure.request;
  const SplineData& spline = request.spline;
  std::vector<Note> found = place_notes(failure);
  for (std::size_t v = 0; v < spline.variables(); ++v) add_axis_notes(request, v, found);
  const std::size_t count = request.points.size() / spline.variables();
  if (count > 1 && !is_over_box(request.operation))
    found.push_back({"batch", fmt::format("the batch has {} points", count)});
  if (request.knots.size() > 1 && inserts_knots(request.operation))
    found.push_back({"", fmt::format("{} knots are inserted at once", request.knots.size())});
  if (has_outside_point(request) && failure.outside)
    found.push_back({"", fmt::format("the rule outside the domain is '{}'", to_string(*failure.outside))});
  if (has_nan_point(request)) found.push_back({"", "a point of the batch is NaN"});
  if (request.integer_points) found.push_back({"", "the points are written as integers"});
  if (!failure.mishap && !meaning_of(request.operation).of_basis && spline.coefficients.size() > 1 &&
      !has_outside_point(request) &&
      std::ranges::all_of(spline.coefficients, [](double c) { return c == 1; }))
    found.push_back({"", "every coefficient is 1, so the spline is 1 on its whole domain"});
  if (spline.rational()) found.push_back({"weights", "the spline has weights"});
  if (spline.components > 1)
    found.push_back({"components", fmt::format("there are {} components", spline.components)});
  if (failure.compare_alone)
    found.push_back({"alone", "the point gives other bits when it is sent alone, which is what is expected"});
  if (!failure.history.empty()) found.push_back({"history", "it fails only after an earlier request"});
  if (!failure.reproduced)
    found.push_back({"flaky", "a fresh instance of the subject did not fail on it again"});
  return found;
}

}  // namespace

std::string likeness(const Counterexample& failure) {
  const Request& request = failure.request;
  std::vector<std::string> kinds;
  for (const Note& note : all_notes(failure)) {
    if (!note.kind.empty()) kinds.push_back(note.kind);
  }
  if (failure.mishap) kinds.emplace_back(to_string(*failure.mishap));
  if (std::any_of(request.derivative.begin(), request.derivative.end(), [](int r) { return r > 0; }))
    kinds.emplace_back("derivative");
  if (request.spline.variables() > 1) kinds.emplace_back("tensor");
  std::sort(kinds.begin(), kinds.end());
  kinds.erase(std::unique(kinds.begin(), kinds.end()), kinds.end());
  return fmt::format("{}: {}", to_string(request.operation), fmt::join(kinds, ", "));
}

std::vector<std::string> notes(const Counterexample& failure) {
  std::vector<std::string> texts;
  for (const Note& note : all_notes(failure)) texts.push_back(note.text);
  return texts;
}

}  // namespace splinecert
