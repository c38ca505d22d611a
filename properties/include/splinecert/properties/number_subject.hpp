// A function that works in another type than double, as a subject: float, long double, __float128, or a
// binary or rational type of Boost.Multiprecision.
//
//   const Certificate certificate = certify(number_subject<long double>(my_evaluator, {.max_degree = 5}));
#pragma once

#include <cmath>
#include <functional>
#include <limits>
#include <sstream>
#include <type_traits>
#include <utility>

#include <splinecert/properties/subject.hpp>

namespace splinecert {

/// As SplineData, in another type.
template <class Number>
struct SplineOf {
  std::vector<int> degree;
  std::vector<std::vector<Number>> knots;
  std::size_t components = 1;
  std::vector<Number> coefficients;
  std::vector<Number> weights;
  std::vector<bool> periodic;
};

/// As Evaluator, in another type.
template <class Number>
using EvaluatorOf = std::function<std::vector<Number>(
    const SplineOf<Number>& spline, std::span<const Number> points, std::span<const int> derivative)>;

namespace detail {

// A binary number passes as doubles: it is parts[0] + (parts[1] + ..) / part_step. That needs no more of a
// type than its arithmetic.
inline constexpr double part_step = 0x1p52;
inline constexpr std::size_t most_parts = 128;
std::vector<double> to_parts(double number, Precision precision);
std::string from_parts(std::span<const double> parts);

template <class Number>
Precision precision_of() {
  using Limits = std::numeric_limits<Number>;
  static_assert(!Limits::is_specialized || Limits::radix == 2, "a decimal type has no binary format");
#ifdef __SIZEOF_FLOAT128__
  if (std::is_same_v<Number, __float128>) return Precision::float128;
#endif
  if (Limits::is_exact) return Precision::exact;
  for (const auto& [bits, named] : {std::pair{24, Precision::float32},
                                    {53, Precision::float64},
                                    {64, Precision::float80},
                                    {113, Precision::float128}}) {
    if (std::is_floating_point_v<Number> && Limits::digits == bits) return named;
  }
  return precision_of_bits(Limits::digits);
}

template <class Number>
std::vector<Number> to_numbers(const std::vector<double>& doubles, Precision precision) {
  std::vector<Number> numbers;
  for (const double each : doubles) {
    if constexpr (std::numeric_limits<Number>::is_exact) {
      numbers.emplace_back(number_text(each, precision));
    } else {
      const std::vector<double> parts = to_parts(each, precision);
      auto sum = static_cast<Number>(parts.back());
      for (std::size_t i = parts.size() - 1; i-- > 0;)
        sum = sum / static_cast<Number>(part_step) + static_cast<Number>(parts[i]);
      numbers.push_back(std::move(sum));
    }
  }
  return numbers;
}

template <class Number>
std::string to_text(const Number& given) {
  if constexpr (std::numeric_limits<Number>::is_exact) {
    std::ostringstream text;
    text << given;
    return text.str();
  } else {
    Number number = given;
    std::vector<double> parts;
    while (number != 0 && parts.size() < most_parts) {
      parts.push_back(static_cast<double>(number));
      if (!std::isfinite(parts.back())) return {};
      number = (number - static_cast<Number>(parts.back())) * static_cast<Number>(part_step);
    }
    return from_parts(parts);
  }
}

template <class Number>
class NumberSubject : public Subject {
 public:
  NumberSubject(EvaluatorOf<Number> evaluator, Capabilities capabilities)
      : evaluator_(std::move(evaluator)), capabilities_(std::move(capabilities)) {}
  [[nodiscard]] Capabilities capabilities() const override { return capabilities_; }

  Reply answer(const Request& request) override {
    const auto numbers = [&](const std::vector<double>& list) {
      return to_numbers<Number>(list, request.precision);
    };
    const SplineData& given = request.spline;
    SplineOf<Number> spline{given.degree,           {},
                            given.components,       numbers(given.coefficients),
                            numbers(given.weights), given.periodic};
    for (const std::vector<double>& knots : given.knots) spline.knots.push_back(numbers(knots));
    Reply reply;
    for (const Number& value : evaluator_(spline, numbers(request.points), request.derivative)) {
      reply.values.push_back(static_cast<double>(value));
      if (request.precision != Precision::float64) reply.digits.push_back(to_text(value));
    }
    return reply;
  }

 private:
  EvaluatorOf<Number> evaluator_;
  Capabilities capabilities_;
};

}  // namespace detail

/// As function_subject(). The precision is that of the type, unless another than float64 is declared.
template <class Number>
SubjectFactory number_subject(EvaluatorOf<Number> evaluator, Capabilities capabilities = {}) {
  capabilities.operations = {Operation::evaluate};
  if (capabilities.precision == Precision::float64) capabilities.precision = detail::precision_of<Number>();
  return [evaluator = std::move(evaluator), capabilities = std::move(capabilities)] {
    return std::make_unique<detail::NumberSubject<Number>>(evaluator, capabilities);
  };
}

}  // namespace splinecert
