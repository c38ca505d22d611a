#include "properties/planting.hpp"

#include <cmath>
#include <cstdlib>

#include "campaign/schedule.hpp"

namespace splinecert::planting {
namespace {

class AroundEngine : public Subject {
 public:
  AroundEngine(Capabilities declared, Step step)
      : declared_(std::move(declared)),
        step_(std::move(step)),
        engine_(fast_subject(declared_.outside.value_or(Outside::error))()) {}

  [[nodiscard]] Capabilities capabilities() const override { return declared_; }
  Reply answer(const Request& request) override {
    return step_ ? step_(request, *engine_) : engine_->answer(request);
  }

 private:
  Capabilities declared_;
  Step step_;
  std::unique_ptr<Subject> engine_;
};

/// What a law asks does not depend on the reference's values.
class WithoutIdentities : public Trial {
 public:
  using Trial::Trial;
  Values at(const ExactSpline& which, const Values& /*point*/, const Orders& /*orders*/,
            reference::Side /*side*/) override {
    return Values(which.components());
  }
};

}  // namespace

SubjectFactory around_engine(Capabilities declared, Step step) {
  return [declared = std::move(declared), step = std::move(step)] {
    return std::make_unique<AroundEngine>(declared, step);
  };
}

Capabilities wide() {
  Capabilities declared = fast_subject()()->capabilities();
  declared.name = "planted";
  declared.max_degree = 20;
  return declared;
}

Reply spoilt(Reply reply) {
  const auto spoil = [](std::vector<double>& numbers) {
    for (double& number : numbers) number += (1 + std::abs(number)) / 100;
  };
  spoil(reply.values);
  if (reply.spline) spoil(reply.spline->coefficients);
  for (SplineData& part : reply.splines) spoil(part.coefficients);
  return reply;
}

void for_each_request(const Capabilities& declared, const CertifyOptions& options,
                      const std::function<void(const Request&, std::string_view, bool)>& see) {
  const Scope scope(declared);
  const Schedule schedule(options, scope);
  for (const Job& job : schedule.jobs()) {
    const Row& row = schedule.rows()[job.row];
    const std::optional<Case> given = schedule.make_case(job);
    if (!given) continue;
    WithoutIdentities trial(*given, job.index, scope, row.family == nullptr || row.extreme(),
                            [&](const Request& request, bool) { see(request, row.law->name, row.decisive); });
    row.law->run(trial);
  }
}

std::uint64_t last_seed() {
  const char* seeds = std::getenv("SPLINECERT_SEEDS");
  return seeds == nullptr ? 1 : std::stoull(seeds);
}

std::string first_failure(const Certificate& certificate) {
  return certificate.counterexamples.empty() ? "" : describe(certificate.counterexamples[0]);
}

}  // namespace splinecert::planting
