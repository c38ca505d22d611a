#include "causes/instance.hpp"

#include <bit>
#include <set>

#include "certifier/requests.hpp"
#include "requests/hash.hpp"

namespace splinecert {
namespace {

Tier tier_in(const Facts& facts) {
  return static_cast<Tier>(std::max(facts[tier_trait].most, 0.0));
}

/// Of a whole request, a term holds if it does at any point.
void place_whole(Observer& observer, double exact, const Names& names, Observation& whole) {
  const Facts& facts = observer.whole();
  whole.tier = tier_in(facts);
  climb(facts, Trait::Level::spline, names, whole.features);
  Features at_point = whole.features;
  for (std::size_t p = 0; observer.point_count() > 1 && p < std::min<std::size_t>(observer.point_count(), 64);
       ++p) {
    climb(observer.at(p), Trait::Level::point, names, at_point);
    whole.features = either(whole.features, at_point);
  }
  climb(observer.with_result(exact), Trait::Level::result, names, whole.features);
}

Observation observation_of(const Request& request, const Mark& mark) {
  return {.failures = mark.failures,
          .symptom = mark.symptom,
          .infinite = mark.infinite,
          .grade = mark.grade,
          .operation = request.operation,
          .right_bits = mark.right_bits};
}

std::uint64_t wording_of(std::string message) {
  constexpr std::size_t longest = 40;
  std::erase_if(message,
                [](char letter) { return letter < 'a' || letter > 'z' || letter == 'e'; });  // as in 1e-9
  return hash(message.substr(0, longest));
}

std::vector<std::uint64_t> bits_of(std::span<const double> point) {
  std::vector<std::uint64_t> bits;
  for (const double x : point) bits.push_back(std::bit_cast<std::uint64_t>(x));
  return bits;
}

}  // namespace

Observation foresee(const Request& request, bool after_similar, const Names& names) {
  Observation whole;
  Observer observer(request, after_similar);
  place_whole(observer, 0, names, whole);
  return whole;
}

std::size_t distinct_results(const Request& request) {
  if (!is_pointwise(request.operation)) return 1;
  const std::size_t variables = request.spline.variables();
  std::set<std::vector<std::uint64_t>> points;
  for (std::size_t i = 0; i < request.points.size(); i += variables)
    points.insert(bits_of(std::span(request.points).subspan(i, variables)));
  return points.size() * reply_orders(request).size();
}

std::size_t JudgedRequest::effort(const Request& request) const {
  const Mishap mishap = outcome.failure ? outcome.failure->mishap.value_or(Mishap::refusal) : Mishap::refusal;
  const std::size_t restart = mishap == Mishap::hang                                       ? 120
                              : mishap == Mishap::refusal || mishap == Mishap::wrong_shape ? 0
                                                                                           : 24;
  return 1 + restart + (request.points.size() + request.spline.coefficients.size()) / 1024;
}

KnownFaults::KnownFaults(const std::vector<KnownFault>& known, const Capabilities& subject)
    : names(names_of(subject)) {
  for (const KnownFault& fault : known)
    entries_.push_back({Predicate(fault.when), fault.symptom, to_features(fault.when, names)});
}

JudgedRequest KnownFaults::observe(const Request& request, Outcome outcome, bool after_similar) const {
  JudgedRequest judged{.outcome = std::move(outcome), .known = std::vector<KnownResult>(entries_.size())};
  if (judged.outcome.unsupported) return judged;
  const auto count = [&](Observation& observation, std::uint64_t results, const auto& holds) {
    bool any = false;
    for (std::size_t i = 0; i < entries_.size(); ++i) {
      if (!holds(entries_[i].when)) continue;
      any = true;
      judged.known[i].values += results;
      if (!observation.shows(entries_[i].symptom)) continue;
      judged.known[i].failures += observation.failures;
      Extent& extent = judged.known[i].extent;
      extent = {
          1, 1,
          std::min<std::uint64_t>(extent.failed > 0 ? extent.right_bits : UINT8_MAX, observation.right_bits)};
      if (!observation.known) observation.known = i;
    }
    observation.meets_known = any;
    judged.asked += results;
    judged.excused += any ? results : 0;
  };
  const auto count_request = [&] {
    for (std::size_t i = 0; i < entries_.size(); ++i) {
      if (meets(judged.observations.back().features, entries_[i].box)) judged.known[i].extent.asked = 1;
    }
  };
  const std::vector<Mark>& marks = judged.outcome.marks;
  if (!judged.outcome.by_row) {
    Observer observer(request, after_similar);
    Observation& whole = judged.observations.emplace_back(observation_of(request, marks[0]));
    if (judged.outcome.failure && judged.outcome.failure->mishap && !is_restart(whole.symptom))
      whole.wording = wording_of(judged.outcome.failure->message);
    place_whole(observer, marks[0].exact, names, whole);
    count(whole, distinct_results(request), [&](const Predicate& when) {
      observer.whole();
      return when(observer.with_result(marks[0].exact)) || when.holds_anywhere(observer);
    });
    count_request();
    return judged;
  }
  const std::vector<double> points = reply_points(request);
  const std::vector<std::vector<int>> orders = reply_orders(request);
  const std::size_t variables = request.spline.variables();
  Observation whole{.of = Observation::Of::request, .operation = request.operation};
  Request of_one_order = orders.size() > 1 ? request : Request{};
  for (std::size_t k = 0; k < orders.size(); ++k) {
    of_one_order.derivative = orders[k];
    Observer observer(orders.size() > 1 ? of_one_order : request, after_similar);
    Features features{};
    climb(observer.at_no_point(), Trait::Level::spline, names, features);
    std::set<std::vector<std::uint64_t>> seen;
    for (std::size_t row = 0; row * variables < points.size(); ++row) {
      const Mark& mark = marks[row * orders.size() + k];
      const std::span<const double> point(&points[row * variables], variables);
      const bool is_new = seen.insert(bits_of(point)).second;
      if (mark.values == 0 || (!is_new && mark.failures == 0 && row % 16 != 0)) continue;
      observer.at(point, row);
      const Facts& facts = observer.with_result(mark.exact);
      climb(facts, Trait::Level::point, names, features);
      whole.features = either(whole.features, features);
      Observation& observation = judged.observations.emplace_back(observation_of(request, mark));
      observation.of = Observation::Of::point;
      observation.weight = (is_new || mark.failures > 0 ? 1 : 16) / static_cast<double>(marks.size());
      observation.tier = tier_in(facts);
      observation.features = features;
      if (mark.failures > 0) observation.point.assign(point.begin(), point.end());
      count(observation, is_new ? 1 : 0, [&](const Predicate& when) { return when(facts); });
    }
  }
  if (judged.observations.empty()) return judged;
  thin(judged.observations, 8, 24);
  judged.observations.push_back(whole);
  count_request();
  return judged;
}

bool KnownFaults::expects_restart(const Request& request) const {
  return std::ranges::any_of(entries_, [&](const auto& entry) {
    if (!is_restart(entry.symptom)) return false;
    Observer observer(request);
    return entry.when.holds_anywhere(observer);
  });
}

void Instance::remember(const Request& request) {
  constexpr std::size_t remembered = 3;
  if (!recent_.empty() && recent_.back()->spline != request.spline) {
    last_other_ = recent_.back();
    after_similar_ = are_similar(last_other_->spline, request.spline);
    similar_in_case_ = after_similar_ && requests_in_case_ > 0;
  }
  ++requests_in_case_;
  recent_.push_back(std::make_shared<const Request>(request));
  if (recent_.size() > remembered + 1) recent_.pop_front();
}

JudgedRequest Instance::ask(const Request& request, const Counterexample& like) {
  remember(request);
  Outcome outcome = examiner_.examine(request, like.compare_alone);
  const bool after_similar = outcome.failure ? after_similar_ : similar_in_case_;
  JudgedRequest judged = known_faults_->observe(request, std::move(outcome), after_similar);
  if (!judged.outcome.failure) return judged;
  Counterexample& failure = *judged.outcome.failure;
  failure.law = like.law;
  failure.family = like.family;
  failure.decisive = like.decisive;
  FailedRequest failed{failure, {recent_.begin(), recent_.end() - 1}};
  if (after_similar_ && std::ranges::count(failed.before, last_other_) == 0) failed.before = {last_other_};
  const auto shared = std::make_shared<const FailedRequest>(std::move(failed));
  for (Observation& observation : judged.observations) {
    if (observation.failures > 0) observation.source = shared;
  }
  return judged;
}

JudgedRequest Instance::ask_again(const Counterexample& like) {
  const std::shared_ptr<const Request> last = recent_.back();
  recent_.pop_back();
  for (const auto& earlier : recent_) examiner_.send(*earlier);
  return ask(*last, like);
}

JudgedRequest Instance::repeat(const Counterexample& saved) {
  for (const Request& earlier : saved.history) {
    remember(earlier);
    examiner_.send(earlier);
  }
  JudgedRequest judged = ask(saved.request, saved);
  if (judged.outcome.failure) judged.outcome.failure->history = saved.history;
  return judged;
}

std::unique_ptr<Instance> RunContext::fresh_instance() const {
  return std::make_unique<Instance>((*factory)(), standard, *known_faults);
}

bool RunContext::takes_alone(const Request& request) const {
  Request alone = request;
  alone.points.resize(request.spline.variables());
  return is_pointwise(request.operation) && scope->objection(alone).empty();
}

}  // namespace splinecert
