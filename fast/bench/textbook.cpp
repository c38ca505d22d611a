// The loop that one writes from a textbook, with every size known to the compiler: a binary search, then de
// Boor's triangle for a curve, or the active B-splines of each axis and their weighted sum for a tensor
// product.
#include <algorithm>
#include <array>

#include "contender.hpp"

namespace splinecert::bench {
namespace {

template <int Degree>
std::ptrdiff_t find_span(const Numbers& knots, double x) {
  return std::upper_bound(knots.begin() + Degree + 1, knots.end() - Degree - 1, x) - knots.begin() - 1;
}

/// With a Width of 4 the coefficients are homogeneous.
template <int Degree, int Width = 1, int Derivative = 0>
Evaluator curve(const Problem& problem) {
  return [&problem](std::span<const double> points, std::span<double> values) {
    double* value = values.data();
    for (const double x : points) {
      const std::ptrdiff_t first = find_span<Degree>(problem.knots[0], x) - Degree;
      const double* t = &problem.knots[0][first];
      std::array<double, (Degree + 1) * Width> a;
      std::copy_n(&problem.homogeneous[first * Width], a.size(), a.begin());
#pragma GCC unroll 20
      for (int level = 1; level <= Degree; ++level) {
        const int q = Degree + 1 - level;
#pragma GCC unroll 20
        for (int i = Degree; i >= level; --i) {
          const double w = (level <= Derivative ? q : x - t[i]) / (t[i + q] - t[i]);
          const double v = level <= Derivative ? -w : 1 - w;
          for (int k = 0; k < Width; ++k)
            a[i * Width + k] = v * a[(i - 1) * Width + k] + w * a[i * Width + k];
        }
      }
      if constexpr (Width == 1) *value++ = a.back();
      for (int k = 0; k < Width - 1; ++k) *value++ = a[Degree * Width + k] / a.back();
    }
  };
}

struct CubicBasis {
  CubicBasis(const Numbers& t, double x) : first(find_span<3>(t, x) - 3) {
    for (int q = 1; q <= 3; ++q) {
      double carry = 0;
      for (int i = 0; i < q; ++i) {
        const double low = t[first + 4 + i - q];
        const double high = t[first + 4 + i];
        const double share = values[i] / (high - low);
        values[i] = carry + (high - x) * share;
        carry = (x - low) * share;
      }
      values[q] = carry;
    }
  }

  std::ptrdiff_t first;
  std::array<double, 4> values{1};
};

/// Sums over the last `Variables` axes, with the earlier indices folded into `row`.
template <int Variables, int Width>
std::array<double, Width> contract(const Problem& problem, const CubicBasis* basis, std::ptrdiff_t row) {
  std::array<double, Width> sum{};
  if constexpr (Variables == 0) {
    std::copy_n(&problem.coefficients[row * Width], Width, sum.begin());
  } else {
    for (int i = 0; i < 4; ++i) {
      const auto term =
          contract<Variables - 1, Width>(problem, basis + 1, row * problem.size + basis->first + i);
      for (int k = 0; k < Width; ++k) sum[k] += basis->values[i] * term[k];
    }
  }
  return sum;
}

template <int Width, int... Axes>
Evaluator cubic_tensor(const Problem& problem) {
  return [&problem](std::span<const double> points, std::span<double> values) {
    constexpr int variables = sizeof...(Axes);
    for (std::size_t p = 0; p < points.size() / variables; ++p) {
      const std::array bases{CubicBasis(problem.knots[Axes], points[p * variables + Axes])...};
      std::copy_n(contract<variables, Width>(problem, bases.data(), 0).begin(), Width, &values[p * Width]);
    }
  };
}

Evaluator build(const Problem& problem) {
  if (problem.variables == 3) return cubic_tensor<1, 0, 1, 2>(problem);
  if (problem.variables == 2) return cubic_tensor<3, 0, 1>(problem);
  if (problem.rational) return curve<3, 4>(problem);
  if (problem.derivative == 1) return curve<3, 1, 1>(problem);
  if (problem.degree == 20) return curve<20>(problem);
  return problem.degree == 7 ? curve<7>(problem) : curve<3>(problem);
}

}  // namespace

Contender textbook() {
  // It reads the caller's arrays, so it has no construction to time.
  return {"textbook loop", [](const Workload& w) { return w.task != Task::build && w.task != Task::refine; },
          build};
}

}  // namespace splinecert::bench
