#include <chrono>

#include "cases/simplify.hpp"
#include "causes/explain.hpp"
#include "requests/requests.hpp"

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

class Shrinker {
 public:
  Shrinker(const SubjectFactory& factory, const Capabilities& subject, bool any_magnitude)
      : factory_(&factory), capabilities_(&subject), any_magnitude_(any_magnitude) {}

  /// Tries each step in turn, again for as long as it works, until a whole pass gains nothing.
  Counterexample run(Counterexample best) {
    const Format format{best.precision};
    if (!best.point.empty() && best.request.operation != Operation::integrate &&
        gives_values(best.request.operation)) {
      attempt(best, [point = best.point](Request& request) { request.points = point; });
    }
    for (bool gained = true; gained && !spent();) {
      gained = false;
      std::vector<Simplification> steps = simplifications(best.request, format);
      for (std::size_t i = 0; i < steps.size() && !spent();) {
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
  /// The counts bound the work in a way that is the same on any machine; the clock is for very slow subjects.
  [[nodiscard]] bool spent() const { return effort_ >= 1500 || std::chrono::steady_clock::now() > deadline_; }

  bool attempt(Counterexample& best, const Simplification& step) {
    const auto take_step = [&](Request& request) {
      const Format format{best.precision};
      std::optional<Request> simpler = simplified(request, step);
      if (!simpler || !undeclared(*capabilities_, *simpler).empty()) return false;
      if (!(any_magnitude_ ? reply_is_finite(*simpler, format) : within_range(*simpler, format)))
        return false;
      request = std::move(*simpler);
      return true;
    };
    Counterexample candidate = best;
    if (!take_step(candidate.request)) return false;
    // A stale cache needs the earlier request to stay like this one.
    for (Request& earlier : candidate.history) {
      if (have_one_shape(earlier, best.request)) take_step(earlier);
    }
    if (!subject_ || !best.history.empty()) subject_ = (*factory_)();
    std::optional<Counterexample> failure = reproduce(*subject_, candidate);
    const Mishap mishap = failure ? failure->mishap.value_or(Mishap::refusal) : Mishap::refusal;
    effort_ += (mishap == Mishap::hang      ? 60
                : mishap != Mishap::refusal ? 25
                : best.history.empty()      ? 1
                                            : 4) +
               (candidate.request.points.size() + candidate.request.spline.coefficients.size()) / 4096;
    if (!failure || failure->mishap != best.mishap || failure->grade < best.grade) return false;
    best = std::move(*failure);
    return true;
  }

  const SubjectFactory* factory_;
  const Capabilities* capabilities_;
  bool any_magnitude_;
  std::unique_ptr<Subject> subject_;
  std::size_t effort_ = 0;
  std::chrono::steady_clock::time_point deadline_ =
      std::chrono::steady_clock::now() + std::chrono::seconds(20);
};

}  // namespace

std::optional<Counterexample> reproduce(Subject& subject, const Counterexample& saved) {
  Examiner examiner(subject, {saved.required, Format{saved.precision}, saved.side});
  for (const Request& earlier : saved.history) examiner.send(earlier);
  std::optional<Counterexample> failure = examiner.examine(saved.request, saved.compare_alone).failure;
  if (failure) {
    failure->law = saved.law;
    failure->family = saved.family;
    failure->decisive = saved.decisive;
    failure->history = saved.history;
    failure->notes = notes(*failure);
  }
  return failure;
}

Counterexample shrink(const SubjectFactory& factory, const Capabilities& subject,
                      const Counterexample& failure, bool any_magnitude) {
  try {
    // The shortest history with which a fresh instance fails: as a rule, none.
    Counterexample start = failure;
    for (std::size_t length = 0; length <= failure.history.size(); ++length) {
      start.history.assign(failure.history.end() - static_cast<std::ptrdiff_t>(length),
                           failure.history.end());
      const std::optional<Counterexample> again = reproduce(*factory(), start);
      if (!again) continue;
      // The instance that shrinking used has a past of its own, so its result is confirmed too.
      return reproduce(*factory(), Shrinker(factory, subject, any_magnitude).run(*again)).value_or(*again);
    }
  } catch (const StartError&) {  // NOLINT(bugprone-empty-catch): what was seen is reported as it is
  }
  Counterexample unconfirmed = failure;
  unconfirmed.history.clear();
  unconfirmed.reproduced = false;
  unconfirmed.notes = notes(unconfirmed);
  return unconfirmed;
}

}  // namespace splinecert
