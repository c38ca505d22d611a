// Subjects in each number format: a sound one passes, and one that is short of digits anywhere fails.
#include <gtest/gtest.h>

#include <algorithm>
#include <boost/multiprecision/cpp_bin_float.hpp>

#include <splinecert/properties/gtest.hpp>
#include <splinecert/properties/number_subject.hpp>

#include "certifier/digits.hpp"
#include "certifier/protocol.hpp"
#include "properties/planting.hpp"

namespace splinecert::planting {
namespace {

namespace mp = boost::multiprecision;
using Bits200 = mp::number<mp::cpp_bin_float<200, mp::digit_base_2>, mp::et_off>;
using reference::Rational;

enum class Fault : std::uint8_t { none, knots, coefficients, weights, points, zero_at_end, wrong_side };

/// De Boor's algorithm for one component, with `round` after each step. With weights, it gives only values.
template <class Number>
EvaluatorOf<Number> de_boor(Fault fault, std::function<Number(const Number&)> round = std::identity()) {
  return [=](SplineOf<Number> spline, std::span<const Number> given, std::span<const int> orders) {
    std::vector<Number> points(given.begin(), given.end());
    std::vector<Number>& t = spline.knots[0];
    for (auto [which, list] : {std::pair{Fault::knots, &t},
                               {Fault::coefficients, &spline.coefficients},
                               {Fault::weights, &spline.weights},
                               {Fault::points, &points}}) {
      for (Number& x : *list) x = which == fault ? Number(static_cast<double>(x)) : x;
    }
    const int n = spline.degree[0];
    const auto last = t.end() - n - 1;
    std::vector<Number> values;
    for (const Number& x : points) {
      const bool from_left = x >= *last || (fault == Fault::wrong_side && x > t[n]);
      const std::ptrdiff_t first = std::max<std::ptrdiff_t>(
          0, (from_left ? std::lower_bound(t.begin(), last, x) : std::upper_bound(t.begin(), last, x)) -
                 t.begin() - 1 - n);
      const auto reduce = [&](const auto& coefficient) {
        std::vector<Number> d;
        for (int j = 0; j <= n; ++j) d.push_back(coefficient(first + j));
        for (int r = 1; r <= n; ++r) {
          for (int j = n; j >= r; --j) {
            const Number& a = t[first + j];
            const Number& b = t[first + j + n + 1 - r];
            d[j] = round(round(r <= orders[0] ? round(d[j] - d[j - 1]) * (n + 1 - r)
                                              : round(round(b - x) * d[j - 1]) + round(round(x - a) * d[j])) /
                         round(b - a));
          }
        }
        return orders[0] > n || (fault == Fault::zero_at_end && x == *last) ? Number(0) : d[n];
      };
      const auto weight = [&](std::size_t i) {
        return spline.weights.empty() ? Number(1) : spline.weights[i];
      };
      const Number above = reduce([&](std::size_t i) { return round(spline.coefficients[i] * weight(i)); });
      values.push_back(spline.weights.empty() || above == 0 ? above : round(above / reduce(weight)));
    }
    return values;
  };
}

Capabilities curves(Precision precision = Precision::float64) {
  return {.max_degree = 5,
          .max_components = 1,
          .rational = true,
          .precision = precision,
          .excludes = {{"weights", "derivative"}}};
}

void expect_sound(const SubjectFactory& subject) {
  for (std::uint64_t seed = 1; seed <= last_seed(); ++seed) {
    const Certificate certificate =
        certify(subject, {.seed = seed, .effort = Effort::quick, .explain_time = {}, .exhaustive = false});
    EXPECT_TRUE(certificate.passed()) << first_failure(certificate);
    EXPECT_GT(certificate.values(), 2000);
  }
  EXPECT_TRUE(is_certified(subject, {.tier = Tier::corner, .suite = true}));
}

void expect_caught(const SubjectFactory& subject, const std::string& what) {
  const Certificate found =
      certify(subject, {.effort = Effort::quick, .fail_fast = true, .explain_time = {}, .exhaustive = false});
  ASSERT_FALSE(found.passed()) << what;
  Counterexample saved = found.counterexamples.at(0);
  saved.request = parse_request(to_json(saved.request));
  EXPECT_TRUE(replay(subject, saved)) << what;
  EXPECT_FALSE(
      certify(subject, {.fail_fast = true, .cases = {"*/full-width/*", "evaluate/simple/*"}}).passed())
      << what;
}

template <class Number>
class WideFormat : public testing::Test {};
#ifdef __SIZEOF_FLOAT128__
using WideTypes = testing::Types<long double, Bits200, Rational, __float128>;
#else
using WideTypes = testing::Types<long double, Bits200, Rational>;
#endif
TYPED_TEST_SUITE(WideFormat, WideTypes, );

TYPED_TEST(WideFormat, PassesASoundSubject) {
  expect_sound(number_subject<TypeParam>(de_boor<TypeParam>(Fault::none), curves()));
}

TYPED_TEST(WideFormat, CatchesEachInputThatPassesThroughADouble) {
  for (const Fault fault : {Fault::knots, Fault::coefficients, Fault::weights, Fault::points})
    expect_caught(number_subject<TypeParam>(de_boor<TypeParam>(fault), curves()),
                  std::to_string(static_cast<int>(fault)));
}

TEST(Precision, CatchesASubjectThatIsTwentyBitsShort) {
  for (const Precision precision :
       {Precision::float80, Precision::float128, precision_of_bits(200), Precision::exact}) {
    const Format shorter(precision_of_bits(std::min(Format(precision).bits(), 200) - 20));
    const auto round = [=](const Bits200& x) {
      int exponent = 0;
      const Bits200 digits = ldexp(frexp(x, &exponent), shorter.bits());
      return ldexp(trunc(digits), exponent - shorter.bits());
    };
    expect_caught(number_subject<Bits200>(de_boor<Bits200>(Fault::none, round), curves(precision)),
                  std::string(to_string(precision)));
  }
}

TEST(NarrowFormats, PassASoundSubjectAndCatchGrossFaults) {
  for (const Precision precision :
       {Precision::float16, Precision::bfloat16, Precision::float32, precision_of_bits(40)}) {
    SCOPED_TRACE(to_string(precision));
    const auto subject = [&](Fault fault) {
      return number_subject<double>(
          de_boor<double>(fault, [=](double x) { return Format(precision).round(x); }), curves(precision));
    };
    expect_sound(subject(Fault::none));
    expect_caught(subject(Fault::zero_at_end), "0 at the right end");
    expect_caught(subject(Fault::wrong_side), "the wrong side");
  }
}

TEST(Widening, KeepsOrderAndFillsTheFormat) {
  const Format format(precision_of_bits(200));
  EXPECT_EQ(number_text(0.25, format.precision), "0.25");
  EXPECT_EQ(number_text(-3, Precision::exact), "-3");
  for (const double x : {0.0, -120.0, 1000.0, 1e22, 0x1p-90})
    EXPECT_EQ(parse_rational(number_text(x, format.precision)), widened(x, format)) << x;
  for (int step = 0; step < 70; ++step) {
    const double x = 0.1 + step * 0x1p-56;
    const Rational wide = widened(x, format);
    EXPECT_EQ(reference::nearest(wide), x);
    EXPECT_EQ(rounded_to(wide, format), wide);
    EXPECT_EQ(widened(-x, format), -wide);
    EXPECT_EQ(parse_rational(number_text(x, format.precision)), wide);
    EXPECT_EQ(rounded_to(wide, Format(precision_of_bits(199))) == wide, wide == reference::to_rational(x));
  }
}

TEST(Precision, RefusesWhatIsAbsurd) {
  for (const std::string_view name :
       {"0", "7", "4097", "1000000000", "99999999999999999999", "-64", "64.5", "double", ""})
    EXPECT_THROW(parse_precision(name), std::invalid_argument) << name;
  const Request request{
      .spline = {{0}, {{0, 1}}, 1, {1}}, .derivative = {0}, .points = {0.5}, .precision = Precision::exact};
  const auto reply = [&](const std::string& number) {
    return parse_reply(R"({"values":[[")" + number + R"("]]})", request);
  };
  for (const std::string number : {"0.375", "3/8", "0x1.8p-2", "375e-3"})
    EXPECT_EQ(exact_value(reply(number), 0, Format(Precision::exact)), Rational(3) / 8) << number;
  for (const std::string& number :
       {std::string(1000000, '1'), std::string("1e999999999"), std::string("1/0"), std::string("one")})
    EXPECT_EQ(reply(number).mishap, Mishap::wrong_shape) << number.substr(0, 20);
}

}  // namespace
}  // namespace splinecert::planting
