// The roots of a cell in ball arithmetic, which is enough where they are simple and well apart.
#pragma once

#include <functional>
#include <optional>

#include "form.hpp"

namespace splinecert::certified::detail {

/// True if the form surely has no root, at its ends or between them.
bool surely_has_no_root(const Form<Ball>& form);

/// An interval, at most two doubles wide, for each root of a form whose variable runs from a to b. All are
/// simple, and none is at an end. Nothing if that cannot be shown. `exact_sign` is asked where balls fail.
std::optional<Terms<Interval>> simple_roots(const Form<Ball>& form, const Given& a, const Given& b,
                                            const std::function<int(double)>& exact_sign, Meter& meter);

}  // namespace splinecert::certified::detail
