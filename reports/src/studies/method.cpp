#include "method.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>

#include "../text.hpp"
#include "certifier/conditions.hpp"
#include "certifier/digits.hpp"
#include "certifier/requests.hpp"
#include "sample.hpp"
#include "textbook.hpp"

namespace splinecert::reports {
namespace {

constexpr std::size_t engine_count = 2;
/// The form with knot differences is the fast engine's own, so in doubles the engine stands for it.
constexpr std::array<Algorithm, 5> rivals{Algorithm::one_minus_w, Algorithm::increment, Algorithm::basis_dot,
                                          Algorithm::power_form, Algorithm::divided_differences};
constexpr std::size_t built_in_count = engine_count + rivals.size();
/// A subject that crashes or hangs this often is asked no more, since each time can cost a timeout.
constexpr int most_restarts = 3;

/// Rows of `from` numbers as rows of `to`: cut short, or filled up with their last number.
std::vector<double> with_width(const std::vector<double>& rows, std::size_t from, std::size_t to) {
  std::vector<double> result;
  for (std::size_t start = 0; start + from <= rows.size(); start += from) {
    for (std::size_t k = 0; k < to; ++k) result.push_back(rows[start + std::min(k, from - 1)]);
  }
  return result;
}

void set_components(SplineData& spline, std::size_t components) {
  spline.coefficients = with_width(spline.coefficients, spline.components, components);
  spline.components = components;
}

/// A library of curves in the plane or in space gets copies of the last component.
SplineData with_copies(SplineData spline, const Capabilities& subject) {
  constexpr int most_copies = 4;
  set_components(
      spline, std::max<std::size_t>(spline.components, std::clamp(subject.min_components, 1, most_copies)));
  return spline;
}

/// A number of a reply, exactly; nothing unless it is finite.
std::optional<reference::Rational> number_in(const Reply& reply, std::size_t i, Format format) {
  if (!std::isfinite(format.round(reply.values[i]))) return std::nullopt;
  return exact_value(reply, i, format);
}

/// One component at one of the request's points.
std::optional<reference::Rational> value_in(const Reply& reply, const Request& request, std::size_t point,
                                            std::size_t component, Format format) {
  const SplineData& spline = request.spline;
  if (request.operation == Operation::evaluate)
    return number_in(reply, point * spline.components + component, format);
  reference::Rational sum = 0;
  for (std::size_t i = 0; i < spline.size(0); ++i) {
    const std::optional<reference::Rational> factor = number_in(reply, point * spline.size(0) + i, format);
    if (!factor) return std::nullopt;
    sum += *factor * widened(spline.coefficients[i * spline.components + component], format);
  }
  return sum;
}

}  // namespace

void Errors::add(const Precise& error, const Target& target, const Precise& unit) {
  const double normwise = scaled_error(error, unit * target.normwise_scale);
  worst_componentwise = std::max(worst_componentwise, scaled_error(error, unit * target.componentwise_scale));
  worst_normwise = std::max(worst_normwise, normwise);
  normwise_squares += Precise(normwise) * normwise;
  ++values;
}

void Errors::add(const Answers& answers) {
  if (answers.values.empty()) return;
  const Precise unit = unit_roundoff(Format(answers.solved->precision));
  for (const Answers::Value& value : answers.values) add(value.error, answers.target(value), unit);
}

double Errors::rms_normwise() const {
  return static_cast<double>(sqrt(normwise_squares / values));
}

Method::Method(const SubjectFactory& factory, std::size_t style, Memory memory)
    : subject_(factory()),
      declared_(subject_->capabilities()),
      format_(declared_.precision),
      name_(printable(declared_.name)),
      style_(style),
      memory_(std::move(memory)) {
  if (declared_.precision != Precision::float64) name_ += fmt::format(" ({})", format_name(format_));
}

bool Method::textbook() const {
  return style_ >= engine_count && !added();
}

bool Method::added() const {
  return style_ >= built_in_count;
}

Series Method::series(Stroke stroke) const {
  return {.name = name_, .style = style_, .stroke = stroke, .bold = added()};
}

void Method::record(Mishap mishap, const std::string& message) {
  if (unanswered_++ == 0) first_mishap_ = fmt::format("{}: {}", to_string(mishap), message.substr(0, 200));
  if (mishap != Mishap::refusal) ++restarts_;
}

Reply Method::ask(const Request& request) {
  try {
    return subject_->answer(request);
  } catch (const Unsupported& reason) {
    return Reply{.unsupported = reason.what()};
  } catch (const std::exception& error) {
    return Reply{.mishap = Mishap::refusal, .message = error.what()};
  }
}

Request Method::request_for(const Problem& problem, const std::vector<std::size_t>& points) const {
  const auto offers = [&](Operation each) { return std::ranges::count(declared_.operations, each) > 0; };
  const std::size_t variables = problem.spline.variables();
  const bool by_basis = !offers(Operation::evaluate) && offers(Operation::basis) && variables == 1;
  Request request{by_basis ? Operation::basis : Operation::evaluate, with_copies(problem.spline, declared_),
                  problem.derivative};
  if (format_.is_wide()) request.precision = declared_.precision;
  for (const std::size_t p : points) {
    for (std::size_t v = 0; v < variables; ++v) request.points.push_back(problem.points[p * variables + v]);
  }
  return request;
}

std::vector<std::vector<std::size_t>> Method::batches(const Problem& problem, std::string& need) const {
  const auto objection_to = [&](const std::vector<std::size_t>& points) {
    return objection(declared_, request_for(problem, points));
  };
  std::vector<std::size_t> points(problem.points.size() / problem.spline.variables());
  std::iota(points.begin(), points.end(), 0);
  need = objection_to(points);
  if (need.empty()) return {points};
  // Only what a subject excludes can set one point of the domain apart from another.
  if (declared_.excludes.empty() || objection_to({}) == need) return {};
  if (std::erase_if(points, [&](std::size_t p) { return !objection_to({p}).empty(); }) == 0) need.clear();
  if (points.empty()) return {};
  if (objection_to(points).empty()) return {points};
  std::vector<std::vector<std::size_t>> singly;
  for (const std::size_t p : points) singly.push_back({p});
  return singly;
}

bool Method::takes(Problem problem) const {
  std::string need = fit(problem, declared_);
  return need.empty() && !batches(problem, need).empty();
}

bool Method::adopt(Problem& problem) {
  const std::string need = fit(problem, declared_);
  if (!need.empty()) leave_out(need);
  return need.empty();
}

Answers Method::measure(Problem problem) {
  if (restarts_ >= most_restarts || !adopt(problem)) return {};
  std::string need;
  const std::vector<std::vector<std::size_t>> in_scope = batches(problem, need);
  if (!need.empty()) leave_out(need);
  if (in_scope.empty()) return {};

  std::shared_ptr<const Solved>& last = *memory_;
  if (!last || last->problem != problem || last->precision != declared_.precision ||
      last->side != declared_.side) {
    std::vector<Target> targets = find_targets(problem, declared_.precision, declared_.side);
    last = std::make_shared<Solved>(
        Solved{std::move(problem), declared_.precision, declared_.side, std::move(targets)});
  }
  const Precise largest = ldexp(Precise(1), format_.range() - 1);
  if (!last->problem.is_given && std::ranges::any_of(last->targets, [&](const Target& each) {
        return each.normwise_scale >= largest;
      })) {
    leave_out(fmt::format("a wider range than {} has", format_name(format_)));
    return {};
  }
  Answers answers{last};
  for (const std::vector<std::size_t>& points : in_scope) {
    if (restarts_ < most_restarts) measure_batch(points, answers);
  }
  return answers;
}

void Method::measure_batch(const std::vector<std::size_t>& points, Answers& answers) {
  const Request request = request_for(answers.solved->problem, points);
  const Reply reply = ask(request);
  if (reply.unsupported) return leave_out("what it calls unsupported");
  const bool answered = !reply.mishap && reply.values.size() == points.size() * reply_width(request);
  if (!answered) record(reply.mishap.value_or(Mishap::wrong_shape), reply.message);
  const std::size_t components = answers.solved->problem.spline.components;
  for (std::size_t i = 0; i < points.size() * components; ++i) {
    Answers::Value value{points[i / components] * components + i % components, NAN, Precise(NAN)};
    const std::optional<reference::Rational> got =
        answered ? value_in(reply, request, i / components, i % components, format_) : std::nullopt;
    if (got) {
      value.got = reference::nearest(*got);
      value.error = answers.target(value).error_of({numerator(*got), denominator(*got)});
    }
    answers.values.push_back(std::move(value));
  }
}

std::optional<SplineData> Method::insert_knot(const SplineData& spline, double knot) {
  if (restarts_ >= most_restarts) return std::nullopt;
  const Request request{
      .operation = Operation::insert_knot, .spline = with_copies(spline, declared_), .knots = {knot}};
  std::string need = objection(declared_, request);
  Reply reply = need.empty() ? ask(request) : Reply{};
  if (reply.unsupported) need = "what it calls unsupported";
  if (!need.empty()) {
    leave_out(need);
    return std::nullopt;
  }
  if (reply.mishap || !reply.spline) {
    record(reply.mishap.value_or(Mishap::wrong_shape), reply.message);
    return std::nullopt;
  }
  SplineData finer = rounded_to(*std::move(reply.spline), format_);
  try {
    validate(finer);
    bool same = finer.degree == spline.degree && finer.components == request.spline.components &&
                finer.size(0) == spline.size(0) + 1;
    for (std::size_t v = 0; same && v < spline.variables(); ++v)
      same = finer.lower(v) == spline.lower(v) && finer.upper(v) == spline.upper(v);
    if (!same) throw std::invalid_argument("the reply is not a spline on the same domain with one more knot");
  } catch (const std::invalid_argument& error) {
    record(Mishap::wrong_shape, error.what());
    return std::nullopt;
  }
  set_components(finer, spline.components);
  return finer;
}

std::vector<std::string> Method::notes() const {
  std::vector<std::string> notes;
  if (textbook()) return notes;
  for (const auto& [need, count] : left_out_) {
    if (!added() && need.starts_with("the operation")) continue;
    notes.push_back(fmt::format("{}: {} left out, wholly or in part, because of {}.", name_,
                                counted(count, "request"), printable(need)));
  }
  if (unanswered_ > 0) {
    notes.push_back(fmt::format(
        "{} gave no answer to {}{}. A missing value counts as an infinite error. First, {}", name_,
        counted(unanswered_, "request"), restarts_ >= most_restarts ? ", and was then asked no more" : "",
        printable(first_mishap_)));
  }
  return notes;
}

std::size_t style_of(Algorithm algorithm) {
  const auto* const rival = std::find(rivals.begin(), rivals.end(), algorithm);
  return rival == rivals.end() ? 0 : engine_count + static_cast<std::size_t>(rival - rivals.begin());
}

Methods all_methods(const StudyOptions& options) {
  Methods methods;
  const auto memory = std::make_shared<std::shared_ptr<const Solved>>();
  std::size_t style = options.alone ? built_in_count : 0;
  const auto add = [&](const SubjectFactory& factory) { methods.emplace_back(factory, style++, memory); };
  if (!options.alone) {
    add(fast_subject());
    add(rounded_subject());
    for (const Algorithm algorithm : rivals) add(textbook_subject(algorithm));
  }
  for (const SubjectFactory& factory : options.subjects) add(factory);
  return methods;
}

int common_degree(const Methods& methods, const StudyOptions& options, int usual) {
  if (options.degree) return *options.degree;
  const auto merit = [&](int degree) {
    Random random(options.seed);
    const Problem plain = random_problem(random, shape_of(options, degree), {0, 1, 2, 3, 4}, 1);
    return std::pair(
        std::ranges::count_if(methods, [&](const Method& each) { return each.added() && each.takes(plain); }),
        -std::abs(degree - usual));
  };
  int best = 1;
  for (int degree = 2; degree <= highest_study_degree; ++degree) {
    if (merit(degree) > merit(best)) best = degree;
  }
  return best;
}

}  // namespace splinecert::reports
