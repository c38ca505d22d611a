"""splinepy's BSpline and NURBS. It lists control points, and Bezier patches, with the first variable fastest."""

from importlib.metadata import version
from itertools import product
from math import prod
from typing import Any

from protocol import Request, for_each, for_routine, serve
from script import Script, script
from spline_data import Spline, flatten, joined, transposed


def spline_of(spline: Spline) -> Script:
    kind, weights = ("NURBS", ", weights=$weights") if spline.weights else ("BSpline", "")
    return script(
        "import splinepy",
        f"spline = splinepy.{kind}(degrees=$degrees, knot_vectors=$knots, control_points=$points{weights})",
        degrees=spline.degree,
        knots=spline.knots,
        points=transposed(spline.points(), spline.shape),
        weights=transposed([[w] for w in spline.weights], spline.shape) if spline.weights else [],
    )


def net_of(name: str, like: Spline) -> str:
    return f"{name}.control_points.tolist()" + (f", {name}.weights.tolist()" if like.weights else "")


def read(
    degree: list[int], knots: list[list[float]], points: list[Any], weights: list[Any] | None = None
) -> Spline:
    shape = [len(t) - n - 1 for n, t in zip(degree, knots, strict=True)][::-1]
    coefficients = flatten(transposed(points, shape))
    return Spline(
        degree, knots, len(points[0]), coefficients, flatten(transposed(weights, shape)) if weights else []
    )


def transformed(request: Request, call: str) -> Script:
    result = (
        f"spline.degrees.tolist(), [list(t) for t in spline.knot_vectors], {net_of('spline', request.spline)}"
    )
    changed = spline_of(request.spline).then(
        f"spline.{call}", result, axis=request.axis, new=request.new_knots
    )
    return changed.reading(lambda parts: read(*parts))


def evaluate(request: Request) -> Script:
    if request.routine:
        column = request.derivative.index(1)
        return spline_of(request.spline).then(
            f"spline.jacobian($x)[:, :, {column}].tolist()", x=request.points
        )
    call = "spline.derivative($x, $orders).tolist()" if request.order else "spline.evaluate($x).tolist()"
    return spline_of(request.spline).then(call, x=request.points, orders=request.derivative)


def derivatives(request: Request) -> Script:
    orders = list(map(list, product(*(range(k + 1) for k in request.derivative))))
    return spline_of(request.spline).then(
        "spline.derivative($x, $orders).tolist()", x=request.points, orders=orders
    )


def basis(request: Request) -> Script:
    call = "basis_derivative_and_support($x, $orders)" if request.order else "basis_and_support($x)"
    return spline_of(request.spline).then(
        f"values, supports = spline.{call}",
        "rows = [dict(zip(s, v)) for s, v in zip(supports.tolist(), values.tolist())]",
        "[[row.get(i, 0.0) for i in $columns] for row in rows]",
        x=request.points,
        orders=request.derivative,
        columns=transposed(list(range(request.width)), request.spline.shape[::-1]),
    )


def refine(request: Request) -> Script:
    return transformed(request, "insert_knots($axis, $new)")


def remove_knot(request: Request) -> Script:
    """The tolerance is absolute, and so is set by the size of the numbers."""
    size = max(map(abs, flatten(request.spline.homogeneous_points())))
    removal = transformed(request, "remove_knots($axis, $new, tolerance=$tolerance)")
    return removal.then(tolerance=1e-6 * size or 1e-6)


def elevate_degree(request: Request) -> Script:
    return transformed(request, "elevate_degrees($axes)").then(axes=[request.axis] * request.times)


def extract_bezier(request: Request) -> Script:
    spline = request.spline
    axes = list(range(spline.variables))

    def join(nets: list[Any]) -> Spline:
        knots = [[0.0] * (n + 1) + [1.0] * (n + 1) for n in spline.degree]
        counts = [len(spline.multiplicities(v)) + 1 for v in reversed(axes)]
        patches = [read(spline.degree, knots, *net) for net in nets]
        return joined(spline, axes, transposed(patches, counts) if len(patches) == prod(counts) else patches)

    return (
        spline_of(spline)
        .then(f"[[{net_of('p', spline)}] for p in spline.extract_bezier_patches()]")
        .reading(join)
    )


if __name__ == "__main__":
    serve(
        "splinepy",
        {
            "name": "splinepy",
            "version": version("splinepy"),
            "max_variables": 3,
            "rational": True,
            "outside": "error",
            # These warn that unclamped knots are experimental.
            "excludes": for_each(
                "insert_knot refine remove_knot elevate_degree elevate_degree_by extract_bezier", "unclamped"
            )
            + for_routine("jacobian", "order<1", "order>1"),
            "routines": {"evaluate": ["jacobian"]},
        },
        [evaluate, derivatives, basis, refine, remove_knot, elevate_degree, extract_bezier],
        insert_knot=refine,
        elevate_degree_by=elevate_degree,
        tensor_basis=basis,
    )
