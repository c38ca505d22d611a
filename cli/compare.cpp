// splinecert compare: the largest distance between two splines, or between those of two files in order.
#include <algorithm>
#include <filesystem>

#include <splinecert/certified/compare.hpp>
#include <splinecert/formats/exact.hpp>
#include <splinecert/formats/limits.hpp>
#include <splinecert/formats/refuse.hpp>
#include <splinecert/reports/distance_plot.hpp>
#include <splinecert/reports/output.hpp>

#include "whole_domain.hpp"

namespace splinecert::cli {
namespace {

using certified::Verdict;

struct Comparison {
  std::size_t index;
  std::string names;
  certified::Spline a;
  certified::Spline b;
  certified::CompareOptions options;
  certified::Distance distance{};
};

Comparison paired(const Arguments& arguments, std::size_t index, const formats::NamedSpline& a,
                  const formats::NamedSpline& b) {
  for (const std::string& problem : {a.problem, b.problem}) {
    if (!problem.empty()) formats::refuse("{}; --index compares another pair", problem);
  }
  Comparison pair{index, a.name + " and " + b.name, formats::to_exact(a), formats::to_exact(b), {}};
  if (arguments.has("--tolerance")) pair.options.tolerance = read_double(arguments, "--tolerance");
  formats::within(pair.names, [&] {
    if (arguments.has("--map-domain")) pair.b = pair.b.on_domain_of(pair.a);
    try {
      check_comparable(pair.a, pair.b);
    } catch (const certified::DomainsDiffer& error) {
      formats::refuse("{}; --map-domain maps the second onto the first", error.what());
    }
    pair.options.derivative = read_derivative(arguments, (b.data.rational() ? b : a).data);
  });
  return pair;
}

/// All are checked before any is worked on.
std::vector<Comparison> read_pairs(const Arguments& arguments) {
  if (arguments.text("A") == "-" && arguments.text("B") == "-") {
    formats::refuse("the two splines cannot both come from standard input; put one in a file");
  }
  const auto read = [&](std::string_view name) {
    return formats::read_splines(arguments.text(name), read_decimals(arguments), read_tck_layout(arguments),
                                 read_periodic_forms(arguments));
  };
  const std::vector<formats::NamedSpline> a = read("A");
  const std::vector<formats::NamedSpline> b = read("B");
  if (arguments.has("--index")) {
    const std::size_t index = arguments.whole("--index", 0, formats::limits::splines);
    const auto pick = [&](const auto& own, const auto& other) {
      return formats::pick_spline(own, own.size() == 1 && other.size() > 1 ? 0 : index);
    };
    return {paired(arguments, index, pick(a, b), pick(b, a))};
  }
  if (a.size() != b.size()) {
    formats::refuse(
        "the first file has {} and the second has {}; they are compared in order, or one pair with --index",
        formats::counted(a.size(), "spline"), b.size());
  }
  std::vector<Comparison> pairs;
  for (std::size_t i = 0; i < a.size(); ++i) pairs.push_back(paired(arguments, i, a[i], b[i]));
  return pairs;
}

/// That of the whole: the pairs are sorted by the upper end, and the lower end is the highest of any.
certified::Distance overall(const std::vector<Comparison>& pairs, const Comparison& reaching) {
  certified::Distance distance = reaching.distance;
  distance.interval.upper = pairs.front().distance.interval.upper;
  for (const Comparison& pair : pairs) {
    distance.settled = distance.settled && pair.distance.settled;
    if (distance.verdict != Verdict::beyond && pair.distance.verdict != Verdict::within) {
      distance.verdict = pair.distance.verdict;
    }
  }
  return distance;
}

JsonText distance_json(const certified::Distance& distance, const std::vector<JsonMember>& more = {}) {
  std::vector<JsonMember> members{
      {"lower", distance.interval.lower}, {"upper", distance.interval.upper}, {"at", distance.at.rounded}};
  if (distance.verdict) {
    members.push_back({"verdict", distance.verdict == Verdict::within   ? "within"
                                  : distance.verdict == Verdict::beyond ? "beyond"
                                                                        : "not shown"});
  }
  members.insert(members.end(), more.begin(), more.end());
  return answer_json(members, distance.settled);
}

JsonText distances_json(std::vector<Comparison> pairs, const certified::Distance& all, std::size_t index) {
  if (pairs.size() == 1) return distance_json(all);
  std::ranges::sort(pairs, {}, &Comparison::index);
  const auto each = [](const Comparison& pair) { return distance_json(pair.distance); };
  return distance_json(all, {{"index", index}, {"pairs", JsonText::list(pairs, Layout::block, each)}});
}

std::string verdict_text(const std::vector<Comparison>& pairs) {
  const auto count = [&](Verdict verdict) {
    return std::ranges::count_if(pairs,
                                 [&](const Comparison& pair) { return pair.distance.verdict == verdict; });
  };
  const std::string tolerance = point_text({&*pairs[0].options.tolerance, 1});
  if (pairs.size() > 1) {
    return fmt::format(
        "Pairs that are within the tolerance {} everywhere: {} of {}. Beyond it: {}. Undecided: {}.\n",
        tolerance, count(Verdict::within), pairs.size(), count(Verdict::beyond), count(Verdict::not_shown));
  }
  return fmt::format("{} the tolerance {}.\n",
                     count(Verdict::within) == 1   ? "Everywhere it is within"
                     : count(Verdict::beyond) == 1 ? "That is beyond"
                                                   : "It is not shown to be within",
                     tolerance);
}

void write_distances(const std::vector<Comparison>& pairs, const certified::Distance& all,
                     const Comparison& reaching, std::size_t most_listed) {
  const auto differentiated = [](const Comparison& pair) {
    return std::ranges::max(pair.options.derivative) > 0;
  };
  if (all.interval.upper == 0) {
    write_output(fmt::format("The {} are exactly equal on the whole domain{}.\n",
                             differentiated(reaching) ? "derivatives" : "splines",
                             pairs.size() > 1 ? fmt::format(", in all {} pairs", pairs.size()) : ""));
  } else {
    write_output(fmt::format(
        "The largest distance{} is {}, {}{}.\n", differentiated(reaching) ? " between the derivatives" : "",
        interval_text(all.interval), location_text(all.at), pairs.size() > 1 ? " of " + reaching.names : ""));
    if (!differentiated(reaching)) {
      write_output(
          "It is taken at equal parameters, so the shapes may be closer than that, but not further apart.\n");
    }
  }
  if (all.verdict) write_output(verdict_text(pairs));
  if (pairs.size() == 1 || all.interval.upper == 0 || most_listed == 0) return;

  const auto unequal = static_cast<std::size_t>(
      std::ranges::count_if(pairs, [](const Comparison& pair) { return pair.distance.interval.upper > 0; }));
  const std::size_t listed = std::min(most_listed, unequal);
  write_output(
      fmt::format("\nExactly equal: {} of {} pairs. The worst {} of the other {}:\nindex  {:<23}  where\n",
                  pairs.size() - unequal, pairs.size(), listed, unequal, "distance, at most"));
  for (const Comparison& pair : std::span(pairs).first(listed)) {
    write_output(fmt::format("{:>5}  {:<23}  {} of {}{}\n", pair.index,
                             point_text({&pair.distance.interval.upper, 1}), location_text(pair.distance.at),
                             pair.names, pair.distance.settled ? "" : " (past the work limit)"));
  }
}

void write_plot(const Arguments& arguments, const Comparison& pair, Progress& progress) {
  constexpr std::size_t strips = 300;
  const std::size_t axis = arguments.whole("--axis", 0, pair.a.variables() - 1);
  certified::Effort effort = read_effort(arguments, progress, "plotting");
  effort.width = 0.01;
  reports::DistancePlot plot{
      pair.names,
      pair.a.variables() == 1 ? "parameter" : fmt::format("parameter along axis {}", axis),
      {},
      pair.distance.at.rounded[axis],
      pair.options.tolerance};
  for (const certified::Strip& strip :
       distance_profile(pair.a, pair.b, strips, axis, pair.options.derivative, effort)) {
    plot.steps.push_back(
        {strip.along.lower, strip.along.upper, std::min(strip.distance.upper, pair.distance.interval.upper)});
  }
  const std::filesystem::path path = arguments.text("--plot");
  reports::write_files({{path.filename(), to_svg(plot) + "\n"}},
                       path.has_parent_path() ? path.parent_path() : ".");
}

int run_compare(const Arguments& arguments) {
  if (arguments.has("--axis") && !arguments.has("--plot")) formats::refuse("--axis needs --plot");
  const std::size_t most_listed = arguments.whole("--worst", 0, formats::limits::splines);
  std::vector<Comparison> pairs = read_pairs(arguments);
  {
    Progress progress;
    for (Comparison& pair : pairs) {
      certified::Effort effort = read_effort(
          arguments, progress,
          pairs.size() == 1 ? "comparing"
                            : fmt::format("comparing pair {} of {}", pair.index + 1, pairs.size()));
      effort.width = read_double(arguments, "--width");
      pair.distance = compare(pair.a, pair.b, pair.options, effort);
    }
    std::ranges::stable_sort(pairs, std::greater(),
                             [](const Comparison& pair) { return pair.distance.interval.upper; });
    if (arguments.has("--plot")) write_plot(arguments, pairs.front(), progress);
  }
  const Comparison& reaching = *std::ranges::max_element(
      pairs, {}, [](const Comparison& pair) { return pair.distance.interval.lower; });
  const certified::Distance all = overall(pairs, reaching);
  if (arguments.has("--json")) {
    write_json(distances_json(pairs, all, reaching.index));
  } else {
    write_distances(pairs, all, reaching, most_listed);
  }
  if (!all.settled) note_work_limit("an interval is wider than was asked");
  return (all.verdict ? all.verdict == Verdict::within : all.settled) ? exit_success : exit_failed;
}

}  // namespace

Command compare_command() {
  return {"compare",
          "Bound the distance between two splines at equal parameters, over the whole domain",
          {
              {.name = "A", .value = "", .help = spline_argument().help, .required = true},
              {.name = "B",
               .value = "",
               .help = "Another, whose splines are compared with A's in order",
               .required = true},
              {"--tolerance", "E", "Exit with 1 unless the distance is surely nowhere above E"},
              derivative_option(),
              {"--map-domain", "", "Shift and scale B's parameters so that it has A's domain"},
              {"--plot", "FILE", "Draw the distance along the domain as SVG; of many pairs, the worst"},
              {"--axis", "I", "The variable that the plot runs along, counted from 0", {}, "0"},
              {"--worst", "N", "How many of many pairs are listed", {}, "10"},
              json_option(),
              width_option(),
              work_limit_option(),
              {"--index", "I", "Only this spline of each file that has several, counted from 0"},
              tck_option(),
              keep_periodic_option(),
              decimals_option(),
          },
          "splinecert compare wing.step exported.step --tolerance 1e-6\n"
          "splinecert compare curve.json refit.json --derivative 1 --plot slope.svg",
          run_compare};
}

}  // namespace splinecert::cli
