#include "differences.hpp"

#include <optional>
#include <type_traits>

#include "periodic.hpp"
#include "wide.hpp"

namespace splinecert::fast::detail {
namespace {

/// Along a periodic axis, one more derivative after `done`. The control points stay as many, and c_m is c_0.
std::vector<Wide> periodic_differences(const AxisState& axis, const std::vector<Wide>& c, std::size_t inner,
                                       int done, Terms terms) {
  const int n = axis.n - done;
  std::vector<Wide> d(c.size());
  for (std::size_t i = 0; i < axis.size; ++i) {
    const auto last = static_cast<std::ptrdiff_t>(i + 1);
    const Wide gap = knot_at(axis, last) - knot_at(axis, last - n);
    for (std::size_t line = 0; !is_zero(gap) && line < c.size(); line += axis.size * inner) {
      for (std::size_t e = line; e < line + inner; ++e) {
        const Wide below = c[e + i * inner];
        d[e + i * inner] =
            Wide(n) * (c[e + axis.index(i + 1) * inner] - (terms == Terms::absolute ? -below : below)) / gap;
      }
    }
  }
  return d;
}

/// Nothing if a step in doubles came near the ends of their range, or would need a knot that is no double.
template <class Number>
std::optional<std::vector<Number>> differences(const SplineState& spline, std::span<const double> values,
                                               const Orders& orders, Terms terms) {
  std::vector<Number> c(values.begin(), values.end());
  bool in_range = true;
  std::size_t outer = 1;
  for (std::size_t v = 0; v < spline.plain.variables; ++v) {
    const AxisState& axis = spline.axis(v);
    const std::size_t inner = c.size() / outer / axis.size;
    if (axis.periodic && orders[v] > 0) {
      if constexpr (std::is_same_v<Number, Wide>) {
        for (int r = 0; r < orders[v]; ++r) c = periodic_differences(axis, c, inner, r, terms);
        outer *= axis.size;
        continue;
      } else {
        return std::nullopt;
      }
    }
    for (int r = 0; r < orders[v]; ++r) {
      const std::size_t size = axis.size - r;
      const Number degree(axis.n - r);
      Number* d = c.data();  // in place: it stays behind what is still to be read
      for (std::size_t o = 0; o < outer; ++o) {
        for (std::size_t i = 1; i < size; ++i) {
          const Number gap = Number(axis.t[i + axis.n]) - Number(axis.t[i + r]);
          const Number* below = &c[(o * size + i - 1) * inner];
          for (std::size_t e = 0; e < inner; ++e, ++d) {
            const Number taken = terms == Terms::absolute ? -below[e] : below[e];
            const Number difference = is_zero(gap) ? Number(0) : below[inner + e] - taken;
            *d = is_zero(difference) ? Number(0) : degree * difference / gap;
            if constexpr (std::is_same_v<Number, double>) {
              in_range &=
                  difference == 0 || (std::abs(*d) > 1 / moderate_limit && std::abs(*d) < moderate_limit);
            }
          }
        }
      }
      c.resize(d - c.data());
    }
    outer *= axis.size - orders[v];
  }
  if (!in_range) return std::nullopt;
  return c;
}

}  // namespace

std::vector<double> derivative_coefficients(const SplineState& spline, std::span<const double> values,
                                            const Orders& orders, Terms terms) {
  if (auto result = differences<double>(spline, values, orders, terms)) return std::move(*result);
  const std::vector<Wide> wide = *differences<Wide>(spline, values, orders, terms);
  std::vector<double> result(wide.size());
  std::transform(wide.begin(), wide.end(), result.begin(), [](Wide d) { return static_cast<double>(d); });
  return result;
}

}  // namespace splinecert::fast::detail
