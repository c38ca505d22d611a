"""Splines with SciPy's conventions. This file arranges arrays; the extension does all the arithmetic."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Sequence
from dataclasses import asdict
from functools import cached_property, partial
from types import GenericAlias
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _engines
from ._arguments import (
    Array,
    Changes,
    Extrapolate,
    Orders,
    Settings,
    doubles,
    from_ratio,
    is_tensor,
    make_axes,
    make_weights,
    orders,
    point_shape,
    to_ratio,
    whole,
)
from ._design import AlsoOfKnots, dense_rows, sparse_rows
from ._scipy import scipy_arguments, scipy_class, scipy_spline
from ._signature import CallSignature

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Spline(_engines.ScalarCall):
    """An immutable spline, built and called as SciPy's BSpline is, or as NdBSpline if t is a tuple of arrays.

    `weights`, one for each control point, make it a NURBS. The settings `engine`, `side`, `outside` and
    `threads` may be given here or to a single call. Coefficients that FITPACK has padded to len(t) are taken.

    s(x, nu=0, extrapolate=None, **settings) is the derivative of order nu at x. With a tuple of knot vectors,
    x's last axis holds the coordinates.
    """

    def __init__(
        self,
        t: ArrayLike | Sequence[ArrayLike],
        c: ArrayLike,
        k: Orders,
        extrapolate: Extrapolate = None,
        axis: int = 0,
        *,
        weights: ArrayLike | None = None,
        **settings: Unpack[Changes],
    ) -> None:
        axes = make_axes(t, k)
        sizes = tuple(each.size for each in axes)
        coefficients = doubles(c, "c")
        given_shape = coefficients.shape
        chosen = Settings().changed(extrapolate, settings)
        self._tensor = is_tensor(t)
        self._variables = len(axes)
        self._axis = operator.index(axis)
        if self._axis != 0:
            if self._tensor or not -coefficients.ndim <= axis < coefficients.ndim:
                raise ValueError(f"axis is {axis}; it must be an axis of c, and 0 if t is a tuple")
            self._axis %= coefficients.ndim
            coefficients = np.moveaxis(coefficients, self._axis, 0)
        if not self._tensor and coefficients.shape[:1] == axes[0].knots.shape:
            coefficients = coefficients[: sizes[0]]
        if coefficients.shape[: len(sizes)] != sizes:
            wanted = " by ".join(map(str, sizes))
            raise ValueError(
                f"c has shape {given_shape}, but t and k call for {wanted} coefficients from axis {axis}"
            )
        self._value_shape = coefficients.shape[len(sizes) :]
        masses = make_weights(weights, axes)
        self._take(
            _engines.Spline(axes, doubles(coefficients, "c"), math.prod(self._value_shape), masses), chosen
        )

    @classmethod
    def from_scipy(cls, source: Any, **settings: Unpack[Changes]) -> Spline:
        """The spline of a BSpline, an NdBSpline, or a tck tuple from splrep, splprep or bisplrep."""
        spline = cls(**scipy_arguments(source))
        spline._take(spline._spline, spline._settings.changed(None, settings))
        return spline

    @classmethod
    def construct_fast(
        cls, t: ArrayLike, c: ArrayLike, k: int, extrapolate: Extrapolate = None, axis: int = 0
    ) -> Spline:
        """As in SciPy, `axis` of c has been moved to the front already. The arguments are checked all the same."""
        return cls(t, np.moveaxis(np.asarray(c), 0, axis), k, extrapolate, axis)

    @classmethod
    def from_power_basis(cls, pp: Any, bc_type: str = "not-a-knot", **settings: Unpack[Changes]) -> Spline:
        """The spline of a CubicSpline. The conversion is SciPy's, with its roundings."""
        return cls.from_scipy(scipy_class("BSpline").from_power_basis(pp, bc_type), **settings)

    @classmethod
    def basis_element(
        cls, t: ArrayLike, extrapolate: Extrapolate = None, **settings: Unpack[Changes]
    ) -> Spline:
        """The one B-spline on these k + 2 knots, on the domain from the first to the last."""
        knots = doubles(t, "t")
        if knots.ndim != 1 or len(knots) < 2:
            raise ValueError(f"t has shape {knots.shape}; give a 1-D array of at least 2 knots")
        k = len(knots) - 2
        return cls(np.pad(knots, k, "edge"), np.pad([1.0], k), k, extrapolate, **settings)

    def to_scipy(self, extrapolate: Extrapolate = None, **settings: Unpack[Changes]) -> Any:
        """A BSpline, or an NdBSpline if t is a tuple. Weights, and settings that SciPy lacks, are refused."""
        if self._spline.rational:
            raise ValueError("SciPy has no spline with weights")
        return scipy_spline(self.t, self.c, self.k, self._axis, self._settings.changed(extrapolate, settings))

    @property
    def t(self) -> Any:
        """The knots, read-only: an array, or a tuple of arrays if they were given so."""
        return self._as_given([axis.knots for axis in self._spline.axes])

    @property
    def k(self) -> Any:
        """The degree, or a tuple of them."""
        return self._as_given([axis.degree for axis in self._spline.axes])

    @property
    def c(self) -> Array:
        """The coefficients, read-only and without padding. As in SciPy, `axis` has been moved to the front."""
        return self._spline.coefficients.reshape(self._sizes + self._value_shape)

    @property
    def weights(self) -> Array | None:
        return self._spline.weights.reshape(self._sizes) if self._spline.rational else None

    @property
    def axis(self) -> int:
        return self._axis

    @property
    def tck(self) -> tuple[Any, Array, Any]:
        if self._spline.rational:
            raise AttributeError("a spline with weights has no tck, which would be another function")
        return self.t, self.c, self.k

    @property
    def extrapolate(self) -> Any:
        """True for outside="extend", False for "nan" and "error", or else the rule's name. It may be set."""
        return self._settings.extrapolate

    @extrapolate.setter
    def extrapolate(self, extrapolate: Extrapolate) -> None:
        self._take(self._spline, self._settings.changed(extrapolate, {}))

    def _general_call(
        self,
        x: ArrayLike,
        nu: Orders | None = 0,
        extrapolate: Extrapolate = None,
        **settings: Unpack[Changes],
    ) -> Array:
        """Every call that the base class does not answer itself."""
        chosen = self._settings.changed(extrapolate, settings)
        points = doubles(x, "x")
        values = np.empty(self._point_shape(points) + self._value_shape)
        evaluate = _engines.evaluate if chosen.engine == "fast" else _engines.evaluate_rounded
        plain = chosen is self._settings and type(nu) is int and nu == 0
        evaluate(
            self._spline,
            points,
            values,
            self._plain if plain else chosen.options(orders(nu, self._variables)),
        )
        return self._along_axis(values)

    if TYPE_CHECKING:
        __call__ = _general_call
    __signature__ = CallSignature()

    def exact(self, x: Any, nu: Orders | None = 0, **settings: Unpack[Changes]) -> Any:
        """The exact result at floats, integers or Fractions: one Fraction, or an object array of them.

        Where there is no value, as at a NaN, the entry is the float NaN.
        """
        points = np.asarray(x, dtype=object)
        shape = self._point_shape(points) + self._value_shape
        ratios = self._exact.evaluate([to_ratio(each) for each in points.flat], self._options(nu, settings))
        values = np.array([from_ratio(ratio) for ratio in ratios], dtype=object)
        return self._along_axis(values.reshape(shape))[()]

    def evaluate_with_bound(
        self, x: ArrayLike, nu: Orders | None = 0, **settings: Unpack[Changes]
    ) -> tuple[Array, Array]:
        """The fast engine's values, and a bound on each one's error; it is infinite outside the domain.

        The bound is proved for the value of a curve without weights. Elsewhere it rests on a count of roundings, and
        is tested on samples.
        """
        self._settings.changed(None, settings).require_fast("evaluate_with_bound")
        points = doubles(x, "x")
        values = np.empty(self._point_shape(points) + self._value_shape)
        bounds = np.empty_like(values)
        _engines.evaluate_with_bound(self._spline, points, values, bounds, self._options(nu, settings))
        return self._along_axis(values), self._along_axis(bounds)

    def evaluate_grid(
        self, *coordinates: ArrayLike, nu: Orders | None = 0, **settings: Unpack[Changes]
    ) -> Array:
        """The values on the grid of one 1-D array for each variable, indexed as np.meshgrid's "ij" is."""
        ticks = [doubles(each, "coordinates") for each in coordinates]
        if len(ticks) != self._variables or any(each.ndim != 1 for each in ticks):
            raise ValueError(f"give {self._variables} 1-D array(s) of coordinates, one for each variable")
        if self._settings.changed(None, settings).engine == "rounded":
            points = np.stack(np.meshgrid(*ticks, indexing="ij"), -1) if self._tensor else ticks[0]
            return self(points, nu, **settings)
        values = np.empty(tuple(map(len, ticks)) + self._value_shape)
        _engines.evaluate_grid(self._spline, ticks, values, self._options(nu, settings))
        return self._along_axis(values)

    def derivatives(self, x: ArrayLike, nu: Orders, **settings: Unpack[Changes]) -> Array:
        """Every derivative up to nu: entry [i, j, ...] is the result of a call with nu=(i, j, ...)."""
        last = orders(nu, self._variables)
        box = tuple(order + 1 for order in last)
        if math.prod(box) > 1024:
            raise ValueError(f"nu is {nu}, which asks for more than 1024 derivatives")
        stacked = self._several(_engines.derivatives, last, list(np.ndindex(box)), x, settings)
        return stacked.reshape(box + stacked.shape[1:])

    def gradient(self, x: ArrayLike, **settings: Unpack[Changes]) -> Array:
        """Entry [v] is the first derivative along variable v."""
        return self._several(_engines.gradient, [], list(np.eye(self._variables, dtype=int)), x, settings)

    def value_gradient_hessian(self, x: ArrayLike, **settings: Unpack[Changes]) -> tuple[Array, Array, Array]:
        """All three from one pass. Entry [v, w] of the Hessian is the derivative along variables v and w."""
        count = self._variables
        units = np.eye(count, dtype=int)
        rows = [0, *units, *(units[:, None] + units).reshape(-1, count)]
        stacked = self._several(_engines.value_gradient_hessian, [], rows, x, settings)
        hessian = stacked[count + 1 :].reshape((count, count, *stacked.shape[1:]))
        return stacked[0, ...], stacked[1 : count + 1], hessian

    def integrate(
        self, a: ArrayLike, b: ArrayLike, extrapolate: Extrapolate = None, **settings: Unpack[Changes]
    ) -> Array:
        """The fast engine's integral from a to b, or over the box with those corners. Not with weights."""
        chosen = self._settings.changed(extrapolate, settings)
        chosen.require_fast("integrate")
        start, end = doubles(a, "a"), doubles(b, "b")
        if start.size != self._variables or end.size != self._variables:
            raise ValueError(f"a and b must each hold {self._variables} number(s), one for each variable")
        outside = _engines.Outside[chosen.outside]
        return np.array(_engines.integrate(self._spline, start, end, outside)).reshape(self._value_shape)

    @AlsoOfKnots
    def design_matrix(self, x: ArrayLike, nu: Orders | None = 0, **settings: Unpack[Changes]) -> Any:
        """The scipy.sparse.csr_array that takes the control points, flattened, to the values at x.

        design_matrix(x, t, k, extrapolate) is SciPy's form, and the same as splinecert.design_matrix.
        """
        points = doubles(x, "x")
        self._point_shape(points)
        chosen = self._settings.changed(None, settings)
        return sparse_rows(
            self._spline.axes, self._spline.weights, points, orders(nu, self._variables), chosen
        )

    def basis(
        self, x: ArrayLike, nu: Orders | None = 0, **settings: Unpack[Changes]
    ) -> tuple[NDArray[Any], Array]:
        """Along a last axis: the flat indices of the control points active at x, and their basis functions."""
        points, chosen = doubles(x, "x"), self._settings.changed(None, settings)
        chosen.require_fast("basis")
        shape = self._point_shape(points)
        indices, values = dense_rows(
            self._spline.axes, self._spline.weights, points, orders(nu, self._variables), chosen
        )
        return indices.reshape(shape + indices.shape[1:]), values.reshape(shape + values.shape[1:])

    def greville(self, variable: int = 0) -> Array:
        """The Greville abscissae. For degree 0, the midpoints of the spans."""
        return _engines.greville(self._spline.axes[self._variable(variable)])

    def derivative(self, nu: Orders = 1, *, variable: int = 0) -> Spline:
        """The derivative as a spline: along one variable, or with an order for each. Not with weights.

        The rules "clamp" and "sum" would give it wrong values outside the domain, so there it is NaN.
        """
        spline, each = self._spline, self._orders_along(nu, variable)
        for axis, order in enumerate(each):
            for _ in range(min(order, spline.axes[axis].degree + 1)):
                spline = _engines.differentiate(spline, axis)
        return self._with(spline, nan_outside=any(each) and self._settings.outside in ("clamp", "sum"))

    def antiderivative(self, nu: Orders = 1, *, variable: int = 0) -> Spline:
        """The antiderivative that is zero at the domain's lower end, with nu as for derivative. Not with weights.

        The rules "periodic", "clamp" and "sum" would give it wrong values outside the domain, so there it is NaN.
        """
        spline, each = self._spline, self._orders_along(nu, variable)
        for axis, order in enumerate(each):
            for _ in range(order):
                spline = _engines.antiderivative(spline, axis)
        return self._with(
            spline, nan_outside=any(each) and self._settings.outside in ("periodic", "clamp", "sum")
        )

    def insert_knot(self, x: float, m: int = 1, *, variable: int = 0) -> Spline:
        """The same function with the knot x inserted m times."""
        return self._with(
            _engines.insert_knot(self._spline, float(x), whole(m, "m"), self._variable(variable))
        )

    def removable(self, x: float, *, variable: int = 0) -> int:
        """How many copies of the knot x can go with the function unchanged, in exact arithmetic."""
        return self._exact.removable(float(x), self._variable(variable))

    def remove_knot(
        self, x: float, m: int = 1, *, variable: int = 0, tolerance: float = math.inf
    ) -> tuple[Spline, float]:
        """The spline with m fewer copies of the knot x, and a bound on how far it has moved on the domain.

        The bound is derived and tested on samples, not proved. A bound above `tolerance` is a ValueError.
        """
        spline, bound = _engines.remove_knot(
            self._spline, float(x), whole(m, "m"), self._variable(variable), float(tolerance)
        )
        return self._with(spline), bound

    def split(self, x: float, *, variable: int = 0) -> tuple[Spline, Spline]:
        """The function below and above a point strictly inside the domain. The parameter is unchanged."""
        lower, upper = _engines.split(self._spline, float(x), self._variable(variable))
        return self._with(lower), self._with(upper)

    def reverse(self, *, variable: int = 0) -> Spline:
        """The function s(-x)."""
        return self._with(_engines.reverse(self._spline, self._variable(variable)))

    def refine(self, knots: ArrayLike, *, variable: int = 0) -> Spline:
        """The same function with all these knots inserted."""
        return self._with(_engines.refine(self._spline, doubles(knots, "knots"), self._variable(variable)))

    def extract_bezier(self, *, variable: int = 0) -> Spline:
        """The same function on the domain, in which each run of k + 1 coefficients is one Bezier piece."""
        return self._with(_engines.extract_bezier(self._spline, self._variable(variable)))

    def elevate_degree(self, *, variable: int = 0) -> Spline:
        """The same function on the domain, with degree k + 1."""
        return self._with(_engines.elevate_degree(self._spline, self._variable(variable)))

    def __class_getitem__(cls, number_type: Any) -> GenericAlias:
        """For annotations such as SciPy's BSpline[np.float64]."""
        return GenericAlias(cls, number_type)

    def __reduce__(self) -> tuple[Any, ...]:
        build = partial(type(self), axis=self._axis, weights=self.weights, **asdict(self._settings))
        return build, (self.t, np.moveaxis(self.c, 0, self._axis), self.k)

    def __repr__(self) -> str:
        settings = ", ".join(f"{name}={value!r}" for name, value in asdict(self._settings).items())
        return f"<Spline k={self.k}, c.shape={self.c.shape}{', weights' * self._spline.rational}, {settings}>"

    @cached_property
    def _exact(self) -> _engines.ExactSpline:
        return _engines.ExactSpline(self._spline)

    @property
    def _sizes(self) -> tuple[int, ...]:
        return tuple(axis.size for axis in self._spline.axes)

    def _as_given(self, each_variable: list[Any]) -> Any:
        return tuple(each_variable) if self._tensor else each_variable[0]

    def _variable(self, variable: int) -> int:
        return whole(variable, "variable", self._variables)

    def _options(self, nu: Orders | None, settings: Changes) -> _engines.Options:
        return self._settings.changed(None, settings).options(orders(nu, self._variables))

    def _orders_along(self, nu: Any, variable: int) -> list[int]:
        if isinstance(nu, int) or np.ndim(nu) == 0:
            result = [0] * self._variables
            result[self._variable(variable)] = whole(nu, "nu")
            return result
        if variable != 0:
            raise ValueError("give an order for each variable, or one order and `variable`, not both")
        return orders(nu, self._variables)

    def _point_shape(self, points: NDArray[Any]) -> tuple[int, ...]:
        return point_shape(points, self._variables, self._tensor)

    def _several(
        self,
        together: Callable[[_engines.Spline, Array, Array, _engines.Options], None],
        derivative: list[int],
        rows: list[Any],
        x: ArrayLike,
        settings: Changes,
    ) -> Array:
        """Entry [i] is the derivative of the orders rows[i], all of which `together` gives for each point."""
        points, chosen = doubles(x, "x"), self._settings.changed(None, settings)
        if chosen.engine != "fast":
            return np.stack([self(points, row, **settings) for row in rows])
        shape = self._point_shape(points)
        values = np.empty((*shape, len(rows), *self._value_shape))
        together(self._spline, points, values, chosen.options(derivative))
        at_points, of_values = range(len(shape)), range(len(shape) + 1, values.ndim)
        return values.transpose(len(shape), *of_values[: self._axis], *at_points, *of_values[self._axis :])

    def _along_axis(self, values: NDArray[Any]) -> NDArray[Any]:
        """Moves the axes of x to where `axis` was in c."""
        if self._axis == 0:
            return values
        first = values.ndim - len(self._value_shape)
        return np.moveaxis(values, range(first, first + self._axis), range(self._axis))

    def _take(
        self, spline: _engines.Spline, settings: Settings, plain: _engines.Options | None = None
    ) -> None:
        """Sets the numbers and the settings, with all that is kept for quick calls."""
        self._spline, self._settings, self._plain = spline, settings, plain or settings.options([])
        scalar = not self._tensor and self._value_shape == () and settings.engine == "fast"
        _engines.set_scalar_call(self, spline if scalar else None, self._plain)

    def _with(self, spline: _engines.Spline, nan_outside: bool = False) -> Spline:
        result = _engines.ScalarCall.__new__(type(self))
        vars(result).update(vars(self))
        vars(result).pop("_exact", None)
        if nan_outside:
            result._take(spline, self._settings.changed(None, {"outside": "nan"}))
        else:
            result._take(spline, self._settings, self._plain)
        return result
