#include "method.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "../text.hpp"
#include "certifier/conditions.hpp"
#include "certifier/requests.hpp"

namespace splinecert::reports {
namespace {

constexpr std::size_t engine_count = 2;
/// The form with knot differences is the fast engine's own, so in doubles the engine stands for it.
constexpr std::array<Algorithm, 5> rivals{Algorithm::one_minus_w, Algorithm::increment, Algorithm::basis_dot,
                                          Algorithm::power_form, Algorithm::divided_differences};
/// A subject that crashes or hangs this often is asked no more, since each time can cost a timeout.
constexpr int most_restarts = 3;

class Textbook final : public Subject {
 public:
  explicit Textbook(Algorithm algorithm) : algorithm_(algorithm) {}

  [[nodiscard]] Capabilities capabilities() const override {
    Capabilities declared{
        .name = std::string(name_of(algorithm_)), .max_components = 1, .above_degree = false};
    if (algorithm_ <= Algorithm::increment) declared.operations.push_back(Operation::insert_knot);
    return declared;
  }

  Reply answer(const Request& request) override {
    const SplineData& spline = request.spline;
    const Curve<double> curve{static_cast<std::size_t>(spline.degree[0]), spline.knots[0],
                              spline.coefficients};
    Reply reply;
    if (request.operation == Operation::insert_knot) {
      const Curve<double> finer = insert_by(algorithm_, curve, request.knots[0]);
      reply.spline = SplineData{spline.degree, {finer.t}, 1, finer.c};
    }
    for (const double x : request.points) {
      reply.values.push_back(evaluate_by(algorithm_, curve, x, request.derivative[0]));
    }
    return reply;
  }

 private:
  Algorithm algorithm_;
};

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

}  // namespace

Method::Method(const SubjectFactory& factory, std::size_t style)
    : subject_(factory()),
      declared_(subject_->capabilities()),
      name_(printable(declared_.name)),
      style_(style) {
  if (declared_.precision != Precision::float64) {
    throw std::invalid_argument(
        fmt::format("{} works in {}, but the studies are in doubles; use certify to measure it", name_,
                    to_string(declared_.precision)));
  }
}

bool Method::textbook() const {
  return style_ >= engine_count && !added();
}

bool Method::added() const {
  return style_ >= engine_count + rivals.size();
}

void Method::record(Mishap mishap, const std::string& message) {
  if (unanswered_++ == 0) first_mishap_ = fmt::format("{}: {}", to_string(mishap), message.substr(0, 200));
  if (mishap != Mishap::refusal) ++restarts_;
}

std::optional<Reply> Method::ask(Request request) {
  // A library of curves in the plane or in space gets copies of the last component.
  constexpr int most_copies = 4;
  const std::size_t wanted = request.spline.components;
  const auto sent = std::max<std::size_t>(wanted, std::clamp(declared_.min_components, 1, most_copies));
  set_components(request.spline, sent);
  if (restarts_ >= most_restarts) return std::nullopt;
  if (!objection(declared_, request).empty()) {
    ++undeclared_;
    return std::nullopt;
  }
  try {
    Reply reply = subject_->answer(request);
    if (reply.unsupported) throw Unsupported("unsupported: " + *reply.unsupported);
    if (reply.values.size() % sent == 0) reply.values = with_width(reply.values, sent, wanted);
    if (reply.spline && reply.spline->components == sent) set_components(*reply.spline, wanted);
    return reply;
  } catch (const std::exception& error) {
    return Reply{.mishap = Mishap::refusal, .message = error.what()};
  }
}

std::optional<std::vector<double>> Method::evaluate(const SplineData& spline, std::span<const double> points,
                                                    std::vector<int> derivative) {
  std::optional<Reply> reply =
      ask({Operation::evaluate, spline, std::move(derivative), {points.begin(), points.end()}});
  if (!reply) return std::nullopt;
  const std::size_t count = points.size() / spline.variables() * spline.components;
  if (!reply->mishap && reply->values.size() == count) return std::move(reply->values);
  record(reply->mishap.value_or(Mishap::wrong_shape), reply->message);
  return std::vector<double>(count, NAN);
}

std::optional<SplineData> Method::insert_knot(const SplineData& spline, double knot) {
  std::optional<Reply> reply = ask({.operation = Operation::insert_knot, .spline = spline, .knots = {knot}});
  if (!reply) return std::nullopt;
  if (reply->mishap || !reply->spline) {
    record(reply->mishap.value_or(Mishap::wrong_shape), reply->message);
    return std::nullopt;
  }
  try {
    const SplineData& finer = *reply->spline;
    validate(finer);
    if (finer.degree != spline.degree || finer.components != spline.components ||
        finer.size(0) != spline.size(0) + 1 || finer.lower(0) != spline.lower(0) ||
        finer.upper(0) != spline.upper(0)) {
      throw std::invalid_argument("the reply is not a spline on the same domain with one more knot");
    }
  } catch (const std::invalid_argument& error) {
    record(Mishap::wrong_shape, error.what());
    return std::nullopt;
  }
  return std::move(reply->spline);
}

std::vector<std::string> Method::notes() const {
  std::vector<std::string> notes;
  if (undeclared_ > 0 && !textbook()) {
    notes.push_back(
        fmt::format("{} was not sent {} beyond what it declares.", name_, counted(undeclared_, "request")));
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

std::vector<Method> all_methods(const std::vector<SubjectFactory>& added) {
  std::vector<Method> methods;
  const auto add = [&](const SubjectFactory& factory) { methods.emplace_back(factory, methods.size()); };
  add(fast_subject());
  add(rounded_subject());
  for (const Algorithm algorithm : rivals) add([algorithm] { return std::make_unique<Textbook>(algorithm); });
  for (const SubjectFactory& factory : added) add(factory);
  return methods;
}

}  // namespace splinecert::reports
