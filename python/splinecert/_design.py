"""The B-splines themselves at many points: as dense rows, and as SciPy's sparse matrix."""

from __future__ import annotations

import importlib
import math
from collections.abc import Callable, Sequence
from functools import wraps
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _engines
from ._arguments import (
    Array,
    Changes,
    Extrapolate,
    Orders,
    Periodic,
    Settings,
    doubles,
    is_tensor,
    make_axes,
    make_weights,
    orders,
    point_shape,
)

if TYPE_CHECKING:
    from typing_extensions import Unpack


def design_matrix(
    x: ArrayLike,
    t: ArrayLike | Sequence[ArrayLike],
    k: Orders,
    extrapolate: Extrapolate = None,
    *,
    nu: Orders | None = 0,
    weights: ArrayLike | None = None,
    periodic: Periodic = False,
    **settings: Unpack[Changes],
) -> Any:
    """The scipy.sparse.csr_array of the B-splines on the knots t at x; with weights, of the rational ones.

    As in SciPy, a point outside the domain is an error by default, unless t is a tuple of arrays.
    """
    axes = make_axes(t, k, periodic)
    chosen = Settings(outside="extend" if is_tensor(t) else "error").changed(extrapolate, settings)
    if extrapolate is not None and not extrapolate:
        chosen = chosen.changed(None, {"outside": "error"})
    points = doubles(x, "x")
    point_shape(points, len(axes), is_tensor(t))
    return sparse_rows(axes, make_weights(weights, axes), points, orders(nu, len(axes)), chosen)


def dense_rows(
    axes: list[_engines.Axis], weights: Array, points: Array, nu: list[int], settings: Settings
) -> tuple[NDArray[Any], Array]:
    """For each point, the indices of the active control points and their factors."""
    shape = points.size // len(axes), math.prod(axis.degree + 1 for axis in axes)
    largest = max(math.prod(shape), math.prod(axis.size for axis in axes))
    indices, values = np.empty(shape, np.int32 if largest < 2**31 else np.int64), np.empty(shape)
    _engines.design_rows(axes, weights, points, indices, values, settings.options(nu))
    return indices, values


def sparse_rows(
    axes: list[_engines.Axis], weights: Array, points: Array, nu: list[int], settings: Settings
) -> Any:
    settings.require_fast("design_matrix")
    starts: NDArray[Any]
    if settings.outside == "sum":  # under which the rows vary in length
        values, unsigned_indices, unsigned_starts = _engines.design_matrix(
            axes, weights, points, settings.options(nu)
        )
        indices, starts = unsigned_indices.view(np.intp), unsigned_starts.view(np.intp)
    else:
        indices, values = dense_rows(axes, weights, points, nu, settings)
        starts = np.arange(0, values.size + 1, values.shape[1], dtype=indices.dtype)
    shape = len(starts) - 1, math.prod(axis.size for axis in axes)
    sparse = importlib.import_module("scipy.sparse")
    matrix = sparse.csr_array((values.ravel(), indices.ravel(), starts), shape=shape)
    if any(axis.periodic for axis in axes):  # the columns of a row wrap around
        matrix.sum_duplicates()
    return matrix


class AlsoOfKnots:
    """Makes the method design_matrix take SciPy's (x, t, k) too, whether on the class or on a spline."""

    def __init__(self, method: Callable[..., Any]) -> None:
        self._method = method

    def __set_name__(self, owner: type, name: str) -> None:
        self._owner = owner

    def __get__(self, instance: object, owner: type | None = None) -> Callable[..., Any]:
        @wraps(self._method if instance is None else self._method.__get__(instance))
        def either(*arguments: Any, **keywords: Any) -> Any:
            if arguments and isinstance(arguments[0], self._owner):
                return self._method(*arguments, **keywords)
            if instance is None or len(arguments) > 2 or "k" in keywords:
                return design_matrix(*arguments, **keywords)
            return self._method(instance, *arguments, **keywords)

        return either
