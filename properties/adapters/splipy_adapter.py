"""Splipy's curves, surfaces and volumes.

Its tolerance on knots is a public setting, 1e-10 by default. It is set to next to nothing: at 0, no point is at an end.
A periodic basis names its continuity at the seam, and its first B-spline starts n knots before the seam's last copy.
"""

from collections.abc import Callable
from importlib.metadata import version
from typing import Any

from protocol import Request, Unsupported, for_each, for_routine, serve
from script import Script, script
from spline_data import Spline, from_homogeneous, reversal, transposed

START = script("import splipy, splipy.state", "splipy.state.knot_tolerance = 1e-300")


def continuity(spline: Spline, axis: int) -> int:
    """Splipy's `periodic`, which is -1 for an ordinary basis."""
    if not spline.is_periodic(axis):
        return -1
    if spline.seam_multiplicity(axis) > spline.degree[axis]:
        raise Unsupported("a periodic basis is continuous at its seam")
    return spline.degree[axis] - spline.seam_multiplicity(axis)


def basis_of(spline: Spline, axis: int) -> tuple[str, list[float]]:
    """The expression, and the knots that it names."""
    knots, start = spline.knots[axis], f"splipy.BSplineBasis({spline.degree[axis] + 1}, $knots{axis}"
    if not spline.is_periodic(axis):
        return f"{start})", knots
    knots = spline.with_seam_last(axis).spelt_out(axis).knots[axis]
    return f"{start}, periodic={continuity(spline, axis)})", knots[
        : len(knots) + 1 - spline.seam_multiplicity(axis)
    ]


def shape_of(spline: Spline) -> Script:
    for v in range(spline.variables):
        spline = spline.with_seam_last(v)
    bases = [basis_of(spline, v) for v in range(spline.variables)]
    kind = ("Curve", "Surface", "Volume")[spline.variables - 1]
    return START.then(
        f"shape = splipy.{kind}({', '.join(basis for basis, _ in bases)}, $points{', rational=True' if spline.weights else ''})",
        points=transposed(spline.homogeneous_points(), spline.shape),  # the first variable fastest
        **{f"knots{v}": knots for v, (_, knots) in enumerate(bases)},
    )


def read(like: Spline, orders: list[int], knots: Any, periodic: list[int], points: Any) -> Spline:
    """A periodic axis is first spelt out as Splipy evaluates it, so that its outer knots are checked too."""
    degree = [order - 1 for order in orders]
    counts = [len(t) - order - k - 1 for t, order, k in zip(knots, orders, periodic, strict=True)]
    trimmed = [t[: count + order] for t, count, order in zip(knots, counts, orders, strict=True)]
    result = from_homogeneous(like, degree, trimmed, points)
    for v in (v for v, k in enumerate(periodic) if k >= 0):
        spelt = result.with_slices(v, range(counts[v] + periodic[v] + 1)).with_knots(v, knots[v])
        result = spelt.folded(v, counts[v])
    return result


def transformed(
    request: Request, call: str, use: Callable[[list[Spline]], Any] = lambda one: one[0]
) -> Script:
    """`call` gives a list of shapes."""
    bases = "[b.knots.tolist() for b in s.bases], [b.periodic for b in s.bases]"
    result = f"[(s.order(), {bases}, s.controlpoints.tolist()) for s in {call}]"
    shape = shape_of(request.spline).then(result, axis=request.axis)
    return shape.reading(lambda shapes: use([read(request.spline, *s) for s in shapes]))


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
    spline = request.spline
    made, knots = basis_of(spline, 0)
    moved = spline.knots[0].count(spline.knots[0][0]) - 1 if spline.periodic else 0
    return START.then(
        f"{made}.{request.routine or 'evaluate'}($x, d=$d).tolist()",
        knots0=knots,
        x=request.x,
        d=request.order,
    ).reading(lambda rows: [row[len(row) - moved :] + row[: len(row) - moved] for row in rows])


def integrate(request: Request) -> Script:
    call = "(shape.bases[0].integrate($a, $b) @ shape.controlpoints).tolist()"
    return shape_of(request.spline).then(call, a=request.x[0], b=request.x[1])


def insert_knot(request: Request) -> Script:
    spline, axis = request.spline, request.axis
    at_seam = sum(knot in spline.domain(axis) for knot in request.new_knots)
    if spline.is_periodic(axis) and at_seam > continuity(spline, axis):
        raise Unsupported("a periodic basis is continuous at its seam")
    return transformed(request, "[shape.insert_knot($new, $axis)]").then(new=request.new_knots)


def differentiate(request: Request) -> Script:
    if continuity(request.spline, request.axis) == 0:
        raise Unsupported("a periodic basis is continuous at its seam")
    return transformed(request, "[shape.get_derivative_spline($axis)]")


def elevate_degree(request: Request) -> Script:
    return transformed(request, "[shape.raise_order($times, direction=$axis)]").then(times=request.times)


def split(request: Request) -> Script:
    """The first cut only opens a periodic axis."""
    spline, axis = request.spline, request.axis
    cuts = [spline.domain(axis)[0], request.knot] if spline.is_periodic(axis) else request.knot
    return transformed(request, "shape.split($cuts, $axis)", list).then(cuts=cuts)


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
            "periodic": True,
            "excludes": [
                # It refuses these by name.
                ["weights", "order>3"],
                ["weights", "variables>2", "order>1"],
                ["op=differentiate", "degree<1"],
                ["op=integrate", "other-period"],
                ["op=basis", "weights"],
                ["op=integrate", "variables>1"],
                *for_each("basis integrate", "outside"),  # a basis has no such rule
                # At an end, its limit from below is that from outside.
                *(["op=evaluate_limit", "at-left-end", term] for term in ("!periodic-axis", "variables>1")),
                *for_routine("SplineObject.derivative", "!weights", "order>1", "!derivative", "variables>2"),
            ],
            "routines": {"evaluate": ["SplineObject.derivative"], "basis": ["evaluate_old"]},
        },
        [evaluate, basis, integrate, insert_knot, differentiate, elevate_degree, split, reverse],
        evaluate_limit=evaluate,
        evaluate_grid=evaluate,
        refine=insert_knot,
        elevate_degree_by=elevate_degree,
    )
