#include "causes/split.hpp"

#include <cmath>

namespace splinecert {
namespace {

/// Close to log2, and alike on every machine, which the library's is not.
double rough_log(double x) {
  int exponent = 0;
  const double f = 2 * std::frexp(x, &exponent) - 1;
  return exponent - 1 + f * (1.34 - 0.34 * f);
}

}  // namespace

Splitter::Splitter(const std::vector<Observation>& observations, const Background& background)
    : observations_(&observations), background_(&background), floor_(background.requests(least_mass)) {
  const double share = background.requests(1.0 / Background::sample_count);
  for (const Observation* each : background.samples()) {
    if (passing_.empty() || passing_.back().observation != each) passing_.push_back({each, 0});
    passing_.back().weight += share;
  }
  for (const Observation& each : observations) {
    if (each.failures == 0 && background.mass(each) == 0)
      passing_.push_back({&each, background.weight(each)});
  }
  all_passing_ = histogram(passing_);
}

Splitter::Histogram Splitter::histogram(const std::vector<Weighted>& some) {
  Histogram sums(all_chains().size());
  for (const auto& [observation, weight] : some) {
    for (std::size_t i = 0; i < sums.size(); ++i) sums[i][observation->features[i]] += weight;
  }
  for (std::size_t i = 0; i < sums.size(); ++i) {
    for (std::size_t rungs = all_chains()[i].rungs.size(); rungs-- > 0;) sums[i][rungs] += sums[i][rungs + 1];
  }
  return sums;
}

std::vector<std::size_t> Splitter::thickest(const std::vector<std::size_t>& failures) const {
  std::vector<Weighted> failing;
  for (const std::size_t i : failures)
    failing.push_back({&(*observations_)[i], background_->weight((*observations_)[i])});
  std::vector<Weighted> passing = passing_;
  const auto thickness = [&](double fails, double passes) {
    return rough_log(fails / (fails + passes + floor_));
  };
  for (bool is_first = true;; is_first = false) {
    const Histogram fails = histogram(failing);
    const Histogram passes = is_first ? all_passing_ : histogram(passing);
    const double before = thickness(fails[0][0], passes[0][0]);
    double best = 0.2 * fails[0][0];
    std::optional<std::pair<std::size_t, std::size_t>> term;
    for (std::size_t i = 0; i < fails.size(); ++i) {
      for (std::size_t rungs = 1; fails[i][rungs] > 0; ++rungs) {
        const double gain = fails[i][rungs] * (thickness(fails[i][rungs], passes[i][rungs]) - before) *
                            (all_chains()[i].basic ? 1 : 0.85);
        if (gain > best) best = gain, term = {i, rungs};
      }
    }
    if (!term) break;
    const auto is_short = [&](const Weighted& each) {
      return each.observation->features[term->first] < term->second;
    };
    std::erase_if(failing, is_short);
    std::erase_if(passing, is_short);
  }
  std::vector<std::size_t> places;
  for (const Weighted& each : failing) places.push_back(each.observation - observations_->data());
  return places;
}

}  // namespace splinecert
