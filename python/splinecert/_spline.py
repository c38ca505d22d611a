"""Splines with SciPy's conventions. This file arranges arrays; the extension does all the arithmetic."""

from __future__ import annotations

import importlib
import math
import operator
from collections.abc import Sequence
from dataclasses import asdict
from functools import cached_property, partial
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
    orders,
    scipy_arguments,
    to_ratio,
    whole,
)

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Spline:
    """An immutable spline, built and called as SciPy's BSpline is, or as NdBSpline if t is a tuple of arrays.

    `weights`, one for each control point, make it a NURBS. The settings `engine`, `side`, `outside` and
    `threads` may be given here or to a single call. Coefficients that FITPACK has padded to len(t) are taken.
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
        self._settings = Settings().changed(extrapolate, settings)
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
        masses = np.empty(0) if weights is None else doubles(weights, "weights")
        if weights is not None and masses.shape != sizes:
            raise ValueError(f"weights has shape {masses.shape}; give one for each control point, {sizes}")
        self._spline = _engines.Spline(axes, doubles(coefficients, "c"), math.prod(self._value_shape), masses)

    @classmethod
    def from_scipy(cls, source: Any, **settings: Unpack[Changes]) -> Spline:
        """The spline of a BSpline, an NdBSpline, or a tck tuple from splrep, splprep or bisplrep."""
        spline = cls(**scipy_arguments(source))
        spline._settings = spline._settings.changed(None, settings)
        return spline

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

    def __call__(
        self, x: ArrayLike, nu: Orders = 0, extrapolate: Extrapolate = None, **settings: Unpack[Changes]
    ) -> Array:
        """The derivative of order nu at x. With a tuple of knot vectors, x's last axis holds the coordinates."""
        chosen = self._settings.changed(extrapolate, settings)
        points = doubles(x, "x")
        values = np.empty(self._point_shape(points) + self._value_shape)
        evaluate = _engines.evaluate if chosen.engine == "fast" else _engines.evaluate_rounded
        evaluate(self._spline, points, values, chosen.options(orders(nu, self._variables)))
        return self._along_axis(values)

    def exact(self, x: Any, nu: Orders = 0, **settings: Unpack[Changes]) -> Any:
        """The exact result at floats, integers or Fractions: one Fraction, or an object array of them.

        Where there is no value, as at a NaN, the entry is the float NaN.
        """
        points = np.asarray(x, dtype=object)
        shape = self._point_shape(points) + self._value_shape
        ratios = self._exact.evaluate([to_ratio(each) for each in points.flat], self._options(nu, settings))
        values = np.array([from_ratio(ratio) for ratio in ratios], dtype=object)
        return self._along_axis(values.reshape(shape))[()]

    def evaluate_with_bound(
        self, x: ArrayLike, nu: Orders = 0, **settings: Unpack[Changes]
    ) -> tuple[Array, Array]:
        """The fast engine's values, and a proved bound on each one's error; it is infinite outside the domain."""
        self._require_fast("evaluate_with_bound", settings)
        points = doubles(x, "x")
        values = np.empty(self._point_shape(points) + self._value_shape)
        bounds = np.empty_like(values)
        _engines.evaluate_with_bound(self._spline, points, values, bounds, self._options(nu, settings))
        return self._along_axis(values), self._along_axis(bounds)

    def evaluate_grid(self, *coordinates: ArrayLike, nu: Orders = 0, **settings: Unpack[Changes]) -> Array:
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
        box = tuple(order + 1 for order in orders(nu, self._variables))
        if math.prod(box) > 1024:
            raise ValueError(f"nu is {nu}, which asks for more than 1024 derivatives")
        stacked = np.stack([self(x, each, **settings) for each in np.ndindex(box)])
        return stacked.reshape(box + stacked.shape[1:])

    def gradient(self, x: ArrayLike, **settings: Unpack[Changes]) -> Array:
        """Entry [v] is the first derivative along variable v."""
        return np.stack([self(x, unit, **settings) for unit in np.eye(self._variables, dtype=int)])

    def integrate(
        self, a: ArrayLike, b: ArrayLike, extrapolate: Extrapolate = None, **settings: Unpack[Changes]
    ) -> Array:
        """The fast engine's integral from a to b, or over the box with those corners. Not with weights."""
        self._require_fast("integrate", settings)
        start, end = doubles(a, "a"), doubles(b, "b")
        if start.size != self._variables or end.size != self._variables:
            raise ValueError(f"a and b must each hold {self._variables} number(s), one for each variable")
        outside = _engines.Outside[self._settings.changed(extrapolate, settings).outside]
        return np.array(_engines.integrate(self._spline, start, end, outside)).reshape(self._value_shape)

    def design_matrix(self, x: ArrayLike, nu: Orders = 0, **settings: Unpack[Changes]) -> Any:
        """The scipy.sparse.csr_array that takes the control points, flattened, to the values at x."""
        self._require_fast("design_matrix", settings)
        if self._spline.rational:
            raise ValueError("the design matrix is not defined for a spline with weights")
        points = doubles(x, "x")
        rows = math.prod(self._point_shape(points))
        values, indices, starts, columns = _engines.design_matrix(
            self._spline, points, self._options(nu, settings)
        )
        sparse = importlib.import_module("scipy.sparse")
        return sparse.csr_array((values, indices.view(np.intp), starts.view(np.intp)), shape=(rows, columns))

    def greville(self, variable: int = 0) -> Array:
        """The Greville abscissae. For degree 0, the midpoints of the spans."""
        return _engines.greville(self._spline.axes[self._variable(variable)])

    def derivative(self, nu: int = 1, *, variable: int = 0) -> Spline:
        """The derivative as a spline. Not with weights.

        The rules "clamp" and "sum" would give it wrong values outside the domain, so there it is NaN.
        """
        spline, axis = self._spline, self._variable(variable)
        for _ in range(min(whole(nu, "nu"), spline.axes[axis].degree + 1)):
            spline = _engines.differentiate(spline, axis)
        return self._with(spline, nan_outside=nu > 0 and self._settings.outside in ("clamp", "sum"))

    def antiderivative(self, nu: int = 1, *, variable: int = 0) -> Spline:
        """The antiderivative that is zero at the domain's lower end. Not with weights.

        The rules "periodic", "clamp" and "sum" would give it wrong values outside the domain, so there it is NaN.
        """
        spline, axis = self._spline, self._variable(variable)
        for _ in range(whole(nu, "nu")):
            spline = _engines.antiderivative(spline, axis)
        return self._with(
            spline, nan_outside=nu > 0 and self._settings.outside in ("periodic", "clamp", "sum")
        )

    def insert_knot(self, x: float, m: int = 1, *, variable: int = 0) -> Spline:
        """The same function with the knot x inserted m times."""
        return self._with(
            _engines.insert_knot(self._spline, float(x), whole(m, "m"), self._variable(variable))
        )

    def refine(self, knots: ArrayLike, *, variable: int = 0) -> Spline:
        """The same function with all these knots inserted."""
        return self._with(_engines.refine(self._spline, doubles(knots, "knots"), self._variable(variable)))

    def extract_bezier(self, *, variable: int = 0) -> Spline:
        """The same function on the domain, in which each run of k + 1 coefficients is one Bezier piece."""
        return self._with(_engines.extract_bezier(self._spline, self._variable(variable)))

    def elevate_degree(self, *, variable: int = 0) -> Spline:
        """The same function on the domain, with degree k + 1."""
        return self._with(_engines.elevate_degree(self._spline, self._variable(variable)))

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

    def _options(self, nu: Orders, settings: Changes) -> _engines.Options:
        return self._settings.changed(None, settings).options(orders(nu, self._variables))

    def _require_fast(self, method: str, settings: Changes) -> None:
        if self._settings.changed(None, settings).engine != "fast":
            raise ValueError(f"only the fast engine has {method}; pass engine='fast'")

    def _point_shape(self, points: NDArray[Any]) -> tuple[int, ...]:
        shape: tuple[int, ...] = points.shape
        if self._tensor and shape[-1:] != (self._variables,):
            raise ValueError(
                f"x has shape {shape}; its last axis must hold the {self._variables} coordinates"
            )
        return shape[:-1] if self._tensor else shape

    def _along_axis(self, values: NDArray[Any]) -> NDArray[Any]:
        """Moves the axes of x to where `axis` was in c."""
        if self._axis == 0:
            return values
        first = values.ndim - len(self._value_shape)
        return np.moveaxis(values, range(first, first + self._axis), range(self._axis))

    def _with(self, spline: _engines.Spline, nan_outside: bool = False) -> Spline:
        result = object.__new__(type(self))
        vars(result).update(vars(self), _spline=spline)
        vars(result).pop("_exact", None)
        if nan_outside:
            result._settings = self._settings.changed(None, {"outside": "nan"})
        return result
