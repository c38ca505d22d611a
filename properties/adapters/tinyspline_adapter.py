"""TinySpline's curves.

At a discontinuity eval_all gives the limit from the left. A derivative is the value of the spline that derive makes.
Weights are left out: the library evaluates homogeneous coordinates, and leaves the division to its caller.
"""

from importlib.metadata import version
from typing import Any

import tinyspline
from protocol import Rows, Spline, serve


def to_curve(spline: Spline) -> Any:
    curve = tinyspline.BSpline(spline.shape[0], spline.components, spline.degree[0])
    curve.control_points = spline.coefficients
    curve.knots = spline.knots[0]
    return curve


def from_curve(curve: Any) -> Spline:
    return Spline([curve.degree], [list(curve.knots)], curve.dimension, list(curve.control_points))


def evaluate(spline: Spline, derivative: list[int], points: Rows) -> Rows:
    curve = to_curve(spline)
    if derivative[0] > 0:
        curve = curve.derive(derivative[0])
    values = curve.eval_all([x for (x,) in points])
    return [values[i : i + spline.components] for i in range(0, len(values), spline.components)]


def insert_knot(spline: Spline, _axis: int, knot: float, times: int) -> Spline:
    return from_curve(to_curve(spline).insert_knot(knot, times))


def differentiate(spline: Spline, _axis: int) -> Spline:
    return from_curve(to_curve(spline).derive())


if __name__ == "__main__":
    serve(
        {"name": "tinyspline", "version": version("tinyspline"), "side": "left"},
        evaluate,
        insert_knot,
        differentiate,
    )
