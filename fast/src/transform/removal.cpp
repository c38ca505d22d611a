// Knot removal. If the copies of z are t_f .. t_r, inserting the last of them into coefficients d gave
//
//   c_i = omega_i d_i + (1 - omega_i) d_{i-1},   omega_i = (z - t_i) / (t_{i+n+1} - t_i),   r - n <= i < f,
//
// with omega_i = 1 before those and 0 after them. There is one equation more than there are unknowns, so one,
// the k-th, is left out, and the others are solved from both ends toward it.
//
// Which one decides the stability. With y_i omega_i + y_{i+1} (1 - omega_{i+1}) = 0, the sum J of the y_i c_i
// is zero just if the copy can go, and the residuals e_i of any d have the sum of y_i e_i equal to J. So
// - where J is more than rounding, e_k = J / y_k is least for the largest |y_k|;
// - where it is not, e_k gathers the roundings of the others, each relative to its own terms, and stays
//   relative to c_k for the largest |y_k c_k|.
// Several copies go one after another in twice the precision, and are rounded once.
//
// The bound is found afterwards, and assumes none of this. The copies are inserted into the rounded result
// again, which gives c' and w' on the given knots. As the B-splines are positive and add up to 1, and the sum
// of B_i w_i (c_i - s) is zero,
//
//   s' - s = sum of B_i w'_i [(c'_i - c_i) + (1 - w_i / w'_i) (c_i - s)] / sum of B_i w'_i
//
// is at most the largest bracket, in which s lies between the least and the largest coefficient nearby.
#include <splinecert/fast/transform.hpp>

#include <limits>

#include "along_axis.hpp"
#include "arguments.hpp"
#include "change_basis.hpp"
#include "environment.hpp"
#include "error_bound.hpp"
#include "wide_pair.hpp"

namespace splinecert::fast {
namespace detail {
namespace {

/// What putting one copy back can add to a term's relative error: five operations of a WidePair at 2^-102
/// each, twice over in a quotient with weights, and room for the product and the division around them.
constexpr double reinsertion_error = 0x1p-96;
/// Covers the fewer than 32 roundings in the bound itself.
constexpr double bound_margin = 1 + 0x1p-48;

// These two steer the solution, and the bound does not rest on them.
/// A difference below this share of its terms is the arithmetic's noise.
constexpr double cancelled_share = 0x1p-80;
/// A J below this share of its largest term is taken for rounding.
constexpr double rounding_share = 0x1p-40;

/// One component of a run of control points along the axis.
using Line = std::vector<WidePair>;

Wide size_of(const WidePair& value) {
  return magnitude(value.rounded());
}

/// Whether B_i is anywhere other than zero on the domain.
bool acts(const AxisState& axis, std::size_t i) {
  if (axis.periodic) {
    const auto last = static_cast<std::ptrdiff_t>(i + 1);
    return !is_zero(knot_at(axis, last) - knot_at(axis, last - axis.n - 1));
  }
  return std::max(axis.t[i], axis.lower) < std::min(axis.t[i + axis.n + 1], axis.upper);
}

/// The equations for one copy, from the last with omega = 1 to the first with omega = 0.
class CopyEquations {
 public:
  /// The copy is t_r, and `gone` others have been taken from after it. A line begins with c_{origin}.
  CopyEquations(const AxisState& axis, std::size_t r, std::size_t gone, std::size_t origin)
      : first_(r - axis.n - 1 - origin),
        first_is_free_(axis.t[r] == axis.lower || axis.t[r - axis.n - 1] == axis.t[r]) {
    const WidePair z = axis.t[r];
    for (std::size_t i = r - axis.n; axis.t[i] < axis.t[r]; ++i) {
      const WidePair hi = axis.t[i + axis.n + 1 + gone];
      add((z - axis.t[i]) / (hi - axis.t[i]), (hi - z) / (hi - axis.t[i]));
    }
    add(0.0, 1.0);
  }

  /// Whether coefficients are only copied.
  [[nodiscard]] bool trivial() const { return y_.size() == 2; }

  void remove(Line& line) const {
    WidePair* c = line.data() + first_;
    const std::size_t k = left_out(c);
    for (std::size_t i = 1; i < k; ++i) c[i] = difference(c[i], falling_[i] * c[i - 1]) / rising_[i];
    for (std::size_t i = y_.size() - 2; i > k; --i)
      c[i] = difference(c[i], rising_[i] * c[i + 1]) / falling_[i];
    line.erase(line.begin() + static_cast<std::ptrdiff_t>(first_ + k));
  }

  void insert(Line& line) const {
    const std::size_t last = first_ + y_.size() - 2;
    line.insert(line.begin() + static_cast<std::ptrdiff_t>(last), WidePair(line[last]));
    WidePair* c = line.data() + first_;
    for (std::size_t i = y_.size() - 2; i > 0; --i) c[i] = rising_[i] * c[i] + falling_[i] * c[i - 1];
  }

 private:
  void add(const WidePair& rising, const WidePair& falling) {
    y_.push_back(-y_.back() * rising_.back().rounded() / falling.rounded());
    rising_.push_back(rising);
    falling_.push_back(falling);
  }

  /// a - b, or zero if only the noise of the arithmetic is left, so that a zero coefficient comes out as one.
  static WidePair difference(const WidePair& a, const WidePair& b) {
    const WidePair result = a - b;
    return at_most(size_of(result), size_of(a) * cancelled_share) ? WidePair() : result;
  }

  std::size_t left_out(const WidePair* c) const {
    if (first_is_free_ || trivial()) return 0;
    const auto largest = [&](const auto& size) {
      std::size_t best = 0;
      for (std::size_t i = 1; i < y_.size(); ++i) best = at_most(size(i), size(best)) ? best : i;
      return best;
    };
    const auto term = [&](std::size_t i) { return magnitude(y_[i] * c[i].rounded()); };
    Wide jump;
    for (std::size_t i = 0; i < y_.size(); ++i) jump = jump + y_[i] * c[i].rounded();
    std::size_t k = largest(term);
    if (!at_most(magnitude(jump), term(k) * rounding_share))
      k = largest([&](std::size_t i) { return magnitude(y_[i]); });
    // The outer equations are kept, so that the ends of a curve stay. Their terms are part of their
    // neighbours'.
    return std::clamp<std::size_t>(k, 1, y_.size() - 2);
  }

  std::size_t first_;
  bool first_is_free_;  ///< its B-spline is zero on the domain
  std::vector<WidePair> rising_{1.0};
  std::vector<WidePair> falling_{0.0};
  std::vector<Wide> y_{1.0};
};

/// Removes the last copies of a knot below the domain's upper end. Along the axis, the n + 1 + times control
/// points from `begin_` on become n + 1.
class Remover {
 public:
  Remover(const SplineState& spline, std::size_t axis, std::size_t last_copy, std::size_t times)
      : spline_(&spline),
        axis_(axis),
        layout_(spline, axis),
        components_(spline.plain.width),
        kept_(spline.axis(axis).n + 1),
        begin_(last_copy + 1 - times - kept_) {
    for (std::size_t j = 0; j < times; ++j) copies_.emplace_back(spline.axis(axis), last_copy - j, j, begin_);
    const bool exact = !spline.rational() && copies_.back().trivial();
    noise_ = exact ? 0 : reinsertion_error * static_cast<double>(times);

    // Lines that do not act on the domain keep these numbers.
    const auto shortened = [&](std::span<const double> values) {
      return layout_.select(values, layout_.size - times,
                            [&](std::size_t i) { return i < begin_ ? i : i + times; });
    };
    coefficients = shortened(spline.plain.coefficients.view());
    weights = shortened(spline.weights.view());
    if (spline.rational()) find_ranges();
    for (std::size_t line = 0; line < layout_.outer * layout_.inner; ++line) {
      if (line_acts(line)) remove_from(line / layout_.inner, line % layout_.inner);
    }
  }

  [[nodiscard]] double bound() const {
    if (is_zero(bound_)) return 0;
    return static_cast<double>(bound_ * bound_margin) + std::numeric_limits<double>::denorm_min();
  }

  std::vector<double> coefficients;
  std::vector<double> weights;

 private:
  [[nodiscard]] bool line_acts(std::size_t line) const {
    for (std::size_t v = spline_->plain.variables; v-- > 0;) {
      if (v == axis_) continue;
      if (!acts(spline_->axis(v), line % spline_->axis(v).size)) return false;
      line /= spline_->axis(v).size;
    }
    return true;
  }

  /// The range of each component over the control points that are active together with one that changes.
  void find_ranges() {
    ranges_.assign(components_, {std::numeric_limits<double>::max(), std::numeric_limits<double>::lowest()});
    const std::size_t end = std::min(begin_ + copies_.size() + 2 * kept_ - 1, layout_.size);
    for (std::size_t line = 0; line < layout_.outer * layout_.inner; ++line) {
      for (std::size_t i = begin_ - std::min(begin_, kept_ - 1); i < end; ++i) {
        if (!line_acts(line) || !acts(spline_->axis(axis_), i)) continue;
        const std::size_t point =
            (line / layout_.inner * layout_.size + i) * layout_.inner + line % layout_.inner;
        for (std::size_t c = 0; c < components_; ++c) {
          const double value = spline_->plain.coefficients.data()[point * components_ + c];
          ranges_[c] = {std::min(ranges_[c].first, value), std::max(ranges_[c].second, value)};
        }
      }
    }
  }

  [[nodiscard]] Line removed(Line line) const {
    for (const CopyEquations& copy : copies_) copy.remove(line);
    return line;
  }

  [[nodiscard]] Line inserted(Line line) const {
    for (std::size_t j = copies_.size(); j-- > 0;) copies_[j].insert(line);
    return line;
  }

  static double to_double(const WidePair& value) {
    const auto result = static_cast<double>(value.rounded());
    if (std::isinf(result)) throw_overflow();
    return result;
  }

  void remove_from(std::size_t outer, std::size_t inner) {
    const std::size_t count = kept_ + copies_.size();
    const auto given = [&](std::size_t i) {
      return (outer * layout_.size + begin_ + i) * layout_.inner + inner;
    };
    const auto made = [&](std::size_t i) { return given(i) - outer * copies_.size() * layout_.inner; };

    Line w(count, 1.0);
    Line solved_w(kept_, 1.0);
    Line rounded_w = solved_w;
    Line restored_w = w;
    if (spline_->rational()) {
      for (std::size_t i = 0; i < count; ++i) w[i] = spline_->weights.data()[given(i)];
      solved_w = removed(w);
      for (std::size_t i = 0; i < kept_; ++i) {
        rounded_w[i] = weights[made(i)] = to_double(solved_w[i]);
        if (weights[made(i)] <= 0) {
          throw std::invalid_argument("without the knot a weight would be " + text(weights[made(i)]) +
                                      "; weights must be positive");
        }
      }
      restored_w = inserted(rounded_w);
    }
    for (std::size_t c = 0; c < components_; ++c) {
      const auto old = [&](std::size_t i) {
        return spline_->plain.coefficients.data()[given(i) * components_ + c];
      };
      Line line(count);
      for (std::size_t i = 0; i < count; ++i) line[i] = w[i] * old(i);
      line = removed(std::move(line));
      Wide largest;
      for (std::size_t i = 0; i < kept_; ++i) {
        const double d = coefficients[made(i) * components_ + c] = to_double(line[i] / solved_w[i]);
        line[i] = rounded_w[i] * d;
        largest = larger(largest, std::abs(d));
      }
      line = inserted(std::move(line));
      for (std::size_t i = 0; i < count; ++i) {
        if (!acts(spline_->axis(axis_), begin_ + i)) continue;
        Wide moved = size_of(line[i] / restored_w[i] - old(i)) + largest * noise_;
        if (spline_->rational()) {
          const Wide reach = larger(Wide(old(i)) - ranges_[c].first, Wide(ranges_[c].second) - old(i));
          moved = moved + reach * (size_of((restored_w[i] - w[i]) / restored_w[i]) + noise_);
        }
        bound_ = larger(bound_, moved);
      }
    }
  }

  const SplineState* spline_;
  std::size_t axis_;
  Layout layout_;
  std::size_t components_;
  std::size_t kept_;
  std::size_t begin_;
  std::vector<CopyEquations> copies_;
  std::vector<std::pair<double, double>> ranges_;
  double noise_ = 0;  ///< the relative error of inserting the copies again
  Wide bound_;
};

Removal remove_copies(const Spline& spline, double knot, int times, std::size_t axis) {
  const AxisState& old = Access::state(spline).axis(axis);
  if (knot == old.upper) {
    const Removal mirrored = remove_copies(reverse(spline, axis), -knot, times, axis);
    return {reverse(mirrored.spline, axis), mirrored.bound};
  }
  std::vector<double> knots(old.knots().begin(), old.knots().end());
  const auto after = std::upper_bound(knots.begin(), knots.end(), knot);
  const Remover remover(Access::state(spline), axis, after - knots.begin() - 1, times);
  knots.erase(after - times, after);
  return {with_axis(spline, axis, Axis(old.n, knots), remover.coefficients, remover.weights),
          remover.bound()};
}

void check_copies(const AxisState& axis, double knot, int times) {
  const auto [first, after] = std::equal_range(axis.t, axis.t + axis.size + axis.n + 1, knot);
  if (first == after) throw std::invalid_argument(text(knot) + " is not a knot");
  // Those between t_n and t_m, which stay.
  const std::ptrdiff_t spare = std::min(after, axis.t + axis.size) - std::max(first, axis.t + axis.n + 1);
  if (times <= spare) return;
  throw std::invalid_argument("the knot " + text(knot) + " has multiplicity " +
                              std::to_string(after - first) + ", and " + std::to_string(spare) +
                              " of that can be removed, not " + std::to_string(times) +
                              ", with the domain unchanged");
}

/// The knots of the period less some copies of one. Those of the seam go first from the end that is named.
Axis coarser_period(const AxisState& axis, double knot, int times) {
  const bool seam = knot == axis.lower || knot == axis.upper;
  std::vector<double> knots(axis.knots().begin(), axis.knots().end());
  int left = times;
  for (const double copy : {knot, !seam ? knot : knot == axis.lower ? axis.upper : axis.lower}) {
    const auto [first, after] = std::equal_range(knots.begin() + 1, knots.end() - 1, copy);
    const auto taken = static_cast<int>(std::min<std::ptrdiff_t>(left, after - first));
    knots.erase(first, first + taken);
    left -= taken;
  }
  if (left == 0) return {axis.n, knots, true};
  const int spare = times - left;
  if (spare == 0 && !seam) throw std::invalid_argument(text(knot) + " is not a knot");
  throw std::invalid_argument("the knot " + text(knot) + " has multiplicity " +
                              std::to_string(spare + (seam ? 1 : 0)) + ", and " + std::to_string(spare) +
                              " of that can be removed, not " + std::to_string(times) +
                              (seam ? "; to remove the seam, move it first" : ""));
}

/// The bound of this file's head, from a periodic spline and the result put back on its knots. That was done
/// in doubles, so each number has this relative error at most.
double periodic_bound(const Spline& given, const Spline& result, const Spline& restored, double noise) {
  const SplineState& state = Access::state(given);
  const std::size_t components = given.components();
  const auto [least, largest] = std::minmax_element(given.coefficients().begin(), given.coefficients().end());
  Wide bound;
  for (std::size_t i = 0; i < given.coefficients().size() / components; ++i) {
    bool acting = true;
    for (std::size_t v = given.variables(), rest = i; v-- > 0; rest /= state.axis(v).size)
      acting = acting && acts(state.axis(v), rest % state.axis(v).size);
    if (!acting) continue;
    Wide shift;
    if (given.rational()) {
      const Wide ratio = Wide(given.weights()[i]) / restored.weights()[i];
      const double slack = noise + std::numeric_limits<double>::denorm_min() / restored.weights()[i];
      shift = (Wide(*largest) - *least) * (magnitude(Wide(1.0) - ratio) + ratio * (2 * slack));
    }
    for (std::size_t e = i * components; e < (i + 1) * components; ++e)
      bound = larger(bound, magnitude(Wide(restored.coefficients()[e]) - given.coefficients()[e]) + shift);
  }
  bound = bound + Wide(Access::state(result).largest_coefficient) * noise;
  return static_cast<double>(bound * bound_margin) + 2 * std::numeric_limits<double>::denorm_min();
}

/// Spells out so many periods that the middle one is far from both ends, and removes the copies from each.
/// Knots that are rounded on the way only steer the result; the bound does not rest on them.
Removal remove_periodic_copies(const Spline& spline, double knot, int times, std::size_t axis) {
  const AxisState& old = Access::state(spline).axis(axis);
  const Axis coarser = coarser_period(old, knot, times);
  const auto m = static_cast<std::ptrdiff_t>(old.size);
  const auto margin =
      static_cast<std::ptrdiff_t>((2 * old.n + 2) / coarser.size() + 2);  // periods on each side
  const Axis wide(old.n, checked_shifts(old, -margin * m - old.n, (margin + 1) * m + old.n));
  Spline open = rearranged(spline, axis, wide, [&](std::size_t i) { return old.index(i); });
  for (std::ptrdiff_t periods = -margin; periods <= margin; ++periods) {
    const double image = nearest({&old, knot, periods});
    if (wide.lower() < image && image < wide.upper()) open = remove_copies(open, image, times, axis).spline;
  }
  const std::span<const double> t = open.axes()[axis].knots();
  const std::size_t first_span = std::upper_bound(t.begin(), t.end(), old.lower) - t.begin() - 1;
  const std::size_t first = first_span - Access::state(coarser).first_span - old.n;
  const Spline result = rearranged(open, axis, coarser, [&](std::size_t i) { return first + i; });

  // With weights, a term also meets the roundings of the new weight, and of its own share in that.
  const double roundings = (spline.rational() ? 2 : 1) * (6.0 * old.n + 3);
  return {result, periodic_bound(spline, result, change_basis(result, axis, spline.axes()[axis]),
                                 roundings * unit_roundoff)};
}

}  // namespace
}  // namespace detail

Removal remove_knot(const Spline& spline, double knot, int times, std::size_t axis, double tolerance) {
  const detail::DefaultEnvironment environment;
  const detail::AxisState& old = detail::checked_axis(detail::Access::state(spline), axis);
  if (times < 0)
    throw std::invalid_argument("a knot is removed 0 or more times, not " + std::to_string(times));
  if (!(tolerance >= 0))
    throw std::invalid_argument("the tolerance must be 0 or more, not " + detail::text(tolerance));
  knot = detail::checked_knot(old, knot);
  if (times == 0) return {spline, 0};
  if (!old.periodic) detail::check_copies(old, knot, times);
  Removal removal =
      (old.periodic ? detail::remove_periodic_copies : detail::remove_copies)(spline, knot, times, axis);
  if (removal.bound > tolerance) {
    throw std::invalid_argument("removing the knot " + detail::text(knot) + " may move the function by " +
                                detail::text(removal.bound) + ", which is more than the tolerance " +
                                detail::text(tolerance));
  }
  return removal;
}

}  // namespace splinecert::fast
