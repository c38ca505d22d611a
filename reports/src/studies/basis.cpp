// The condition number of the B-spline basis itself, against the degree.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "chebyshev.hpp"
#include "result.hpp"
#include "sample.hpp"

namespace splinecert::reports {

StudyResult basis_study(Methods& /*methods*/, const StudyOptions& options) {
  std::vector<std::pair<std::string, std::vector<double>>> sets{{"Bernstein", {0, 1}}};
  for (const KnotSet& each : options.family)
    sets.emplace_back(fmt::format("yours at {:g}", each.parameter), each.breakpoints);
  if (options.family.empty()) {
    sets.push_back({"8 equal spans", {0, 1, 2, 3, 4, 5, 6, 7, 8}});
    sets.push_back({"8 spans that double", {0, 1, 3, 7, 15, 31, 63, 127, 255}});
    sets.emplace_back("40 equal spans", std::vector<double>());
    for (int i = 0; i <= 40; ++i) sets.back().second.push_back(i);
  }

  StudyResult result{
      "The condition number of the basis",
      "A spline is never larger than its largest coefficient, but it can be smaller by a factor κ: the "
      "condition number of the basis in the maximum norm. So an error of u M can be κ u times the spline's "
      "largest value. The spline that attains κ oscillates between −1 and 1 as often as it can, and Remez's "
      "algorithm finds it, in doubles. All of the knots are clamped; Bernstein's have a single span."};
  Plot plot{result.title, {.label = "degree", .whole = true}, {"κ, in the maximum norm", true}};
  const std::vector<int> listed{2, 3, 4, 5, 6, 10, highest_study_degree};
  result.findings_caption = "The largest coefficient of a spline that stays within [-1, 1], by degree.";
  result.findings = {{"knots"}};
  for (const int degree : listed) result.findings[0].push_back(std::to_string(degree));
  result.data = {{"knots", "degree", "at_least", "at_most"}};
  for (const auto& [name, breakpoints] : sets) {
    Series series{name, plot.series.size()};
    result.findings.push_back({name});
    for (int degree = 1; degree <= highest_study_degree; ++degree) {
      const auto [least, most] = basis_condition(degree, clamped_knots(degree, breakpoints));
      const bool settled = most <= least * (1 + 1e-6);
      series.points.push_back({1.0 * degree, least});
      result.data.push_back(
          {name, std::to_string(degree), fmt::format("{:.9g}", least), fmt::format("{:.9g}", most)});
      if (std::ranges::count(listed, degree) > 0)
        result.findings.back().push_back((settled ? "" : ">") + precise(least));
      if (!settled) {
        result.notes.push_back(fmt::format("For {}, degree {}, it is only known to be from {} to {}.", name,
                                           degree, brief(least), brief(most)));
      }
    }
    plot.series.push_back(std::move(series));
  }
  plot.series.push_back({"2 to the degree",
                         0,
                         Stroke::dashed,
                         {{1, 2}, {highest_study_degree, std::ldexp(1.0, highest_study_degree)}}});
  result.figures = {{"condition", plot, "Each further degree can cost about one more bit."}};
  result.is_sampled = false;
  return result;
}

}  // namespace splinecert::reports
