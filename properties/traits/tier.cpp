// The limits of the tiers. A request has the mildest tier whose limits it keeps.
#include <splinecert/properties/tier.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "traits/traits.hpp"

namespace splinecert {
namespace {

Tier tier_by(double measure, double everyday, double corner) {
  return measure <= everyday ? Tier::everyday : measure <= corner ? Tier::corner : Tier::stress;
}

Tier corner_if(bool holds) {
  return holds ? Tier::corner : Tier::everyday;
}

/// The least and the greatest size of the numbers that are not zero.
std::pair<double, double> sizes_of(const std::vector<double>& numbers) {
  std::pair sizes{std::numeric_limits<double>::infinity(), 0.0};
  for (const double number : numbers) {
    if (number != 0)
      sizes = {std::min(sizes.first, std::abs(number)), std::max(sizes.second, std::abs(number))};
  }
  return sizes;
}

Tier axis_tier(const SplineData& spline, std::size_t v, const KnotTraits& knots) {
  const int n = spline.degree[v];
  const double size = std::max(-spline.knots[v].front(), spline.knots[v].back());
  return std::max({tier_by(n, 7, 12),
                   corner_if(n == 0 || knots.interior_multiplicity > n || knots.repeated_end ||
                             std::cmp_less_equal(spline.size(v), n)),
                   tier_by(size, 1e4, 1e15), tier_by(1 / knots.least_gap, 1e4, 1e12),
                   tier_by((knots.width / knots.least_gap).narrow(), 1e3, 1e9),
                   tier_by(size / knots.least_gap, 1e5, 1e15)});
}

}  // namespace

Tier tier_without_points(const Scene& scene) {
  const Request& request = *scene.request;
  const SplineData& spline = request.spline;
  const auto [least, most] = sizes_of(spline.coefficients);
  const auto [lightest, heaviest] = sizes_of(spline.weights);
  const auto count = [](const auto& list) { return static_cast<double>(list.size()); };
  Tier tier =
      std::max({tier_by(count(spline.degree), 3, 4), tier_by(static_cast<double>(spline.components), 4, 64),
                tier_by(count(spline.coefficients), 1e4, 1e6), tier_by(std::max(most, 1 / least), 1e6, 1e18),
                tier_by(heaviest / lightest, 100, 1e6), tier_by(std::max(heaviest, 1 / lightest), 1e3, 1e9),
                corner_if(count(request.points) > 1000 * count(spline.degree)),
                corner_if(std::ranges::any_of(request.points, [](double x) { return std::isnan(x); })),
                tier_by(std::accumulate(request.derivative.begin(), request.derivative.end(), 0.0), 3, 14)});
  for (std::size_t v = 0; v < spline.variables(); ++v)
    tier = std::max(tier, axis_tier(spline, v, scene.axes[v]));
  return tier;
}

Tier tier_of_point(const Scene& scene) {
  const SplineData& spline = scene.request->spline;
  Tier tier = Tier::everyday;
  for (std::size_t v = 0; v < spline.variables(); ++v) {
    const std::vector<double>& t = spline.knots[v];
    const double x = scene.point[v];
    if (const double beyond = std::max(spline.lower(v) - x, x - spline.upper(v)); beyond > 0) {
      tier = std::max(
          tier, tier_by(beyond / (spline.upper(v) - spline.lower(v)), spline.is_periodic(v) ? 3 : -1, 1000));
    } else if (const auto above = std::ranges::lower_bound(t, x); !std::isnan(x) && *above != x) {
      tier = std::max(tier, tier_by((*above - above[-1]) / std::min(*above - x, x - above[-1]), 1e3, 1e18));
    }
    tier = std::max(tier, corner_if(x == 0 && std::signbit(x)));
  }
  return tier;
}

Tier tier_of(const Request& request) {
  return static_cast<Tier>(Observer(request).whole()[tier_trait].most);
}

}  // namespace splinecert
