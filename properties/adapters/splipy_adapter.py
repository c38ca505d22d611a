"""Splipy's curves, surfaces and volumes.

Its tolerance on knots is a public setting, 1e-10 by default. It is set to next to nothing: at 0, no point is at an end.
"""

from collections.abc import Callable
from importlib.metadata import version
from typing import Any

from protocol import Request, for_each, for_routine, serve
from script import Script, script
from spline_data import Spline, from_homogeneous, reversal, transposed

START = script("import splipy, splipy.state", "splipy.state.knot_tolerance = 1e-300")


def shape_of(spline: Spline) -> Script:
    bases = "".join(f"splipy.BSplineBasis({n + 1}, $knots{v}), " for v, n in enumerate(spline.degree))
    kind = ("Curve", "Surface", "Volume")[spline.variables - 1]
    return START.then(
        f"shape = splipy.{kind}({bases}$points{', rational=True' if spline.weights else ''})",
        points=transposed(spline.homogeneous_points(), spline.shape),  # the first variable fastest
        **{f"knots{v}": knots for v, knots in enumerate(spline.knots)},
    )


def transformed(
    request: Request, call: str, use: Callable[[list[Spline]], Any] = lambda one: one[0]
) -> Script:
    """`call` gives a list of shapes."""

    def read(orders: list[int], knots: Any, points: Any) -> Spline:
        return from_homogeneous(request.spline, [order - 1 for order in orders], knots, points)

    result = f"[(s.order(), [b.knots.tolist() for b in s.bases], s.controlpoints.tolist()) for s in {call}]"
    shape = shape_of(request.spline).then(result, axis=request.axis)
    return shape.reading(lambda shapes: use([read(*s) for s in shapes]))


def evaluate(request: Request) -> Script:
    curve = request.spline.variables == 1
    arguments = "$x" if curve else "*$x" if request.op == "evaluate_grid" else "*$x, tensor=False"
    if request.op == "evaluate_limit":
        call = f"derivative({arguments}, d=$d, above=$above)"
    else:
        call = f"derivative({arguments}, d=$d)" if request.order else f"evaluate({arguments})"
    # Curve and Surface override that routine, for weights.
    call = f"splipy.SplineObject.derivative(shape, {arguments}, d=$d)" if request.routine else f"shape.{call}"
    above = request.side == "right"
    return shape_of(request.spline).then(
        f"{call}.tolist()",
        x=request.x if curve else [list(column) for column in zip(*request.points, strict=True)],
        d=request.order if curve else tuple(request.derivative),
        above=above if curve else (above,) * request.spline.variables,
    )


def basis(request: Request) -> Script:
    return START.then(
        f"splipy.BSplineBasis($order, $knots).{request.routine or 'evaluate'}($x, d=$d).tolist()",
        order=request.spline.degree[0] + 1,
        knots=request.spline.knots[0],
        x=request.x,
        d=request.order,
    )


def integrate(request: Request) -> Script:
    call = "(shape.bases[0].integrate($a, $b) @ shape.controlpoints).tolist()"
    return shape_of(request.spline).then(call, a=request.x[0], b=request.x[1])


def insert_knot(request: Request) -> Script:
    return transformed(request, "[shape.insert_knot($new, $axis)]").then(new=request.new_knots)


def differentiate(request: Request) -> Script:
    return transformed(request, "[shape.get_derivative_spline($axis)]")


def elevate_degree(request: Request) -> Script:
    return transformed(request, "[shape.raise_order(1, direction=$axis)]")


def split(request: Request) -> Script:
    return transformed(request, "shape.split($knot, $axis)", list).then(knot=request.knot)


def reverse(request: Request) -> Script:
    return transformed(
        request, "[shape.reverse($axis)]", lambda one: reversal(request.spline, request.axis, one[0])
    )


if __name__ == "__main__":
    serve(
        "splipy",
        {
            "name": "splipy",
            "version": version("splipy"),
            "max_variables": 3,
            "rational": True,
            "outside": "error",
            "excludes": [
                # It refuses these by name.
                ["weights", "order>3"],
                ["weights", "variables>2", "order>1"],
                ["op=differentiate", "degree<1"],
                ["op=basis", "weights"],
                ["op=integrate", "variables>1"],
                *for_each("basis integrate", "outside"),  # a basis has no such rule
                ["op=evaluate_limit", "at-left-end"],  # its limit from below is that from outside
                *for_routine("SplineObject.derivative", "!weights", "order>1", "!derivative", "variables>2"),
            ],
            "routines": {"evaluate": ["SplineObject.derivative"], "basis": ["evaluate_old"]},
        },
        [evaluate, basis, integrate, insert_knot, differentiate, elevate_degree, split, reverse],
        evaluate_limit=evaluate,
        evaluate_grid=evaluate,
        refine=insert_knot,
    )
