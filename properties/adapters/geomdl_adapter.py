"""NURBS-Python's curves, surfaces and volumes, with its knot normalisation turned off.

It demands a degree of at least 1, and two components, or three for a volume. Its refinement chooses the knots itself,
so it is not the protocol's.
"""

from collections.abc import Callable
from importlib.metadata import version
from typing import Any

from protocol import Request, Unsupported, for_each, serve
from script import Script, script
from spline_data import Spline, from_homogeneous, halves, joined, reparametrised, reversal, transposed


def shape_of(spline: Spline, also: str = "") -> Script:
    module, kind = (
        "NURBS" if spline.weights else "BSpline",
        ("Curve", "Surface", "Volume")[spline.variables - 1],
    )
    points, curve = spline.homogeneous_points(), spline.variables == 1
    if spline.variables == 3:  # the third variable is the slowest
        points = transposed(points, [spline.shape[0] * spline.shape[1], spline.shape[2]])
    return script(
        f"from geomdl import {module}{also}",
        f"shape = {module}.{kind}(normalize_kv=False)",
        "shape.degree = $degree",
        "shape.set_ctrlpts($points)" if curve else "shape.set_ctrlpts($points, *$sizes)",
        "shape.knotvector = $knots",
        degree=spline.degree[0] if curve else spline.degree,
        points=points,
        sizes=spline.shape,
        knots=list(spline.knots[0]) if curve else [list(knots) for knots in spline.knots],
    )


def transformed(
    request: Request, call: str, use: Callable[[list[Spline]], Any] = lambda one: one[0]
) -> Script:
    """`call` gives a list of shapes."""
    spline = request.spline

    def read(degree: Any, knots: Any, points: Any) -> Spline:
        if spline.variables == 1:
            degree, knots = [degree], [knots]
        if spline.variables == 3:
            size = len(knots[2]) - degree[2] - 1
            points = transposed(points, [size, len(points) // size])
        return from_homogeneous(spline, list(degree), list(map(list, knots)), points)

    result = f"[(s.degree, s.knotvector, s.{'ctrlptsw' if spline.weights else 'ctrlpts'}) for s in {call}]"
    return (
        shape_of(spline, ", operations").then(result).reading(lambda shapes: use([read(*s) for s in shapes]))
    )


def on_axis(request: Request, value: Any, otherwise: Any) -> list[Any]:
    return [value if v == request.axis else otherwise for v in range(request.spline.variables)]


def evaluate(request: Request) -> Script:
    curve = request.spline.variables == 1
    if request.order == 0:
        call = "shape.evaluate_single(x)"
    else:
        call = f"shape.derivatives({'x' if curve else '*x'}, {request.order})"
        call += "".join(f"[{k}]" for k in request.derivative)
    return shape_of(request.spline).then(f"[{call} for x in $x]", x=request.x if curve else request.points)


def derivatives(request: Request) -> Script:
    shape = shape_of(request.spline).then(order=request.order)
    if request.spline.variables == 1:
        return shape.then("[shape.derivatives(u, $order) for u in $x]", x=request.x)
    rows, columns = (k + 1 for k in request.derivative)
    call = "[[row[:$columns] for row in shape.derivatives(u, v, $order)[:$rows]] for u, v in $x]"
    return shape.then(call, x=request.points, rows=rows, columns=columns)


def basis(request: Request) -> Script:
    call = (
        "basis_function_ders_one($p, knots, i, u, $k)[$k]"
        if request.order
        else "basis_function_one($p, knots, i, u)"
    )
    return script(
        "from geomdl import helpers",
        "knots = $knots",
        f"[[helpers.{call} for i in range($count)] for u in $x]",
        p=request.spline.degree[0],
        knots=request.spline.knots[0],
        count=request.spline.shape[0],
        k=request.order,
        x=request.x,
    )


def insert_knot(request: Request) -> Script:
    spline = request.spline
    if spline.knots[request.axis].count(request.knot) + request.times > spline.degree[request.axis]:
        raise Unsupported("insert_knot refuses a multiplicity above the degree")
    return transformed(request, "[operations.insert_knot(shape, $knot, $times)]").then(
        knot=on_axis(request, request.knot, None), times=on_axis(request, request.times, 0)
    )


def remove_knot(request: Request) -> Script:
    return transformed(request, "[operations.remove_knot(shape, $knot, $times)]").then(
        knot=on_axis(request, request.knot, None), times=on_axis(request, request.times, 0)
    )


def differentiate(request: Request) -> Script:
    if request.spline.variables == 1:
        return transformed(request, "[operations.derivative_curve(shape)]")
    return transformed(request, f"[operations.derivative_surface(shape)[{request.axis}]]")


def elevate_degree(request: Request) -> Script:
    return transformed(request, "[operations.degree_operations(shape, $by)]").then(by=on_axis(request, 1, 0))


def extract_bezier(request: Request) -> Script:
    spline = request.spline
    call = (
        "operations.decompose_curve(shape)"
        if spline.variables == 1
        else "operations.decompose_surface(shape)"
    )
    return transformed(request, call, lambda pieces: joined(spline, list(range(spline.variables)), pieces))


def split(request: Request) -> Script:
    spline, axis = request.spline, request.axis

    def use(parts: list[Spline]) -> list[Spline]:
        if spline.variables == 2:  # the other variable is normalised too
            parts = [reparametrised(part, 1 - axis, spline.knots[1 - axis]) for part in parts]
        return halves(spline, axis, request.knot, parts)

    routine = "split_curve" if spline.variables == 1 else f"split_surface_{'uv'[axis]}"
    return transformed(request, f"operations.{routine}(shape, $knot)", use).then(knot=request.knot)


def reverse(request: Request) -> Script:
    return transformed(request, "[shape.reverse() or shape]", lambda one: reversal(request.spline, 0, one[0]))


if __name__ == "__main__":
    serve(
        "geomdl.operations",
        {
            "name": "geomdl",
            "version": version("geomdl"),
            "min_degree": 1,
            "min_components": 2,
            "max_variables": 3,
            "rational": True,
            "excludes": [
                ["variables>2", "components<3"],
                ["variables>2", "derivative"],
                *for_each("derivatives differentiate elevate_degree extract_bezier split", "variables>2"),
                ["op=reverse", "variables>1"],
                ["op=basis", "weights"],
                ["op=basis", "above-degree"],
            ],
        },
        [
            evaluate,
            derivatives,
            basis,
            insert_knot,
            remove_knot,
            differentiate,
            elevate_degree,
            extract_bezier,
            split,
            reverse,
        ],
    )
