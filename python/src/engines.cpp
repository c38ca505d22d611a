// The engines' C++ interface on flat arrays. The package's Python gives them their shapes.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <splinecert/fast/basis.hpp>
#include <splinecert/fast/simd.hpp>
#include <splinecert/fast/transform.hpp>
#include <splinecert/rounded/evaluate.hpp>

#include "exact.hpp"
#include "module.hpp"
#include "scalar_call.hpp"

namespace splinecert::python {
namespace {

namespace nb = nanobind;
using fast::Axis;
using fast::Options;
using fast::Spline;
using Input = nb::ndarray<const double, nb::c_contig, nb::device::cpu>;
using Output = nb::ndarray<double, nb::c_contig, nb::device::cpu>;
using WithoutGil = nb::call_guard<nb::gil_scoped_release>;

template <class Array>
auto flat(const Array& array) {
  return std::span(array.data(), array.size());
}

/// Read-only. The binding's policy says whether it is copied or keeps its owner alive.
template <class Number>
auto view(std::span<const Number> numbers) {
  return nb::ndarray<nb::numpy, const Number, nb::ndim<1>>(numbers.data(), {numbers.size()});
}

template <class Number>
nb::object to_array(std::vector<Number> numbers) {
  return nb::ndarray<nb::numpy, Number, nb::ndim<1>>(numbers.data(), {numbers.size()})
      .cast(nb::rv_policy::copy);
}

void bind_types(nb::module_& module) {
  nb::enum_<fast::Side>(module, "Side").value("right", fast::Side::right).value("left", fast::Side::left);
  nb::enum_<fast::Outside>(module, "Outside")
      .value("error", fast::Outside::error)
      .value("nan", fast::Outside::nan)
      .value("extend", fast::Outside::extend)
      .value("clamp", fast::Outside::clamp)
      .value("periodic", fast::Outside::periodic)
      .value("sum", fast::Outside::sum)
      .value("linear", fast::Outside::linear)
      .value("mirror", fast::Outside::mirror)
      .value("hold", fast::Outside::hold);
  nb::class_<Options>(module, "Options").def(nb::init<std::vector<int>, fast::Side, fast::Outside, int>());
  nb::class_<Axis>(module, "Axis")
      .def("__init__", [](Axis* self, int degree, const Input& knots,
                          bool periodic) { new (self) Axis(degree, flat(knots), periodic); })
      .def_prop_ro("periodic", &Axis::periodic)
      .def_prop_ro("degree", &Axis::degree)
      .def_prop_ro("size", &Axis::size)
      .def_prop_ro("knots", [](const Axis& axis) { return view(axis.knots()); });
  nb::class_<Spline>(module, "Spline")
      .def("__init__",
           [](Spline* self, std::vector<Axis> axes, const Input& coefficients, std::size_t components,
              const Input& weights) {
             new (self) Spline(std::move(axes), flat(coefficients), components, flat(weights));
           })
      .def_prop_ro("axes", &Spline::axes, nb::rv_policy::copy)
      .def_prop_ro("rational", &Spline::rational)
      .def_prop_ro("coefficients", [](const Spline& spline) { return view(spline.coefficients()); })
      .def_prop_ro("weights", [](const Spline& spline) { return view(spline.weights()); });
  nb::class_<ExactSpline>(module, "ExactSpline")
      .def(nb::init<const Spline&>())
      .def(nb::init<const Spline&, const std::vector<Ratios>&, const Ratios&, const Ratios&>())
      .def("evaluate", &ExactSpline::evaluate, WithoutGil())
      .def("evaluate_rounded", &ExactSpline::evaluate_rounded, WithoutGil())
      .def("evaluate_digits", &ExactSpline::evaluate_digits, WithoutGil())
      .def("integrate", &ExactSpline::integrate, WithoutGil())
      .def("removable", &ExactSpline::removable, WithoutGil())
      .def("knots", &ExactSpline::knots, WithoutGil())
      .def("coefficients", &ExactSpline::coefficients, WithoutGil())
      .def("weights", &ExactSpline::weights, WithoutGil())
      .def("rounded", &ExactSpline::rounded, WithoutGil())
      .def("differentiate", &ExactSpline::differentiate, WithoutGil())
      .def("antiderivative", &ExactSpline::antiderivative, WithoutGil())
      .def("insert_knot", &ExactSpline::insert_knot, WithoutGil())
      .def("remove_knot", &ExactSpline::remove_knot, WithoutGil())
      .def("refine", &ExactSpline::refine, WithoutGil())
      .def("split", &ExactSpline::split, WithoutGil())
      .def("trim", &ExactSpline::trim, WithoutGil())
      .def("reverse", &ExactSpline::reverse, WithoutGil())
      .def("extract_bezier", &ExactSpline::extract_bezier, WithoutGil())
      .def("elevate_degree_by", &ExactSpline::elevate_degree_by, WithoutGil())
      .def("spell_out", &ExactSpline::spell_out, WithoutGil())
      .def("make_periodic", &ExactSpline::make_periodic, WithoutGil())
      .def("open_at_seam", &ExactSpline::open_at_seam, WithoutGil())
      .def("move_seam", &ExactSpline::move_seam, WithoutGil());
}

/// A call that writes its results for each point to the caller's array.
template <class Result>
void bind_batch(nb::module_& module, const char* name,
                Result (*function)(const Spline&, std::span<const double>, std::span<double>,
                                   const Options&)) {
  module.def(
      name,
      [function](const Spline& spline, const Input& points, const Output& results, const Options& options) {
        function(spline, flat(points), flat(results), options);
      },
      WithoutGil());
}

template <class Index>
void bind_design_rows(nb::module_& module) {
  module.def(
      "design_rows",
      [](const std::vector<Axis>& axes, const Input& weights, const Input& points,
         const nb::ndarray<Index, nb::c_contig, nb::device::cpu>& columns, const Output& values,
         const Options& options) {
        fast::design_rows(axes, flat(weights), flat(points), flat(columns), flat(values), options);
      },
      WithoutGil());
}

void bind_evaluation(nb::module_& module) {
  bind_batch<void>(module, "evaluate", &fast::evaluate);
  bind_batch<std::size_t>(module, "evaluate_rounded", &rounded::evaluate);
  bind_batch<void>(module, "gradient", &fast::gradient);
  bind_batch<void>(module, "derivatives", &fast::derivatives);
  bind_batch<void>(module, "value_gradient_hessian", &fast::value_gradient_hessian);
  module.def(
      "evaluate_with_bound",
      [](const Spline& spline, const Input& points, const Output& values, const Output& bounds,
         const Options& options) {
        fast::evaluate_with_bound(spline, flat(points), flat(values), flat(bounds), options);
      },
      WithoutGil());
  module.def(
      "evaluate_grid",
      [](const Spline& spline, const std::vector<Input>& coordinates, const Output& values,
         const Options& options) {
        std::vector<std::span<const double>> spans;
        for (const Input& ticks : coordinates) spans.push_back(flat(ticks));
        fast::evaluate_grid(spline, spans, flat(values), options);
      },
      WithoutGil());
  module.def(
      "integrate",
      [](const Spline& spline, const Input& from, const Input& to, fast::Outside outside) {
        return fast::integrate(spline, flat(from), flat(to), outside);
      },
      WithoutGil());
  module.def("greville", [](const Axis& axis) { return to_array(fast::greville(axis)); });
  module.def("design_matrix", [](const std::vector<Axis>& axes, const Input& weights, const Input& points,
                                 const Options& options) {
    fast::SparseMatrix matrix;
    {
      const nb::gil_scoped_release released;
      matrix = fast::design_matrix(axes, flat(weights), flat(points), options);
    }
    return nb::make_tuple(to_array(std::move(matrix.values)), to_array(std::move(matrix.column_indices)),
                          to_array(std::move(matrix.row_starts)));
  });
  bind_design_rows<std::int32_t>(module);
  bind_design_rows<std::int64_t>(module);
  module.def("simd_target", &fast::simd_target);
  module.def("set_simd_target", [](const std::string& name) { fast::set_simd_target(name); });
}

void bind_transforms(nb::module_& module) {
  module.def("differentiate", &fast::differentiate, WithoutGil());
  module.def("antiderivative", &fast::antiderivative, WithoutGil());
  module.def("insert_knot", &fast::insert_knot, WithoutGil());
  module.def(
      "refine",
      [](const Spline& spline, const Input& knots, std::size_t axis) {
        return fast::refine(spline, flat(knots), axis);
      },
      WithoutGil());
  module.def(
      "remove_knot",
      [](const Spline& spline, double knot, int times, std::size_t axis, double tolerance) {
        fast::Removal removal = fast::remove_knot(spline, knot, times, axis, tolerance);
        return std::pair(std::move(removal.spline), removal.bound);
      },
      WithoutGil());
  module.def("split", &fast::split, WithoutGil());
  module.def("reverse", &fast::reverse, WithoutGil());
  module.def("extract_bezier", &fast::extract_bezier, WithoutGil());
  module.def("elevate_degree_by", &fast::elevate_degree_by, WithoutGil());
  module.def("trim", &fast::trim, WithoutGil());
  module.def("spell_out", &fast::spell_out, WithoutGil());
  module.def("make_periodic", &fast::make_periodic, WithoutGil());
  module.def("open_at_seam", &fast::open_at_seam, WithoutGil());
  module.def("move_seam", &fast::move_seam, WithoutGil());
}

}  // namespace

void bind_engines(nb::module_& module) {
  bind_types(module);
  bind_scalar_call(module);
  bind_evaluation(module);
  bind_transforms(module);
}

}  // namespace splinecert::python
