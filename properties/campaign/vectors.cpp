#include <splinecert/properties/vectors.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <stdexcept>

#include <splinecert/reference/batch.hpp>

#include "cases/reshape.hpp"
#include "certifier/digits.hpp"
#include "certifier/protocol.hpp"
#include "certifier/requests.hpp"
#include "judge/oracle.hpp"
#include "laws/trial.hpp"
#include "requests/environment.hpp"

namespace splinecert {
namespace {

std::string vector_line(const Request& request, std::string_view family, const Capabilities& limits) {
  constexpr WholeNumbers style = WholeNumbers::with_point;
  const std::size_t components = request.spline.components;
  const Format format(limits.precision);
  std::vector<JsonMember> members{
      {"family", family},
      {"spline", spline_json(request.spline, style, limits.precision)},
      {"derivative", JsonText::list(request.derivative, Layout::tight)},
      {"points", rows_json(request.points, request.spline.variables(), style, limits.precision)}};
  const ExactSpline spline = widened(request.spline, format);
  const reference::Options options{request.derivative, to_reference(limits.side),
                                   to_reference(limits.outside.value_or(Outside::error))};
  std::vector<JsonText> exact;
  for (std::size_t i = 0; i < request.points.size(); i += spline.variables()) {
    const Values x = widened(std::span(request.points).subspan(i, spline.variables()), format);
    const Values row = has_outside_point(request) ? reference::evaluate(spline, x, options)
                                                  : reference::evaluate_batch(spline, x, options);
    exact.push_back(JsonText::list(row, Layout::tight, [](const Rational& value) { return value.str(); }));
  }
  members.push_back({"exact", JsonText::list(exact, Layout::tight)});
  const std::vector<Expected> answers =
      Oracle(request.spline, format, limits.outside.value_or(Outside::error), format)
          .expected(request.points, request.derivative, limits.side);
  const auto add = [&](std::string_view name, const auto& writer) {
    std::vector<JsonText> rows;
    for (std::size_t i = 0; i < answers.size(); i += components)
      rows.push_back(JsonText::list(std::span(answers).subspan(i, components), Layout::tight, writer));
    members.push_back({name, JsonText::list(rows, Layout::tight)});
  };
  // The tolerance of a wide format may be too small for a double.
  const auto size = [&](Wide x) {
    if (x != 0 && x.exponent() < -100000) x = 0;  // the floor, where the exponent does not run out
    return format.is_wide() ? JsonText(reference::to_decimal(to_rational(x), 17))
                            : JsonText(x.narrow(), style);
  };
  add("values", [&](const Expected& each) {
    if (!each.value.exact) return JsonText(each.nearest, style);
    return JsonText(exact_text(rounded_to(reference::to_rational(*each.value.exact), format), format));
  });
  add("componentwise_tolerance",
      [&](const Expected& each) { return size(each.tolerance(each.scales.componentwise, format)); });
  add("normwise_tolerance",
      [&](const Expected& each) { return size(each.tolerance(each.scales.normwise, format)); });
  add("S", [&](const Expected& each) { return size(each.scales.componentwise); });
  add("M", [&](const Expected& each) { return size(each.scales.normwise); });
  if (has_outside_point(request))
    members.push_back({"outside", to_string(limits.outside.value_or(Outside::error))});
  return JsonText::object(members, Layout::tight).str();
}

/// A tolerance in a file cannot allow for the rounding of a wrapped point, so under `periodic` and `mirror`
/// there is none.
void go_outside(Draw& draw, Case& drawn, Outside rule, Format format) {
  SplineData& spline = drawn.spline;
  if (rule == Outside::extend || rule == Outside::sum) spline.weights.clear();  // the denominator may vanish
  if (rule != Outside::periodic && rule != Outside::mirror)
    return move_outside(draw, spline, drawn.points, 3, format, rule == Outside::extend);
  for (std::size_t v = 0; v < spline.variables(); ++v)
    spline.knots[v] = on_lattice(spline.knots[v], spline.degree[v], format);
  for (std::size_t i = 0; i < drawn.points.size(); ++i) {
    const std::size_t v = i % spline.variables();
    const double lengths = draw.between(-3 * 64, 4 * 64) / 64.0;
    drawn.points[i] = format.round(spline.lower(v) + (spline.upper(v) - spline.lower(v)) * lengths);
  }
}

}  // namespace

void write_vectors(const Capabilities& limits, std::uint64_t seed, std::size_t count,
                   const std::function<void(const std::string&)>& write) {
  const DefaultEnvironment environment;
  if (limits.outside == Outside::error || limits.outside == Outside::nan) {
    throw std::invalid_argument(
        fmt::format("the rule '{}' gives no numbers outside the domain, so there are no vectors for it",
                    to_string(*limits.outside)));
  }
  const Scope scope(limits);
  const Shape shape{.max_degree = 20, .max_variables = 8, .weights = Shape::Weights::sometimes, .points = 6};
  std::vector<const Family*> families;
  for (const Family& family : all_families()) {
    if (family.kind == Family::Kind::ordinary && has_cases(shape, family, scope)) families.push_back(&family);
  }
  std::size_t written = 0;
  for (std::size_t index = 0; written < count; ++index) {
    if (families.empty() || index > 1000 + 100 * written)
      throw std::invalid_argument("no case meets these limits");
    const Family& family = *families[index % families.size()];
    Draw draw(Draw::Key{seed, 0, 0, index});
    Case drawn = draw_case(draw, index, shape, family, scope);
    if (limits.outside) go_outside(draw, drawn, *limits.outside, scope.format);
    Trial trial(drawn, index, scope, false, [&](const Request& request, bool /*compare_alone*/) {
      write(vector_line(request, family.name, limits));
      ++written;
    });
    trial.ask_values(drawn.spline, index / families.size() % 2 == 0 ? Orders{} : trial.draw_orders());
  }
}

}  // namespace splinecert
