#include "campaign/schedule.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "cases/generator.hpp"
#include "requests/hash.hpp"
#include "requests/requests.hpp"

namespace splinecert {
namespace {

void check(const CertifyOptions& options, const Capabilities& subject) {
  if (options.required == Grade::wrong)
    throw std::invalid_argument("the grade 'wrong' cannot be required, as nothing could fail");
  if (options.shard.index < 1 || options.shard.index > options.shard.count) {
    throw std::invalid_argument(fmt::format("there is no shard {}/{}; shards count from 1",
                                            options.shard.index, options.shard.count));
  }
  if (options.threads < 0) throw std::invalid_argument("the number of threads must not be negative");
  const bool ranges =
      subject.min_degree >= 0 && subject.min_degree <= subject.max_degree && subject.min_variables >= 1 &&
      subject.min_variables <= subject.max_variables && subject.min_components >= 1 &&
      subject.min_components <= std::min(subject.max_components, 1024) && subject.max_derivative >= 0;
  if (!ranges)
    throw StartError(
        "the subject declares limits that no spline meets: each minimum must be at most its maximum, with at "
        "least one variable and 1 to 1024 components");
}

std::size_t scaled(int cases, Effort effort) {
  return effort == Effort::quick ? (cases + 3) / 4 : effort == Effort::standard ? cases : 10 * cases;
}

}  // namespace

Schedule::Schedule(const CertifyOptions& options, const Capabilities& subject)
    : options_(&options), subject_(&subject) {
  check(options, subject);
  for (const std::string& name : options.laws) {
    if (std::none_of(all_laws().begin(), all_laws().end(),
                     [&](const Law& law) { return law.name == name; })) {
      throw std::invalid_argument(
          fmt::format("there is no law '{}'; `splinecert certify --list` shows them", name));
    }
  }
  add_splines();
  std::size_t rank = 0;
  for (const Law& law : all_laws()) {
    const bool chosen =
        options.laws.empty() || std::count(options.laws.begin(), options.laws.end(), law.name) > 0;
    if (chosen) laws_.push_back(&law);
    for (const Family& family : all_families()) {
      ++rank;
      if (!chosen || !options.splines.empty() || !has_cases(law.shape, family, subject)) continue;
      // A long case costs as much as dozens of others.
      const int cases = family.kind == Family::Kind::lengthy ? std::min(law.cases / 2, 6) : law.cases;
      rows_.push_back({&law, &family, family.kind != Family::Kind::extreme || options.extreme_decides,
                       scaled(cases, options.effort), rank});
    }
    const auto takes = [&](const SplineData& spline) { return fits(law.shape, spline); };
    if (chosen && std::any_of(splines_.begin(), splines_.end(), takes)) {
      rows_.push_back(
          {&law, nullptr, true, splines_.size() * scaled(law.cases > 4 ? 4 : 1, options.effort), rank});
    }
  }
  for (const Row& row : rows_) rounds_ = std::max(rounds_, row.cases);
}

void Schedule::add_splines() {
  const Format format{subject_->precision};
  for (SplineData spline : options_->splines) {
    for (std::vector<double>* list : {&spline.coefficients, &spline.weights}) {
      for (double& value : *list) value = format.round(value);
    }
    for (std::vector<double>& knots : spline.knots) {
      for (double& knot : knots) knot = format.round(knot);
    }
    validate(spline);
    const std::string reason = undeclared(*subject_, {.spline = spline});
    if (reason.empty()) {
      splines_.push_back(std::move(spline));
    } else {
      ++skipped_splines_["given splines with " + reason];
    }
  }
}

std::uint64_t Schedule::size() const {
  std::uint64_t total = 0;
  for (const Row& row : rows_) total += row.cases;
  return (total + options_->shard.count - options_->shard.index) / options_->shard.count;
}

std::optional<Job> Schedule::next() {
  while (place_ < 2 * rounds_ * rows_.size()) {
    const Job job{place_ % rows_.size(), place_ / rows_.size() % rounds_};
    const bool decisive = place_++ < rounds_ * rows_.size();
    if (rows_[job.row].decisive != decisive || job.index >= rows_[job.row].cases) continue;
    if (std::cmp_equal(ordinal_++ % options_->shard.count + 1, options_->shard.index)) return job;
  }
  return std::nullopt;
}

std::optional<Case> Schedule::make_case(const Job& job) const {
  const Row& row = rows_[job.row];
  // Keyed by names, so that a new law or family leaves the cases of the others as they were.
  const rc::Random random(
      rc::Random::Key{options_->seed, hash(row.law->name), hash(row.family_name()), job.index});
  if (row.family == nullptr) {
    const SplineData& spline = splines_[job.index % splines_.size()];
    if (!fits(row.law->shape, spline)) return std::nullopt;
    Draw draw(random);
    return draw_case(draw, row.law->shape, spline, Format{subject_->precision});
  }
  return case_generator(row.law->shape, *row.family, *subject_)(random, static_cast<int>(job.index)).value();
}

}  // namespace splinecert
