// The fast engine against the floating-point model that the bounds are proved of, bit for bit.
#include <algorithm>
#include <cmath>

#include <splinecert/fast/simd.hpp>
#include <splinecert/properties/judge.hpp>

#include "proofs/model.hpp"

namespace splinecert::ties {
namespace {

/// `within_range e` of Accuracy.v, on every span, and strictly.
bool within_range(const SplineData& curve, int e) {
  const double limit = std::ldexp(1.0, e);
  const std::vector<double>& t = curve.knots[0];
  const auto is_small = [&](double number) { return std::abs(number) < limit; };
  const auto too_close = [&](double a, double b) { return a < b && b - a <= 1 / limit; };
  return std::ranges::all_of(t, is_small) && std::ranges::all_of(curve.coefficients, is_small) &&
         std::ranges::adjacent_find(t, too_close) == t.end();
}

/// The engine's rule, for a curve of at most 8 components that is within the range 1000.
bool takes_horner(const SplineData& curve, double x) {
  return curve.degree[0] >= 3 && within_range(curve, 900) && !std::ranges::binary_search(curve.knots[0], x);
}

/// The curve's first components, and then one of this constant value if there is one.
SplineData with_components(const SplineData& curve, std::size_t most, std::optional<double> constant = {}) {
  const std::size_t kept = std::min(curve.components, most);
  SplineData result{curve.degree, curve.knots, kept + (constant ? 1 : 0), {}};
  for (std::size_t i = 0; i < curve.coefficients.size(); i += curve.components) {
    std::copy_n(&curve.coefficients[i], kept, std::back_inserter(result.coefficients));
    if (constant) result.coefficients.push_back(*constant);
  }
  return result;
}

struct Prediction {
  std::size_t place;  ///< among the case's points
  double value;
};

/// Every way to ask for the value, on every SIMD target, both before and after the engine builds its tables.
void expect_bits(const SplineData& curve, const std::vector<double>& points, std::size_t component,
                 fast::Side side, const std::vector<Prediction>& predictions) {
  const fast::Options options{.side = side};
  const std::vector<std::string> targets = fast::simd_targets();
  for (const std::string& target : targets) {
    fast::set_simd_target(target);
    const fast::Spline spline = to_fast(curve);
    for (const char* tables : {"without tables", "with tables"}) {
      const std::vector<double> batch = fast::evaluate(spline, points, options);
      for (const auto& [place, expected] : predictions) {
        const double x = points[place];
        std::vector<double> got{
            batch[place * curve.components + component], fast::evaluate(spline, {&x, 1}, options)[component],
            fast::evaluate(spline, std::vector(160, x), options)[150 * curve.components + component]};
        if (curve.components == 1 && side == fast::Side::right) got.push_back(spline(x));
        ASSERT_EQ(samples::bits(got), samples::bits(std::vector(got.size(), expected)))
            << "point " << place << ", " << target << ", " << tables << ", " << to_json(curve);
      }
      fast::evaluate(spline, std::vector(4 * curve.size(0), points[0]), options);
    }
  }
  fast::set_simd_target(targets.front());
}

class Bits : public Tie {
 protected:
  /// Compares up to `most` of those points that take the named way. Returns how many that was.
  std::size_t compare(const std::string& way, const SplineData& curve, const std::vector<double>& points,
                      std::size_t component, bool from_left, std::size_t most) {
    const std::string coefficients = list_text(component_of(curve, component));
    std::vector<Prediction> predictions;
    for (std::size_t p = 0; p < points.size() && predictions.size() < most; ++p) {
      if (takes_horner(curve, points[p]) != (way == "horner")) continue;
      std::string request = way;
      request.append(axis_text(curve, 0, points[p], from_left)).append(coefficients);
      predictions.push_back({p, ask_doubles(request).at(0)});
    }
    const fast::Side side = from_left ? fast::Side::left : fast::Side::right;
    if (!predictions.empty()) expect_bits(curve, points, component, side, predictions);
    return predictions.size();
  }
};

// A component of 2^950 keeps a curve off its pieces, so the triangle is also seen inside the spans of high
// degrees.
TEST_F(Bits, TheTriangleIsTheModels) {
  std::size_t turn = 0;
  std::size_t beyond = 0;
  const Shape shape{.max_degree = 25, .max_variables = 1, .max_spans = 300, .sweeps = true};
  for (const samples::Sample& sample : samples::generated(135, shape)) {
    SCOPED_TRACE(sample.label);
    const SplineData curve = with_components(sample.spline, 8);
    if (!within_range(curve, 1000)) {
      ++beyond;
      continue;
    }
    const std::size_t component = ++turn % std::min<std::size_t>(curve.components, 7);
    const bool from_left = turn % 5 == 0;
    std::size_t values = compare("triangle", curve, sample.points, component, from_left, 2);
    values += compare("triangle", with_components(curve, 7, 0x1p950), sample.points, component, from_left, 2);
    if (HasFailure()) return;
    count_case(sample, values);
  }
  conclude("bits, de Boor's triangle",
           "; " + std::to_string(beyond) + " more cases are beyond the theorem's range");
}

TEST_F(Bits, HornersRuleIsTheModels) {
  std::size_t turn = 0;
  std::size_t others = 0;
  const Shape shape{.min_degree = 3, .max_degree = 25, .max_variables = 1, .max_spans = 300, .sweeps = true};
  for (const samples::Sample& sample : samples::generated(140, shape)) {
    SCOPED_TRACE(sample.label);
    const SplineData curve = with_components(sample.spline, 8);
    ++turn;
    const std::size_t values =
        compare("horner", curve, sample.points, turn % curve.components, turn % 5 == 0, 1);
    if (HasFailure()) return;
    if (values == 0) {
      ++others;
    } else {
      count_case(sample, values);
    }
  }
  conclude("bits, Horner's rule", "; in " + std::to_string(others) + " more cases no point takes it");
}

// Both proved constants, since the engine gives one bound whichever way a point takes.
TEST_F(Bits, TheEnginesBoundIsNoLessThanTheProvedOne) {
  const Shape shape{.max_degree = 25, .max_variables = 1, .max_spans = 300, .points = 3, .sweeps = true};
  for (const samples::Sample& sample : samples::generated(130, shape)) {
    const SplineData curve = with_components(sample.spline, 1);
    const Constants constants = ask_constants(curve.degree[0]);
    const long double most = std::max(constants.triangle, constants.horner);
    const std::span<const double> point(sample.points.data(), 1);
    double value = 0;
    double bound = 0;
    fast::evaluate_with_bound(to_fast(curve), point, {&value, 1}, {&bound, 1});
    const Truth truth = Judge(curve).truths(point).at(0);
    ASSERT_GE(bound, most * 0x1p-53L * truth.componentwise_scale +
                         constants.proved_floor * std::max(1.0L, truth.normwise_scale))
        << sample.label;
    count_case(sample, 1);
  }
  conclude("bits, the engine's own bound");
}

}  // namespace
}  // namespace splinecert::ties
