// The roots of a form of one variable and one component, in exact arithmetic.
#pragma once

#include <utility>
#include <vector>

#include "form.hpp"
#include "rounding.hpp"

namespace splinecert::certified::detail {

/// Divides out the roots at the two ends of a form that is not zero, and returns their multiplicities.
std::pair<int, int> strip_ends(Form<Integer>& form);

/// The sign at u, which may be any rational.
int sign_at(const Form<Integer>& form, const Rational& u, Meter& meter);

/// One root, at `lower` if the ends are equal. Otherwise it lies strictly between them, and is the one simple
/// root of `form`, whose variable runs from `lower` to `upper`.
struct Isolated {  // NOLINT(bugprone-exception-escape): moving Terms allocates nothing
  Rational lower;
  Rational upper;
  int multiplicity = 1;
  Form<Integer> form{};
};

/// The roots, in order, of a form whose variable runs from a to b, and which is not zero at either.
std::vector<Isolated> isolate(const Form<Integer>& form, const Rational& a, const Rational& b, Meter& meter);

/// The root rounded down and up.
std::pair<Rational, Rational> round_root(const Isolated& root, const Grid& grid, Meter& meter);

}  // namespace splinecert::certified::detail
