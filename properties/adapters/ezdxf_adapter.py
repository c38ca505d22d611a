"""ezdxf's BSpline, whose points are in space: spare coordinates are zero.

Its parameter runs from 0 to max_t, and it rescales knots that start anywhere else. Its compiled evaluator takes
the orders 2 to 11. The routine `python` is the one that it falls back on where that is not installed.
"""

from collections.abc import Callable
from importlib.metadata import version
from typing import Any

from protocol import Request, for_each, for_routine, serve
from script import Script, script
from spline_data import Spline, flatten, halves, joined, reversal


def curve_of(spline: Spline, routine: str = "") -> Script:
    start = script(
        "from ezdxf.math import BSpline",
        f"curve = BSpline($points, $order, $knots{', $weights' if spline.weights else ''})",
    )
    if routine:
        start = start.then(
            "from ezdxf.math._bspline import Basis, Evaluator",
            "curve = Evaluator(Basis(curve.knots(), curve.order, curve.count, curve.weights()), curve.control_points)",
        )
    return start.then(
        points=[point + [0.0] * (3 - spline.components) for point in spline.points()],
        order=spline.degree[0] + 1,
        knots=spline.knots[0],
        weights=spline.weights,
        size=spline.components,
    )


def transformed(
    request: Request, call: str, use: Callable[[list[Spline]], Any] = lambda one: one[0]
) -> Script:
    """`call` gives a list of curves."""
    size = request.spline.components
    result = (
        f"[(c.degree, c.knots(), [p.xyz[:$size] for p in c.control_points], c.weights()) for c in {call}]"
    )
    curves = curve_of(request.spline).then(result)
    return curves.reading(
        lambda results: use([Spline([n], [list(t)], size, flatten(c), list(w)) for n, t, c, w in results])
    )


def evaluate(request: Request) -> Script:
    call = (
        "[d[$k].xyz[:$size] for d in curve.derivatives($x, $k)]"
        if request.order
        else "[p.xyz[:$size] for p in curve.points($x)]"
    )
    return curve_of(request.spline, request.routine).then(call, x=request.x, k=request.order)


def derivatives(request: Request) -> Script:
    call = "[[v.xyz[:$size] for v in d] for d in curve.derivatives($x, $k)]"
    return curve_of(request.spline, request.routine).then(call, x=request.x, k=request.order)


def basis(request: Request) -> Script:
    spline = request.spline
    if request.routine == "bspline_basis_vector":
        return script(
            "from ezdxf.math.bspline import bspline_basis_vector",
            "[[float(b) for b in bspline_basis_vector(t, $count, $degree, $knots)] for t in $x]",
            knots=spline.knots[0],
            degree=spline.degree[0],
            count=spline.shape[0],
            x=request.x,
        )
    return script(
        f"from ezdxf.math{'._bspline' if request.routine else ''} import Basis",
        f"basis = Basis($knots, $order, $count{', $weights' if spline.weights else ''})",
        "[basis.basis_vector(t) for t in $x]",
        knots=spline.knots[0],
        order=spline.degree[0] + 1,
        count=spline.shape[0],
        weights=spline.weights,
        x=request.x,
    )


def refine(request: Request) -> Script:
    return transformed(request, "[curve.knot_refinement($new)]").then(new=request.new_knots)


def elevate_degree(request: Request) -> Script:
    return transformed(request, "[curve.degree_elevation($times)]").then(times=request.times)


def extract_bezier(request: Request) -> Script:
    spline = request.spline
    n = spline.degree[0]

    def read(pieces: list[Any]) -> Spline:
        knots = [[0.0] * (n + 1) + [1.0] * (n + 1)]
        return joined(
            spline, [0], [Spline([n], knots, spline.components, flatten(piece)) for piece in pieces]
        )

    return (
        curve_of(spline)
        .then("[[p.xyz[:$size] for p in piece] for piece in curve.bezier_decomposition()]")
        .reading(read)
    )


def split(request: Request) -> Script:
    parts = transformed(
        request, "curve.split($knot)", lambda two: halves(request.spline, 0, request.knot, two)
    )
    return parts.then(knot=request.knot)


def reverse(request: Request) -> Script:
    return transformed(request, "[curve.reverse()]", lambda one: reversal(request.spline, 0, one[0]))


if __name__ == "__main__":
    serve(
        "ezdxf.math",
        {
            "name": "ezdxf",
            "version": version("ezdxf"),
            "min_degree": 1,
            "max_degree": 10,
            "max_components": 3,
            "above_degree": False,
            "rational": True,
            "excludes": [
                ["first-knot<0"],
                ["first-knot>0"],
                ["op=basis", "derivative"],
                *for_each("insert_knot refine", "at-left-end"),  # 0 < t < max_t
                *for_each("insert_knot refine", "at-right-end"),
                ["op=extract_bezier", "weights"],
                ["op=extract_bezier", "unclamped"],
                *for_routine("bspline_basis_vector", "weights"),
            ],
            "routines": {
                "evaluate": ["python"],
                "derivatives": ["python"],
                "basis": ["python", "bspline_basis_vector"],
            },
        },
        [evaluate, derivatives, basis, refine, elevate_degree, extract_bezier, split, reverse],
        insert_knot=refine,
        elevate_degree_by=elevate_degree,
    )
