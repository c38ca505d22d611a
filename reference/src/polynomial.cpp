#include <splinecert/reference/polynomial.hpp>

#include <algorithm>
#include <utility>

#include <splinecert/reference/number.hpp>

namespace splinecert::reference {

template <class Number>
Polynomial<Number>::Polynomial(const Number& constant) : Polynomial(std::vector<Number>{constant}) {}

template <class Number>
Polynomial<Number>::Polynomial(std::vector<Number> coefficients) : coefficients_(std::move(coefficients)) {
  while (!coefficients_.empty() && coefficients_.back() == 0) coefficients_.pop_back();
}

template <class Number>
Polynomial<Number> Polynomial<Number>::identity() {
  return Polynomial(std::vector<Number>{Number(0), Number(1)});
}

template <class Number>
Number Polynomial<Number>::coefficient(std::size_t power) const {
  return power < coefficients_.size() ? coefficients_[power] : Number(0);
}

template <class Number>
Polynomial<Number> Polynomial<Number>::derivative(int order) const {
  std::vector<Number> a = coefficients_;
  for (; order > 0 && !a.empty(); --order) {
    for (std::size_t i = 1; i < a.size(); ++i) a[i - 1] = a[i] * i;
    a.pop_back();
  }
  return Polynomial(std::move(a));
}

template <class Number>
Polynomial<Number> Polynomial<Number>::power(int exponent) const {
  Polynomial result(Number(1));
  for (int i = 0; i < exponent; ++i) result = result * *this;
  return result;
}

template <class Number>
Number Polynomial<Number>::operator()(const Number& x) const {
  Number value(0);
  for (auto a = coefficients_.rbegin(); a != coefficients_.rend(); ++a) value = value * x + *a;
  return value;
}

template <class Number>
Polynomial<Number> Polynomial<Number>::operator+(const Polynomial& other) const {
  std::vector<Number> sum = coefficients_;
  sum.resize(std::max(sum.size(), other.coefficients_.size()), Number(0));
  for (std::size_t i = 0; i < other.coefficients_.size(); ++i) sum[i] += other.coefficients_[i];
  return Polynomial(std::move(sum));
}

template <class Number>
Polynomial<Number> Polynomial<Number>::operator-(const Polynomial& other) const {
  std::vector<Number> difference = coefficients_;
  difference.resize(std::max(difference.size(), other.coefficients_.size()), Number(0));
  for (std::size_t i = 0; i < other.coefficients_.size(); ++i) difference[i] -= other.coefficients_[i];
  return Polynomial(std::move(difference));
}

template <class Number>
Polynomial<Number> Polynomial<Number>::operator*(const Polynomial& other) const {
  if (coefficients_.empty() || other.coefficients_.empty()) return {};
  std::vector<Number> product(coefficients_.size() + other.coefficients_.size() - 1, Number(0));
  for (std::size_t i = 0; i < coefficients_.size(); ++i) {
    for (std::size_t j = 0; j < other.coefficients_.size(); ++j) {
      if (product[i + j] == 0) {  // a sum of rationals is dear, even with zero
        product[i + j] = coefficients_[i] * other.coefficients_[j];
      } else {
        product[i + j] += coefficients_[i] * other.coefficients_[j];
      }
    }
  }
  return Polynomial(std::move(product));
}

template <class Number>
Polynomial<Number> Polynomial<Number>::operator/(const Number& divisor) const {
  std::vector<Number> quotient = coefficients_;
  for (Number& a : quotient) a /= divisor;
  return Polynomial(std::move(quotient));
}

template class Polynomial<Rational>;
template class Polynomial<Real>;

}  // namespace splinecert::reference
