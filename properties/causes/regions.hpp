// How much that is right a condition covers, and the fewest terms that keep it small.
#pragma once

#include <bitset>
#include <map>
#include <vector>

#include "causes/evidence.hpp"

namespace splinecert {

/// The results that pass, as equal samples. A mass is a share of the run, in which each request counts alike.
class Background {
 public:
  static constexpr std::size_t sample_count = 16384;
  using SampleSet = std::bitset<sample_count>;

  explicit Background(const std::vector<Observation>& observations);

  /// About its share of one request.
  [[nodiscard]] double weight(const Observation& observation) const;
  /// The mass of an observation, whether it passes or not.
  [[nodiscard]] double mass(const Observation& observation) const;
  static double mass(const SampleSet& samples) { return static_cast<double>(samples.count()) / sample_count; }
  /// The number of requests that a mass stands for.
  [[nodiscard]] double requests(double mass) const { return mass * total_; }

  [[nodiscard]] const SampleSet& all() const { return all_; }
  SampleSet within(const Features& box);

  /// Those bounds of `hull`, the box around failures of this mass, that say much of where they are `among`
  /// these.
  Features describe(const Features& hull, double failing, const SampleSet& among);

  /// The observation of each sample.
  [[nodiscard]] const std::vector<const Observation*>& samples() const { return samples_; }

 private:
  const SampleSet& at_least(std::size_t chain, std::uint8_t rungs);
  Features choose_terms(const Features& hull, double failing, const SampleSet& among, bool basic_only);

  bool counts_experiments_;
  std::array<double, std::tuple_size_v<Features>> boosts_{};
  double total_ = 0;
  std::vector<const Observation*> samples_;
  SampleSet all_;
  std::map<std::pair<std::size_t, std::uint8_t>, SampleSet> at_least_;
};

/// A region of less than this mass gains little by being narrower.
inline constexpr double least_mass = 0.002;

}  // namespace splinecert
