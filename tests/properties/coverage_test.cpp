// What quick effort must reach on every seed: the inputs for which engines keep paths of their own.
#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <set>

#include "properties/planting.hpp"
#include "traits/scope.hpp"

namespace splinecert::planting {
namespace {

void note_cubic_grids(const Request& request, std::set<std::string>& seen) {
  const SplineData& spline = request.spline;
  if (spline.degree != std::vector(spline.variables(), 3) || spline.rational()) return;
  const std::string grid = std::to_string(spline.variables()) +
                           (std::ranges::all_of(spline.knots, is_exactly_uniform) ? " uniform" : " uneven") +
                           " cubic axes";
  if (request.operation == Operation::derivatives) seen.insert(grid + ", all derivatives");
  if (request.operation == Operation::evaluate)
    seen.insert(grid + (spline.components == 1 ? ", one component" : ", more components"));
}

void note_others(const Request& request, std::set<std::string>& seen) {
  const SplineData& spline = request.spline;
  const auto note = [&](const char* what, bool holds) {
    if (holds) seen.insert(what);
  };
  const std::size_t batch = request.points.size() / spline.variables();
  const int order = std::accumulate(request.derivative.begin(), request.derivative.end(), 0);
  const auto [lowest, highest] = std::ranges::minmax(spline.degree);
  const bool all = request.operation == Operation::derivatives;
  note("all derivatives of a curve", all && spline.variables() == 1 && order > 1);
  note("all derivatives with mixed degrees", all && lowest < highest);
  note("a long batch of a surface with many components",
       batch > 64 && spline.variables() == 2 && spline.components > 16);
  note("a long batch of a volume with several components",
       batch > 64 && spline.variables() == 3 && spline.components > 3);
  note("a batch of over 1024", batch > 1024);
  note("a derivative along a fifth axis",
       spline.variables() > 4 && !request.derivative.empty() && request.derivative[4] > 0);
  note("three high degrees", spline.variables() == 3 && lowest > 12);
  if (!spline.rational()) return;
  const auto [lightest, heaviest] = std::ranges::minmax(spline.weights);
  note("uneven weights with a high order", heaviest > 1000 * lightest && order > 4);
  note("tiny weights", heaviest < 1e-35);
  note("huge weights", lightest > 1e35);
  note("weights in three variables", spline.variables() == 3 && order > 0);
}

TEST(QuickEffort, ReachesEachSpecialInput) {
  constexpr std::size_t cubic_grids = 4 * 2 * 2 + 3 * 2;  // all derivatives of a cubic curve are not promised
  for (std::uint64_t seed = 1; seed <= last_seed(); ++seed) {
    std::set<std::string> grids;
    std::set<std::string> others;
    const CertifyOptions options{
        .seed = seed,
        .effort = Effort::quick,
        .laws = {"multivariate", "translation", "batch-independence", "weights", "all-derivatives"}};
    for_each_request(wide(), options, [&](const Request& request, std::string_view, bool decisive) {
      if (!decisive) return;
      if (request.spline.variables() <= 4 &&
          (request.spline.variables() > 1 || request.operation == Operation::evaluate))
        note_cubic_grids(request, grids);
      note_others(request, others);
    });
    EXPECT_EQ(grids.size(), cubic_grids) << "seed " << seed << ": " << testing::PrintToString(grids);
    EXPECT_EQ(others.size(), 11) << "seed " << seed << ": " << testing::PrintToString(others);
  }
}

TEST(QuickEffort, AsksAtEachEndThatHasAllItsCopiesAndMoreKnotsBeyond) {
  for (std::uint64_t seed = 1; seed <= std::max<std::uint64_t>(last_seed(), 10); ++seed) {
    std::set<std::pair<int, bool>> seen;
    for_each_request({.max_derivative = 0}, {.seed = seed, .effort = Effort::quick, .laws = {"end-knots"}},
                     [&](const Request& request, std::string_view, bool decisive) {
                       const SplineData& spline = request.spline;
                       const std::vector<double>& t = spline.knots[0];
                       for (const double x : request.points) {
                         if (decisive && t.front() < x && x < t.back() &&
                             (x == spline.lower(0) || x == spline.upper(0)) &&
                             std::ranges::count(t, x) == spline.degree[0] + 1)
                           seen.emplace(spline.degree[0], x == spline.upper(0));
                       }
                     });
    EXPECT_EQ(seen.size(), 3 * 2) << "seed " << seed;
  }
}

}  // namespace
}  // namespace splinecert::planting
