"""The line protocol, shared by the Python adapters. Each is named LIBRARY_adapter.py, so as not to shadow its library."""

import json
import math
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

Rows = list[list[float]]


@dataclass(frozen=True)
class Spline:
    """The canonical form: flat and row-major, the component fastest, the weights not multiplied in."""

    degree: list[int]
    knots: Rows
    components: int
    coefficients: list[float]
    weights: list[float] = field(default_factory=list)

    @property
    def shape(self) -> list[int]:
        """The number of B-splines along each axis."""
        return [len(knots) - degree - 1 for degree, knots in zip(self.degree, self.knots, strict=True)]

    def control_points(self) -> Rows:
        """With weights they are homogeneous: (w x, w y, ..., w)."""
        points = [
            self.coefficients[i : i + self.components]
            for i in range(0, len(self.coefficients), self.components)
        ]
        if not self.weights:
            return points
        return [[w * c for c in point] + [w] for point, w in zip(points, self.weights, strict=True)]

    @staticmethod
    def from_control_points(degree: list[int], knots: Rows, points: Rows, rational: bool) -> "Spline":
        """The inverse of control_points()."""
        if not rational:
            return Spline(degree, knots, len(points[0]), [c for point in points for c in point])
        coefficients = [c / point[-1] if point[-1] else math.nan for point in points for c in point[:-1]]
        return Spline(degree, knots, len(points[0]) - 1, coefficients, [point[-1] for point in points])


def serve(
    hello: dict[str, Any],
    evaluate: Callable[[Spline, list[int], Rows], Rows],
    insert_knot: Callable[[Spline, int, float, int], Spline] | None = None,
    differentiate: Callable[[Spline, int], Spline] | None = None,
) -> None:
    """Answers requests until the end of input. An exception is a refusal."""

    def answer(request: dict[str, Any]) -> dict[str, Any]:
        operation = request["op"]
        if operation == "hello":
            offered = {"evaluate": evaluate, "insert_knot": insert_knot, "differentiate": differentiate}
            return hello | {"operations": [name for name, function in offered.items() if function]}
        spline = Spline(**request["spline"])
        if operation == "evaluate":
            return {"values": evaluate(spline, request["derivative"], request["points"])}
        if operation == "insert_knot" and insert_knot:
            result = insert_knot(spline, request["axis"], request["knot"], request["times"])
        elif operation == "differentiate" and differentiate:
            result = differentiate(spline, request["axis"])
        else:
            raise ValueError(f"this adapter does not offer {operation}")
        return {"spline": {key: value for key, value in vars(result).items() if key != "weights" or value}}

    replies, sys.stdout = sys.stdout, sys.stderr  # what a library prints must not be read as a reply
    for line in sys.stdin:
        try:
            reply = json.dumps(answer(json.loads(line)))
        except Exception as error:
            reply = json.dumps({"error": f"{type(error).__name__}: {error}"})
        print(reply, file=replies, flush=True)
