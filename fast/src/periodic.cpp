// The period upper - lower need not be a double, and x may be 2^2000 periods away. So x is kept as an exact
// sum of terms, from which multiples of the period are taken, some 25 bits of the quotient at a time.
#include "periodic.hpp"

#include <cmath>

#include "kernels/kernels.hpp"

namespace splinecert::fast::detail {
namespace {

/// The value rounded to 26 bits, by Veltkamp's splitting.
Wide leading_half(Wide value) {
  const Wide scaled = value * Wide(0x1p27 + 1);
  return scaled - (scaled - value);
}

/// Terms that do not overlap, the least first, so that the last has the sign of the sum (Shewchuk's
/// expansions). Each addition makes at most one more.
template <std::size_t Additions>
class ExactSum {
 public:
  void add(Wide term) {
    std::size_t kept = 0;
    for (std::size_t i = 0; i < count_; ++i) {
      const Wide sum = term + terms_[i];
      const Wide taken = sum - term;
      const Wide error = (term - (sum - taken)) + (terms_[i] - taken);
      if (!is_zero(error)) terms_[kept++] = error;
      term = sum;
    }
    if (!is_zero(term)) terms_[kept++] = term;
    count_ = kept;
  }

  /// Adds factor * value, where the factor has at most 26 bits.
  void add_product(Wide factor, Wide value) {
    const Wide high = leading_half(value);
    add(factor * high);
    add(factor * (value - high));
  }

  void add_periods(Wide count, const AxisState& axis) {
    add_product(count, axis.upper);
    add_product(-count, axis.lower);
  }

  [[nodiscard]] Wide rounded() const {
    CompensatedSum<Wide> sum;
    for (std::size_t i = 0; i < count_; ++i) sum.add(terms_[i]);
    return sum.total();
  }

 private:
  std::array<Wide, Additions> terms_;
  std::size_t count_ = 0;
};

/// Bringing any double home takes under 400 additions.
using Offset = ExactSum<512>;

/// Whether a point at this offset from an end, seen from this side, lies below it.
bool is_below(const Offset& offset, Side side) {
  const Wide rounded = offset.rounded();
  return is_zero(rounded) ? side == Side::left : is_negative(rounded);
}

/// x - lower, less as many periods of this many domain lengths as leave it within one.
Offset offset_in_period(const AxisState& axis, double x, Side side, double lengths) {
  const Wide period = (Wide(axis.upper) - Wide(axis.lower)) * lengths;
  Offset offset;
  offset.add(x);
  offset.add(-axis.lower);
  for (;;) {
    const Wide ratio = offset.rounded() / period;
    const auto estimate = static_cast<double>(ratio);
    if (std::abs(estimate) < 0.75) break;
    const Wide count = std::abs(estimate) < 0x1p25 ? Wide(std::round(estimate)) : leading_half(ratio);
    offset.add_periods(-count * lengths, axis);
  }
  if (is_below(offset, side)) offset.add_periods(lengths, axis);
  return offset;
}

/// The point origin + sign * offset, which is in the domain.
Position position_of(const AxisState& axis, double origin, double sign, Offset& offset) {
  offset.add(sign * origin);
  const double value = std::clamp(static_cast<double>(offset.rounded() * sign), axis.lower, axis.upper);
  offset.add(-sign * value);
  return {&axis, value, 0, offset.rounded() * sign};
}

}  // namespace

Wide operator-(const Position& a, const Position& b) {
  if (a.periods == b.periods && is_zero(a.rest) && is_zero(b.rest)) return Wide(a.value) - Wide(b.value);
  ExactSum<8> sum;
  for (const Wide term : {Wide(a.value), Wide(-b.value), a.rest, -b.rest}) sum.add(term);
  if (a.periods != b.periods) sum.add_periods(static_cast<double>(a.periods - b.periods), *a.axis);
  return sum.rounded();
}

double nearest(const Position& position) {
  if (position.periods == 0) return position.value;
  return static_cast<double>(position - Position{position.axis, 0});
}

Position knot_at(const AxisState& axis, std::ptrdiff_t i) {
  const auto m = static_cast<std::ptrdiff_t>(axis.size);
  if (!axis.periodic || (0 <= i && i <= m)) return {&axis, axis.t[i]};
  const std::ptrdiff_t periods = (i < 0 ? i - m + 1 : i) / m;
  return {&axis, axis.t[i - periods * m], periods};
}

std::vector<double> rounded_knots(const AxisState& axis, std::ptrdiff_t first, std::ptrdiff_t last) {
  std::vector<double> knots;
  for (std::ptrdiff_t i = first; i <= last; ++i) knots.push_back(nearest(knot_at(axis, i)));
  std::sort(knots.begin(), knots.end());  // a sum that is all but a tie may round either way
  return knots;
}

std::size_t span_at(const Position& position, Side side) {
  if (!is_zero(position.rest)) side = is_negative(position.rest) ? Side::left : Side::right;
  return position.axis->span(position.value, side);
}

Position wrap(const AxisState& axis, double x, Side side) {
  if (axis.lower < x && x < axis.upper) return {&axis, x};
  // In the usual case the domain starts at zero, and fmod is exact.
  if (axis.lower == 0) {
    const double remainder = std::fmod(x, axis.upper);
    if (remainder > 0 || (remainder == 0 && side == Side::right)) return {&axis, remainder};
    const double value = remainder + axis.upper;
    return {&axis, value, 0, remainder - (value - axis.upper)};
  }
  Offset offset = offset_in_period(axis, x, side, 1);
  return position_of(axis, axis.lower, 1, offset);
}

void wrap_points(std::span<const AxisState* const> axes, Side side, const double* points, std::size_t count,
                 double* wrapped) {
  if (axes.size() > 1) std::copy_n(points, count * axes.size(), wrapped);
  for (std::size_t v = 0; v < axes.size(); ++v) {
    if (axes[v]->periodic) wrap_coordinates(*axes[v], side, points + v, axes.size(), count, wrapped + v);
  }
}

bool may_cross_jump(const AxisState& axis, int order, double x, double wrapped) {
  if (!axis.periodic || order < axis.smooth_orders || wrapped == x) return false;
  const std::size_t span = axis.span(wrapped, Side::right, axis.search(1));
  return std::min(wrapped - axis.t[span], axis.t[span + 1] - wrapped) <= wrapping_error(axis);
}

Image reflect(const AxisState& axis, double x, Side side) {
  Offset offset = offset_in_period(axis, x, side, 2);
  offset.add_periods(-1.0, axis);
  const bool reversed = !is_below(offset, side);
  return {position_of(axis, axis.upper, reversed ? -1 : 1, offset), reversed};
}

}  // namespace splinecert::fast::detail
