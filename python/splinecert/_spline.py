"""Splines with SciPy's conventions. This file arranges arrays; the extension does all the arithmetic."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Sequence
from dataclasses import asdict
from decimal import Decimal
from functools import cached_property, partial
from types import GenericAlias
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _engines
from ._arguments import (
    Arithmetic,
    Array,
    CallChanges,
    Changes,
    Extrapolate,
    Orders,
    Outside,
    Periodic,
    Settings,
    doubles,
    is_tensor,
    make_axes,
    make_weights,
    orders,
    point_shape,
    whole,
)
from ._design import AlsoOfKnots, dense_rows, sparse_rows
from ._rationals import MOST_DIGITS, fractions, needs_exact, to_coordinate, to_ratio, to_ratios
from ._scipy import scipy_arguments, scipy_class, scipy_spline
from ._signature import CallSignature

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Spline(_engines.ScalarCall):
    """An immutable spline, built and called as SciPy's BSpline is, or as NdBSpline if t is a tuple of arrays.

    `weights`, one for each control point, make it a NURBS. The settings `engine`, `side`, `outside` and
    `threads` may be given here or to a single call. Coefficients that FITPACK has padded to len(t) are taken.

    Along a `periodic` variable, t holds the knots of one period and c has one entry fewer.

    s(x, nu=0, extrapolate=None, **settings) is the derivative of order nu at x. With a tuple of knot vectors,
    x's last axis holds the coordinates. With `digits` it is as for exact().

    Fractions, large integers and other numbers that are not doubles are kept as given. The fast engine uses their
    nearest doubles; exact(), `digits` and engine="rounded" use the numbers themselves.

    A method that gives a spline takes engine="fast" or "exact". By default it is exact if the spline or an argument
    holds such a number, or if the spline came from an exact operation.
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
        periodic: Periodic = False,
        **settings: Unpack[Changes],
    ) -> None:
        axes = make_axes(t, k, periodic)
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

        def arranged(array: NDArray[Any]) -> NDArray[Any]:
            array = np.moveaxis(array, self._axis, 0) if self._axis != 0 else array
            padded = not self._tensor and not axes[0].periodic and array.shape[:1] == axes[0].knots.shape
            return array[: sizes[0]] if padded else array

        coefficients = arranged(coefficients)
        if coefficients.shape[: len(sizes)] != sizes:
            wanted = " by ".join(map(str, sizes))
            raise ValueError(
                f"c has shape {given_shape}, but t and k call for {wanted} coefficients from axis {axis}"
                + "; a periodic variable has one fewer than its knots, with none repeated"
                * any(each.periodic for each in axes)
            )
        self._value_shape = coefficients.shape[len(sizes) :]
        masses = make_weights(weights, axes)
        self._take(
            _engines.Spline(axes, doubles(coefficients, "c"), math.prod(self._value_shape), masses), chosen
        )
        vectors: Any = t if self._tensor else [t]
        self._keeps_exact = (
            any(needs_exact(vector, "t") for vector in vectors)
            or needs_exact(c, "c")
            or (weights is not None and needs_exact(weights, "weights"))
        )
        if self._keeps_exact:
            self._exact = _engines.ExactSpline(
                self._spline,
                [to_ratios(vector, "t") for vector in vectors],
                to_ratios(arranged(np.asarray(c, dtype=object)), "c"),
                [] if weights is None else to_ratios(weights, "weights"),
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
        """A BSpline, or an NdBSpline if t is a tuple. Weights, and settings that SciPy lacks, are refused.

        A periodic curve is spelt out, and has extrapolate="periodic".
        """
        if self._spline.rational:
            raise ValueError("SciPy has no spline with weights")
        if self._is_periodic:
            if self._tensor:
                raise ValueError(
                    "SciPy's NdBSpline is never periodic; spell_out() gives one period that it can hold"
                )
            return self.spell_out().to_scipy(extrapolate, **settings)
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
    def periodic(self) -> Any:
        """Whether the variable is periodic, or a tuple with that for each."""
        return self._as_given([axis.periodic for axis in self._spline.axes])

    @property
    def exact_t(self) -> Any:
        """The knots as Fractions, of which t holds the nearest doubles."""
        return self._as_given([fractions(knots) for knots in self._exact.knots()])

    @property
    def exact_c(self) -> NDArray[Any]:
        return fractions(self._exact.coefficients()).reshape(self._sizes + self._value_shape)

    @property
    def exact_weights(self) -> NDArray[Any] | None:
        return fractions(self._exact.weights()).reshape(self._sizes) if self._spline.rational else None

    @property
    def axis(self) -> int:
        return self._axis

    @property
    def tck(self) -> tuple[Any, Array, Any]:
        if self._spline.rational:
            raise AttributeError("a spline with weights has no tck, which would be another function")
        if self._is_periodic:
            raise AttributeError(
                "a periodic spline has no tck, which would be another function; use spell_out().tck"
            )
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
        **settings: Unpack[CallChanges],
    ) -> Array:
        """Every call that the base class does not answer itself."""
        digits = settings.pop("digits", None)
        chosen = self._settings.changed(extrapolate, settings)
        if digits is not None:
            return np.asarray(self.exact(x, nu, digits=digits, side=chosen.side, outside=chosen.outside))
        if chosen.engine == "rounded" and (self._keeps_exact or needs_exact(x, "x")):
            given = np.asarray(x, dtype=object)
            shape = self._point_shape(given) + self._value_shape
            coordinates = [to_coordinate(each, may_be_infinite=True) for each in given.flat]
            nearest = self._exact.evaluate_rounded(coordinates, chosen.options(orders(nu, self._variables)))
            return self._along_axis(np.array(nearest).reshape(shape))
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

    def exact(
        self, x: Any, nu: Orders | None = 0, *, digits: int | None = None, **settings: Unpack[Changes]
    ) -> Any:
        """The exact result at floats, integers or Fractions: one Fraction, or an object array of them.

        With `digits` they are Decimals instead, correctly rounded to that many significant digits. Where there is no
        value, as at a NaN, the entry is a NaN.
        """
        if digits is not None and not 1 <= operator.index(digits) <= MOST_DIGITS:
            raise ValueError(f"digits is {digits}; it must be from 1 to {MOST_DIGITS}")
        points = np.asarray(x, dtype=object)
        shape = self._point_shape(points) + self._value_shape
        coordinates = [to_coordinate(each, may_be_infinite=False) for each in points.flat]
        if digits is None:
            values = fractions(self._exact.evaluate(coordinates, self._options(nu, settings)))
        else:
            texts = self._exact.evaluate_digits(
                coordinates, operator.index(digits), self._options(nu, settings)
            )
            values = np.array([Decimal(text or "NaN") for text in texts], dtype=object)
        return self._along_axis(values.reshape(shape))[()]

    def exact_integral(self, a: Any, b: Any, **settings: Unpack[Changes]) -> Any:
        """integrate() in exact arithmetic: one Fraction, or an object array of them."""
        outside = _engines.Outside[self._settings.changed(None, settings).outside]
        ratios = self._exact.integrate(to_ratios(a, "a"), to_ratios(b, "b"), outside)
        return fractions(ratios or [None] * math.prod(self._value_shape)).reshape(self._value_shape)[()]

    def evaluate_with_bound(
        self, x: ArrayLike, nu: Orders | None = 0, **settings: Unpack[Changes]
    ) -> tuple[Array, Array]:
        """The fast engine's values, and a bound on each one's error; it is infinite outside the domain.

        The bound is proved for values and derivatives in any number of variables, with or without weights, wherever
        the engine stays in doubles: the spline is not periodic, its degrees are at most 25, and its numbers are in the
        range that docs/proofs.md gives. Elsewhere it rests on a count of roundings, and is tested on samples. It is
        for the spline and the points as rounded to doubles.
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
            if any(needs_exact(each, "coordinates") for each in coordinates):
                ticks = [np.asarray(each, dtype=object) for each in coordinates]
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

    def derivative(self, nu: Orders = 1, *, variable: int = 0, engine: Arithmetic = None) -> Spline:
        """The derivative as a spline: along one variable, or with an order for each. Not with weights.

        The rules "clamp", "sum", "linear" and "mirror" would give it wrong values outside the domain, so there it is
        NaN.
        """
        each = self._orders_along(nu, variable)
        numbers, operations = self._numbers_for(engine)
        for axis, order in enumerate(each):
            for _ in range(min(order, self._spline.axes[axis].degree + 1)):
                numbers = operations.differentiate(numbers, axis)
        return self._with(
            numbers,
            "nan" if any(each) and self._settings.outside in ("clamp", "sum", "linear", "mirror") else None,
        )

    def antiderivative(self, nu: Orders = 1, *, variable: int = 0, engine: Arithmetic = None) -> Spline:
        """The antiderivative that is zero at the domain's lower end, with nu as for derivative. Not with weights.

        Any rule but "extend" would give it wrong values outside the domain, so there it is NaN. Along a periodic
        variable, the integral over a period must be zero.
        """
        each = self._orders_along(nu, variable)
        numbers, operations = self._numbers_for(engine)
        for axis, order in enumerate(each):
            for _ in range(order):
                numbers = operations.antiderivative(numbers, axis)
        return self._with(
            numbers, "nan" if any(each) and self._settings.outside not in ("extend", "error") else None
        )

    def insert_knot(self, x: Any, m: int = 1, *, variable: int = 0, engine: Arithmetic = None) -> Spline:
        """The same function with the knot x inserted m times."""
        return self._with(self._operate("insert_knot", engine, [x], whole(m, "m"), self._variable(variable)))

    def removable(self, x: Any, *, variable: int = 0) -> int:
        """How many copies of the knot x can go with the function unchanged, in exact arithmetic."""
        axis = self._variable(variable)
        return self._exact.removable(to_ratio(x, "x"), axis) if math.isfinite(float(x)) else 0

    def remove_knot(
        self, x: Any, m: int = 1, *, variable: int = 0, tolerance: float = math.inf, engine: Arithmetic = None
    ) -> tuple[Spline, float]:
        """The spline with m fewer copies of the knot x, and a bound on how far it has moved on the domain.

        The bound is derived and tested on samples, not proved. A bound above `tolerance` is a ValueError. The exact
        engine takes only copies that are removable(), so it is the default only for those.
        """
        times, axis = whole(m, "m"), self._variable(variable)
        if self._is_exact(engine, [x]) and (engine == "exact" or self.removable(x, variable=axis) >= times):
            return self._with(self._exact.remove_knot(to_ratio(x, "x"), times, axis)), 0.0
        spline, bound = _engines.remove_knot(self._spline, float(x), times, axis, float(tolerance))
        return self._with(spline), bound

    def split(self, x: Any, *, variable: int = 0, engine: Arithmetic = None) -> tuple[Spline, Spline]:
        """The function below and above a point strictly inside the domain. The parameter is unchanged."""
        lower, upper = self._operate("split", engine, [x], self._variable(variable))
        return self._with(lower), self._with(upper)

    def trim(self, a: Any, b: Any, *, variable: int = 0, engine: Arithmetic = None) -> Spline:
        """The same function on the part of the domain from a to b, on clamped knots."""
        return self._with(self._operate("trim", engine, [a, b], self._variable(variable)))

    def reverse(self, *, variable: int = 0, engine: Arithmetic = None) -> Spline:
        """The function s(-x)."""
        return self._with(self._operate("reverse", engine, [], self._variable(variable)))

    def refine(self, knots: ArrayLike, *, variable: int = 0, engine: Arithmetic = None) -> Spline:
        """The same function with all these knots inserted."""
        rounded, axis = doubles(knots, "knots"), self._variable(variable)
        if self._is_exact(engine, [knots]):
            return self._with(self._exact.refine(to_ratios(knots, "knots"), axis))
        return self._with(_engines.refine(self._spline, rounded, axis))

    def extract_bezier(self, *, variable: int = 0, engine: Arithmetic = None) -> Spline:
        """The same function on the domain, in which each run of k + 1 coefficients is one Bezier piece."""
        return self._with(self._operate("extract_bezier", engine, [], self._variable(variable)))

    def elevate_degree(self, m: int = 1, *, variable: int = 0, engine: Arithmetic = None) -> Spline:
        """The same function on the domain, with degree k + m."""
        return self._with(
            self._operate("elevate_degree_by", engine, [], whole(m, "m"), self._variable(variable))
        )

    def spell_out(self, *, variable: int = 0, engine: Arithmetic = None) -> Spline:
        """A periodic variable in SciPy's form, with k more knots at each end and k coefficients repeated.

        The fast engine rounds those knots. A periodic curve gets outside="periodic", and so stays the same function.
        """
        return self._opened(self._operate("spell_out", engine, [], self._variable(variable)))

    def open_at_seam(self, *, variable: int = 0, engine: Arithmetic = None) -> Spline:
        """One period of a periodic variable, on clamped knots. A periodic curve gets outside="periodic"."""
        return self._opened(self._operate("open_at_seam", engine, [], self._variable(variable)))

    def make_periodic(self, *, variable: int = 0, engine: Arithmetic = None) -> Spline:
        """The inverse of spell_out(). The coefficients must repeat, and the knots too; in doubles, up to rounding."""
        return self._with(self._operate("make_periodic", engine, [], self._variable(variable)))

    def move_seam(self, x: Any, *, variable: int = 0, engine: Arithmetic = None) -> Spline:
        """The same periodic function, on the period that starts at x. The fast engine rounds the knots that move."""
        return self._with(self._operate("move_seam", engine, [x], self._variable(variable)))

    def __class_getitem__(cls, number_type: Any) -> GenericAlias:
        """For annotations such as SciPy's BSpline[np.float64]."""
        return GenericAlias(cls, number_type)

    def __reduce__(self) -> tuple[Any, ...]:
        t, c, weights = (
            (self.exact_t, self.exact_c, self.exact_weights)
            if self._keeps_exact
            else (self.t, self.c, self.weights)
        )
        keywords = asdict(self._settings) | ({"periodic": self.periodic} if self._is_periodic else {})
        return partial(type(self), axis=self._axis, weights=weights, **keywords), (
            t,
            np.moveaxis(c, 0, self._axis),
            self.k,
        )

    def __repr__(self) -> str:
        parts = [f"k={self.k}", f"c.shape={self.c.shape}"]
        parts += ["weights"] * self._spline.rational + ["exact"] * self._keeps_exact
        parts += [f"periodic={self.periodic}"] * self._is_periodic
        return f"<Spline {', '.join(parts + [f'{name}={value!r}' for name, value in asdict(self._settings).items()])}>"

    @cached_property
    def _exact(self) -> _engines.ExactSpline:
        return _engines.ExactSpline(self._spline)

    @property
    def _is_periodic(self) -> bool:
        return any(axis.periodic for axis in self._spline.axes)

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
            return np.stack([self(x, row, **settings) for row in rows])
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

    def _is_exact(self, engine: Arithmetic, arguments: list[Any]) -> bool:
        if engine is None:
            for each in arguments:
                if type(each) is not float and needs_exact(each, "an argument"):
                    return True
            return self._keeps_exact
        if engine not in ("fast", "exact"):
            raise ValueError(
                f"engine is {engine!r}; for an operation that gives a spline, choose fast or exact"
            )
        return engine == "exact"

    def _numbers_for(self, engine: Arithmetic) -> tuple[Any, Any]:
        """An engine's spline, and where its operations are found. Both engines name theirs alike."""
        return (self._exact, _engines.ExactSpline) if self._is_exact(engine, []) else (self._spline, _engines)

    def _operate(self, name: str, engine: Arithmetic, reals: list[Any], *wholes: int) -> Any:
        if self._is_exact(engine, reals):
            return getattr(self._exact, name)(*(to_ratio(each, "an argument") for each in reals), *wholes)
        return getattr(_engines, name)(self._spline, *map(float, reals), *wholes)

    def _opened(self, numbers: _engines.Spline | _engines.ExactSpline) -> Spline:
        return self._with(numbers, "periodic" if self._variables == 1 and self._is_periodic else None)

    def _with(
        self, numbers: _engines.Spline | _engines.ExactSpline, outside: Outside | None = None
    ) -> Spline:
        result = _engines.ScalarCall.__new__(type(self))
        result.__dict__ = attributes = self.__dict__.copy()
        if isinstance(numbers, _engines.Spline):
            attributes.pop("_exact", None)
            result._keeps_exact = False
        else:
            result._exact, result._keeps_exact, numbers = numbers, True, numbers.rounded()
        if outside is None:
            result._take(numbers, self._settings, self._plain)
        else:
            result._take(numbers, self._settings.changed(None, {"outside": outside}))
        return result
