#include "laws/law.hpp"

namespace splinecert {

#define SPLINECERT_ITEM(name) Law name##_law();
#include "laws.inc"
#undef SPLINECERT_ITEM

const std::vector<Law>& all_laws() {
  static const std::vector<Law> laws{
#define SPLINECERT_ITEM(name) name##_law(),
#include "laws.inc"
#undef SPLINECERT_ITEM
  };
  return laws;
}

// The pieces on [t_n, t_{n+1}] depend on t_1 .. t_{2n}. Of their 2n - 1 gaps the middle one is the span, and
// each other is open or closed by one bit of the index.
std::size_t pattern_count(int degree) {
  return degree == 0 ? 1 : std::size_t{1} << (2 * degree - 2);
}

SpanPattern make_pattern(int degree, std::size_t index) {
  std::vector<Rational> knots{Rational(-3)};
  for (int gap = 0; gap <= 2 * degree; ++gap) {
    const bool free = gap != 0 && gap != degree && gap != 2 * degree;
    const bool closed = free && index % 2 == 1;
    if (free) index /= 2;
    knots.push_back(knots.back() +
                    (closed ? 0 : 1 + (gap * gap + 2 * gap) % 17));  // uneven, so that no symmetry helps
  }
  ExactAxis axis(degree, std::move(knots));
  std::vector<Polynomial> b = reference::basis_pieces(axis, degree);
  return {std::move(axis), std::move(b)};
}

ExactSpline unit_spline(const ExactAxis& axis) {
  Values units(axis.size() * axis.size());
  for (std::size_t j = 0; j < axis.size(); ++j) units[j * (axis.size() + 1)] = 1;
  return {{axis}, std::move(units), axis.size()};
}

Polynomial combination(const std::vector<Rational>& c, const std::vector<Polynomial>& b) {
  Polynomial sum;
  for (std::size_t j = 0; j < b.size(); ++j) sum = sum + b[j] * c[j];
  return sum;
}

}  // namespace splinecert
