// Decimal output in which every digit is right.
#pragma once

#include <span>
#include <string>
#include <vector>

#include <splinecert/reference/spline.hpp>

namespace splinecert::reference {

/// Each component at a point, correctly rounded to `digits` significant digits, as to_decimal() writes the
/// exact value. Empty where evaluate() is.
std::vector<std::string> evaluate_digits(const Spline<Rational>& spline, const std::vector<Rational>& point,
                                         int digits, const Options& options = {});

/// The same at many points, which is much quicker. They are flat with the variable fastest, and the results
/// with the component fastest. A text is empty where there is no value. Threads may call both functions at
/// once, and none waits for another.
std::vector<std::string> evaluate_digits_batch(const Spline<Rational>& spline,
                                               std::span<const Rational> points, int digits,
                                               const Options& options = {});

}  // namespace splinecert::reference
