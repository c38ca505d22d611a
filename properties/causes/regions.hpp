// How much that is right a condition covers, and the fewest terms that keep it small.
#pragma once

#include <bitset>
#include <map>
#include <vector>

#include "causes/evidence.hpp"

namespace splinecert {

/// The results that pass, as equal grains. A mass is a share of the run, in which each request counts alike.
class Background {
 public:
  static constexpr std::size_t grain_count = 16384;
  using Grains = std::bitset<grain_count>;

  explicit Background(const std::vector<Sighting>& sightings);

  /// About its share of one request.
  [[nodiscard]] double weight(const Sighting& sighting) const;
  /// The mass of a sighting, whether it passes or not.
  [[nodiscard]] double mass(const Sighting& sighting) const;
  static double mass(const Grains& grains) { return static_cast<double>(grains.count()) / grain_count; }
  /// The number of requests that a mass stands for.
  [[nodiscard]] double requests(double mass) const { return mass * total_; }

  [[nodiscard]] const Grains& all() const { return all_; }
  Grains within(const Features& box);

  /// Those bounds of `hull`, the box around failures of this mass, that say much of where they are `among`
  /// these.
  Features describe(const Features& hull, double failing, const Grains& among);

  /// The sighting of each grain.
  [[nodiscard]] const std::vector<const Sighting*>& grains() const { return grains_; }

 private:
  const Grains& at_least(std::size_t ladder, std::uint8_t rungs);
  Features choose_terms(const Features& hull, double failing, const Grains& among, bool basic_only);

  bool counts_experiments_;
  std::array<double, std::tuple_size_v<Features>> boosts_{};
  double total_ = 0;
  std::vector<const Sighting*> grains_;
  Grains all_;
  std::map<std::pair<std::size_t, std::uint8_t>, Grains> at_least_;
};

/// A region of less than this mass gains little by being narrower.
inline constexpr double least_mass = 0.002;

}  // namespace splinecert
