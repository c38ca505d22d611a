// Polynomials on the unit box, in the scaled Bernstein form
//
//   sum over j of a_j u^j v^(n - j),   v = 1 - u,
//
// along each variable. The term a_j is the Bezier coefficient times (n choose j). In this form a product is a
// convolution, and nothing needs a division, so every function here serves both Integer and Ball.
#pragma once

#include <array>
#include <boost/container/small_vector.hpp>
#include <cstddef>
#include <cstdint>

#include "meter.hpp"
#include "numbers.hpp"

namespace splinecert::certified::detail {

template <class Number>
using Terms = boost::container::small_vector<Number, 16>;

inline void add_product(Integer& sum, const Integer& a, const Integer& b) {
  mpz_addmul(sum.backend().data(), a.backend().data(), b.backend().data());
}

inline double words(const Integer& number) {
  return static_cast<double>(std::max<std::size_t>(1, mpz_size(number.backend().data())));
}

inline double words(const Rational& number) {
  mpq_srcptr raw = number.backend().data();
  return static_cast<double>(mpz_size(mpq_numref(raw)) + mpz_size(mpq_denref(raw)));
}

/// Of the longest.
inline double words(const Terms<Integer>& terms) {
  double most = 1;
  for (const Integer& term : terms) most = std::max(most, words(term));
  return most;
}

inline double words(const Terms<Ball>& /*terms*/) {
  return 0;
}

struct Shape {
  std::size_t variables = 1;
  std::array<std::uint32_t, reference::max_variables> degree{};
  std::size_t components = 1;

  /// The number of terms between neighbours along the axis.
  [[nodiscard]] std::size_t stride(std::size_t axis) const {
    std::size_t result = components;
    for (std::size_t v = axis + 1; v < variables; ++v) result *= degree[v] + 1;
    return result;
  }
  [[nodiscard]] std::size_t size() const { return stride(0) * (degree[0] + 1); }

  /// Calls visit(first, stride) for each line of terms along the axis.
  template <class Visit>
  void each_line(std::size_t axis, Visit visit) const {
    const std::size_t step = stride(axis);
    for (std::size_t block = 0, end = size(); block < end; block += step * (degree[axis] + 1)) {
      for (std::size_t first = block; first < block + step; ++first) visit(first, step);
    }
  }
};

template <class Number>
struct Form {  // NOLINT(bugprone-exception-escape): moving Terms allocates nothing
  Shape shape;
  Terms<Number> terms;  ///< row-major in the indices j, the component fastest
};

/// The operations, which count their work.
template <class Number>
struct Forms {
  using Polynomial = Form<Number>;

  /// Zero. Throws WorkLimit if terms of so many words would not fit.
  static Polynomial zero(const Shape& shape, double words_each);
  static Polynomial constant(std::size_t variables, const Number& value);
  static Polynomial components(const Polynomial& form, std::size_t first, std::size_t count);

  /// `factor` has one component.
  static Polynomial product(const Polynomial& form, const Polynomial& factor, Meter& meter);
  static void scale(Polynomial& form, const Number& factor, Meter& meter);
  /// Raises the degrees of both, without changing either polynomial, until they are the same.
  static void level(Polynomial& a, Polynomial& b, Meter& meter);
  /// Takes b from a.
  static void subtract(Polynomial& a, Polynomial b, Meter& meter);
  static Polynomial derivative(const Polynomial& form, std::size_t axis, Meter& meter);

  /// Becomes 2^n times the polynomial on the lower or the upper half of the axis.
  static void halve(Polynomial& form, std::size_t axis, bool upper, Meter& meter);
  /// The terms become the coefficients of the powers of u along the axis.
  static void to_powers(Polynomial& form, std::size_t axis, Meter& meter);
};

extern template struct Forms<Ball>;
extern template struct Forms<Integer>;

}  // namespace splinecert::certified::detail
