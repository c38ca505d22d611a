"""SciPy's BSpline, and NdBSpline for several variables. Their documentation states no limits."""

from dataclasses import replace
from typing import Any

import numpy as np
import scipy
from protocol import Rows, Spline, serve
from scipy import interpolate


def coefficients(spline: Spline) -> Any:
    return np.reshape(spline.coefficients, [*spline.shape, spline.components])


def along(spline: Spline, axis: int) -> Any:
    """The BSpline in one variable whose coefficients are slices of the tensor."""
    return interpolate.BSpline(spline.knots[axis], coefficients(spline), spline.degree[axis], axis=axis)


def with_axis(spline: Spline, axis: int, result: Any) -> Spline:
    """The inverse of along(). BSpline keeps its own axis first, and ignores surplus coefficients."""
    degree, knots = list(spline.degree), list(spline.knots)
    degree[axis], knots[axis] = int(result.k), result.t.tolist()
    used = result.c[: len(result.t) - result.k - 1]
    return replace(
        spline, degree=degree, knots=knots, coefficients=np.moveaxis(used, 0, axis).ravel().tolist()
    )


def evaluate(spline: Spline, derivative: list[int], points: Rows) -> Rows:
    values: Rows
    if len(spline.degree) == 1:
        values = along(spline, 0)(np.ravel(points), nu=derivative[0]).tolist()
    else:
        tensor = interpolate.NdBSpline(
            tuple(map(np.array, spline.knots)), coefficients(spline), tuple(spline.degree)
        )
        values = tensor(points, nu=derivative).tolist()
    return values


def insert_knot(spline: Spline, axis: int, knot: float, times: int) -> Spline:
    return with_axis(spline, axis, along(spline, axis).insert_knot(knot, times))


def differentiate(spline: Spline, axis: int) -> Spline:
    return with_axis(spline, axis, along(spline, axis).derivative())


if __name__ == "__main__":
    # NdBSpline came with SciPy 1.12, and insert_knot with 1.13.
    serve(
        {
            "name": "scipy",
            "version": scipy.__version__,
            "max_variables": 8 if hasattr(interpolate, "NdBSpline") else 1,
        },
        evaluate,
        insert_knot if hasattr(interpolate.BSpline, "insert_knot") else None,
        differentiate,
    )
