#include <splinecert/properties/certify.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <mutex>

#include "campaign/environment.hpp"
#include "campaign/sampling.hpp"
#include "causes/explain.hpp"
#include "requests/hash.hpp"
#include "requests/requests.hpp"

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

void shrink_symptoms(const SubjectFactory& factory, const CertifyOptions& options, Certificate& certificate) {
  std::atomic<std::size_t> next = 0;
  on_threads(options, [&](std::size_t) {
    for (std::size_t i = 0; (i = next++) < certificate.symptoms.size();) {
      std::optional<Counterexample>& failure = certificate.symptoms[i].counterexample;
      if (!failure) continue;
      failure = shrink(factory, certificate.subject, *failure,
                       failure->family == "extreme" || failure->family == "file");
    }
  });
  certificate.counterexamples = group_by_cause(certificate.symptoms);
}

}  // namespace

Certificate certify(const SubjectFactory& subject, const CertifyOptions& options) {
  std::unique_ptr<Subject> first = subject();
  Certificate certificate{.subject = first->capabilities(),
                          .seed = options.seed,
                          .effort = options.effort,
                          .required = options.required,
                          .shard = options.shard,
                          .splines_digest = fingerprint(options.splines),
                          .environment = current_environment()};
  if (options.precision) certificate.subject.precision = *options.precision;
  certificate.untested = untested(certificate.subject);
  Schedule schedule(options, certificate.subject);
  if (options.shard.index == 1) certificate.skipped = schedule.skipped_splines();
  run_cases(subject, std::move(first), options, schedule, certificate);
  shrink_symptoms(subject, options, certificate);
  if (!options.fail_fast || certificate.stopped.empty()) certificate.proofs = run_proofs(schedule, options);
  return certificate;
}

std::optional<Counterexample> replay(const SubjectFactory& subject, const Counterexample& saved) {
  validate(saved.request);
  const std::unique_ptr<Subject> instance = subject();
  const Capabilities capabilities = instance->capabilities();
  if (const std::string reason = undeclared(capabilities, saved.request); !reason.empty()) {
    throw std::invalid_argument(
        fmt::format("this case needs {}, which {} does not declare", reason, capabilities.name));
  }
  Counterexample case_for_subject = saved;
  case_for_subject.side = capabilities.side;
  if (capabilities.precision == Precision::float32) case_for_subject.precision = Precision::float32;
  return reproduce(*instance, case_for_subject);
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
