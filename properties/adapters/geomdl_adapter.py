"""NURBS-Python's curves and surfaces, with its knot normalisation turned off.

It demands a degree of at least 1 and at least two components. Volumes are left out: they have no derivatives.
"""

from typing import Any

import geomdl
from geomdl import NURBS, BSpline, operations
from protocol import Rows, Spline, serve


def to_shape(spline: Spline) -> Any:
    module = NURBS if spline.weights else BSpline
    if len(spline.degree) == 1:
        curve = module.Curve(normalize_kv=False)
        curve.degree = spline.degree[0]
        curve.set_ctrlpts(spline.control_points())
        curve.knotvector = spline.knots[0]
        return curve
    surface = module.Surface(normalize_kv=False)
    surface.degree_u, surface.degree_v = spline.degree
    surface.set_ctrlpts(spline.control_points(), *spline.shape)
    surface.knotvector_u, surface.knotvector_v = spline.knots
    return surface


def from_shape(shape: Any) -> Spline:
    points = shape.ctrlptsw if shape.rational else shape.ctrlpts
    if shape.pdimension == 1:
        return Spline.from_control_points([shape.degree], [shape.knotvector], points, shape.rational)
    return Spline.from_control_points(shape.degree, shape.knotvector, points, shape.rational)


def evaluate(spline: Spline, derivative: list[int], points: Rows) -> Rows:
    shape, order = to_shape(spline), sum(derivative)
    if shape.pdimension == 1:
        return [shape.derivatives(u, order)[order] if order else shape.evaluate_single(u) for (u,) in points]
    along_u, along_v = derivative
    return [
        shape.derivatives(*uv, order)[along_u][along_v] if order else shape.evaluate_single(uv)
        for uv in points
    ]


def insert_knot(spline: Spline, axis: int, knot: float, times: int) -> Spline:
    axes = range(len(spline.degree))
    knots, counts = [knot if v == axis else None for v in axes], [times if v == axis else 0 for v in axes]
    return from_shape(operations.insert_knot(to_shape(spline), knots, counts))


def differentiate(spline: Spline, axis: int) -> Spline:
    if len(spline.degree) == 1:
        return from_shape(operations.derivative_curve(to_shape(spline)))
    return from_shape(operations.derivative_surface(to_shape(spline))[axis])


if __name__ == "__main__":
    limits = {"min_degree": 1, "min_components": 2, "max_variables": 2, "rational": True}
    serve({"name": "geomdl", "version": geomdl.__version__, **limits}, evaluate, insert_knot, differentiate)
