"""Splipy's curves, surfaces and volumes, with its default tolerances."""

from importlib import import_module
from importlib.metadata import version
from typing import Any

import numpy as np
from protocol import Rows, Spline, serve

splipy: Any = import_module("splipy")  # it claims to be typed, but has no annotations


def to_object(spline: Spline) -> Any:
    bases = [splipy.BSplineBasis(n + 1, knots) for n, knots in zip(spline.degree, spline.knots, strict=True)]
    # The constructors take a list of control points with the first variable fastest.
    points = np.reshape(spline.control_points(), [*spline.shape, -1])
    listed = points.reshape((-1, points.shape[-1]), order="F")
    return (splipy.Curve, splipy.Surface, splipy.Volume)[len(bases) - 1](
        *bases, listed, rational=bool(spline.weights)
    )


def from_object(shape: Any) -> Spline:
    degree, knots = (
        [basis.order - 1 for basis in shape.bases],
        [basis.knots.tolist() for basis in shape.bases],
    )
    points = shape.controlpoints.reshape((-1, shape.controlpoints.shape[-1]))
    return Spline.from_control_points(degree, knots, points.tolist(), shape.rational)


def evaluate(spline: Spline, derivative: list[int], points: Rows) -> Rows:
    shape, coordinates = to_object(spline), np.transpose(points).tolist()
    if len(coordinates) == 1:
        result = (
            shape.derivative(*coordinates, d=derivative[0])
            if any(derivative)
            else shape.evaluate(*coordinates)
        )
    elif any(derivative):
        result = shape.derivative(*coordinates, d=tuple(derivative), tensor=False)
    else:
        result = shape.evaluate(*coordinates, tensor=False)
    values: Rows = np.reshape(result, (len(points), -1)).tolist()
    return values


def insert_knot(spline: Spline, axis: int, knot: float, times: int) -> Spline:
    return from_object(to_object(spline).insert_knot([knot] * times, axis))


def differentiate(spline: Spline, axis: int) -> Spline:
    return from_object(to_object(spline).get_derivative_spline(axis))


if __name__ == "__main__":
    limits = {"max_variables": 3, "rational": True}
    serve({"name": "splipy", "version": version("splipy"), **limits}, evaluate, insert_knot, differentiate)
