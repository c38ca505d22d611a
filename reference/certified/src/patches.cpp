#include "patches.hpp"

#include <algorithm>
#include <type_traits>
#include <utility>

namespace splinecert::certified::detail {
namespace {

/// What a Number is made from.
template <class Number>
using Input = std::conditional_t<std::is_same_v<Number, Ball>, Ball, Rational>;

template <class Number>
Input<Number> input(const Given& given) {
  if constexpr (std::is_same_v<Number, Ball>) {
    return given.ball();
  } else {
    return given.exact();
  }
}

/// Sets `result` to the values times the returned number, which makes whole numbers of rationals.
Integer over_one_denominator(const Terms<Rational>& values, Terms<Integer>& result, Meter& meter) {
  Integer common = 1;
  mpz_ptr unit = common.backend().data();
  for (const Rational& value : values) {
    mpz_srcptr own = mpq_denref(value.backend().data());
    meter.spend(reduction_work(words(value)) + product_work(words(common), words(value)));
    if (mpz_divisible_p(unit, own) == 0) mpz_lcm(unit, unit, own);
  }
  result.resize(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    mpz_ptr whole = result[i].backend().data();
    mpz_divexact(whole, unit, mpq_denref(values[i].backend().data()));
    mpz_mul(whole, whole, mpq_numref(values[i].backend().data()));
  }
  return common;
}

Ball over_one_denominator(const Terms<Ball>& values, Terms<Ball>& result, Meter& /*meter*/) {
  result = values;
  return Ball(1);
}

/// Replaces each value by `common` / value, and multiplies the unit by `common`: their least common multiple,
/// or 1 for balls.
void invert(Terms<Integer>& values, Integer& unit) {
  Integer common = 1;
  for (const Integer& value : values)
    mpz_lcm(common.backend().data(), common.backend().data(), value.backend().data());
  for (Integer& value : values)
    mpz_divexact(value.backend().data(), common.backend().data(), value.backend().data());
  unit *= common;
}

void invert(Terms<Ball>& values, Ball& /*unit*/) {
  for (Ball& value : values) value = reciprocal(value);
}

/// Whether a / a_0 and b / b_0 are the same form.
bool proportional(const Form<Integer>& a, const Form<Integer>& b, Meter& meter) {
  if (a.shape.degree != b.shape.degree) return false;
  for (std::size_t i = 1; i < a.terms.size(); ++i) {
    meter.spend(2 * product_work(words(a.terms[i]), words(b.terms[i])));
    if (a.terms[i] * b.terms[0] != b.terms[i] * a.terms[0]) return false;
  }
  return true;
}

bool proportional(const Form<Ball>& a, const Form<Ball>& b, Meter& /*meter*/) {
  return a.terms.size() == 1 && b.terms.size() == 1;
}

}  // namespace

template <class Number>
void subtract(Patch<Number>& a, Patch<Number> b, Meter& meter) {
  using F = Forms<Number>;
  if (proportional(a.denominator, b.denominator, meter)) {  // so the degrees need not rise
    F::scale(a.numerator, b.denominator.terms[0], meter);
    F::scale(b.numerator, a.denominator.terms[0], meter);
    F::scale(a.denominator, b.denominator.terms[0], meter);
  } else {
    a.numerator = F::product(a.numerator, b.denominator, meter);
    b.numerator = F::product(b.numerator, a.denominator, meter);
    a.denominator = F::product(a.denominator, b.denominator, meter);
  }
  F::subtract(a.numerator, std::move(b.numerator), meter);
}

// The recurrence of Cox and de Boor, on forms: x - t is (b - t) u + (a - t) v. At each degree k, the B-spline
// of degree k - 1 on [t, t'] is divided by t' - t, and gives t' - x times that to one neighbour of degree k,
// and x - t times it to the other.
template <class Number>
LocalBasis<Number> local_basis(const GivenAxis& axis, std::size_t span, const Given& a, const Given& b,
                               Meter& meter) {
  const std::size_t n = axis.degree;
  Terms<Input<Number>> inputs;
  for (std::size_t i = span + 1 - n; i <= span + n; ++i) inputs.push_back(input<Number>(axis.knots[i]));
  inputs.push_back(input<Number>(a));
  inputs.push_back(input<Number>(b));
  Terms<Number> t;
  LocalBasis<Number> basis{{}, Number(1), {}, over_one_denominator(inputs, t, meter)};
  basis.length = t[2 * n + 1] - t[2 * n];
  const double knot_words = words(t);
  const auto size = static_cast<double>(n);
  basis.form = Forms<Number>::zero({1, {static_cast<std::uint32_t>(n)}, n + 1}, size * knot_words);

  Terms<Number> to_a(2 * n);  // the distances of the knots from a and from b
  Terms<Number> to_b(2 * n);
  for (std::size_t i = 0; i < 2 * n; ++i) {
    to_a[i] = i < n ? t[2 * n] - t[i] : t[i] - t[2 * n];
    to_b[i] = i < n ? t[2 * n + 1] - t[i] : t[i] - t[2 * n + 1];
  }
  const auto term = [&](std::size_t j, std::size_t spline) -> Number& {
    return basis.form.terms[j * (n + 1) + spline];
  };
  term(0, 0) = Number(1);
  Terms<Number> shares;
  for (std::size_t k = 1; k <= n; ++k) {
    shares.resize(k);
    for (std::size_t s = 0; s < k; ++s) shares[s] = t[n + s] - t[n - k + s];
    invert(shares, basis.unit);
    const double term_words = words(basis.form.terms);
    Meter::hold(static_cast<double>(k * k) * 8 * (term_words + words(shares)));
    meter.spend(static_cast<double>(k * k) *
                (product_work(term_words, words(shares)) + 4 * product_work(term_words, knot_words)));
    // Downward, so that each term is read before it is overwritten.
    for (std::size_t s = k; s-- > 0;) {
      for (std::size_t j = k; j-- > 0;) {
        const Number part = term(j, s) * shares[s];
        term(j, s) = part * to_a[n + s];
        add_product(term(j + 1, s), part, to_b[n + s]);
        add_product(term(j, s + 1), part, to_a[n - k + s]);
        add_product(term(j + 1, s + 1), part, to_b[n - k + s]);
      }
    }
  }
  return basis;
}

Patches::Patches(const Numbers& spline, const Cells& cells, const std::vector<int>& derivative, Meter& meter)
    : spline_(spline), cells_(cells), orders_(checked_orders(derivative, spline.axes.size())), meter_(meter) {
  for (std::size_t v = 0; v < cells.variables(); ++v) {
    spans_.push_back(spans_of(spline.axes[v], cells.breaks[v]));
    const std::size_t kept = cells.variables() == 1 ? 1 : spans_[v].size();
    std::get<Cache<Ball>>(bases_).emplace_back(kept);
    std::get<Cache<Integer>>(bases_).emplace_back(kept);
  }
}

template <class Number>
const LocalBasis<Number>& Patches::basis(const Cell& cell, std::size_t axis) {
  const bool curve = cells_.variables() == 1;
  auto& kept = std::get<Cache<Number>>(bases_)[axis][curve ? 0 : cell[axis]];
  if (curve || !kept) {
    kept = local_basis<Number>(spline_.axes[axis], spans_[axis][cell[axis]], cells_.lower(cell, axis),
                               cells_.upper(cell, axis), meter_);
  }
  return *kept;
}

template <class Number>
Number Patches::control_points(const Cell& cell, const Selection& selection, Form<Number>& form) {
  const bool rational = !spline_.weights.empty();
  form.shape = {cells_.variables(), {}, selection.count + (rational ? 1 : 0)};
  Block active;
  for (std::size_t v = 0; v < cells_.variables(); ++v) {
    form.shape.degree[v] = static_cast<std::uint32_t>(spline_.axes[v].degree);
    active.last[v] = static_cast<std::uint32_t>(spans_[v][cell[v]]);
    active.first[v] = active.last[v] - form.shape.degree[v];
  }
  Terms<Input<Number>> inputs;
  Cell index = active.first;
  do {
    std::size_t point = 0;
    for (std::size_t v = 0; v < cells_.variables(); ++v) {
      const std::size_t count = spline_.axes[v].control_points;
      point = point * count + (index[v] < count ? index[v] : index[v] % count);
    }
    for (std::size_t c = selection.first; c < selection.first + selection.count; ++c) {
      inputs.push_back(input<Number>(spline_.coefficients[point * spline_.components + c]));
      if (rational) inputs.back() *= input<Number>(spline_.weights[point]);
    }
    if (rational) inputs.push_back(input<Number>(spline_.weights[point]));
  } while (active.advance(index, cells_.variables()));
  return over_one_denominator(inputs, form.terms, meter_);
}

template <class Number>
Number Patches::homogeneous(const Cell& cell, const Selection& selection, Form<Number>& form) {
  constexpr double work_of_any_cell = 200;
  meter_.spend(work_of_any_cell);
  Number unit = control_points(cell, selection, form);
  Terms<Number> line;
  for (std::size_t v = 0; v < cells_.variables(); ++v) {
    const LocalBasis<Number>& local = basis<Number>(cell, v);
    const std::size_t count = form.shape.degree[v] + 1;
    meter_.spend(static_cast<double>(form.terms.size() * count) *
                 product_work(words(form.terms), words(local.form.terms)));
    line.resize(count);
    form.shape.each_line(v, [&](std::size_t first, std::size_t step) {
      for (std::size_t s = 0; s < count; ++s) std::swap(line[s], form.terms[first + s * step]);
      for (std::size_t j = 0; j < count; ++j) {
        const Number* row = &local.form.terms[j * count];
        Number sum = row[0] * line[0];
        for (std::size_t s = 1; s < count; ++s) add_product(sum, row[s], line[s]);
        form.terms[first + j * step] = std::move(sum);
      }
    });
    unit *= local.unit;
  }
  return unit;
}

// With the weight function W, the derivative of N / W^k is (N' W - k N W') / W^(k+1).
template <class Number>
void Patches::differentiate(Patch<Number>& patch, const Cell& cell) {
  using F = Forms<Number>;
  const Form<Number> weight = patch.denominator;
  const bool rational = weight.terms.size() > 1;
  int power = 1;
  for (std::size_t v = 0; v < orders_.size(); ++v) {
    if (orders_[v] == 0) continue;
    const LocalBasis<Number>& local = basis<Number>(cell, v);
    const int orders =
        rational ? orders_[v] : std::min(orders_[v], static_cast<int>(spline_.axes[v].degree) + 1);
    for (int order = 0; order < orders; ++order) {
      Form<Number> slope = F::derivative(patch.numerator, v, meter_);
      if (rational) {
        Form<Number> weight_slope = F::derivative(weight, v, meter_);
        F::scale(weight_slope, Number(power++), meter_);
        slope = F::product(slope, weight, meter_);
        F::subtract(slope, F::product(patch.numerator, weight_slope, meter_), meter_);
        patch.denominator = F::product(patch.denominator, weight, meter_);
      }
      patch.numerator = std::move(slope);
      F::scale(patch.numerator, local.length_unit, meter_);
      F::scale(patch.denominator, local.length, meter_);
    }
  }
}

template <class Number>
Patch<Number> Patches::on(const Cell& cell, const Selection& selection) {
  using F = Forms<Number>;
  Patch<Number> patch;
  const Number unit = homogeneous(cell, selection, patch.numerator);
  if (spline_.weights.empty()) {
    patch.denominator = F::constant(cells_.variables(), unit);
  } else {
    patch.denominator = F::components(patch.numerator, selection.count, 1);
    patch.numerator = F::components(patch.numerator, 0, selection.count);
  }
  if (std::ranges::max(orders_) > 0) differentiate(patch, cell);
  if (selection.level != nullptr) {
    Terms<Number> level;
    const Number level_unit = over_one_denominator({input<Number>(*selection.level)}, level, meter_);
    subtract(patch, {F::constant(cells_.variables(), level[0]), F::constant(cells_.variables(), level_unit)},
             meter_);
  }
  return patch;
}

bool Patches::may_jump_above(const Cell& cell, std::size_t axis) const {
  const GivenAxis& along = spline_.axes[axis];
  const std::vector<std::size_t>& spans = spans_[axis];
  const bool last = cell[axis] + 1 == spans.size();
  if (last && !along.periodic) return false;
  const std::size_t multiplicity =
      (last ? spans.front() + along.control_points : spans[cell[axis] + 1]) - spans[cell[axis]];
  return multiplicity > 0 && multiplicity + orders_[axis] > along.degree;
}

template void subtract(Patch<Ball>&, Patch<Ball>, Meter&);
template void subtract(Patch<Integer>&, Patch<Integer>, Meter&);
template LocalBasis<Integer> local_basis(const GivenAxis&, std::size_t, const Given&, const Given&, Meter&);
template Patch<Ball> Patches::on(const Cell&, const Selection&);
template Patch<Integer> Patches::on(const Cell&, const Selection&);
template Integer Patches::homogeneous(const Cell&, const Selection&, Form<Integer>&);

}  // namespace splinecert::certified::detail
