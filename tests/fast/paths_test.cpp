// Each row of the table of paths, against its own count of roundings.
#include <gtest/gtest.h>

#include <cmath>
#include <limits>
#include <set>

#include <splinecert/fast/basis.hpp>
#include <splinecert/fast/simd.hpp>
#include <splinecert/properties/judge.hpp>

#include "fast/path_names.hpp"
#include "fast/path_samples.hpp"

namespace splinecert::samples {
namespace {

using fast::detail::Path;
using fast::detail::Roundings;

std::vector<double> results_at(const PathSample& sample, std::span<const double> points,
                               fast::Outside outside = fast::Outside::error) {
  const fast::Spline spline = to_fast(sample.spline);
  const fast::Options options{sample.last_orders, Side::right, outside};
  return sample.last_orders.empty() ? fast::evaluate(spline, points, options)
                                    : fast::derivatives(spline, points, options);
}

const Path& path_of(const PathSample& sample, std::size_t points) {
  return *path_taken(to_fast(sample.spline), sample.last_orders, !sample.last_orders.empty(), points);
}

TEST(Paths, TheSamplesTakeEveryRow) {
  std::set<std::string_view> taken;
  for (const PathSample& sample : path_samples()) {
    EXPECT_EQ(path_of(sample, sample.count()).name, sample.path);
    taken.insert(sample.path);
  }
  EXPECT_EQ(taken.size(), fast::detail::paths().size());
}

TEST(Paths, EachStaysWithinItsOwnCountAndThatWithinTheEngines) {
  for (const PathSample& sample : path_samples()) {
    const std::vector<int>& degrees = sample.spline.degree;
    // A curve's points on knots go to the triangle, whatever the row.
    const Roundings* own = path_of(sample, 2).roundings;
    if (own == nullptr || own == &fast::detail::piece_roundings) own = &fast::detail::triangle_roundings;
    EXPECT_LE(own->count(degrees), fast::detail::engine_roundings.count(degrees)) << sample.path;

    const Judge judge(sample.spline);
    const std::vector<double> results = results_at(sample, sample.points);
    const std::size_t width = sample.spline.components;
    const std::size_t length = results.size() / sample.count();
    fast::detail::Orders last{};
    std::copy(sample.last_orders.begin(), sample.last_orders.end(), last.begin());
    fast::detail::Orders k{};
    std::size_t first = 0;
    do {
      const std::vector<Truth> truths = judge.truths(sample.points, {k.data(), k.data() + degrees.size()});
      for (std::size_t i = 0; i < truths.size(); ++i) {
        ASSERT_LE(std::abs(results[i / width * length + first + i % width] - truths[i].value),
                  own->count(degrees) * 0x1p-53 * truths[i].componentwise_scale)
            << sample.path << " in " << degrees.size() << " variables, result " << first << ", value " << i;
      }
      first += width;
    } while (fast::detail::advance(k, last, degrees.size()));
  }
}

TEST(Paths, BitsDoNotDependOnTheBatchOrTheTarget) {
  for (const PathSample& sample : path_samples()) {
    const std::size_t variables = sample.spline.variables();
    std::vector<std::vector<double>> each;
    for (std::size_t p = 0; p < sample.count(); ++p)
      each.push_back(results_at(sample, {&sample.points[p * variables], variables}));
    std::vector<double> points;
    std::vector<double> alone;
    for (std::size_t p = 0; p < 139; ++p) {  // two blocks, and no whole number of vectors
      const double* point = &sample.points[p % each.size() * variables];
      points.insert(points.end(), point, point + variables);
      alone.insert(alone.end(), each[p % each.size()].begin(), each[p % each.size()].end());
    }
    for (const std::string& target : fast::simd_targets()) {
      fast::set_simd_target(target);
      EXPECT_TRUE(bits(results_at(sample, points)) == bits(alone)) << sample.path << " " << target;
    }
    fast::set_simd_target(fast::simd_targets().front());
  }
}

TEST(Paths, EachNoticesAPointOutsideAndSparesTheOthers) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  for (const PathSample& sample : path_samples()) {
    const std::vector<double> expected = results_at(sample, sample.points);
    const std::size_t length = expected.size() / sample.count();
    const std::size_t p = sample.count() / 2;
    const std::size_t v = sample.spline.variables() - 1;
    for (const double x :
         {std::nextafter(sample.spline.lower(v), -infinity), std::nextafter(sample.spline.upper(v), infinity),
          1e300, -infinity, std::nan("")}) {
      std::vector<double> points = sample.points;
      points[p * (v + 1) + v] = x;
      std::vector<double> results = results_at(sample, points, fast::Outside::nan);
      for (std::size_t i = p * length; i < (p + 1) * length; ++i) {
        EXPECT_TRUE(std::isnan(results[i])) << sample.path << " at " << x;
        results[i] = expected[i];
      }
      EXPECT_TRUE(bits(results) == bits(expected)) << sample.path << " at " << x;
    }
  }
}

TEST(Paths, OnlyExactSpacingCounts) {
  const auto path = [](const std::vector<double>& knots) {
    const fast::Axis axis(3, knots);
    return path_taken(fast::Spline({axis, axis}, std::vector<double>(16)), {}, false, 9)->name;
  };
  EXPECT_EQ(path({-9, -6, -3, 0, 3, 6, 9, 12}), "spaced");
  EXPECT_EQ(path({-9, -6, -3, 0, 3, 6, 9, std::nextafter(12, 13)}), "cubic");
  EXPECT_EQ(path({-9, -6, -3, 0x1p-80, 3, 6, 9, 12}), "cubic");
  EXPECT_EQ(path({0, 0.1, 2 * 0.1, 3 * 0.1, 4 * 0.1, 5 * 0.1, 6 * 0.1, 7 * 0.1}), "cubic");
}

// A whole block within one span skips the search. One stray point, anywhere in it, must end that.
TEST(Paths, ARunWithinOneSpanChangesNoBit) {
  const fast::Axis axis(3, {0, 0, 0, 0, 0.3, 0.3, 0.3, 0.3, 1, 1, 1, 1});
  for (const std::size_t place : {0, 29, 63}) {
    for (const double stray : {0.7, 0.3, 0.1, 1.0}) {
      std::vector<double> points;
      for (int i = 0; i < 64; ++i) points.push_back(0.4 + i / 128.0);
      points[place] = stray;
      for (const fast::Options& options : {fast::Options{{0}, Side::left}, fast::Options{{1}}}) {
        const fast::SparseMatrix all = fast::design_matrix({axis}, points, options);
        for (std::size_t p = 0; p < points.size(); ++p) {
          const fast::SparseMatrix one = fast::design_matrix({axis}, {&points[p], 1}, options);
          EXPECT_EQ(all.column_indices[4 * p], one.column_indices[0]);
          EXPECT_EQ(bits({&all.values[4 * p], &all.values[4 * p] + 4}), bits(one.values));
        }
      }
    }
  }
}

TEST(Paths, BinningCoversABatchOfSeveralPasses) {
  Draw draw(6);
  const PathSample sample = path_sample(draw, "binned", {3, 3, 3, 3}, 1, 1, {}, 9001);
  const std::vector<double> results = results_at(sample, sample.points);
  for (std::size_t p = 0; p < sample.count(); p += 50) {
    const std::size_t count = std::min<std::size_t>(50, sample.count() - p);
    EXPECT_EQ(results_at(sample, {&sample.points[4 * p], 4 * count}),
              std::vector(&results[p], &results[p] + count));
  }
}

}  // namespace
}  // namespace splinecert::samples
