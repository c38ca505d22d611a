"""Answers for a whole domain: exact, or intervals that are sure to hold the truth.

Each function takes a Spline, or what Spline.from_scipy takes. `work_limit` is in billions of operations, each
billion of which takes up to about a second. Past it, an interval is left wider, with a RuntimeWarning, and an exact
answer is a RuntimeError.
"""

from __future__ import annotations

import importlib
import math
import warnings
from decimal import Decimal
from fractions import Fraction
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _engines
from ._arguments import Orders, orders, whole
from ._rationals import to_ratio
from ._spline import Spline

_certified = vars(_engines)["certified"]  # see python/src/certified.cpp
Point = float | tuple[float, ...]


class Distance(NamedTuple):
    """The largest distance is from `lower` to `upper`, and is about that large at `at`."""

    lower: float
    upper: float
    at: Point
    within: bool | None  # whether it is surely nowhere above the tolerance, if there is one
    settled: bool  # False if the work limit left the interval wider than was asked


class Range(NamedTuple):
    """The intervals that hold a component's least and greatest value, and points where it is in them."""

    min: tuple[float, float]
    max: tuple[float, float]
    argmin: Point
    argmax: Point
    settled: bool


class Root(NamedTuple):
    """A root lies from `lower` to `upper`. The multiplicity is None if the curve is zero all the way between
    them, and 0 for the rest of the domain if the work limit stopped the search."""

    lower: float | Decimal
    upper: float | Decimal
    multiplicity: int | None


class Piece(NamedTuple):
    """coefficients[i, j, ...] multiplies (x - lower[0])**i * (y - lower[1])**j * ...; the components' axes
    follow. With unequal weights, the polynomial `denominator` divides the result."""

    lower: Any
    upper: Any
    coefficients: NDArray[Any]
    denominator: NDArray[Any] | None


def compare(
    a: Any,
    b: Any,
    nu: Orders | None = 0,
    *,
    tolerance: float | None = None,
    map_domain: bool = False,
    width: float = 1e-9,
    work_limit: float = 30,
) -> Distance:
    """The largest Euclidean distance between two splines, or their derivatives, at equal parameters.

    The interval is at most `width` wide, relative to the distance. `map_domain` first shifts and scales b's
    parameters so that it has a's domain.
    """
    a, b = _as_spline(a), _as_spline(b)
    tolerance = None if tolerance is None else float(tolerance)
    interval, at, within, settled = _certified.compare(
        _input(a), _input(b), orders(nu, a._variables), tolerance, bool(map_domain), width, work_limit
    )
    _warn_unless(settled)
    return Distance(interval[0], interval[1], _point(a, at), within, settled)


def range(spline: Any, nu: Orders | None = 0, *, width: float = 1e-9, work_limit: float = 30) -> list[Range]:
    """The least and the greatest value of each component of a spline, or of its derivative."""
    spline = _as_spline(spline)
    found = _certified.range(_input(spline), orders(nu, spline._variables), width, work_limit)
    ranges = [
        Range(least, most, _point(spline, argmin), _point(spline, argmax), settled)
        for least, most, argmin, argmax, settled in found
    ]
    _warn_unless(all(each.settled for each in ranges))
    return ranges


def roots(
    spline: Any,
    level: float | Fraction = 0,
    nu: int = 0,
    *,
    component: int | None = None,
    digits: int | None = None,
    work_limit: float = 30,
) -> list[Root]:
    """Every point of the domain at which a curve, or its derivative, has the value `level`, in order.

    A root lies between floats that are at most two steps apart, or between Decimals of `digits` digits.
    """
    if digits is not None and whole(digits, "digits") == 0:
        raise ValueError("digits is 0; give at least 1, or None for floats")
    found = _certified.roots(
        _input(_as_spline(spline)),
        _finite_ratio(level, "level"),
        whole(nu, "nu"),
        None if component is None else whole(component, "component"),
        digits or 0,
        work_limit,
    )
    _warn_unless(not found or found[-1][2] != 0)
    if digits is None:
        return list(map(partial(tuple.__new__, Root), found))  # several times quicker than Root._make
    return [Root(Decimal(lower), Decimal(upper), multiplicity) for lower, upper, multiplicity in found]


def pieces(spline: Any, *, exact: bool = False, work_limit: float = 30) -> list[Piece]:
    """The polynomial on each span, or on each box between the knots: correctly rounded, or as Fractions."""
    spline = _as_spline(spline)
    powers = tuple(axis.degree + 1 for axis in spline._spline.axes)
    return [
        Piece(
            _point(spline, _numbers(lower, exact).tolist()),
            _point(spline, _numbers(upper, exact).tolist()),
            _numbers(coefficients, exact).reshape(powers + spline._value_shape),
            _numbers(denominator, exact).reshape(powers) if denominator else None,
        )
        for lower, upper, coefficients, denominator in _certified.pieces(
            _input(spline), bool(exact), work_limit
        )
    ]


def gram_matrix(
    spline: Any,
    nu: Orders | None = 0,
    *,
    variable: int | None = None,
    exact: bool = False,
    work_limit: float = 30,
) -> Any:
    """The integrals over the domain of the products of the B-splines' derivatives of order nu.

    Like the other matrices, it is a scipy.sparse.csr_array of correctly rounded entries, or with `exact` a
    dict from (row, column) to each Fraction that is not zero. Given `variable`, it is that variable's alone.
    """
    spline = _as_spline(spline)
    each = orders(nu, spline._variables if variable is None else 1)
    axis = None if variable is None else spline._variable(variable)
    return _matrix(_certified.gram(_input(spline), each, axis, bool(exact), work_limit), exact)


def extraction_matrix(
    spline: Any, *, variable: int | None = None, exact: bool = False, work_limit: float = 30
) -> Any:
    """The matrix that takes the control points, flattened, to the Bezier points of the pieces."""
    spline = _as_spline(spline)
    axis = None if variable is None else spline._variable(variable)
    return _matrix(_certified.extraction(_input(spline), axis, bool(exact), work_limit), exact)


def insertion_matrix(
    spline: Any, knots: ArrayLike, *, variable: int = 0, exact: bool = False, work_limit: float = 30
) -> Any:
    """The matrix that takes the control points along one variable to those of spline.refine(knots)."""
    spline = _as_spline(spline)
    ratios = [_finite_ratio(knot, "a knot") for knot in np.asarray(knots, dtype=object).flat]
    return _matrix(
        _certified.insertion(_input(spline), ratios, spline._variable(variable), bool(exact), work_limit),
        exact,
    )


def _as_spline(spline: Any) -> Spline:
    return spline if isinstance(spline, Spline) else Spline.from_scipy(spline)


def _input(spline: Spline) -> Any:
    if spline._keeps_exact or spline._is_periodic:
        return _certified.from_exact(spline._spline, spline._exact)
    return _certified.from_doubles(spline._spline)


def _finite_ratio(value: Any, name: str) -> tuple[str, str] | None:
    if not (hasattr(value, "as_integer_ratio") or isinstance(value, np.integer)):
        raise TypeError(f"{name} must be a float, an integer or a fraction, not {value!r}")
    if value != value or abs(value) == math.inf:
        raise ValueError(f"{name} is {value}; it must be finite")
    return to_ratio(value, name)


def _point(spline: Spline, coordinates: list[float]) -> Point:
    return tuple(coordinates) if spline._tensor else coordinates[0]


def _numbers(values: list[Any], exact: bool) -> NDArray[Any]:
    if not exact:
        return np.array(values, dtype=np.float64)
    return np.array([Fraction(*(int(part, 16) for part in text.split("/"))) for text in values], dtype=object)


def _matrix(compressed: tuple[list[Any], list[int], list[int], int], exact: bool) -> Any:
    values, columns, starts, width = compressed
    numbers = _numbers(values, exact)
    if not exact:
        sparse = importlib.import_module("scipy.sparse")
        return sparse.csr_array((numbers, np.array(columns, np.intp), starts), shape=(len(starts) - 1, width))
    rows = [row for row, (start, end) in enumerate(pairwise(starts)) for _ in columns[start:end]]
    return dict(zip(zip(rows, columns, strict=True), numbers, strict=True))


def _warn_unless(settled: bool) -> None:
    if not settled:
        message = "the limit on work or on memory left an interval wider than was asked; see work_limit"
        warnings.warn(message, RuntimeWarning, stacklevel=3)
