#include "causes/shrink.hpp"

#include "cases/simplify.hpp"
#include "causes/notes.hpp"
#include "certifier/requests.hpp"

namespace splinecert {
namespace {

/// Whether a step that was made for one request can be taken on the other.
bool have_one_shape(const Request& a, const Request& b) {
  const auto sizes = [](const Request& request) {
    std::vector<std::size_t> all{request.spline.components, request.spline.weights.size(),
                                 request.points.size(), request.axis, request.knots.size()};
    for (const std::vector<double>& knots : request.spline.knots) all.push_back(knots.size());
    return all;
  };
  return a.operation == b.operation && a.spline.degree == b.spline.degree && sizes(a) == sizes(b);
}

/// Degree 0 and degenerate knots raise a doubt that a fault may not deserve.
int oddities(const SplineData& spline) {
  return (is_degenerate(spline) ? 2 : 0) + (std::ranges::min(spline.degree) == 0 ? 1 : 0);
}

auto harshness(const Observation& row) {
  return std::tuple(row.symptom, row.tier, oddities(row.source->failure.request.spline), row.operation,
                    row.source->failure.request.routine.empty() ? 0 : 1);
}

class Shrinker {
 public:
  Shrinker(const RunContext& context, std::unique_ptr<Instance>& instance, Wanted wanted,
           std::chrono::steady_clock::time_point deadline)
      : context_(&context), instance_(&instance), wanted_(std::move(wanted)), deadline_(deadline) {}

  /// The failure as it is now, if it is a wanted one.
  std::optional<Counterexample> repeat(const Counterexample& saved, bool afresh) {
    if (!*instance_ || afresh) *instance_ = context_->fresh_instance();
    JudgedRequest judged = (*instance_)->repeat(saved);
    effort_ += judged.effort(saved.request) + (afresh ? 8 : 0);
    if (std::ranges::none_of(judged.observations, wanted_)) return std::nullopt;
    return std::move(judged.outcome.failure);
  }

  /// No convention about sides or ends excuses a spline of ones that is not 1. If one of the first few fails
  /// so, it is returned, and stays so as it shrinks.
  std::optional<Counterexample> with_ones(const std::vector<const Observation*>& starts) {
    constexpr std::size_t most_tries = 24;
    for (const Observation* start : std::span(starts).first(std::min(starts.size(), most_tries))) {
      Counterexample ones = start->source->failure;
      const bool is_value =
          std::ranges::all_of(ones.request.derivative, [](int order) { return order == 0; });
      if (!is_value || ones.mishap || harshness(*start) != harshness(*starts[0]) ||
          start->wording != starts[0]->wording || meaning_of(ones.request.operation).of_basis || is_spent())
        continue;
      std::ranges::fill(ones.request.spline.coefficients, 1);
      if (!context_->scope->objection(ones.request).empty()) continue;
      if (std::optional<Counterexample> failure = repeat(ones, false)) {
        keeps_ones_ = true;
        return failure;
      }
    }
    return std::nullopt;
  }

  /// Tries each step in turn, again for as long as it works, until a whole pass gains nothing.
  Counterexample run(Counterexample best, const std::vector<double>& point) {
    const Format format = context_->standard.format;
    if (!point.empty() && gives_values(best.request.operation))
      attempt(best, [&](Request& request) { request.points = point; });
    if (tier_of(best.request) != Tier::everyday) {  // plain numbers may show the fault only at this degree
      const std::vector<Simplification> steps = simplifications(best.request, format, true);
      for (std::size_t i = 0; i < std::min<std::size_t>(steps.size(), 16) && !is_spent(); ++i)
        attempt(best, steps[i]);
    }
    for (bool gained = true; gained && !is_spent();) {
      gained = false;
      std::vector<Simplification> steps = simplifications(best.request, format);
      for (std::size_t i = 0; i < steps.size() && !is_spent();) {
        if (attempt(best, steps[i])) {
          gained = true;
          steps = simplifications(best.request, format);
        } else {
          ++i;
        }
      }
    }
    return best;
  }

 private:
  /// The counts bound the work in a way that is the same on any machine; the clock is for slow subjects.
  [[nodiscard]] bool is_spent() const {
    return effort_ >= 1500 || std::chrono::steady_clock::now() > deadline_;
  }

  bool attempt(Counterexample& best, const Simplification& step) {
    const bool any_magnitude = best.family == "extreme" || best.family == "file";
    const auto take_step = [&](Request& request) {
      std::optional<Request> simpler = simplified(request, [&](Request& changed) {
        step(changed);
        if (keeps_ones_) std::ranges::fill(changed.spline.coefficients, 1);
      });
      if (!simpler || oddities(simpler->spline) > oddities(request.spline) ||
          tier_of(*simpler) > tier_of(request) || !context_->scope->objection(*simpler).empty() ||
          !is_fair(*simpler, context_->standard.format, any_magnitude))
        return false;
      request = std::move(*simpler);
      return true;
    };
    Counterexample candidate = best;
    if (!take_step(candidate.request) || (best.compare_alone && !context_->takes_alone(candidate.request)))
      return false;
    // A stale cache needs the earlier request to stay like this one.
    for (Request& earlier : candidate.history) {
      if (have_one_shape(earlier, best.request)) take_step(earlier);
    }
    std::optional<Counterexample> failure = repeat(candidate, !best.history.empty());
    if (!failure ||
        (failure->grade < best.grade && candidate.request.points.size() == best.request.points.size()))
      return false;
    best = std::move(*failure);
    return true;
  }

  const RunContext* context_;
  std::unique_ptr<Instance>* instance_;
  Wanted wanted_;
  std::chrono::steady_clock::time_point deadline_;
  std::size_t effort_ = 0;
  bool keeps_ones_ = false;
};

}  // namespace

std::vector<const Observation*> most_ordinary(const std::vector<Observation>& table,
                                              const std::vector<std::size_t>& failures,
                                              const Wanted& wanted) {
  const auto rank = [&](std::size_t i) {
    return std::tuple(!wanted(table[i]), harshness(table[i]), table[i].source->size(), i);
  };
  std::vector<decltype(rank(0))> ranked;
  for (const std::size_t i : failures) {
    if (table[i].source) ranked.push_back(rank(i));
  }
  std::ranges::sort(ranked);
  std::vector<const Observation*> best;
  for (const auto& each : ranked) {
    const Observation& row = table[std::get<3>(each)];
    if (best.empty() || best.back()->source != row.source) best.push_back(&row);
  }
  return best;
}

Counterexample completed(Counterexample failure, Subject& subject) {
  failure.notes = notes(failure);
  try {
    if (failure.history.empty() && !failure.compare_alone)
      failure.snippet = subject.reproduce(failure.request);
  } catch (const std::exception& error) {
    failure.notes.push_back(std::string("the subject could not write the code to reproduce it: ") +
                            error.what());
  }
  return failure;
}

Counterexample shrink(const RunContext& context, std::unique_ptr<Instance>& warm,
                      const std::vector<const Observation*>& starts, const Wanted& wanted,
                      std::chrono::steady_clock::time_point deadline) {
  const Observation& start = *starts.front();
  const Wanted like_start = [&](const Observation& each) {
    return each.failures > 0 && each.known == start.known &&
           class_of(each.symptom) == class_of(start.symptom);
  };
  // Other words come from other code, and so from another fault.
  const Wanted is_same_fault = [&](const Observation& each) {
    return wanted(each) && each.wording == start.wording;
  };
  Shrinker shrinker(context, warm, wanted(start) ? is_same_fault : like_start, deadline);
  Counterexample seen = start.source->failure;
  try {
    // As a rule the past does not matter, and an instance that is running saves a start.
    const std::optional<Counterexample> ones = shrinker.with_ones(starts);
    if (const std::optional<Counterexample> again = ones ? ones : shrinker.repeat(seen, false)) {
      if (std::optional<Counterexample> small =
              shrinker.repeat(shrinker.run(*again, ones ? ones->point : start.point), true))
        return completed(std::move(*small), warm->subject());
    }
    const auto& before = start.source->before;
    for (std::size_t length = 0; length <= before.size(); ++length) {
      if (length > 0) seen.history.insert(seen.history.begin(), *before[before.size() - length]);
      const std::optional<Counterexample> again = shrinker.repeat(seen, true);
      if (!again) continue;
      Shrinker careful(context, warm, like_start, deadline);
      const Counterexample small = careful.repeat(careful.run(*again, start.point), true).value_or(*again);
      return completed(small, warm->subject());
    }
  } catch (const StartError& error) {
    seen.history.clear();
    seen.notes = notes(seen);
    seen.notes.push_back(std::string("it is not shrunk, since the subject could not be started again: ") +
                         error.what());
    return seen;
  }
  seen.history.clear();
  seen.reproduced = false;
  seen.notes = notes(seen);
  return seen;
}

}  // namespace splinecert
