#include <algorithm>
#include <cmath>

#include "traits/traits.hpp"

namespace splinecert {

void Range::add(double value) {
  if (std::isnan(value)) return;
  least = std::min(least, value);
  most = std::max(most, value);
  if (value >= 0 && value < 64 && value == static_cast<int>(value))
    small_wholes |= std::uint64_t{1} << static_cast<int>(value);
}

Observer::Observer(const Request& request, bool after_similar)
    : scene_{.request = &request, .after_similar = after_similar} {
  for (std::size_t v = 0; v < request.spline.variables(); ++v) scene_.axes.emplace_back(request.spline, v);
  scene_.tier = tier_without_points(scene_);
  facts_[tier_trait].add(static_cast<double>(scene_.tier));
  for (const Trait::Level level : {Trait::Level::spline, Trait::Level::request, Trait::Level::history})
    measure(level);
}

void Observer::measure(Trait::Level level) {
  if (level == Trait::Level::point) {
    const double tier = std::max({facts_[tier_trait].most, static_cast<double>(scene_.tier),
                                  static_cast<double>(tier_of_point(scene_))});
    (facts_[tier_trait] = {}).add(tier);
  }
  const std::span<const Trait> table = all_traits();
  for (std::size_t i = 0; i < table.size(); ++i) {
    for (std::size_t v = 0; table[i].level == level && i != tier_trait && v < scene_.axes.size(); ++v) {
      if (level != Trait::Level::point || !std::isnan(scene_.point[v]))
        facts_[i].add(table[i].measure(scene_, v));
    }
  }
}

void Observer::clear(Trait::Level level) {
  const std::span<const Trait> table = all_traits();
  for (std::size_t i = 0; i < table.size(); ++i) {
    if (table[i].level == level || table[i].level == Trait::Level::result) facts_[i] = {};
  }
}

std::size_t Observer::point_count() const {
  return scene_.request->points.size() / scene_.axes.size() + scene_.request->knots.size();
}

void Observer::add_point(std::size_t index) {
  const Request& request = *scene_.request;
  std::array<double, fast::max_variables> knot{};
  if (request.knots.empty()) {
    scene_.point = std::span(request.points).subspan(index * scene_.axes.size(), scene_.axes.size());
  } else {
    knot.fill(std::numeric_limits<double>::quiet_NaN());
    knot[request.axis] = request.knots[index];
    scene_.point = knot;
  }
  scene_.index = index;
  measure(Trait::Level::point);
  scene_.point = {};
}

const Facts& Observer::at(std::size_t index) {
  clear(Trait::Level::point);
  add_point(index);
  return facts_;
}

const Facts& Observer::at(std::span<const double> point, std::size_t index) {
  clear(Trait::Level::point);
  scene_.point = point;
  scene_.index = index;
  measure(Trait::Level::point);
  return facts_;
}

const Facts& Observer::whole() {
  clear(Trait::Level::point);
  facts_[tier_trait].add(static_cast<double>(scene_.tier));
  for (std::size_t index = 0; index < point_count(); ++index) add_point(index);
  return facts_;
}

const Facts& Observer::with_result(double exact) {
  clear(Trait::Level::result);
  scene_.result = exact;
  measure(Trait::Level::result);
  return facts_;
}

bool are_similar(const SplineData& a, const SplineData& b) {
  return a.degree == b.degree && a.periodic == b.periodic && a.components == b.components &&
         std::ranges::equal(a.knots, b.knots, {}, &std::vector<double>::size, &std::vector<double>::size) &&
         a != b;
}

}  // namespace splinecert
