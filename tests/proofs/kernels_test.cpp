// The engine's derivatives, tensor products and weights against Kernels.v, bit for bit, and its bounds
// against the ones that are proved.
#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include <splinecert/fast/simd.hpp>

#include "kernels/roundings.hpp"
#include "proofs/model.hpp"

namespace splinecert::ties {
namespace {

int total_of(const std::vector<int>& orders) {
  return std::accumulate(orders.begin(), orders.end(), 0);
}

double least_gap(const std::vector<double>& t) {
  double least = std::numeric_limits<double>::max();
  for (std::size_t i = 1; i < t.size(); ++i) {
    if (t[i - 1] < t[i]) least = std::min(least, t[i] - t[i - 1]);
  }
  return least;
}

double largest_size(const std::vector<double>& numbers) {
  const auto [least, most] = std::ranges::minmax(numbers);
  return std::max(-least, most);
}

double weight_ratio(const SplineData& spline) {
  return spline.rational() ? std::ranges::max(spline.weights) / std::ranges::min(spline.weights) : 1;
}

/// Enough for the engine to stay in doubles, and within the range of every row. Each order of a derivative
/// can enlarge a coefficient by 2^106, or shrink it by 2^154.
bool stays_in_doubles(const SplineData& spline, const std::vector<int>& orders) {
  const int total = total_of(orders);
  const double reach = total == 0 ? 0x1p899 : 0x1p100;
  const double most = std::ldexp(1.0, 850 - 106 * total);
  const double least = total == 0 ? 0 : std::ldexp(1.0, 154 * total - 950);
  const auto is_moderate = [&](double c) { return c == 0 || (least <= std::abs(c) && std::abs(c) < most); };
  const auto has_room = [&](const std::vector<double>& t) {
    return largest_size(t) < reach && least_gap(t) > 1 / reach;
  };
  return std::ranges::all_of(spline.knots, has_room) &&
         std::ranges::all_of(spline.coefficients, is_moderate) && weight_ratio(spline) < 0x1p40 &&
         (!spline.rational() || std::ranges::min(spline.weights) > 0x1p-990);
}

/// No less than M times the gain, in the theorems.
double magnification(const SplineData& spline, const std::vector<int>& orders) {
  const double ratio = weight_ratio(spline);
  double result = std::max(1.0, largest_size(spline.coefficients)) * ratio;
  for (std::size_t v = 0; v < orders.size(); ++v)
    result *= std::pow(std::max(1.0, 2 * spline.degree[v] / least_gap(spline.knots[v])), orders[v]);
  const int total = total_of(orders);
  return spline.rational() ? result * std::pow(2 * total * ratio, total) : result;
}

/// With weights, the engine leaves doubles for a point if underflow could have spoilt any component there.
bool may_be_doubted(const SplineData& spline, const std::vector<int>& orders) {
  return spline.rational() && total_of(orders) > 0 && magnification(spline, orders) > 0x1p39;
}

/// Without the `order` outermost knots at either end.
bool is_equally_spaced(const std::vector<double>& all, int order) {
  const std::span t = std::span(all).subspan(order, all.size() - 2 * static_cast<std::size_t>(order));
  const reference::Rational h = reference::to_rational(t[1]) - reference::to_rational(t[0]);
  for (std::size_t i = 1; i < t.size(); ++i) {
    if (t[0] + static_cast<double>(i) * (t[1] - t[0]) != t[i] ||
        reference::to_rational(t[i]) - reference::to_rational(t[i - 1]) !=
            reference::to_rational(t[1] - t[0]))
      return false;
  }
  return h > 0 && std::ranges::none_of(t, [](double knot) { return knot == 0 && std::signbit(knot); });
}

/// The engine's rule, as docs/engines.md gives it, with the names of model.ml.
std::string row_of(const SplineData& spline, const std::vector<double>& point,
                   const std::vector<int>& orders) {
  const std::size_t width = spline.components + (spline.rational() ? 1 : 0);
  if (spline.variables() == 1 && width <= 8) {
    const bool on_knot = std::ranges::binary_search(spline.knots[0], point[0]);
    return spline.degree[0] - orders[0] >= 3 && !on_knot ? "pieces" : "triangles";
  }
  bool cubic = spline.variables() > 1 && spline.variables() <= 4 && width <= 4;
  bool spaced = true;
  for (std::size_t v = 0; cubic && v < orders.size(); ++v) {
    cubic = spline.degree[v] - orders[v] == 3;
    spaced = spaced && cubic && is_equally_spaced(spline.knots[v], orders[v]);
  }
  if (cubic) return std::string(spaced ? "spaced" : "cubic") + (width == 1 ? "-single" : "");
  return width == 1 ? "tensor" : "components";
}

/// With weights, one for each derivative up to the orders, the first axis slowest.
std::vector<std::string> rows_of(const SplineData& spline, const std::vector<double>& point,
                                 const std::vector<int>& orders) {
  if (!spline.rational()) return {row_of(spline, point, orders)};
  std::vector<std::string> rows;
  for (std::vector<int> k(orders.size());;) {
    rows.push_back(row_of(spline, point, k));
    std::size_t v = k.size();
    for (; v > 0 && k[v - 1]++ == orders[v - 1]; --v) k[v - 1] = 0;
    if (v == 0) return rows;
  }
}

/// Puts the knots 3/8 apart, and the points where they were in the domain.
void space_equally(samples::Sample& sample) {
  SplineData& spline = sample.spline;
  for (std::size_t v = 0; v < spline.variables(); ++v) {
    std::vector<double>& t = spline.knots[v];
    const long double lower = t[spline.degree[v]];
    const long double length = t[spline.size(v)] - lower;
    for (std::size_t i = 0; i < t.size(); ++i) t[i] = 0.375 * static_cast<double>(i) - 1.5;
    for (std::size_t p = v; p < sample.points.size(); p += spline.variables()) {
      const auto share = static_cast<double>((sample.points[p] - lower) / length);
      sample.points[p] = std::lerp(t[spline.degree[v]], t[spline.size(v)], share);
    }
  }
}

/// Two kinds of point have no one model. At a corner a spline with weights returns its control point; and on
/// a knot inside the domain the row `spaced` may take either span.
bool is_special(const SplineData& spline, const std::vector<double>& point, const std::vector<int>& orders) {
  bool corner = spline.rational() && total_of(orders) == 0;
  bool inner_knot = false;
  for (std::size_t v = 0; v < point.size(); ++v) {
    const std::vector<double>& t = spline.knots[v];
    const bool end = point[v] == t[spline.degree[v]] || point[v] == t[spline.size(v)];
    corner = corner && end;
    inner_knot = inner_knot || (!end && std::ranges::binary_search(t, point[v]));
  }
  const auto is_spaced = [](const std::string& row) { return row.starts_with("spaced"); };
  return corner || (inner_knot && std::ranges::any_of(rows_of(spline, point, orders), is_spaced));
}

class Kernels : public Tie {
 protected:
  void compare_all(const std::string& what, std::vector<samples::Sample> cases,
                   const std::vector<std::string>& wanted_rows) {
    std::size_t turn = 0;
    std::size_t beyond = 0;
    for (samples::Sample& sample : cases) {
      SCOPED_TRACE(sample.label);
      if (++turn % 5 == 0) space_equally(sample);
      if (may_be_doubted(sample.spline, sample.derivative)) {
        sample.spline.coefficients = component_of(sample.spline, 0);
        sample.spline.components = 1;
      }
      if (compare(sample, turn)) {
        count_case(sample, 2);
      } else {
        ++beyond;
      }
      if (HasFailure()) return;
    }
    std::string remark = "; " + std::to_string(beyond) + " more cases are beyond the theorems' range; rows";
    for (const std::string& row : wanted_rows) {
      EXPECT_GE(rows_[row], 10U) << "too few cases take the row " << row;
      remark += ' ' + row + ' ' + std::to_string(rows_[row]);
    }
    conclude(what, remark);
  }

 private:
  /// False if the case is beyond the theorems.
  bool compare(const samples::Sample& sample, std::size_t turn) {
    const SplineData& spline = sample.spline;
    const std::vector<int>& orders = sample.derivative;
    if (!stays_in_doubles(spline, orders)) return false;
    Choice choice(sample, turn);
    for (std::size_t next = 1; is_special(spline, choice.point, orders); ++next) {
      if (next == sample.points.size()) return false;
      choice = Choice(sample, turn + next);
    }

    std::vector<double> weights = spline.weights;
    if (spline.rational()) {
      const int exponent = std::ilogb(std::ranges::min(weights));
      for (double& weight : weights) weight = std::ldexp(weight, -exponent);
    }
    const std::vector<std::string> rows = rows_of(spline, choice.point, orders);
    std::string request = "engine " + std::to_string(rows.size());
    for (const std::string& row : rows) request += ' ' + row;
    const double magnified = magnification(spline, orders);
    const std::vector<double> model = ask_doubles(
        request + axes_text(spline, choice, orders) + list_text(component_of(spline, choice.component)) +
        list_text(weights) + number_text(0.99 * 0x1p-1022 * magnified));
    if (!std::isfinite(model.at(0) + model.at(1))) return false;
    if (may_be_doubted(spline, orders) && std::abs(model.at(0)) < 0x1p-959 * magnified) return false;

    const fast::Options options{orders, choice.from_left ? fast::Side::left : fast::Side::right};
    const fast::Spline engine = to_fast(spline);
    std::vector<double> values(spline.components);
    std::vector<double> bounds(spline.components);
    const std::vector<std::string> targets = fast::simd_targets();
    fast::set_simd_target(targets[turn % targets.size()]);
    fast::evaluate_with_bound(engine, choice.point, values, bounds, options);
    fast::set_simd_target(targets.front());

    // Adding 0 takes away the sign of a zero, which the engine's differences do not keep.
    EXPECT_EQ(samples::bits({values[choice.component] + 0.0}), samples::bits({model.at(0) + 0.0}))
        << rows.back() << ", " << to_json(spline) << axes_text(spline, choice, orders);
    EXPECT_GE(bounds[choice.component], model.at(1)) << rows.back();
    ++rows_[rows.back()];
    return true;
  }

  std::map<std::string, std::size_t> rows_;
};

TEST_F(Kernels, DerivativesOfCurvesAreTheModels) {
  std::vector<samples::Sample> cases = samples::generated(
      140, {.min_degree = 1, .max_degree = 12, .max_variables = 1, .max_spans = 100, .sweeps = true});
  for (std::size_t i = 0; i < cases.size(); ++i)
    cases[i].derivative[0] = 1 + static_cast<int>(i % std::min(cases[i].spline.degree[0], 4));
  compare_all("bits and bounds, derivatives of curves", std::move(cases),
              {"triangles", "pieces", "components"});
}

TEST_F(Kernels, TensorProductsAreTheModels) {
  std::vector<samples::Sample> cases =
      samples::generated(100, {.max_degree = 4, .min_variables = 2, .max_variables = 4, .max_spans = 10});
  const Shape cubic{.max_degree = 3, .min_variables = 2, .max_variables = 4, .max_spans = 10, .cubic = true};
  std::ranges::move(samples::generated(40, cubic), std::back_inserter(cases));
  compare_all("bits and bounds, tensor products", std::move(cases),
              {"tensor", "components", "cubic", "cubic-single", "spaced", "spaced-single"});
}

TEST_F(Kernels, SplinesWithWeightsAreTheModels) {
  std::vector<samples::Sample> cases = samples::generated(
      150, {.max_degree = 4, .max_variables = 2, .weights = Shape::Weights::always, .max_spans = 20});
  for (std::size_t i = 0; i < cases.size(); i += 7) cases[i].derivative[0] = 2 + static_cast<int>(i % 2);
  compare_all("bits and bounds, with weights", std::move(cases),
              {"triangles", "pieces", "components", "cubic"});
}

TEST_F(Kernels, CountTheirRoundingsAsTheTheoremsDo) {
  using namespace fast::detail;
  for (std::size_t variables = 1; variables <= 4; ++variables) {
    for (int first = 0; first <= 25; ++first) {
      std::vector<int> degrees;
      std::string request = "counts " + std::to_string(variables);
      for (std::size_t v = 0; v < variables; ++v) {
        degrees.push_back(v == 0 ? first : (first + 3 * static_cast<int>(v)) % 7);
        request += ' ' + std::to_string(degrees.back());
      }
      const std::span<const int> curve(degrees.data(), 1);
      EXPECT_EQ(ask_doubles(request),
                (std::vector{triangle_roundings.count(curve), piece_roundings.count(curve),
                             spaced_roundings.count(degrees), cubic_roundings.count(degrees),
                             window_roundings.count(degrees), 1 + engine_roundings.count(degrees)}))
          << request;
    }
  }
}

}  // namespace
}  // namespace splinecert::ties
