// A certificate's sums, its verdict, and the merging of shards.
#include <splinecert/properties/certificate.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "causes/explain.hpp"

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
  require(a.seed == b.seed, "the seed");
  require(a.effort == b.effort, "the effort");
  require(a.required == b.required, "the required grade");
  require(a.splines_digest == b.splines_digest, "the given splines");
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
  for (const auto& [degree, tally] : shard.by_degree) whole.by_degree[degree] += tally;
  for (const auto& [reason, count] : shard.skipped) whole.skipped[reason] += count;
  for (const Symptom& symptom : shard.symptoms) add_symptom(whole.symptoms, symptom);
  if (whole.stopped.empty()) whole.stopped = shard.stopped;
}

}  // namespace

double Tally::rms_ratio() const {
  return values == 0 ? 0 : std::sqrt(static_cast<double>(square_sum) * 0x1p-32 / static_cast<double>(values));
}

Tally& Tally::operator+=(const Tally& other) {
  values += other.values;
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

bool Certificate::passed() const {
  return grade() <= required && grade() != Grade::wrong && stopped.empty() &&
         std::all_of(checks.begin(), checks.end(),
                     [](const Check& check) { return check.broken_identities == 0; }) &&
         std::all_of(proofs.begin(), proofs.end(),
                     [](const Proof& proof) { return proof.broken_patterns == 0; });
}

Certificate merge(const std::vector<Certificate>& shards) {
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
  if (count == 1) return whole;
  whole.shard = {};
  for (int index = 2; index <= count; ++index) add_shard(whole, *by_index.at(index));
  whole.counterexamples = group_by_cause(whole.symptoms);
  return whole;
}

}  // namespace splinecert
