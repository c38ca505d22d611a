#include "campaign/schedule.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>
#include <stdexcept>

#include "certifier/requests.hpp"
#include "requests/hash.hpp"

namespace splinecert {
namespace {

std::size_t scaled(int cases, Effort effort) {
  return effort == Effort::quick ? (cases + 3) / 4 : effort == Effort::standard ? cases : 10 * cases;
}

/// A subject that offers only a basis can say nothing of coefficients, but has one for each axis.
std::vector<SplineData> bases_of(const SplineData& spline, const Capabilities& subject) {
  std::vector<SplineData> curves;
  for (std::size_t v = 0; v < spline.variables(); ++v) {
    const std::size_t components = subject.min_components;
    curves.push_back({{spline.degree[v]},
                      {spline.knots[v]},
                      components,
                      std::vector<double>(spline.size(v) * components, 1)});
    if (spline.is_periodic(v)) curves.back().periodic = {true};
    if (subject.rational && spline.variables() == 1) curves.back().weights = spline.weights;
  }
  return curves;
}

}  // namespace

void check_options(const CertifyOptions& options) {
  if (options.required == Grade::wrong)
    throw std::invalid_argument("the grade 'wrong' cannot be required, as nothing could fail");
  if (options.shard.index < 1 || options.shard.index > options.shard.count) {
    throw std::invalid_argument(fmt::format("there is no shard {}/{}; shards count from 1",
                                            options.shard.index, options.shard.count));
  }
  if (options.threads < 0) throw std::invalid_argument("the number of threads must not be negative");
  for (const std::string& name : options.laws) {
    if (std::ranges::count(all_laws(), name, &Law::name) == 0) {
      throw std::invalid_argument(
          fmt::format("there is no law '{}'; `splinecert certify --list` shows them", name));
    }
  }
}

Schedule::Schedule(const CertifyOptions& options, const Scope& scope) : options_(&options), scope_(&scope) {
  check_options(options);
  for (const Law& law : all_laws()) {
    if (options.laws.empty() || std::ranges::count(options.laws, law.name) > 0) laws_.push_back(&law);
  }
  if (!options.splines.empty()) {
    add_splines();
    add_rows_of_given_splines();
  }
  for (const Law* law : laws_) {
    for (const Family& family : all_families()) {
      if (!options.splines.empty() || !law->is_for(scope) || !has_cases(law->shape, family, scope)) continue;
      // A long case costs as much as dozens of others.
      const int cases = family.kind == Family::Kind::lengthy ? std::min(law->cases / 2, 6) : law->cases;
      rows_.push_back({law, &family, family.kind != Family::Kind::extreme || options.extreme_decides,
                       scaled(cases, options.effort)});
    }
  }
  add_jobs();
}

void Schedule::add_splines() {
  const Capabilities& subject = scope_->subject;
  for (const SplineData& given : options_->splines) {
    const SplineData rounded = rounded_to(given, scope_->format);
    validate(rounded);
    for (SplineData& spline : subject.operations == std::vector{Operation::basis} ? bases_of(rounded, subject)
                                                                                  : std::vector{rounded}) {
      if (const std::string reason = scope_->objection(spline); !reason.empty()) {
        ++skipped_splines_["given splines with " + reason];
      } else {
        splines_.push_back(std::move(spline));
      }
    }
  }
}

void Schedule::add_rows_of_given_splines() {
  std::map<std::string, std::pair<std::vector<std::string_view>, std::set<std::size_t>>> misfits;
  for (const Law* law : laws_) {
    if (!law->is_for(*scope_)) continue;
    bool takes_any = false;
    for (std::size_t i = 0; i < splines_.size(); ++i) {
      const std::string reason = misfit(law->shape, splines_[i]);
      takes_any = takes_any || reason.empty();
      if (reason.empty()) continue;
      auto& [names, splines] = misfits[reason];
      if (names.empty() || names.back() != law->name) names.push_back(law->name);
      splines.insert(i);
    }
    if (takes_any)
      rows_.push_back(
          {law, nullptr, true, splines_.size() * scaled(law->cases > 4 ? 4 : 1, options_->effort)});
  }
  for (const auto& [reason, misfit] : misfits) {
    const auto& [names, splines] = misfit;
    skipped_splines_[fmt::format("given splines {}, in the law{} {}", reason, names.size() == 1 ? "" : "s",
                                 fmt::join(names, ", "))] = splines.size();
  }
}

void Schedule::add_jobs() {
  std::size_t rounds = 0;
  for (const Row& row : rows_) rounds = std::max(rounds, row.cases);
  std::size_t ordinal = 0;  // among the jobs of all shards
  for (const bool decisive : {true, false}) {
    for (std::size_t index = 0; index < rounds; ++index) {
      for (std::size_t row = 0; row < rows_.size(); ++row) {
        if (rows_[row].decisive != decisive || index >= rows_[row].cases) continue;
        if (std::cmp_equal(ordinal++ % options_->shard.count + 1, options_->shard.index))
          jobs_.push_back({row, index});
      }
    }
  }
}

std::optional<Case> Schedule::make_case(const Job& job) const {
  const Row& row = rows_[job.row];
  // Keyed by names, so that a new law or family leaves the cases of the others as they were.
  Draw draw(Draw::Key{options_->seed, hash(row.law->name), hash(row.family_name()), job.index});
  if (row.family == nullptr) {
    const SplineData& spline = splines_[job.index % splines_.size()];
    if (!misfit(row.law->shape, spline).empty()) return std::nullopt;

    return draw_case(draw, row.law->shape, spline, scope_->format);
  }
  return draw_case(draw, job.index, row.law->shape, *row.family, *scope_);
}

}  // namespace splinecert
