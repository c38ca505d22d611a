// Coefficients and weights. Each component has a kind of its own.
#include <cmath>

#include "cases/case.hpp"

namespace splinecert {
namespace {

enum class Kind : std::uint8_t {
  random,
  smooth,
  alternating,
  unit,
  mixed,
  tiny,
  huge,
  whole,
  sparse,
  nearly_constant,
  extreme
};

std::vector<double> draw_component(Draw& draw, Kind kind, std::size_t count, Format format) {
  const int range = format.coefficient_range() - 2;
  const int scale = draw.between(range / 4, range);
  const int spread = draw.pick({8, range / 3, range / 2});
  const double offset = draw.uniform(-1, 1);
  const double ripple = std::ldexp(1.0, -draw.between(8, format.digits() - 6));
  const std::size_t chosen = draw.below(count);
  const int far_out =
      draw.pick({format.range() - 1, format.range() - 30, 2 - format.range(), -format.range() - 10, 0});

  std::vector<double> c(count);
  for (std::size_t i = 0; i < count; ++i) {
    const double s = static_cast<double>(i) / static_cast<double>(count);
    const double sign = draw.sign();
    const double any = sign * draw.uniform(0.25, 1.99);
    switch (kind) {
      case Kind::random:
        c[i] = any;
        break;
      case Kind::smooth:
        c[i] = offset + s * (3 - s * (7 - 5 * s));
        break;
      case Kind::alternating:
        c[i] = (i % 2 == 0 ? 1 : -1) * (offset > 0 ? 1 : std::abs(any));
        break;
      case Kind::unit:
        c[i] = i == chosen ? 1 : 0;
        break;
      case Kind::mixed:
        c[i] = std::ldexp(any, draw.between(-spread, spread));
        break;
      case Kind::tiny:
        c[i] = std::ldexp(any, -scale);
        break;
      case Kind::huge:
        c[i] = std::ldexp(any, scale);
        break;
      case Kind::whole:
        c[i] = draw.between(-4, 4);
        break;
      case Kind::sparse:
        c[i] = draw.one_in(3) ? any : 0;
        break;
      case Kind::nearly_constant:
        c[i] = 3 + ripple * any;
        break;
      case Kind::extreme:
        c[i] =
            std::ldexp(any, far_out != 0 ? far_out : draw.between(-format.range() - 10, format.range() - 1));
        break;
    }
    c[i] = format.round(c[i]);
  }
  return c;
}

}  // namespace

std::vector<double> draw_coefficients(Draw& draw, const SplineData& spline, Format format, bool extreme) {
  std::size_t count = 1;
  for (std::size_t v = 0; v < spline.variables(); ++v) count *= spline.size(v);
  std::vector<double> coefficients(count * spline.components);
  const bool alike = draw.one_in(2);
  Kind kind = Kind::random;
  for (std::size_t c = 0; c < spline.components; ++c) {
    // Points seldom meet the one coefficient of a long unit vector, and slow trends hide a wrong index.
    if ((c == 0 || !alike) && count < 256)
      kind = static_cast<Kind>(std::max(draw.between(-2, static_cast<int>(Kind::nearly_constant)), 0));
    const std::vector<double> component =
        draw_component(draw, extreme && !draw.one_in(4) ? Kind::extreme : kind, count, format);
    for (std::size_t i = 0; i < count; ++i) coefficients[i * spline.components + c] = component[i];
  }
  return coefficients;
}

std::vector<double> draw_weights(Draw& draw, std::size_t count, Format format, bool extreme) {
  const int kind = draw.between(0, 9);
  const int reach = extreme ? format.range() * 7 / 8 : format.weight_range() - 2;
  const int far = draw.between(reach * 4 / 5, reach);
  const int any_scale = draw.between(-reach, reach);
  const int scale = kind == 0 || extreme ? any_scale : kind == 6 ? -far : kind == 7 ? far : 0;
  const int spread = extreme ? reach : format.digits() / 5;
  const double ripple = std::ldexp(1.0, -draw.between(8, format.digits() - 6));
  std::vector<double> weights(count);
  for (double& weight : weights) {
    const double any = draw.uniform(0.3, 3);
    weight = std::ldexp(any, scale);
    if (kind == 1) weight = 2.5;
    if (kind == 2) weight = 1 + ripple * any;
    if (kind == 3) weight = std::ldexp(any, draw.between(-spread, spread));
    if (kind == 4) weight = draw.pick({1.0, 1.0, 2.0, 0.7071067811865476});
    if (kind == 5) weight = 1;
    weight = format.round(weight);
  }
  if (kind == 5) {  // all equal but one
    const std::size_t any = draw.below(count);
    weights[draw.pick({std::size_t{0}, count - 1, count - 1, any})] = 2;
  }
  return weights;
}

}  // namespace splinecert
