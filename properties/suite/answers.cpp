// The answers in a line of the suite, by which a library can be tested without splinecert.
#include <bit>

#include "certifier/protocol.hpp"
#include "judge/telling_points.hpp"
#include "operations/operation.hpp"
#include "requests/environment.hpp"
#include "suite/cases.hpp"

namespace splinecert {
namespace {

/// Any result will do where the value is null; a NaN is asked for where it is "NaN". The tolerance also
/// covers the rounding of the value itself.
std::vector<JsonMember> answers_json(std::span<const Expected> answers, std::size_t width, double factor) {
  const auto rows = [&](const auto& writer) {
    std::vector<JsonText> all;
    for (std::size_t i = 0; i < answers.size(); i += width)
      all.push_back(JsonText::list(answers.subspan(i, width), Layout::tight, writer));
    return JsonText::list(all, Layout::tight);
  };
  const auto value = [](const Expected& each) {
    return each.kind == Expected::Kind::anything ? JsonText() : each.nearest;
  };
  const auto tolerance = [&](const Expected& each) {
    if (each.kind != Expected::Kind::number || each.scales.normwise == 0) return JsonText(0);
    const Wide sum =
        each.tolerance(each.scales.normwise, Format()) * factor + abs(Precise{each.nearest, 0} - each.value);
    return JsonText::brief(sum.narrow() * 1.05, 2);  // so that it is rounded up
  };
  return {{"values", rows(value)}, {"tolerance", rows(tolerance)}};
}

/// The answers with limits from the right and, if the values then differ, those from the left. If only the
/// scales differ, the larger serves both.
std::vector<JsonMember> value_answers(const Request& request, std::optional<Outside> rule) {
  const auto from = [&](Side side) {
    OracleCache oracles({.side = side, .outside = rule});
    return std::get<ValueReply>(row_of(request.operation).reply.value).exact(request, oracles);
  };
  std::vector<Expected> right = from(Side::right);
  const std::vector<Expected> left = from(Side::left);
  if (std::ranges::count(right, Expected::Kind::refusal, &Expected::kind) > 0) return {{"refusal", true}};
  const auto bits = [](const Expected& each) { return std::bit_cast<std::uint64_t>(each.nearest); };
  const bool same = std::ranges::equal(left, right, {}, bits, bits);
  for (std::size_t i = 0; same && i < right.size(); ++i)
    right[i].scales.normwise = std::max(right[i].scales.normwise, left[i].scales.normwise);
  std::vector<JsonMember> members = answers_json(right, reply_width(request), 1);
  if (!same)
    members.push_back(
        {"from_left", JsonText::object(answers_json(left, reply_width(request), 1), Layout::tight)});
  return members;
}

/// Each spline's degrees and knots, and its values at a few of the points that tell it from any other. The
/// tolerance is doubled, since the library's own evaluator finds those values.
JsonText spline_answers(const Request& request) {
  constexpr std::size_t most_points = 4;
  Target target = std::get<SplineReply>(row_of(request.operation).reply.value)
                      .target(request, to_exact(spelt_out(request.spline)), request.axis);
  const std::vector<SplineData> spaces = reply_spaces(request);
  std::vector<int> orders(request.spline.variables());
  orders[request.axis] = target.order;
  const double allowance =
      rounding_allowance(std::max(request.spline.degree, spaces[0].degree), request.spline.rational(), {});
  const Oracle oracle(std::move(target.function), std::move(target.scaler), allowance, Format());
  return JsonText::list(spaces, Layout::tight, [&](const SplineData& space) {
    std::vector<std::vector<reference::Rational>> telling;
    for (std::size_t v = 0; v < space.variables(); ++v)
      telling.push_back(
          telling_coordinates(spelt_out_knots(space, v), spelt_out_knots(space, v), space.degree[v], false));
    const std::size_t count = std::min(telling[request.axis].size(), most_points / spaces.size());
    std::vector<double> points;
    for (std::size_t p = 0; p < count; ++p) {
      for (const auto& along : telling)
        points.push_back(reference::nearest(along[(2 * p + 1) * along.size() / (2 * count)]));
    }
    std::vector<JsonMember> members{
        {"degree", JsonText::list(space.degree, Layout::tight)},
        {"points", JsonText::rows(points, space.variables(), WholeNumbers::with_point)}};
    std::ranges::move(answers_json(oracle.expected(points, orders, Side::right), space.components, 2),
                      std::back_inserter(members));
    return JsonText::object(members, Layout::tight);
  });
}

std::vector<std::string_view> flags_of(const Request& request) {
  Observer observer(request);
  const Facts& facts = observer.whole();
  std::vector<std::string_view> flags;
  for (std::size_t i = 0; i < all_traits().size(); ++i) {
    const Trait& trait = all_traits()[i];
    if (trait.kind == Trait::Kind::flag && trait.basic && facts[i].most > 0) flags.push_back(trait.name);
  }
  const auto all_axes = [&](const auto& holds) { return std::ranges::all_of(request.spline.knots, holds); };
  if (all_axes(is_exactly_uniform)) flags.emplace_back("uniform");
  Capabilities single{.operations = {request.operation},
                      .max_degree = Capabilities::unlimited,
                      .max_variables = 8,
                      .degenerate = true,
                      .rational = true,
                      .precision = Precision::float32,
                      .outside = Outside::extend,
                      .protocol = 2,
                      .periodic = true};
  if (objection(SuiteCase{}, request, single).empty()) flags.emplace_back("float32");
  return flags;
}

}  // namespace

std::string answered_line(std::string_view json) {
  const DefaultEnvironment environment;
  const JsonTree tree = parse_json(json);
  const Json given(tree);
  const Request request = read_request(given["request"]);
  if (!is_fair(request, Format(), false)) refuse("a sound subject might fail {}", given["id"].text());
  std::optional<Outside> rule;
  given.read_if_given("outside", rule, by_name(parse_outside));

  std::vector<JsonMember> members{
      {"id", given["id"].text()}, {"since", given["since"].whole()}, {"tier", to_string(tier_of(request))}};
  if (rule) members.push_back({"outside", to_string(*rule)});
  members.push_back({"traits", JsonText::list(flags_of(request), Layout::tight)});
  members.push_back({"request", request_json(request)});
  if (gives_values(request.operation)) {
    std::ranges::move(value_answers(request, rule), std::back_inserter(members));
  } else {
    members.push_back({"splines", spline_answers(request)});
  }
  return JsonText::object(members, Layout::tight).str();
}

}  // namespace splinecert
