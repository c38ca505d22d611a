// Faults of the kinds that users of other libraries have reported. Quick effort must catch each, and pass the
// same library without it.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <future>
#include <latch>
#include <limits>
#include <mutex>

#include <splinecert/fast/spline.hpp>
#include <splinecert/properties/fast.hpp>

#include "properties/planting.hpp"

namespace splinecert::planting {
namespace {

constexpr double no_number = std::numeric_limits<double>::quiet_NaN();

/// A library is a declaration and a way to answer, which the fault changes.
struct Library {
  std::string name;
  Capabilities declared;
  Step sound;
};

struct ReportedFault {
  std::string name;
  const Library* library;
  Step faulty;
  /// Cases are keyed by their law, so what this law catches the whole run catches.
  std::string law;
  Request example;
  std::vector<double> right;  ///< the values; or a returned spline's coefficients, or its values `at`
  std::vector<double> at{};
};

SplineData curve(int degree, std::vector<double> t, std::vector<double> c, std::vector<double> w = {}) {
  return {{degree}, {std::move(t)}, 1, std::move(c), std::move(w)};
}

Request without_weights(Request request) {
  request.spline.weights.clear();
  return request;
}

/// By the matrix of the uniform cubic B-spline, whose entry for the slope is -4 where `entry` is.
Step uniform_cubic(double entry) {
  return [entry](const Request& request, Subject&) {
    const std::vector<double>& t = request.spline.knots[0];
    const double h = t[1] - t[0];
    Reply reply;
    for (const double x : request.points) {
      const auto span = std::upper_bound(t.begin(), t.end() - 4, x) - t.begin() - 1;
      const double s = (x - t[span]) / h;
      const double r = (t[span + 1] - x) / h;
      const double* c = &request.spline.coefficients[span - 3];
      const double value = r * r * r * c[0] + (4 + s * s * (3 * s - 6)) * c[1] +
                           (4 + r * r * (3 * r - 6)) * c[2] + s * s * s * c[3];
      const double slope = s * (3 * s + entry) * c[1] - r * r * c[0] - r * (3 * r - 4) * c[2] + s * s * c[3];
      reply.values.push_back(request.derivative[0] == 0 ? value / 6 : slope / (2 * h));
    }
    return reply;
  };
}

/// Two threads take half of the points each. Both have filled their scratch before either goes on, as happens
/// by chance in a real library.
Step on_two_threads(bool share_scratch) {
  return [share_scratch](const Request& request, Subject&) {
    const fast::Spline spline = to_fast(request.spline);
    const std::span<const double> points = request.points;
    std::array<std::vector<double>, 2> scratch;
    std::mutex mutex;
    std::latch filled(2);
    const auto work = [&](std::size_t thread, std::span<const double> half) {
      std::vector<double>& mine = scratch[share_scratch ? 0 : thread];
      {
        const std::lock_guard lock(mutex);
        mine.resize(std::max(mine.size(), half.size()));
        std::ranges::copy(half, mine.begin());
      }
      filled.arrive_and_wait();
      return fast::evaluate(spline, std::span(mine).first(half.size()), {request.derivative});
    };
    auto second = std::async(std::launch::async, work, 1, points.subspan(points.size() / 2));
    Reply reply{.values = work(0, points.first(points.size() / 2))};
    std::ranges::copy(second.get(), std::back_inserter(reply.values));
    return reply;
  };
}

Capabilities wide_and_periodic() {
  Capabilities declared = wide();
  declared.outside = Outside::periodic;
  return declared;
}

const std::array<Library, 4>& libraries() {
  static const std::array<Library, 4> all{
      Library{"wide", wide_and_periodic(), {}},
      Library{"uniform_cubics",
              {.min_degree = 3,
               .max_degree = 3,
               .max_components = 1,
               .max_derivative = 1,
               .knots = Knots::uniform},
              uniform_cubic(-4)},
      Library{"threaded", {.max_degree = 5}, on_two_threads(false)},
      Library{"float32", {.max_degree = 5, .rational = true, .precision = Precision::float32}, {}}};
  return all;
}

Reply basis_is_zero_at_right_end(const Request& request, Subject& engine) {
  Reply reply = engine.answer(request);
  for (std::size_t p = 0; request.operation == Operation::basis && p < request.points.size(); ++p) {
    if (request.points[p] == request.spline.upper(0)) reply.values[(p + 1) * request.spline.size(0) - 1] = 0;
  }
  return reply;
}

Reply elevation_drops_weights_at_repeated_knots(const Request& request, Subject& engine) {
  Reply reply = engine.answer(request);
  if (request.operation != Operation::elevate_degree) return reply;
  const std::vector<double>& t = request.spline.knots[request.axis];
  const auto inside = std::upper_bound(t.begin(), t.end(), request.spline.lower(request.axis));
  const auto repeated = std::adjacent_find(inside, t.end());
  if (repeated != t.end() && *repeated < request.spline.upper(request.axis))
    reply.spline->coefficients = engine.answer(without_weights(request)).spline->coefficients;
  return reply;
}

Reply second_removal_only_drops_a_coefficient(const Request& request, Subject& engine) {
  if (request.operation != Operation::remove_knot || request.knots.size() < 2) return engine.answer(request);
  Request once = request;
  once.knots.pop_back();
  Reply reply = engine.answer(request);
  const std::vector<double> longer = engine.answer(once).spline->coefficients;
  std::copy_n(longer.begin(), reply.spline->coefficients.size(), reply.spline->coefficients.begin());
  return reply;
}

Reply split_beside_a_knot_throws(const Request& request, Subject& engine) {
  for (const double knot : request.spline.knots[request.axis]) {
    if (request.operation == Operation::split && knot != request.knots[0] &&
        std::abs(knot - request.knots[0]) < 1e-7)
      throw std::runtime_error("the knot is there too often");
  }
  return engine.answer(request);
}

Reply constant_patches_are_transposed(const Request& request, Subject& engine) {
  Reply reply = engine.answer(request);
  if (request.operation != Operation::extract_bezier || request.spline.degree != std::vector{0, 0})
    return reply;
  const SplineData right = *reply.spline;
  for (std::size_t i = 0; i < right.size(0) * right.size(1); ++i) {
    const std::size_t from = i % right.size(0) * right.size(1) + i / right.size(0);
    std::copy_n(&right.coefficients[from * right.components], right.components,
                &reply.spline->coefficients[i * right.components]);
  }
  return reply;
}

Reply nan_spoils_its_batch(const Request& request, Subject& engine) {
  Reply reply = engine.answer(request);
  if (std::ranges::any_of(request.points, [](double x) { return std::isnan(x); }))
    std::ranges::fill(reply.values, no_number);
  return reply;
}

Reply basis_ignores_weights(const Request& request, Subject& engine) {
  return engine.answer(request.operation == Operation::basis ? without_weights(request) : request);
}

Reply differentiating_a_constant_fails(const Request& request, Subject& engine) {
  if (request.operation == Operation::differentiate && request.spline.degree[request.axis] == 0)
    throw std::runtime_error("the degree would be negative");
  return engine.answer(request);
}

Reply integer_points_give_integers(const Request& request, Subject& engine) {
  Reply reply = engine.answer(request);
  for (double& value : reply.values) value = request.integer_points ? std::trunc(value) : value;
  return reply;
}

Reply derivatives_do_not_wrap(const Request& request, Subject& engine) {
  const bool is_value = std::ranges::all_of(request.derivative, [](int order) { return order == 0; });
  return is_value ? engine.answer(request) : fast_subject(Outside::extend)()->answer(request);
}

Reply weights_have_a_guard(const Request& request, Subject& engine) {
  Request guarded = request;
  for (double& weight : guarded.spline.weights) weight = std::max(weight, 1e-30);
  return engine.answer(guarded);
}

Reply high_rational_orders_are_zero(const Request& request, Subject& engine) {
  Reply reply = engine.answer(request);
  if (request.spline.rational() && request.derivative[0] >= 8) std::ranges::fill(reply.values, 0);
  return reply;
}

Reply limits_with_weights_are_zero(const Request& request, Subject& engine) {
  Reply reply = engine.answer(request);
  if (request.operation == Operation::evaluate_limit && request.spline.rational())
    std::ranges::fill(reply.values, 0);
  return reply;
}

/// Its place is as good as random.
Reply one_coefficient_of_a_large_surface(const Request& request, Subject& engine) {
  Reply reply = engine.answer(request);
  if (request.operation != Operation::insert_knot || request.spline.degree != std::vector{3, 3} ||
      std::min(request.spline.size(0), request.spline.size(1)) < 40)
    return reply;
  std::vector<double>& c = reply.spline->coefficients;
  c[std::hash<double>()(request.knots[0]) % c.size()] = 1e30;
  return reply;
}

SplineData large_surface() {
  std::vector<double> t;
  for (int i = -3; i <= 40; ++i) t.push_back(std::clamp(i, 0, 37));
  return {{3, 3}, {t, t}, 1, std::vector<double>(1600, 1)};
}

std::vector<ReportedFault> reported_faults() {
  using enum Operation;
  const Library* engine = libraries().data();
  const std::vector<double> twice{0, 0, 0, 0.5, 0.5, 1, 1, 1};
  const double beside = 0.5 - 0x1p-27;
  const double meeting = 4503600030023673 * 0x1p-52;
#define FAULT(step) #step, engine, step
  return {
      {FAULT(basis_is_zero_at_right_end),
       "positivity",
       {basis, curve(2, {0, 0, 0, 1, 3, 3, 3}, {0, 0, 0, 0}), {0}, {3}},
       {0, 0, 0, 1}},
      {FAULT(elevation_drops_weights_at_repeated_knots),
       "degree-elevation",
       {elevate_degree, curve(2, twice, {0, 4, 1, 3, 2}, {1, 2, 1, 3, 1})},
       {17.0 / 6},
       {0.25}},
      {FAULT(second_removal_only_drops_a_coefficient),
       "knot-removal",
       {.operation = remove_knot,
        .spline = curve(3, {0, 0, 0, 0, 0.5, 0.5, 1, 1, 1, 1}, {0, 4, 3, 2, 2, 8}),
        .knots = {0.5, 0.5}},
       {0, 8, -4, 8}},
      {FAULT(split_beside_a_knot_throws),
       "splitting",
       {.operation = split, .spline = curve(2, twice, {0, 4, 1, 3, 2}), .knots = {beside}},
       {meeting, meeting},
       {beside}},
      {FAULT(constant_patches_are_transposed),
       "bezier-extraction",
       {extract_bezier, {{0, 0}, {{0, 1, 2}, {0, 1, 3}}, 1, {5, 9, 7, 2}}},
       {5, 9, 7, 2}},
      {FAULT(nan_spoils_its_batch),
       "point-types",
       {evaluate, curve(1, {0, 0, 4, 4}, {0, 1}), {0}, {no_number, 1}},
       {no_number, 0.25}},
      {FAULT(basis_ignores_weights),
       "rational-basis",
       {basis, curve(2, {0, 0, 0, 1, 1, 1}, {0, 0, 0}, {1, 3, 1}), {0}, {0.5}},
       {0.125, 0.75, 0.125}},
      {FAULT(differentiating_a_constant_fails), "constants", {differentiate, curve(0, {0, 2}, {2})}, {0}},
      {FAULT(integer_points_give_integers),
       "point-types",
       {.spline = curve(2, {0, 0, 0, 4, 4, 4}, {0, 1, 0}),
        .derivative = {0},
        .points = {1},
        .integer_points = true},
       {0.375}},
      {FAULT(derivatives_do_not_wrap),
       "outside",
       {evaluate, curve(2, {-2, -1, 0, 1, 2, 3, 4, 5}, {1, 5, 2, 1, 5}), {1}, {3.25, -2.75}},
       {2.25, 2.25}},
      {"wrong_slope_of_uniform_cubics",
       &libraries()[1],
       uniform_cubic(-3),
       "evaluation",
       {evaluate, curve(3, {0, 1, 2, 3, 4, 5, 6, 7, 8}, {0, 6, -6, 12, 3}), {1}, {3.5}},
       {-6}},
      {"threads_share_a_scratch_buffer",
       &libraries()[2],
       on_two_threads(true),
       "evaluation",
       {evaluate, curve(2, {0, 0, 0, 1, 2, 2, 2}, {0, 4, 8, 0}), {0}, {0.5, 1.5}},
       {3.5, 5.5}},
      {FAULT(weights_have_a_guard),
       "weights",
       {evaluate, curve(1, {0, 0, 1, 1}, {0, 1}, {0x1p-133, 0x3p-133}), {0}, {0.5}},
       {0.75}},
      {"high_rational_orders_are_zero",
       &libraries()[3],
       high_rational_orders_are_zero,
       "weights",
       {evaluate, curve(1, {0, 0, 1, 1}, {0, 1}, {1, 16}), {8}, {0}},
       {-16.0 * 40320 * 170859375}},
      {FAULT(limits_with_weights_are_zero),
       "weights",
       {evaluate_limit, curve(1, {0, 0, 1, 1}, {0, 1}, {1, 3}), {0}, {0.5}},
       {0.75}},
      {FAULT(one_coefficient_of_a_large_surface),
       "local-insertion",
       {.operation = insert_knot, .spline = large_surface(), .knots = {17.5}},
       std::vector<double>(1640, 1)},
  };
#undef FAULT
}

std::vector<double> numbers_of(Reply reply, const std::vector<double>& at) {
  if (reply.spline) reply.splines.push_back(*reply.spline);
  for (const SplineData& part : reply.splines) {
    std::ranges::copy(at.empty() ? part.coefficients : fast::evaluate(to_fast(part), at),
                      std::back_inserter(reply.values));
  }
  return reply.values;
}

class Reported : public testing::TestWithParam<std::size_t> {
 protected:
  const ReportedFault fault = reported_faults()[GetParam()];
  const SubjectFactory sound = around_engine(fault.library->declared, fault.library->sound);
  const SubjectFactory faulty = around_engine(fault.library->declared, fault.faulty);
};

TEST_P(Reported, FailsOnItsExampleWhereTheRightAnswerPasses) {
  const std::vector<double> got = numbers_of(sound()->answer(fault.example), fault.at);
  ASSERT_EQ(got.size(), fault.right.size());
  for (std::size_t i = 0; i < got.size(); ++i)
    EXPECT_TRUE(std::isnan(fault.right[i]) ? std::isnan(got[i]) : std::abs(got[i] - fault.right[i]) < 4e-15)
        << got[i];
  const Counterexample saved{.law = fault.law, .family = "file", .request = fault.example};
  EXPECT_FALSE(replay(sound, saved));
  EXPECT_TRUE(replay(faulty, saved));
}

TEST_P(Reported, IsCaughtAtQuickEffort) {
  for (std::uint64_t seed = 1; seed <= last_seed(); ++seed) {
    const Certificate certificate = certify(faulty, {.seed = seed,
                                                     .effort = Effort::quick,
                                                     .fail_fast = true,
                                                     .laws = {fault.law},
                                                     .explain_time = std::chrono::seconds(0)});
    EXPECT_FALSE(certificate.passed()) << "seed " << seed;
    if (certificate.passed()) continue;
    ASSERT_FALSE(certificate.counterexamples.empty()) << "seed " << seed;
    EXPECT_FALSE(replay(sound, certificate.counterexamples[0])) << first_failure(certificate);
  }
}

TEST_P(Reported, IsCaughtByTheSuite) {
  const Certificate certificate =
      certify(faulty, {.fail_fast = true, .cases = {std::string(to_string(fault.example.operation)) + "/*"}});
  ASSERT_FALSE(certificate.counterexamples.empty());
  EXPECT_FALSE(replay(sound, certificate.counterexamples[0])) << first_failure(certificate);
}

INSTANTIATE_TEST_SUITE_P(Faults, Reported, testing::Range<std::size_t>(0, reported_faults().size()),
                         [](const auto& test) { return reported_faults()[test.param].name; });

class SoundTwin : public testing::TestWithParam<std::size_t> {};

TEST_P(SoundTwin, PassesAtQuickEffort) {
  const Library& library = libraries()[GetParam()];
  for (std::uint64_t seed = 1; seed <= last_seed(); ++seed) {
    const Certificate certificate = certify(around_engine(library.declared, library.sound),
                                            {.seed = seed, .effort = Effort::quick, .exhaustive = false});
    EXPECT_TRUE(certificate.passed()) << "seed " << seed << '\n' << first_failure(certificate);
  }
}

INSTANTIATE_TEST_SUITE_P(Faults, SoundTwin, testing::Range<std::size_t>(0, libraries().size()),
                         [](const auto& test) { return libraries()[test.param].name; });

}  // namespace
}  // namespace splinecert::planting
