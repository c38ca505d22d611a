#include <splinecert/certified/matrix.hpp>

#include <algorithm>
#include <map>

#include <splinecert/reference/transform.hpp>

#include "patches.hpp"

namespace splinecert::certified {
namespace detail {
namespace {

double entry_bytes(double words) {
  return sizeof(Matrix::Entry) + 32 + 8 * words;
}

/// Sums entries, which may come in any order.
class Assembly {
 public:
  Assembly(std::size_t columns, Meter& meter) : columns_(columns), meter_(meter) {}

  void add(std::size_t row, std::size_t column, const reference::Unreduced& value) {
    if (rows_.size() <= row) rows_.resize(row + 1);
    const double size = words(value.numerator) + words(value.denominator);
    meter_.spend(2 * reduction_work(size));
    const auto [entry, is_new] = rows_[row].try_emplace(column);
    entry->second += reference::to_rational(value);
    if (is_new) Meter::hold(bytes_ += entry_bytes(size));
  }

  Matrix finish() {
    Matrix matrix{columns_, {}};
    for (auto& row : rows_) {
      matrix.rows.emplace_back();
      for (auto& [column, value] : row) {
        if (value != 0) matrix.rows.back().push_back({column, std::move(value)});
      }
      row.clear();
    }
    return matrix;
  }

 private:
  std::size_t columns_;
  Meter& meter_;
  std::vector<std::map<std::size_t, Rational>> rows_;
  double bytes_ = 0;
};

Matrix kronecker(const Matrix& a, const Matrix& b, Meter& meter) {
  Matrix product{a.columns * b.columns, {}};
  double bytes = 0;
  for (const auto& row_a : a.rows) {
    for (const auto& row_b : b.rows) {
      Meter::hold(bytes += entry_bytes(0));
      product.rows.emplace_back();
      for (const Matrix::Entry& x : row_a) {
        for (const Matrix::Entry& y : row_b) {
          meter.spend(reduction_work(std::min(words(x.value), words(y.value))));
          Meter::hold(bytes += entry_bytes(words(x.value) + words(y.value)));
          product.rows.back().push_back({x.column * b.columns + y.column, x.value * y.value});
        }
      }
    }
  }
  return product;
}

/// The Kronecker product of factor(axis, i) for the i-th of the chosen axes.
template <class Factor>
Matrix over_axes(const Spline& spline, std::optional<std::size_t> axis, Meter& meter, Factor factor) {
  Matrix matrix = factor(checked_axis(spline, axis.value_or(0)), 0);
  for (std::size_t v = 1; v < spline.variables() && !axis; ++v) {
    matrix = kronecker(matrix, factor(spline.numbers().axes[v], v), meter);
  }
  return matrix;
}

/// Calls visit(basis, columns) for each span, with the column of each of its B-splines.
template <class Visit>
void each_span(const GivenAxis& axis, Meter& meter, Visit visit) {
  const Breaks breaks = breaks_of(axis);
  const std::vector<std::size_t> spans = spans_of(axis, breaks);
  std::vector<std::size_t> columns(axis.degree + 1);
  for (std::size_t i = 0; i < spans.size(); ++i) {
    for (std::size_t s = 0; s <= axis.degree; ++s)
      columns[s] = (spans[i] - axis.degree + s) % axis.control_points;
    visit(local_basis<Integer>(axis, spans[i], *breaks[i], *breaks[i + 1], meter), columns);
  }
}

std::vector<Integer> factorials(std::size_t last) {
  std::vector<Integer> result{Integer(1)};
  while (result.size() <= last) result.push_back(result.back() * result.size());
  return result;
}

// For forms of degree d, the integral of u^j v^(2d - j) from 0 to 1 is j! (2d - j)! / (2d + 1)!.
Matrix gram_of(const GivenAxis& axis, std::size_t order, Meter& meter) {
  if (order > axis.degree) return {axis.control_points, decltype(Matrix::rows)(axis.control_points)};
  const std::size_t d = axis.degree - order;
  const std::size_t count = axis.degree + 1;
  const std::vector<Integer> factorial = factorials(2 * d + 1);
  std::vector<Integer> integral;
  for (std::size_t j = 0; j <= 2 * d; ++j) integral.push_back(factorial[j] * factorial[2 * d - j]);

  Assembly assembly(axis.control_points, meter);
  each_span(axis, meter, [&](LocalBasis<Integer> basis, const std::vector<std::size_t>& columns) {
    for (std::size_t r = 0; r < order; ++r) basis.form = Forms<Integer>::derivative(basis.form, 0, meter);
    const Terms<Integer>& terms = basis.form.terms;
    // dx is h du, and each derivative brings 1 / h.
    const auto twice = static_cast<unsigned>(2 * order);
    const Integer above = basis.length * pow(basis.length_unit, twice);
    const Integer below =
        basis.length_unit * pow(basis.length, twice) * basis.unit * basis.unit * factorial.back();
    for (std::size_t s = 0; s < count; ++s) {
      meter.spend(static_cast<double>(2 * count * count) *
                  product_work(words(terms), words(terms) + words(factorial.back())));
      std::vector<Integer> moments(d + 1);  // of the B-spline s against each u^j v^(d - j)
      for (std::size_t j = 0; j <= d; ++j) {
        for (std::size_t k = 0; k <= d; ++k) add_product(moments[j], terms[k * count + s], integral[j + k]);
      }
      for (std::size_t other = 0; other < count; ++other) {
        Integer sum;
        for (std::size_t j = 0; j <= d; ++j) add_product(sum, moments[j], terms[j * count + other]);
        assembly.add(columns[s], columns[other], {sum * above, below});
      }
    }
  });
  Matrix matrix = assembly.finish();
  matrix.rows.resize(axis.control_points);  // the last B-splines may be zero on the whole domain
  return matrix;
}

Matrix extraction_of(const GivenAxis& axis, Meter& meter) {
  const std::size_t n = axis.degree;
  const std::vector<Integer> factorial = factorials(n);
  Assembly assembly(axis.control_points, meter);
  std::size_t row = 0;
  each_span(axis, meter, [&](const LocalBasis<Integer>& basis, const std::vector<std::size_t>& columns) {
    for (std::size_t j = 0; j <= n; ++j, ++row) {
      const Integer unit = basis.unit * (factorial[n] / (factorial[j] * factorial[n - j]));
      for (std::size_t s = 0; s <= n; ++s)
        assembly.add(row, columns[s], {basis.form.terms[j * (n + 1) + s], unit});
    }
  });
  return assembly.finish();
}

}  // namespace
}  // namespace detail

Matrix gram_matrix(const Spline& spline, const std::vector<int>& derivative, std::optional<std::size_t> axis,
                   const Effort& effort) {
  const detail::DefaultEnvironment environment;
  if (!spline.numbers().weights.empty()) {
    throw std::invalid_argument(
        "a spline with unequal weights has no exact Gram matrix, since the integrals are not rational");
  }
  const std::vector<int> orders = detail::checked_orders(derivative, axis ? 1 : spline.variables());
  detail::Meter meter(effort);
  return detail::over_axes(spline, axis, meter, [&](const detail::GivenAxis& along, std::size_t i) {
    return detail::gram_of(along, orders[i], meter);
  });
}

Matrix extraction_matrix(const Spline& spline, std::optional<std::size_t> axis, const Effort& effort) {
  const detail::DefaultEnvironment environment;
  detail::Meter meter(effort);
  return detail::over_axes(spline, axis, meter, [&](const detail::GivenAxis& along, std::size_t /*i*/) {
    return detail::extraction_of(along, meter);
  });
}

// The matrix is the refinement of the identity. A new control point comes from at most n + 1 neighbours, so
// control points that are further apart can share a component. A second one, which holds their indices, then
// tells which of them an entry belongs to.
Matrix insertion_matrix(const Spline& spline, const std::vector<Rational>& knots, std::size_t axis,
                        const Effort& effort) {
  const detail::GivenAxis& along = detail::checked_axis(spline, axis);
  const std::size_t size = along.control_points;
  const std::size_t count = along.degree + 1;
  // Along a periodic axis the last are neighbours of the first, so those left over get components of their
  // own.
  const std::size_t shared = along.periodic ? size - size % count : size;
  const std::size_t components = 2 * (count + size - shared);

  double knot_words = 2;
  for (const Rational& knot : knots) knot_words = std::max(knot_words, detail::words(knot));
  const double words = knot_words * static_cast<double>(std::min(count, knots.size()));
  detail::Meter::hold(static_cast<double>((size + knots.size()) * components) * detail::entry_bytes(words));
  detail::Meter(effort).spend(static_cast<double>(knots.size() * count * components) *
                              detail::reduction_work(words));

  std::vector<Rational> identity(size * components);
  for (std::size_t i = 0; i < size; ++i) {
    const std::size_t place = i * components + 2 * (i < shared ? i % count : count + i - shared);
    identity[place] = 1;
    identity[place + 1] = i;
  }
  const reference::Spline<Rational> refined = reference::refine(
      reference::Spline<Rational>({to_reference(along)}, std::move(identity), components), knots);
  const std::vector<Rational>& entries = refined.coefficients();
  Matrix matrix{size, decltype(Matrix::rows)(entries.size() / components)};
  for (std::size_t i = 0; i < entries.size(); i += 2) {
    if (entries[i] == 0) continue;
    const auto column = numerator(entries[i + 1] / entries[i]).convert_to<std::size_t>();
    matrix.rows[i / components].push_back({column, entries[i]});
  }
  for (auto& row : matrix.rows) std::ranges::sort(row, {}, &Matrix::Entry::column);
  return matrix;
}

}  // namespace splinecert::certified
