"""The libraries that specialise in cubics on equally spaced knots, each called in its quickest way: with the points
already in its own layout and units, and into an array that is kept."""

import ctypes
import importlib.util
import sys
import weakref
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from python_peers import Array

DEGREE = 3


def interpolation_py(
    knots: Array, coefficients: Array, points: Array, orders: str = "None"
) -> Callable[[], Array]:
    """From a compiled function, with the rule for outside points that costs it least."""
    import numba  # slow to load, and few rows need it
    from interpolation.splines import eval_spline

    def evaluate(grid: Any, coefficients: Array, points: Array, out: Array) -> Array:
        eval_spline(grid, coefficients, points, out=out, k=DEGREE, diff=orders, extrap_mode="linear")
        return out

    count, variables = points.shape
    grid = ((knots[DEGREE], knots[-DEGREE - 1], len(knots) - 2 * DEGREE),) * variables
    out = np.zeros((count, *(coefficients.shape[variables:] if orders == "None" else [variables])))
    return partial(numba.njit(evaluate), grid, coefficients, points, out)


def with_quadratic_ends(coefficients: Array) -> Array:
    """interpn keeps no outermost coefficients. It takes those that make the first and the last piece quadratic."""
    result = coefficients.copy()
    for axis in range(result.ndim):
        c = np.moveaxis(result, axis, 0)
        c[0], c[-1] = 3 * (c[1] - c[2]) + c[3], 3 * (c[-2] - c[-3]) + c[-4]
    return result


def interpn(knots: Array, coefficients: Array, points: Array) -> Callable[[], Array]:
    from interpn import MultiBsplineRegular
    from interpn.serialization import ArrayF64

    inner = coefficients[(slice(1, -1),) * coefficients.ndim]
    spline = MultiBsplineRegular(
        dims=list(inner.shape),
        starts=ArrayF64(data=np.full(inner.ndim, knots[DEGREE])),
        steps=ArrayF64(data=np.full(inner.ndim, (knots[-1] - knots[0]) / (len(knots) - 1))),
        coeffs=ArrayF64(data=inner.flatten()),
        linearize_extrapolation=False,
    )
    return partial(spline.eval_unchecked, [np.ascontiguousarray(x) for x in points.T], np.zeros(len(points)))


def vspline(knots: Array, coefficients: Array, points: Array) -> Callable[[], Array]:
    """Through vspline.cpp."""
    module = importlib.util.find_spec("splinecert_vspline")
    if module is None:
        sys.exit(
            "splinecert_vspline is not on PYTHONPATH; it is built into BUILD/python with splinecert_bench"
        )
    library, doubles = ctypes.CDLL(module.origin), np.ctypeslib.ndpointer(np.float64, flags="C")
    library.vspline_make.restype = ctypes.c_void_p
    library.vspline_make.argtypes = ctypes.c_int, ctypes.c_long, doubles
    library.vspline_evaluate.argtypes = ctypes.c_void_p, doubles, ctypes.c_long, doubles
    evaluator = ctypes.c_void_p(library.vspline_make(coefficients.ndim, len(coefficients), coefficients))
    in_spans = (points - knots[DEGREE]) * ((len(knots) - 1) / (knots[-1] - knots[0]))
    out = np.zeros(len(points))

    def evaluate() -> Array:
        library.vspline_evaluate(evaluator, in_spans, len(out), out)
        return out

    weakref.finalize(evaluate, library.vspline_free, evaluator)
    return evaluate
