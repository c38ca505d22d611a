// The answers for a whole domain, as plain tuples and lists, in the submodule `certified`.
#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <splinecert/certified/compare.hpp>
#include <splinecert/certified/matrix.hpp>
#include <splinecert/certified/pieces.hpp>
#include <splinecert/certified/range.hpp>
#include <splinecert/certified/roots.hpp>
#include <splinecert/fast/spline.hpp>

#include "exact.hpp"
#include "module.hpp"

namespace splinecert::python {
namespace {

namespace nb = nanobind;
using certified::Effort;
using certified::Rational;
using certified::Spline;
using Axis = std::optional<std::size_t>;

/// From a numerator and a positive denominator in hexadecimal, since Python limits a decimal's digits.
Rational to_rational(const Ratio& ratio) {
  Rational value;
  if (mpq_set_str(value.backend().data(), (ratio.first + "/" + ratio.second).c_str(), 16) != 0) {
    throw std::invalid_argument("a number is not a ratio of hexadecimal integers");
  }
  mpq_canonicalize(value.backend().data());
  return value;
}

std::vector<Rational> to_rationals(const Ratios& ratios) {
  std::vector<Rational> values;
  for (const Ratio& ratio : ratios) values.push_back(to_rational(ratio));
  return values;
}

Spline from_doubles(const fast::Spline& spline) {
  std::vector<int> degree;
  std::vector<std::vector<double>> knots;
  for (const fast::Axis& axis : spline.axes()) {
    if (axis.periodic()) throw std::logic_error("a periodic spline must be given exactly");
    degree.push_back(axis.degree());
    knots.emplace_back(axis.knots().begin(), axis.knots().end());
  }
  return {degree, knots, spline.coefficients(), spline.components(), spline.weights()};
}

/// With the degrees, components and periodic axes of `like`.
Spline from_exact(const fast::Spline& like, const ExactSpline& numbers) {
  std::vector<reference::Axis<Rational>> axes;
  for (const Ratios& knots : numbers.knots()) {
    const fast::Axis& axis = like.axes()[axes.size()];
    axes.emplace_back(axis.degree(), to_rationals(knots), axis.periodic());
  }
  return reference::Spline(std::move(axes), to_rationals(numbers.coefficients()), like.components(),
                           to_rationals(numbers.weights()));
}

/// "p/q" or "p" in hexadecimal, or else the nearest float.
nb::object to_python(const Rational& value, bool exact) {
  if (!exact) return nb::float_(reference::nearest(value));
  mpq_srcptr raw = value.backend().data();
  std::string text(mpz_sizeinbase(mpq_numref(raw), 16) + mpz_sizeinbase(mpq_denref(raw), 16) + 3, '\0');
  return nb::str(mpq_get_str(text.data(), 16, raw));
}

nb::list to_python(const std::vector<Rational>& values, bool exact) {
  nb::list list;
  for (const Rational& value : values) list.append(to_python(value, exact));
  return list;
}

nb::tuple to_python(const certified::Matrix& matrix, bool exact) {
  nb::list values;
  std::vector<std::size_t> columns;
  std::vector<std::size_t> starts{0};
  for (const auto& row : matrix.rows) {
    for (const auto& [column, value] : row) {
      values.append(to_python(value, exact));
      columns.push_back(column);
    }
    starts.push_back(columns.size());
  }
  return nb::make_tuple(values, columns, starts, matrix.columns);
}

nb::tuple to_python(const certified::Interval& interval) {
  return nb::make_tuple(interval.lower, interval.upper);
}

/// Does the work without the GIL, and lets Ctrl-C stop it.
template <class Work>
auto unlocked(double work_limit, Work work) {
  const nb::gil_scoped_release released;
  return work(Effort{.work_limit = work_limit, .progress = [](double /*share*/) {
                       const nb::gil_scoped_acquire acquired;
                       if (PyErr_CheckSignals() != 0) throw nb::python_error();
                     }});
}

nb::tuple compare(const Spline& a, const Spline& b, const std::vector<int>& derivative,
                  std::optional<double> tolerance, bool map_domain, double width, double work_limit) {
  const certified::Distance distance = unlocked(work_limit, [&](Effort effort) {
    effort.width = width;
    try {
      return certified::compare(a, map_domain ? b.on_domain_of(a) : b, {derivative, tolerance}, effort);
    } catch (const certified::DomainsDiffer& error) {
      throw std::invalid_argument(error.what() +
                                  std::string("; map_domain=True maps the second onto the first"));
    }
  });
  std::optional<bool> within;
  if (distance.verdict) within = distance.verdict == certified::Verdict::within;
  return nb::make_tuple(to_python(distance.interval), distance.at.rounded, within, distance.settled);
}

nb::list range(const Spline& spline, const std::vector<int>& derivative, double width, double work_limit) {
  nb::list list;
  for (const certified::Range& each : unlocked(work_limit, [&](Effort effort) {
         effort.width = width;
         return certified::range(spline, derivative, effort);
       })) {
    list.append(nb::make_tuple(to_python(each.min), to_python(each.max), each.argmin.rounded,
                               each.argmax.rounded, each.settled));
  }
  return list;
}

nb::list roots(const Spline& spline, const Ratio& level, int derivative, std::optional<std::size_t> component,
               int digits, double work_limit) {
  using Kind = certified::Root::Kind;
  nb::list list;
  for (const certified::Root& root : unlocked(work_limit, [&](const Effort& effort) {
         return certified::roots(spline, {to_rational(level), derivative, component, digits}, effort);
       })) {
    std::optional<int> multiplicity;
    if (root.kind != Kind::stretch) multiplicity = root.multiplicity;
    list.append(digits > 0 ? nb::make_tuple(root.decimals[0], root.decimals[1], multiplicity)
                           : nb::make_tuple(root.interval.lower, root.interval.upper, multiplicity));
  }
  return list;
}

nb::list pieces(const Spline& spline, bool exact, double work_limit) {
  nb::list list;
  for (const certified::Piece& piece :
       unlocked(work_limit, [&](const Effort& effort) { return certified::pieces(spline, effort); })) {
    list.append(nb::make_tuple(to_python(piece.lower, exact), to_python(piece.upper, exact),
                               to_python(piece.coefficients, exact), to_python(piece.denominator, exact)));
  }
  return list;
}

nb::tuple gram(const Spline& spline, const std::vector<int>& derivative, Axis axis, bool exact,
               double work_limit) {
  const auto work = [&](const Effort& effort) { return gram_matrix(spline, derivative, axis, effort); };
  return to_python(unlocked(work_limit, work), exact);
}

nb::tuple extraction(const Spline& spline, Axis axis, bool exact, double work_limit) {
  const auto work = [&](const Effort& effort) { return extraction_matrix(spline, axis, effort); };
  return to_python(unlocked(work_limit, work), exact);
}

nb::tuple insertion(const Spline& spline, const Ratios& ratios, std::size_t axis, bool exact,
                    double work_limit) {
  const std::vector<Rational> knots = to_rationals(ratios);
  const auto work = [&](const Effort& effort) { return insertion_matrix(spline, knots, axis, effort); };
  return to_python(unlocked(work_limit, work), exact);
}

}  // namespace

void bind_certified(nanobind::module_& module) {
  nb::module_ certified = module.def_submodule("certified");
  const nb::class_<Spline> spline_class(certified, "Spline");
  certified.def("from_doubles", &from_doubles);
  certified.def("from_exact", &from_exact);
  certified.def("compare", &compare);
  certified.def("range", &range);
  certified.def("roots", &roots);
  certified.def("pieces", &pieces);
  certified.def("gram", &gram);
  certified.def("extraction", &extraction);
  certified.def("insertion", &insertion);
}

}  // namespace splinecert::python
