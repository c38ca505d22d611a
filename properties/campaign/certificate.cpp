// A certificate's sums, its verdict, and the merging of shards.
#include <splinecert/properties/certificate.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "campaign/counts.hpp"
#include "causes/join.hpp"
#include "compat/symptoms.hpp"
#include "suite/cases.hpp"

namespace splinecert {
namespace {

void check_same_run(const Certificate& a, const Certificate& b) {
  const auto require = [&](bool same, std::string_view what) {
    if (same) return;
    throw std::invalid_argument(fmt::format("shards {}/{} and {}/{} are of different runs: they differ in {}",
                                            a.shard.index, a.shard.count, b.shard.index, b.shard.count,
                                            what));
  };
  require(a.shard.count == b.shard.count, "the number of shards");
  require(a.subject == b.subject, "the subject, its version or what it declares");
  require(a.suite.has_value() == b.suite.has_value(), "whether they are of the suite");
  require(!a.suite || (a.suite->patterns == b.suite->patterns && a.suite->compared == b.suite->compared),
          "their cases or expectations");
  require(a.seed == b.seed, "the seed");
  require(a.effort == b.effort, "the effort");
  require(a.tier == b.tier, "the tier");
  require(a.required == b.required, "the required grade");
  require(a.splines_digest == b.splines_digest, "the given splines");
  require(std::ranges::equal(a.known, b.known, {}, &KnownResult::fault, &KnownResult::fault),
          "the known faults");
  require(a.environment.version == b.environment.version, "the version of splinecert");
  require(std::equal(a.checks.begin(), a.checks.end(), b.checks.begin(), b.checks.end(),
                     [](const Check& x, const Check& y) {
                       return x.law == y.law && x.family == y.family && x.decisive == y.decisive;
                     }),
          "their laws or families");
}

void add_shard(Certificate& whole, const Certificate& shard) {
  for (std::size_t i = 0; i < whole.checks.size(); ++i) whole.checks[i] += shard.checks[i];
  for (const Proof& proof : shard.proofs) {
    const auto same = std::find_if(whole.proofs.begin(), whole.proofs.end(), [&](const Proof& p) {
      return p.law == proof.law && p.degree == proof.degree;
    });
    Proof& sum =
        same != whole.proofs.end() ? *same : whole.proofs.emplace_back(Proof{proof.law, proof.degree});
    sum.patterns += proof.patterns;
    sum.broken_patterns += proof.broken_patterns;
  }
  add_counts(whole, shard);
  if (whole.suite) {
    if (whole.stopped.empty()) whole.stopped = shard.stopped;
    return add_suite_shard(whole, shard);
  }
  for (const Symptom& symptom : shard.symptoms) add_symptom(whole.symptoms, symptom);
  if (whole.stopped.empty()) whole.stopped = shard.stopped;
  if (whole.unexplained.empty()) whole.unexplained = shard.unexplained;
  whole.sample.insert(whole.sample.end(), shard.sample.begin(), shard.sample.end());
  add_causes(whole, shard);
}

double root_mean(std::uint64_t squares, std::uint64_t count) {
  return count == 0 ? 0 : std::sqrt(static_cast<double>(squares) * 0x1p-32 / static_cast<double>(count));
}

}  // namespace

void add_counts(Certificate& whole, const Certificate& part) {
  for (const auto& [degree, tally] : part.by_degree) whole.by_degree[degree] += tally;
  for (const auto& [reason, count] : part.skipped) whole.skipped[reason] += count;
  for (const auto& [name, pool] : part.pools) whole.pools[name] += pool;
  for (const auto& [reason, count] : part.unsupported) {
    constexpr std::size_t most_reasons = 20;  // a reason may quote the request
    whole.unsupported[whole.unsupported.size() < most_reasons || whole.unsupported.contains(reason)
                          ? reason
                          : "other reasons"] += count;
  }
  for (std::size_t i = 0; i < part.known.size(); ++i) {
    whole.known[i].values += part.known[i].values;
    whole.known[i].failures += part.known[i].failures;
    whole.known[i].extent += part.known[i].extent;
  }
  for (const auto& [name, coverage] : part.coverage) whole.coverage[name] += coverage;
  whole.asked += part.asked;
  whole.excused += part.excused;
  whole.requests += part.requests;
}

double Pool::componentwise_rms() const {
  return root_mean(componentwise_squares, requests);
}

double Pool::normwise_rms() const {
  return root_mean(normwise_squares, requests);
}

Pool& Pool::operator+=(const Pool& other) {
  requests += other.requests;
  componentwise_squares += other.componentwise_squares;
  normwise_squares += other.normwise_squares;
  return *this;
}

double Tally::rms_ratio() const {
  return root_mean(square_sum, values);
}

Tally& Tally::operator+=(const Tally& other) {
  values += other.values;
  uninformative += other.uninformative;
  grade = std::max(grade, other.grade);
  worst_ratio = std::max(worst_ratio, other.worst_ratio);
  worst_componentwise_ratio = std::max(worst_componentwise_ratio, other.worst_componentwise_ratio);
  worst_normwise_ratio = std::max(worst_normwise_ratio, other.worst_normwise_ratio);
  square_sum += std::min(other.square_sum, UINT64_MAX - square_sum);
  return *this;
}

Check& Check::operator+=(const Check& other) {
  cases += other.cases;
  identities += other.identities;
  broken_identities += other.broken_identities;
  if (failures + other.failures > 0) {
    const auto passing = [](const Check& check) {
      return check.failures > 0 ? std::pair(check.passing_grade, check.passing_ratio)
                                : std::pair(check.tally.grade, check.tally.worst_ratio);
    };
    const auto ours = passing(*this);
    passing_grade = std::max(ours.first, passing(other).first);
    passing_ratio = std::max(ours.second, passing(other).second);
  }
  failures += other.failures;
  tally += other.tally;
  return *this;
}

std::uint64_t Certificate::values() const {
  std::uint64_t count = 0;
  for (const Check& check : checks) count += check.tally.values;
  return count;
}

Grade Certificate::grade() const {
  Tally decisive;
  for (const Check& check : checks) {
    if (check.decisive) decisive += check.tally;
  }
  return decisive.values == 0 ? Grade::wrong : decisive.grade;
}

std::uint64_t Certificate::uninformative() const {
  std::uint64_t count = 0;
  for (const Check& check : checks) count += check.tally.uninformative;
  return count;
}

bool Certificate::mostly_unsupported() const {
  std::uint64_t count = 0;
  for (const auto& [reason, times] : unsupported) count += times;
  return count > requests / 2;
}

bool Certificate::mostly_excused() const {
  return excused > asked / 2 && std::ranges::any_of(causes, &Cause::known);
}

bool Certificate::passed() const {
  if (suite && suite->compared) {
    const auto passes = [](const CaseOutcome& each) { return each.status <= CaseStatus::near; };
    const bool judged = std::ranges::any_of(suite->cases, passes) || shard.count > 1;
    return judged && stopped.empty() && std::ranges::none_of(suite->cases, &CaseOutcome::is_regression);
  }
  const bool is_excused = !causes.empty() && std::ranges::all_of(causes, &Cause::known) && !mostly_excused();
  const Grade deciding = is_excused ? grade_elsewhere.value_or(Grade::wrong) : grade();
  return deciding <= required && deciding != Grade::wrong && stopped.empty() && !mostly_unsupported() &&
         std::ranges::all_of(known, [](const KnownResult& entry) { return entry.growth().empty(); }) &&
         std::all_of(checks.begin(), checks.end(),
                     [](const Check& check) { return check.broken_identities == 0; }) &&
         std::all_of(proofs.begin(), proofs.end(),
                     [](const Proof& proof) { return proof.broken_patterns == 0; });
}

Certificate merge(const std::vector<Certificate>& shards) {
  return merge(shards, {});
}

Certificate merge(const std::vector<Certificate>& shards, const std::vector<KnownFault>& known) {
  if (shards.empty()) throw std::invalid_argument("there are no shards to merge");
  std::map<int, const Certificate*> by_index;
  for (const Certificate& shard : shards) {
    check_same_run(shards.front(), shard);
    if (!by_index.emplace(shard.shard.index, &shard).second) {
      throw std::invalid_argument(
          fmt::format("shard {}/{} is there twice", shard.shard.index, shard.shard.count));
    }
  }
  const int count = shards.front().shard.count;
  for (int index = 1; index <= count; ++index) {
    if (!by_index.contains(index))
      throw std::invalid_argument(fmt::format("shard {}/{} is missing", index, count));
  }
  Certificate whole = *by_index.at(1);
  whole.shard = {};
  for (int index = 2; index <= count; ++index) add_shard(whole, *by_index.at(index));
  if (count > 1) join_causes(whole);
  if (count > 1 && !whole.symptoms.empty()) whole.counterexamples = group_alike(whole.symptoms);
  if (!known.empty()) apply_known(whole, known);
  whole.sample.clear();
  for (Cause& cause : whole.causes) cause.always.clear();
  return whole;
}

}  // namespace splinecert
