#include "causes/thresholds.hpp"

#include <utility>

namespace splinecert {
namespace {

/// The results of one request tend to pass or fail together, so requests are counted.
struct RequestCounts {
  std::array<double, 256> by_rung{};
  std::array<std::uint32_t, 256> last_request{};

  void add(std::uint8_t rung, std::uint32_t request) {
    if (std::exchange(last_request[rung], request) != request) ++by_rung[rung];
  }
};

/// How many rungs of a chain must hold. A threshold is moved out for as long as too little has passed just
/// beyond it to show that the fault ends there; but where nothing was tried, a near guess is the most
/// useful.
std::uint8_t safe_rungs(const CauseDraft& finding, std::size_t chain,
                        const std::vector<Observation>& observations) {
  constexpr double convincing = 5;  // failing requests that would have been expected
  constexpr int farthest = 3;
  const std::uint8_t bound = finding.when[chain];
  Features others = finding.when;
  others[chain] = 0;
  RequestCounts passes;
  for (const Observation& each : observations) {
    if (each.failures == 0 && meets(each.features, others)) passes.add(each.features[chain], each.request);
  }
  RequestCounts failures;
  for (const std::size_t i : finding.members)
    failures.add(observations[i].features[chain], observations[i].request);
  double fails = 0;
  double inside = 1;
  for (std::size_t near = bound; fails < 5 && near < failures.by_rung.size(); ++near) {
    fails += failures.by_rung[near];
    inside += passes.by_rung[near];
  }
  std::uint8_t rungs = bound;
  for (double seen = 0; rungs > 0 && bound - rungs < farthest; --rungs) {
    seen += passes.by_rung[rungs - 1];
    if (seen * fails / (fails + inside) >= convincing) break;
  }
  return rungs;
}

}  // namespace

Features loosened(CauseDraft finding, double failing, const std::vector<Observation>& observations,
                  Background& background) {
  Features safe = finding.hull;
  for (std::size_t chain = 0; chain < all_chains().size(); ++chain) {
    if (finding.when[chain] > 0 && all_chains()[chain].rungs.size() > 1)
      safe[chain] = finding.when[chain] = safe_rungs(finding, chain, observations);
  }
  if (safe == finding.hull) return finding.when;
  // A threshold that has moved may say no more than a plainer term does.
  for (std::size_t chain = 0; chain < all_chains().size(); ++chain) {
    if (finding.when[chain] == 0 && all_chains()[chain].rungs.size() > 1) safe[chain] = 0;
  }
  const Features plainer = background.describe(safe, failing, background.all());
  if (Background::mass(background.within(plainer)) <=
      1.5 * Background::mass(background.within(finding.when)) + least_mass / 4)
    return plainer;
  return finding.when;
}

}  // namespace splinecert
