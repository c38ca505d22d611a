"""TinySpline's curves.

At a discontinuity eval_all gives the limit from the left. A derivative is the value of the spline that derive makes.
Weights are left out: the library evaluates homogeneous coordinates, and leaves the division to its caller.
So is reversal: sub_spline reverses the control points, as it says, but not the knots.
"""

from collections.abc import Callable
from importlib import import_module
from importlib.metadata import version
from typing import Any

from protocol import Request, Unsupported, serve
from script import Script, script
from spline_data import Spline


def curve_of(spline: Spline) -> Script:
    return script(
        "from tinyspline import BSpline",
        "curve = BSpline($count, $dimension, $degree)",
        "curve.control_points, curve.knots = $points, $knots",
        count=spline.shape[0],
        dimension=spline.components,
        degree=spline.degree[0],
        points=spline.coefficients,
        knots=spline.knots[0],
    )


def transformed(
    request: Request, calls: str, use: Callable[[list[Spline]], Any] = lambda one: one[0]
) -> Script:
    size = request.spline.components
    curves = curve_of(request.spline).then(f"[(c.degree, c.knots, c.control_points) for c in [{calls}]]")
    return curves.reading(lambda results: use([Spline([n], [t], size, c) for n, t, c in results]))


def evaluate(request: Request) -> Script:
    spline, order = request.spline, request.order
    counts = list(spline.multiplicities().values())
    if spline.knots[0][0] < (lower := spline.domain(0)[0]):  # to the library, that is an internal knot too
        counts.append(spline.knots[0].count(lower))
    if any(count + order > spline.degree[0] + 1 for count in counts):
        raise Unsupported("derive needs the lower derivatives to be continuous")
    curve = f"curve.derive({order})" if order else "curve"
    call = (
        f"[{curve}.eval(x).result[: $dimension] for x in $x]" if request.routine else f"{curve}.eval_all($x)"
    )
    return curve_of(spline).then(call, x=request.x)


def insert_knot(request: Request) -> Script:
    return transformed(request, "curve.insert_knot($knot, $times)").then(
        knot=request.knot, times=request.times
    )


def differentiate(request: Request) -> Script:
    return transformed(request, "curve.derive()")


def elevate_degree(request: Request) -> Script:
    """The second argument is the distance within which pieces are joined."""
    return transformed(request, "curve.elevate_degree($times, 0.0)").then(times=request.times)


def extract_bezier(request: Request) -> Script:
    return transformed(request, "curve.to_beziers()")


def split(request: Request) -> Script:
    calls = "curve.sub_spline(curve.domain.min, $knot), curve.sub_spline($knot, curve.domain.max)"
    return transformed(request, calls, list).then(knot=request.knot)


def trim(request: Request) -> Script:
    return transformed(request, "curve.sub_spline($a, $b)").then(a=request.knots[0], b=request.knots[1])


if __name__ == "__main__":
    library = import_module("tinyspline")
    serve(
        "tinyspline",
        {
            "name": "tinyspline",
            "version": version("tinyspline"),
            "side": "left",
            "outside": "error",
            "routines": {"evaluate": ["eval"]},
            "excludes": [
                ["gap<1e-4"],  # TS_KNOT_EPSILON: closer knots count as equal
                ["distance<1e-4"],
                [f"knot-count>{library.TS_MAX_NUM_KNOTS}"],
                ["op=differentiate", "jump"],
                ["at-left-end", "repeated-end", "roughness>0"],  # the limit from the left, even there
            ],
        },
        [evaluate, insert_knot, differentiate, elevate_degree, extract_bezier, split, trim],
        elevate_degree_by=elevate_degree,
    )
