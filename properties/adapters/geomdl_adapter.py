"""NURBS-Python's curves, surfaces and volumes, with its knot normalisation turned off.

It demands a degree of at least 1, and two components, or three for a volume. Its refinement raises each knot to the
multiplicity of the degree, so it takes only such requests.
"""

from collections.abc import Callable
from importlib.metadata import version
from itertools import pairwise
from typing import Any

from protocol import Request, Unsupported, for_each, for_routine, serve
from script import Script, script
from spline_data import Spline, from_homogeneous, halves, joined, reparametrised, reversal, transposed


def shape_of(spline: Spline, also: str = "", routine: str = "") -> Script:
    module, kind = (
        "NURBS" if spline.weights else "BSpline",
        ("Curve", "Surface", "Volume")[spline.variables - 1],
    )
    points, curve = spline.homogeneous_points(), spline.variables == 1
    if spline.variables == 3:  # the third variable is the slowest
        points = transposed(points, [spline.shape[0] * spline.shape[1], spline.shape[2]])
    also += {"binsearch": ", helpers", "Evaluator2": ", evaluators"}.get(routine, "")
    search = ", find_span_func=helpers.find_span_binsearch" * (routine == "binsearch")
    return script(
        f"from geomdl import {module}{also}",
        f"shape = {module}.{kind}(normalize_kv=False{search})",
        *[f"shape.evaluator = evaluators.{kind}Evaluator2()"] * (routine == "Evaluator2"),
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
    if request.order == 0 and request.routine != "Evaluator2":
        call = "shape.evaluate_single(x)"
    else:
        call = f"shape.derivatives({'x' if curve else '*x'}, {request.order})"
        call += "".join(f"[{k}]" for k in request.derivative)
    return shape_of(request.spline, routine=request.routine).then(
        f"[{call} for x in $x]", x=request.x if curve else request.points
    )


def derivatives(request: Request) -> Script:
    shape = shape_of(request.spline, routine=request.routine).then(order=request.order)
    if request.spline.variables == 1:
        return shape.then("[shape.derivatives(u, $order) for u in $x]", x=request.x)
    rows, columns = (k + 1 for k in request.derivative)
    call = "[[row[:$columns] for row in shape.derivatives(u, v, $order)[:$rows]] for u, v in $x]"
    return shape.then(call, x=request.points, rows=rows, columns=columns)


def active_basis(request: Request) -> Script:
    """By the routines that give only the B-splines which are active at a point."""
    if request.routine == "basis_function_all":
        rows = "[[row[p] for row in helpers.basis_function_all(p, knots, s, u)] for s, u in zip(spans, x)]"
    elif request.order:
        rows = "[orders[$k] for orders in helpers.basis_functions_ders(p, knots, spans, x, $k)]"
    else:
        rows = "helpers.basis_functions(p, knots, spans, x)"
    return script(
        "from geomdl import helpers",
        "p, knots, count, x = $p, $knots, $count, $x",
        "spans = helpers.find_spans(p, knots, count, x)",
        f"rows = {rows}",
        "[[0.0] * (s - p) + row + [0.0] * (count - s - 1) for s, row in zip(spans, rows)]",
        p=request.spline.degree[0],
        knots=request.spline.knots[0],
        count=request.spline.shape[0],
        k=request.order,
        x=request.x,
    )


def basis(request: Request) -> Script:
    if request.routine:
        return active_basis(request)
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


def refine(request: Request) -> Script:
    spline, axis = request.spline, request.axis
    n, knots, wanted = spline.degree[axis], spline.knots[axis], sorted(request.knots)

    def filling(places: list[float]) -> list[float]:
        return [knot for knot in sorted(set(places)) for _ in range(n - knots.count(knot))]

    ends = sorted(set(knots[n:-n]))
    if wanted == filling(ends + [a + (b - a) / 2 for a, b in pairwise(ends)]):
        return transformed(request, "[operations.refine_knotvector(shape, $by)]").then(
            by=on_axis(request, 1, 0)
        )
    if spline.variables > 1 or wanted != filling(wanted):
        raise Unsupported("refinement raises each knot to the multiplicity of the degree")
    return script(
        "from geomdl import helpers",
        "helpers.knot_refinement($p, $knots, $points, knot_list=$new, density=0, check_num=False)",
        p=n,
        knots=knots,
        points=spline.homogeneous_points(),
        new=wanted,
    ).reading(lambda result: from_homogeneous(spline, [n], [result[1]], result[0]))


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
                *for_routine("Evaluator2", "weights", "variables>2"),
                *for_routine("binsearch", "order>1"),  # the search is the same for every order
                *for_routine("basis_function_all", "derivative"),
            ],
            "routines": {
                "evaluate": ["Evaluator2", "binsearch"],
                "derivatives": ["Evaluator2"],
                "basis": ["basis_functions", "basis_function_all"],
            },
        },
        [
            evaluate,
            derivatives,
            basis,
            insert_knot,
            refine,
            remove_knot,
            differentiate,
            elevate_degree,
            extract_bezier,
            split,
            reverse,
        ],
    )
