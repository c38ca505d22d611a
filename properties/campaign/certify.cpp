#include <splinecert/properties/certify.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <mutex>

#include "campaign/coverage.hpp"
#include "campaign/environment.hpp"
#include "campaign/sampling.hpp"
#include "causes/explain.hpp"
#include "causes/shrink.hpp"
#include "certifier/requests.hpp"
#include "requests/environment.hpp"
#include "requests/hash.hpp"
#include "suite/cases.hpp"

namespace splinecert {
namespace {

std::vector<std::string> untested(const Capabilities& subject) {
  std::vector<std::string> list;
  const auto add = [&](bool applies, std::string what) {
    if (applies) list.push_back(std::move(what));
  };
  for (const Operation operation : all_operations()) {
    add(std::count(subject.operations.begin(), subject.operations.end(), operation) == 0,
        fmt::format("the operation {}", to_string(operation)));
  }
  add(subject.min_degree > 0, fmt::format("degrees below {}", subject.min_degree));
  add(subject.max_degree < Capabilities::unlimited, fmt::format("degrees above {}", subject.max_degree));
  add(subject.min_variables > 1, fmt::format("fewer than {} variables", subject.min_variables));
  add(subject.max_variables < 8,
      fmt::format("more than {} variable{}", subject.max_variables, subject.max_variables == 1 ? "" : "s"));
  add(subject.min_components > 1, fmt::format("fewer than {} components", subject.min_components));
  add(subject.max_components < Capabilities::unlimited,
      fmt::format("more than {} component{}", subject.max_components,
                  subject.max_components == 1 ? "" : "s"));
  add(subject.max_derivative < Capabilities::unlimited,
      fmt::format("derivatives above order {}", subject.max_derivative));
  add(!subject.above_degree, "derivatives above the degree");
  add(!subject.unclamped, "unclamped knots");
  add(!subject.jumps, "jumps");
  add(!subject.degenerate, "multiplicities above n + 1");
  add(!subject.rational, "weights");
  add(!subject.periodic, "periodic variables");
  add(subject.knots == Knots::simple, "repeated knots");
  add(subject.knots == Knots::uniform || subject.knots == Knots::linspace,
      "knots that are not equally spaced");
  for (const Family& family : all_families())
    add(!family.suits(Format(subject.precision)),
        fmt::format("the family {}, in this precision", family.name));
  add(subject.knots == Knots::integer, "knots that are not consecutive whole numbers");
  if (subject.domain)
    add(true, fmt::format("domains other than [{}, {}]", (*subject.domain)[0], (*subject.domain)[1]));
  for (const Condition& condition : subject.excludes)
    add(true, "what it excludes: " + condition_text(condition));
  add(!subject.outside, "points outside the domain");
  add(subject.protocol < 2, "the requests of protocol 2");
  return list;
}

std::string fingerprint(const std::vector<SplineData>& splines) {
  if (splines.empty()) return {};
  std::uint64_t state = hash("");
  for (const SplineData& spline : splines) state = hash(to_json(spline), state);
  return fmt::format("{} spline{}, {:016x}", splines.size(), splines.size() == 1 ? "" : "s", state);
}

std::vector<Proof> run_proofs(const Schedule& schedule, const CertifyOptions& options) {
  const int top = options.effort == Effort::thorough ? 7 : 5;
  std::vector<const Law*> provable;
  std::copy_if(schedule.laws().begin(), schedule.laws().end(), std::back_inserter(provable),
               [](const Law* law) { return law->prove != nullptr; });
  std::vector<Proof> proofs;
  for (const Law* law : provable) {
    for (int degree = 0; degree <= top; ++degree) proofs.push_back({std::string(law->name), degree});
  }
  std::mutex mutex;
  for (int degree = 0; degree <= top && !provable.empty(); ++degree) {
    std::atomic<std::size_t> next = options.shard.index - 1;
    on_threads(options, [&](std::size_t) {
      for (std::size_t index = 0; (index = next.fetch_add(options.shard.count)) < pattern_count(degree);) {
        const SpanPattern pattern = make_pattern(degree, index);
        for (std::size_t i = 0; i < provable.size(); ++i) {
          if (degree < provable[i]->shape.min_degree) continue;
          const bool holds = provable[i]->prove(pattern);
          const std::lock_guard lock(mutex);
          Proof& proof = proofs[i * (top + 1) + degree];
          ++proof.patterns;
          proof.broken_patterns += holds ? 0 : 1;
        }
      }
    });
  }
  std::size_t place = 0;
  std::erase_if(proofs, [&](const Proof& proof) {
    return proof.degree < provable[place++ / (top + 1)]->shape.min_degree;
  });
  return proofs;
}

Scope scope_of(const Capabilities& declared, Tier tier = Tier::stress) {
  try {
    return {declared, tier};
  } catch (const std::invalid_argument& error) {
    throw StartError(error.what());
  }
}

}  // namespace

Certificate certify(const SubjectFactory& subject, const CertifyOptions& options) {
  const DefaultEnvironment environment;
  for (const KnownFault& fault : options.known) check_condition(fault.when);
  std::unique_ptr<Subject> first = subject();
  Certificate certificate{.subject = first->capabilities(),
                          .seed = options.seed,
                          .effort = options.effort,
                          .required = options.required,
                          .shard = options.shard,
                          .splines_digest = fingerprint(options.splines),
                          .environment = current_environment(),
                          .tier = options.tier};
  if (options.precision) certificate.subject.precision = *options.precision;
  certificate.untested = untested(certificate.subject);
  for (const KnownFault& fault : options.known) certificate.known.push_back({fault});
  const Scope scope = scope_of(certificate.subject, options.tier);
  start_coverage(certificate);
  if (options.suite || options.expected || !options.cases.empty()) {
    check_options(options);
    if (!options.splines.empty() || !options.laws.empty() || !options.known.empty())
      throw std::invalid_argument(
          "given splines, laws and known faults are for the random search, and not for the suite");
    certificate.seed = 0;
    certificate.effort = Effort::standard;
    run_suite(subject, std::move(first), scope_of(certificate.subject), options, certificate);
    return certificate;
  }
  const Schedule schedule(options, scope);
  if (options.shard.index == 1) certificate.skipped = schedule.skipped_splines();

  const KnownFaults known_faults(options.known, certificate.subject);
  const RunContext context{&subject, &scope, standard_of(scope.subject, options.required, scope.format),
                           &known_faults};
  Explainer explainer(context, options);
  run_cases(context, std::move(first), options, schedule, explainer, certificate);
  if (options.stage && certificate.grade() > options.required) options.stage("explaining");
  explainer.explain(certificate);
  join_revised_conditions(certificate);
  if (!options.exhaustive || (options.fail_fast && !certificate.stopped.empty())) return certificate;
  if (options.stage) options.stage("proving");
  certificate.proofs = run_proofs(schedule, options);
  return certificate;
}

Replayed replay(const SubjectFactory& subject, const Counterexample& saved,
                const std::vector<KnownFault>& known) {
  const DefaultEnvironment environment;
  validate(saved.request);
  std::unique_ptr<Subject> started = subject();
  const Capabilities capabilities = started->capabilities();
  if (const std::string reason = scope_of(capabilities).objection(saved.request); !reason.empty()) {
    throw std::invalid_argument(
        fmt::format("this case needs {}, which {} does not declare", reason, capabilities.name));
  }
  const Format format =
      std::ranges::min(Format(saved.precision), Format(capabilities.precision), {}, &Format::bits);
  const KnownFaults known_faults(known, capabilities);
  Instance instance(std::move(started), standard_of(capabilities, saved.required, format), known_faults);
  JudgedRequest judged = instance.repeat(saved);
  if (judged.outcome.unsupported) {
    throw std::invalid_argument(fmt::format("{} answers that this case is unsupported: {}", capabilities.name,
                                            *judged.outcome.unsupported));
  }
  if (!judged.outcome.failure) return {};
  Replayed replayed{completed(std::move(*judged.outcome.failure), instance.subject()), {}};
  const auto excused = std::ranges::find_if(judged.observations,
                                            [](const Observation& each) { return each.known.has_value(); });
  if (excused != judged.observations.end() &&
      std::ranges::none_of(judged.observations, &Observation::is_unexcused))
    replayed.known = known[excused->known.value_or(0)];
  return replayed;
}

std::optional<Counterexample> replay(const SubjectFactory& subject, const Counterexample& saved) {
  return replay(subject, saved, {}).failure;
}

std::vector<LawInfo> laws() {
  std::vector<LawInfo> list;
  for (const Law& law : all_laws()) list.push_back({std::string(law.name), std::string(law.identity)});
  return list;
}

std::vector<std::string> families() {
  std::vector<std::string> names;
  for (const Family& family : all_families()) names.emplace_back(family.name);
  return names;
}

}  // namespace splinecert
