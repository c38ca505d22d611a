"""The cases of periodic splines, and of trim, elevate_degree_by and tensor_basis."""

from itertools import product

from shapes import breaks, curve, knot_kinds, make

PERIODS = {
    "periodic": [0, 0.125, 0.25, 0.5, 0.625, 0.75, 0.875, 1],
    "periodic-whole": [-1, 0, 2, 3, 4, 7, 8],
    "periodic-uniform": [2, 3, 4, 5, 6, 7, 8],
    "periodic-double-knot": [0, 0.125, 0.375, 0.375, 0.5, 0.75, 1],
    "periodic-double-seam": [0, 0, 0.25, 0.375, 0.5, 0.75, 1],
    "periodic-double-end": [0, 0.25, 0.375, 0.5, 0.75, 1, 1],
    "periodic-short": [0, 1, 3],
}


def closed(degrees, knots, periodic, components=1, weights=False):
    """make() gives a control point for each step of the knots at degree 0."""
    counted = [0 if flag else n for n, flag in zip(degrees, periodic, strict=True)]
    spline = make(counted, [[float(knot) for knot in t] for t in knots], components, weights)
    return spline | {"degree": list(degrees), "periodic": list(periodic)}


def changes(case, spline, kind, axis):
    ends = sorted(set(spline["knots"][axis]))
    first, last = ends[0] + (ends[1] - ends[0]) / 4, ends[-1] - (ends[-1] - ends[-2]) / 4
    n = spline["degree"][axis]
    for place, knot, times in ("first-span", first, 1), ("last-span", last, min(n, 2)), ("seam", ends[0], 1):
        if spline["knots"][axis].count(knot) + times + ("double" in kind) <= n + 1:
            yield case("insert_knot", spline, kind, place, axis=axis, knot=knot, times=times)
    yield case("refine", spline, kind, "both-sides", axis=axis, knots=[first, last])
    yield case("split", spline, kind, axis=axis, knot=last)
    for op in "elevate_degree", "reverse", "extract_bezier", *["differentiate"] * ("weights" not in spline):
        yield case(op, spline, kind, axis=axis)


def periodic(case):
    for (kind, t), n, weights in product(PERIODS.items(), (1, 2, 3, 5), (False, True)):
        if (weights or n == 5) and kind not in ("periodic", "periodic-short") or (weights and n != 3):
            continue
        spline = closed([n], [t], [True], 3 if weights or n == 2 else 1, weights)
        length = t[-1] - t[0]
        inside = [t[0] + length * part for part in (1 / 32, 13 / 32, 31 / 32)]
        places = {
            "inside": inside,
            "seam": [t[0] + 0.0, t[-1] + 0.0],
            "other-periods": [x + turns * length for x, turns in zip(inside, (1, -3, -1), strict=True)],
        }
        for (place, x), order in product(places.items(), (0, min(n, 2))):
            fields = {"derivative": [order], "points": [[each] for each in x]}
            if order == 0 or place != "seam" or (n > 2 and "double" not in kind):
                yield case("evaluate", spline, kind, place, **fields)
            if order == 0 and place != "seam" and n != 2:
                yield case("basis", spline, kind, place, **fields)
        yield case("evaluate", spline, kind, "first-knot", derivative=[n], points=[[t[0] + 0.0]])
        if n == 3:
            yield case(
                "evaluate_limit", spline, kind, "seam", derivative=[n], side="left", points=[[t[-1] + 0.0]]
            )
        if n in (2, 3):
            yield from changes(case, spline, kind, 0)
        if n == 3 and not weights:
            yield case("integrate", spline, kind, "period", points=[[t[0] + 0.0], [t[-1] + 0.0]])
    for (kind, flags), weights in product(
        {"cylinder": (True, False), "torus": (True, True)}.items(), (False, True)
    ):
        knots = [[0, 1, 3, 4, 6], [0, 0.25, 0.75, 1] if flags[1] else [0, 0, 0.5, 1, 1]]
        spline = closed([2, 1], knots, flags, 3, weights)
        for order in [0, 0], [1, 1]:
            yield case(
                "evaluate",
                spline,
                kind,
                derivative=order,
                points=[[0.5, 0.125], [-0.25, 0.875], [13.5, 0.625]],
            )
        for axis in 0, 1:
            yield case("elevate_degree", spline, kind, axis=axis)
            yield case("insert_knot", spline, kind, axis=axis, knot=0.125, times=1)


def further_operations(case):
    kinds = ("bezier", "simple", "inner-2-1", "unclamped", "whole")
    for n, kind, weights in product((1, 2, 3, 8), kinds, (False, True)):
        if (weights or n == 8) and (kind != "simple" or n < 3):
            continue
        spline = curve(n, knot_kinds(n)[kind], 3 if n == 2 or weights else 1, weights)
        ends = breaks(spline)
        length = ends[-1] - ends[0]
        yield case(
            "trim", spline, kind, "inside", axis=0, knots=[ends[0] + length / 8, ends[-1] - length / 16]
        )
        yield case("trim", spline, kind, "last-span", axis=0, knots=ends[-2:])
        yield case("elevate_degree_by", spline, kind, f"times-{2 + n % 2}", axis=0, times=2 + n % 2)
    for degrees, weights in product([(2, 1), (3, 2), (8, 1)], (False, True)):
        knots = [knot_kinds(degrees[0])["simple"], knot_kinds(degrees[1])["bezier"]]
        spline = make(degrees, knots, 3, weights)
        kind = "simple"
        for order in [0, 0], [1, 0], [1, 1]:
            yield case("tensor_basis", spline, kind, derivative=order, points=[[0.375, 0.25], [1.0, 1.0]])
        for axis in (0, 1)[: 2 * (degrees == (3, 2))]:
            yield case("trim", spline, kind, axis=axis, knots=[0.125, 0.75])
            yield case("elevate_degree_by", spline, kind, axis=axis, times=2)
