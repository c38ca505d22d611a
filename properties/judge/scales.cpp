// S is the recurrence on absolute values, with each difference a sum. M is the largest active coefficient
// times the most that the recurrence makes of all ones. With weights s = A / w, and to first order, with the
// sums over 0 < j <= k,
//
//   S_k = (S_k(A) + sum of (k choose j) S_j(w) S_{k-j}) / w
//   M_k = (M_k(A) + M_0(w) S_k + sum of (k choose j) (M_j(w) S_{k-j} + S_j(w) M_{k-j})) / w
#include "judge/scales.hpp"

#include <algorithm>

namespace splinecert {
namespace {

/// The knots around a span, numbered from its first active B-spline. Beyond either end they repeat that end.
struct LocalKnots {
  const std::vector<double>* all;
  const std::vector<Wide>* tails;
  std::ptrdiff_t first;

  [[nodiscard]] std::ptrdiff_t place(int i) const {
    return std::clamp<std::ptrdiff_t>(first + i, 0, std::ssize(*all) - 1);
  }
  Wide operator[](int i) const { return (*all)[place(i)]; }
  [[nodiscard]] Wide gap(int lower, int upper) const {
    const Wide heads = (*this)[upper] - (*this)[lower];
    return tails->empty() ? heads : heads + ((*tails)[place(upper)] - (*tails)[place(lower)]);
  }
  [[nodiscard]] Wide distance(int i, const Place& x) const {
    return abs(x.anchor - (*this)[i] + (tails->empty() ? x.rest : x.rest - (*tails)[place(i)]));
  }
};

/// What one axis contributes to one order.
struct AxisFactors {
  std::vector<Wide> basis;
  Wide gain;
};

AxisFactors axis_factors(const LocalKnots& t, int n, const Place& x, int order) {
  AxisFactors factors{std::vector<Wide>(n + 1), 0};
  if (order > n || order >= x.vanishing_order) return factors;
  std::vector<Wide>& b = factors.basis;
  b[0] = 1;
  for (int k = 1; k <= n; ++k) {
    const bool differentiates = k > n - order;
    for (int j = k - 1; j >= 0; --j) {
      const int lower = n - k + 1 + j;
      const int upper = n + 1 + j;
      const Wide share = b[j] / t.gap(lower, upper);
      b[j + 1] += share * (differentiates ? k : t.distance(lower, x));
      b[j] = share * (differentiates ? k : t.distance(upper, x));
    }
  }
  std::vector<Wide> a(n + 1, 1);
  for (int q = n; q > n - order; --q) {
    for (int i = n; i > n - q; --i) a[i] = q * (a[i] + a[i - 1]) / t.gap(i, i + q);
  }
  factors.gain = *std::max_element(a.begin() + order, a.end());
  if (x.anchor < t[n] || x.anchor > t[n + 1]) {  // an extended piece is no convex combination
    Wide sum;
    for (const Wide each : b) sum += each;
    factors.gain = std::max(factors.gain, sum);
  }
  return factors;
}

/// The sizes of the active coefficients: of the spline or, with weights, of A and then w.
struct ActiveSizes {
  std::size_t width;
  std::vector<Wide> sizes;
  std::vector<Wide> largest;

  [[nodiscard]] std::vector<Scales> scales(const std::vector<const AxisFactors*>& axes) const {
    std::vector<Wide> sums = sizes;
    std::size_t count = sums.size();
    Wide gain = 1;
    for (const AxisFactors* axis : axes) {
      count /= axis->basis.size();
      for (std::size_t i = 0; i < count; ++i) {
        sums[i] *= axis->basis[0];
        for (std::size_t j = 1; j < axis->basis.size(); ++j) sums[i] += sums[j * count + i] * axis->basis[j];
      }
      gain *= axis->gain;
    }
    std::vector<Scales> result;
    for (std::size_t c = 0; c < width; ++c) result.push_back({sums[c], largest[c] * gain, 0});
    return result;
  }
};

/// Steps through the multi-indices from 0 to `last`, the first slowest. False after the last.
bool next_index(std::vector<int>& k, const std::vector<int>& last) {
  for (std::size_t v = k.size(); v-- > 0; k[v] = 0) {
    if (k[v]++ < last[v]) return true;
  }
  return false;
}

std::vector<Scales> quotient_scales(const ActiveSizes& active,
                                    const std::vector<std::vector<AxisFactors>>& factors,
                                    const std::vector<int>& orders, std::optional<Wide> denominator) {
  std::vector<std::vector<Scales>> s;
  std::vector<Scales> w;
  std::vector<const AxisFactors*> axes(orders.size());
  std::vector<int> k(orders.size());
  do {
    for (std::size_t v = 0; v < k.size(); ++v) axes[v] = &factors[v][k[v]];
    std::vector<Scales> next = active.scales(axes);
    w.push_back(next.back());
    next.pop_back();
    for (std::vector<int> j(k.size()); next_index(j, k);) {
      Wide binomial = 1;
      std::size_t place = 0;
      for (std::size_t v = 0; v < k.size(); ++v) {
        for (int i = 0; i < j[v]; ++i) binomial = binomial * (k[v] - i) / (i + 1);
        place = place * (orders[v] + 1) + j[v];
      }
      for (std::size_t c = 0; c < next.size(); ++c) {
        const Scales& lower = s[s.size() - place][c];
        next[c].componentwise += binomial * w[place].componentwise * lower.componentwise;
        next[c].normwise +=
            binomial * (w[place].normwise * lower.componentwise + w[place].componentwise * lower.normwise);
      }
    }
    const Wide divisor =
        denominator.value_or(w[0].componentwise);  // the weights are positive, so S_0(w) is w
    for (Scales& scale : next) {
      scale.componentwise = scale.componentwise / divisor;
      scale.normwise = (scale.normwise + w[0].normwise * scale.componentwise) / divisor;
    }
    s.push_back(std::move(next));
  } while (next_index(k, orders));
  // On an extended piece w cancels, and its relative error is that much larger.
  for (Scales& scale : s.back())
    scale.componentwise *= w[0].componentwise / denominator.value_or(w[0].componentwise);
  return s.back();
}

}  // namespace

Scaler::Scaler(const SplineData& spline)
    : degree(spline.degree),
      knots(spline.knots),
      tails(spline.variables()),
      components(spline.components),
      weights(spline.weights.begin(), spline.weights.end()) {
  for (const double c : spline.coefficients) sizes.emplace_back(std::abs(c));
}

Scaler::Scaler(const ExactSpline& spline) : components(spline.components()) {
  for (const auto& axis : spline.axes()) {
    degree.push_back(axis.degree());
    knots.emplace_back();
    std::vector<Wide>& rests = tails.emplace_back();
    for (const auto& knot : axis.knots()) {
      knots.back().push_back(reference::nearest(knot));
      rests.push_back(Precise::of(knot - reference::to_rational(knots.back().back())).high);
    }
    if (std::ranges::count(rests, Wide(0)) == std::ssize(rests)) rests.clear();
  }
  for (const auto& c : spline.coefficients()) sizes.push_back(abs(Precise::of(c).high));
  for (const auto& w : spline.weights()) weights.push_back(Precise::of(w).high);
}

std::vector<std::size_t> Scaler::active(std::span<const Place> point) const {
  std::vector<std::size_t> indices{0};
  for (std::size_t v = 0; v < point.size(); ++v) {
    const std::ptrdiff_t count = std::ssize(knots[v]) - degree[v] - 1;
    std::vector<std::size_t> longer;
    longer.reserve(indices.size() * (degree[v] + 1));
    for (const std::size_t outer : indices) {
      for (std::ptrdiff_t i = point[v].span - degree[v]; i <= point[v].span; ++i)
        longer.push_back(outer == absent || i < 0 || i >= count ? absent : outer * count + i);
    }
    indices = std::move(longer);
  }
  return indices;
}

std::vector<Scales> Scaler::at(std::span<const Place> point, std::vector<int> orders,
                               std::optional<Wide> denominator) const {
  const bool rational = !weights.empty();
  orders.resize(point.size());
  Wide natural = 1;
  Wide flat_gain = 1;
  std::vector<std::vector<AxisFactors>> factors(point.size());
  for (std::size_t v = 0; v < point.size(); ++v) {
    const int n = degree[v];
    const LocalKnots t{&knots[v], &tails[v], point[v].span - n};
    const Wide step = 2 * std::max(n, 1) / t.gap(n, n + 1);
    Wide power = 1;
    for (int r = 0; r < (rational ? orders[v] : std::min(orders[v], n + 1)); ++r) power *= step;
    natural *= power;
    // A quotient that is constant along an axis has a derivative of terms that cancel, and not of zeros.
    if (rational && n == 0) {
      flat_gain *= power;
      orders[v] = 0;
    }
    for (int r = rational ? 0 : orders[v];
         factors[v].size() <= (rational ? static_cast<std::size_t>(orders[v]) : 0); ++r)
      factors[v].push_back(axis_factors(t, n, point[v], r));
  }

  const std::vector<std::size_t> indices = active(point);
  const std::size_t width = components + (rational ? 1 : 0);
  ActiveSizes local{width, std::vector<Wide>(indices.size() * width), std::vector<Wide>(width)};
  std::vector<Wide> largest(components);
  for (std::size_t term = 0; term < indices.size(); ++term) {
    for (std::size_t c = 0; indices[term] != absent && c < width; ++c) {
      Wide size = c < components ? sizes[indices[term] * components + c] : 1;
      if (c < components) largest[c] = std::max(largest[c], size);
      if (rational) size *= weights[indices[term]];
      local.sizes[term * width + c] = size;
      if (rational) local.largest[c] = std::max(local.largest[c], size);
    }
  }
  std::vector<Scales> result;
  if (rational) {
    result = quotient_scales(local, factors, orders, denominator);
  } else {
    local.largest = largest;
    std::vector<const AxisFactors*> axes;
    for (const std::vector<AxisFactors>& each : factors) axes.push_back(each.data());
    result = local.scales(axes);
  }
  for (std::size_t c = 0; c < components; ++c) {
    const Wide componentwise = result[c].componentwise * flat_gain;
    result[c] = {componentwise, std::max(result[c].normwise * flat_gain * amplification, componentwise),
                 largest[c] * natural};
  }
  return result;
}

}  // namespace splinecert
