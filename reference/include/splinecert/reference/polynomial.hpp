// Polynomials in the power basis.
#pragma once

#include <cstddef>
#include <vector>

namespace splinecert::reference {

template <class Number>
class Polynomial {
 public:
  Polynomial() = default;
  /// A constant. Implicit, so that one formula serves numbers and polynomials.
  Polynomial(const Number& constant);
  /// a_0 + a_1 x + a_2 x^2 + ...
  explicit Polynomial(std::vector<Number> coefficients);
  /// The polynomial x.
  static Polynomial identity();

  /// Without trailing zeros, so the zero polynomial has none.
  [[nodiscard]] const std::vector<Number>& coefficients() const { return coefficients_; }
  [[nodiscard]] Number coefficient(std::size_t power) const;
  [[nodiscard]] Polynomial derivative(int order = 1) const;
  [[nodiscard]] Polynomial power(int exponent) const;

  Number operator()(const Number& x) const;
  Polynomial operator+(const Polynomial& other) const;
  Polynomial operator-(const Polynomial& other) const;
  Polynomial operator*(const Polynomial& other) const;
  Polynomial operator/(const Number& divisor) const;
  bool operator==(const Polynomial& other) const = default;

 private:
  std::vector<Number> coefficients_;
};

}  // namespace splinecert::reference
