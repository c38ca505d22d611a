// One evaluator in many sound spellings, which differ only in their roundings; and two that lose accuracy.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <span>
#include <vector>

#include <splinecert/properties/subject.hpp>

namespace splinecert::reports::formulas {

enum class Form : std::uint8_t {
  two_weights,
  one_division,
  reciprocal,
  distances,
  basis_first,
  lerp,
  rerounded
};

struct Formula {
  Form form;
  bool fused = false;

  [[nodiscard]] double mul_add(double a, double b, double c) const {
    return fused ? std::fma(a, b, c) : a * b + c;
  }

  /// De Boor's step.
  [[nodiscard]] double step(double a, double b, double low, double high, double x) const {
    const double left = x - low;
    const double right = high - x;
    const double width = high - low;
    switch (form) {
      case Form::one_division:
        return mul_add(right, a, left * b) / width;
      case Form::reciprocal:
        return mul_add(right * (1 / width), a, left * (1 / width) * b);
      case Form::distances:
        return mul_add(left, b, right * a) / (left + right);
      case Form::lerp:
        return mul_add(left / width, b - a, a);
      default:
        return mul_add(right / width, a, left / width * b);
    }
  }

  /// The B-splines of span l by the Cox-de Boor triangle, and then their sum.
  [[nodiscard]] double by_basis(const double* t, int n, const std::vector<double>& a, double x) const {
    std::vector<double> b(n + 1, 1);
    for (int k = 1; k <= n; ++k) {
      double carried = 0;
      for (int j = 0; j < k; ++j) {
        const double share = b[j] / (t[j + 1] - t[j + 1 - k]);
        b[j] = mul_add(t[j + 1] - x, share, carried);
        carried = (x - t[j + 1 - k]) * share;
      }
      b[k] = carried;
    }
    double sum = 0;
    for (int j = 0; j <= n; ++j) sum = mul_add(a[j], b[j], sum);
    return sum;
  }

  [[nodiscard]] double value(const SplineData& spline, double x, int order, std::size_t component) const {
    const std::vector<double>& knots = spline.knots[0];
    const int n = spline.degree[0];
    if (order > n) return 0;
    const auto next = x == spline.upper(0) ? std::lower_bound(knots.begin(), knots.end(), x)
                                           : std::upper_bound(knots.begin(), knots.end(), x);
    const std::size_t l = next - knots.begin() - 1;
    const double* t = &knots[l];
    std::vector<double> a;
    for (int j = 0; j <= n; ++j)
      a.push_back(spline.coefficients[(l - n + j) * spline.components + component]);
    for (int k = n; k > n - order; --k) {
      for (int j = 0; j < k; ++j) a[j] = k * (a[j + 1] - a[j]) / (t[j + 1] - t[j + 1 - k]);
    }
    if (form == Form::basis_first) return by_basis(t, n - order, a, x);
    for (int k = n - order; k >= 1; --k) {
      for (int j = 0; j < k; ++j) a[j] = step(a[j], a[j + 1], t[j + 1 - k], t[j + 1], x);
    }
    // As from 3 (n + 1) more roundings, each by u.
    return form == Form::rerounded ? std::fma(a[0], 3 * (n + 1) * 0x1p-53, a[0]) : a[0];
  }

  [[nodiscard]] SubjectFactory subject() const {
    const auto evaluate = [*this](const SplineData& spline, std::span<const double> points,
                                  std::span<const int> orders) {
      std::vector<double> values;
      for (const double x : points) {
        for (std::size_t c = 0; c < spline.components; ++c) values.push_back(value(spline, x, orders[0], c));
      }
      return values;
    };
    return function_subject(evaluate, {});
  }
};

}  // namespace splinecert::reports::formulas
