// ScalarCall is a base class whose call slot answers s(x) and s(x, nu), for a float or an int x, and hands
// all else, errors too, to the method `_general_call`. It is made with Python's own stable interface, since a
// class of nanobind's would bar its subclasses from having a second base.
#include "scalar_call.hpp"

#include <array>
#include <limits>
#include <optional>
#include <utility>

#include <splinecert/fast/spline.hpp>

namespace splinecert::python {
namespace {

namespace nb = nanobind;

/// A spline of one variable and one component, with the options that it is called with.
struct Curve {
  fast::Spline spline;
  fast::Options options;
  double lower;
  double upper;

  double operator()(double x, int order) const {
    if (order == 0 && options.side == fast::Side::right && lower <= x && x <= upper) return spline(x);
    double value = 0;
    fast::evaluate(spline, {&x, 1}, {&value, 1}, {{order}, options.side, options.outside});
    return value;
  }
};

struct ScalarCall {
  PyObject head;
  const Curve* curve;  ///< owned; null if every call is handed on
};

// These live as long as the process.
PyObject* as_array = nullptr;
PyObject* general_method = nullptr;

/// Nothing, and no error set, if the call is for the general method.
std::optional<double> scalar_value(const Curve& curve, PyObject* arguments) {
  const Py_ssize_t count = PyTuple_Size(arguments);
  if (count < 1 || count > 2) return std::nullopt;
  PyObject* x = PyTuple_GetItem(arguments, 0);
  PyObject* nu = count == 2 ? PyTuple_GetItem(arguments, 1) : nullptr;
  if ((!PyFloat_Check(x) && !PyLong_CheckExact(x)) || (nu != nullptr && !PyLong_CheckExact(nu)))
    return std::nullopt;
  const double point = PyFloat_AsDouble(x);
  const long order = nu == nullptr ? 0 : PyLong_AsLong(nu);
  if ((point == -1 && PyErr_Occurred() != nullptr) || order < 0 || order > std::numeric_limits<int>::max()) {
    PyErr_Clear();
    return std::nullopt;
  }
  try {
    return curve(point, static_cast<int>(order));
  } catch (const std::exception&) {
    return std::nullopt;
  }
}

PyObject* call(PyObject* self, PyObject* arguments, PyObject* keywords) {
  const Curve* curve = reinterpret_cast<ScalarCall*>(self)->curve;
  if (curve != nullptr && (keywords == nullptr || PyDict_Size(keywords) == 0)) {
    if (const std::optional<double> value = scalar_value(*curve, arguments)) {
      const nb::object number = nb::steal(PyFloat_FromDouble(*value));
      return number.is_valid() ? PyObject_CallFunctionObjArgs(as_array, number.ptr(), nullptr) : nullptr;
    }
  }
  const nb::object method = nb::steal(PyObject_GetAttr(self, general_method));
  return method.is_valid() ? PyObject_Call(method.ptr(), arguments, keywords) : nullptr;
}

void deallocate(PyObject* self) {
  delete reinterpret_cast<ScalarCall*>(self)->curve;
  PyTypeObject* type = Py_TYPE(self);
  reinterpret_cast<freefunc>(PyType_GetSlot(type, Py_tp_free))(self);
  Py_DECREF(reinterpret_cast<PyObject*>(type));
}

}  // namespace

void bind_scalar_call(nb::module_& module) {
  as_array = nb::object(nb::module_::import_("numpy").attr("asarray")).release().ptr();
  general_method = PyUnicode_InternFromString("_general_call");
  std::array<PyType_Slot, 3> slots{{{Py_tp_call, reinterpret_cast<void*>(&call)},
                                    {Py_tp_dealloc, reinterpret_cast<void*>(&deallocate)},
                                    {0, nullptr}}};
  PyType_Spec specification{"splinecert._engines.ScalarCall", sizeof(ScalarCall), 0,
                            Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE, slots.data()};
  const nb::object type = nb::steal(PyType_FromSpec(&specification));
  if (general_method == nullptr || !type.is_valid()) throw nb::python_error();
  module.attr("ScalarCall") = type;

  module.def(
      "set_scalar_call",
      [base = reinterpret_cast<PyTypeObject*>(type.ptr())](nb::handle target, const fast::Spline* spline,
                                                           const fast::Options& options) {
        if (PyType_IsSubtype(Py_TYPE(target.ptr()), base) == 0)
          throw nb::type_error("the target is no ScalarCall");
        const Curve* curve = spline == nullptr ? nullptr
                                               : new Curve{*spline, options, spline->axes()[0].lower(),
                                                           spline->axes()[0].upper()};
        delete std::exchange(reinterpret_cast<ScalarCall*>(target.ptr())->curve, curve);
      },
      nb::arg(), nb::arg().none(), nb::arg());
}

}  // namespace splinecert::python
