// Counts what the engines allocate. It is a program of its own, since it replaces operator new.
#include <gtest/gtest.h>

#include <cmath>
#include <cstdlib>
#include <new>

#include <splinecert/rounded/evaluate.hpp>

#include "support/samples.hpp"

namespace {
std::size_t allocated_bytes = 0;
}

void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
  allocated_bytes += size;
  return std::malloc(size + 1);
}
void* operator new(std::size_t size) {
  if (void* memory = operator new(size, std::nothrow)) return memory;
  throw std::bad_alloc();
}
void* operator new[](std::size_t size) {
  return operator new(size);
}
void operator delete[](void* memory) noexcept {
  std::free(memory);
}
void operator delete[](void* memory, std::size_t /*size*/) noexcept {
  std::free(memory);
}
void operator delete(void* memory) noexcept {
  std::free(memory);
}
void operator delete(void* memory, std::size_t /*size*/) noexcept {
  std::free(memory);
}

namespace splinecert::samples {
namespace {

template <class Action>
std::size_t bytes_for(const Action& action) {
  const std::size_t before = allocated_bytes;
  action();
  return allocated_bytes - before;
}

SplineData long_curve(int degree, int size) {
  SplineData spline = curve(degree, {}, {});
  for (int i = 0; i <= size + degree; ++i) spline.knots[0].push_back(i + 0.1 * (i % 3));
  for (int i = 0; i < size; ++i) spline.coefficients.push_back(1 + 1.0 / (1 + i % 7));
  return spline;
}

std::vector<double> spread_points(const SplineData& spline, std::size_t count) {
  Draw draw(1);
  std::vector<double> points;
  for (std::size_t i = 0; i < count * spline.variables(); ++i)
    points.push_back(
        draw.uniform(spline.lower(i % spline.variables()), spline.upper(i % spline.variables())));
  return points;
}

TEST(Allocation, NothingForEachPoint) {
  for (SplineData data :
       {clamped_quadratic(), quarter_circle(), bezier_patch(), long_curve(3, 50), long_curve(26, 30)}) {
    // With no exact ties, the rounded engine has no need of the reference, which does allocate.
    for (std::size_t i = 0; i < data.coefficients.size(); ++i) data.coefficients[i] += std::sin(i);
    const fast::Spline spline = to_fast(data);
    for (const int order : {0, 1}) {
      const fast::Options options{std::vector<int>(data.variables(), order)};
      const auto bytes = [&](std::size_t count) {
        const std::vector<double> points = spread_points(data, count);
        std::vector<double> values(count * data.components);
        return bytes_for([&] {
          fast::evaluate(spline, points, values, options);
          if (data.degree[0] < 26) rounded::evaluate(spline, points, values, options);
        });
      };
      bytes(200);  // builds the tables
      EXPECT_EQ(bytes(1000), bytes(200)) << to_json(data).substr(0, 60);
    }
  }
}

TEST(Allocation, LinearInTheSpline) {
  const auto bytes = [](int size) {
    const SplineData data = long_curve(3, size);
    const std::vector<double> points = spread_points(data, 3 * data.size(0));
    std::vector<double> values(points.size());
    return bytes_for([&] { fast::evaluate(to_fast(data), points, values); });
  };
  EXPECT_GT(bytes(50000), 50000 * sizeof(double));
  EXPECT_LE(bytes(50000), 10 * bytes(5000));
}

}  // namespace
}  // namespace splinecert::samples
