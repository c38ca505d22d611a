"""The cases of the suite, by covering. Each is the parts of its name, a request, and at times a rule outside the domain.

A case follows the one before it here, in any run. So a run of like splines tests a library's caches.
"""

import math
from itertools import pairwise, product
from zlib import crc32

from periodic import further_operations, periodic
from shapes import (
    breaks,
    clamped,
    curve,
    knot_kinds,
    make,
    point_classes,
    sizes,
    spaced,
    with_ends,
    with_knot_inserted,
)
from whole_domain import whole_domain

RULES = ("error", "nan", "extend", "clamp", "periodic", "sum", "linear", "mirror", "hold")
FOR_RARE_RULES = ((1, "unclamped"), (2, "simple"), (3, "uniform"), (3, "integer"))
COMMON = ("bezier", "simple", "inner-2-1", "unclamped", "whole", "decimal", "uniform-unit")


SCALED = ("across-zero", "integer", "uniform", "graded", "clustered", "timestamps", "small", "tiny", "huge")


def case(op, spline, kind, *parts, rule=None, **fields):
    """The name tells first what a subject's scope may exclude."""
    variables, size = len(spline["degree"]), spline["components"]
    name = [
        op,
        *(
            [["surface", "volume"][variables - 2] if variables < 4 else f"variables-{variables}"]
            * (variables > 1)
        ),
    ]
    name += ["weights"] * ("weights" in spline) + [f"outside-{rule}"] * bool(rule)
    name += [kind, "degree-" + "-".join(map(str, spline["degree"]))]
    name += ["order-" + "-".join(map(str, fields["derivative"]))] if "derivative" in fields else []
    name += [f"axis-{fields['axis']}"] if "axis" in fields and variables > 1 else []
    name += [*parts] + [f"components-{size}"] * (size > 1)
    return {"id": "/".join(name), "request": {"op": op, "spline": spline, **fields}} | (
        {"outside": rule} if rule else {}
    )


def at(op, spline, kind, order, place, x, *parts, **fields):
    return case(op, spline, kind, place, *parts, derivative=[order], points=[[each] for each in x], **fields)


def one_size(*key):
    """Some libraries take only one component, and some only two or three. Each gets a share of every kind of case."""
    return (1, 3, 1, 2, 1, 3)[crc32(repr(key).encode()) % 6]


def all_curves(weights=False):
    for n in range(8):
        for kind, t in knot_kinds(n).items():
            if n > 5 and kind not in COMMON[:4]:
                continue
            if not weights or (kind in (*COMMON[:5], "repeated-end-0-1") and n <= 4):
                yield n, kind, t


def curve_values():
    for weights in False, True:
        for n, kind, t in all_curves(weights):
            classes = point_classes(breaks(curve(n, t)))
            classes["inside"] = classes["inside"][:: 1 if kind in COMMON[:3] else 2]
            orders = (
                range(4)
                if weights
                else range(n + 2)
                if n <= 3
                else (0, 1, 2, 3, n)
                if kind in COMMON
                else (0, 1, n)
            )
            for order, (place, x) in product(orders, classes.items()):
                close = place.endswith(("near-knots", "beside-knots"))
                if (
                    close
                    and (
                        order not in (0, n)
                        or not (kind in COMMON[1:] or kind in SCALED)
                        or n > 3 + (kind == "decimal")
                    )
                ) or (order > n and not weights and place != "inside"):
                    continue
                for size in (
                    (1, 3)
                    if order == 0 and not close and kind in (*COMMON, *SCALED[:3])
                    else (one_size(n, kind, order, place),)
                ):
                    yield at("evaluate", curve(n, t, size, weights), kind, order, place, x)
                if (
                    order == 0
                    or (
                        order in (1, n)
                        and place == ("inside" if order < n else "on-knots")
                        and kind[:7] not in ("inner-3", "inner-4")
                    )
                ) and (not close or kind in COMMON):
                    yield at("basis", curve(n, t, 1, weights), kind, order, place, x)
                if order in (0, min(n, 2)) and kind in COMMON[:4] and not close and n <= 5:
                    yield at("basis", curve(n, t, 2, weights), kind, order, place, x)
                if order == (2 if weights else n) and not close and (place == "inside" or kind in COMMON):
                    spline = curve(n, t, one_size(kind, n, place), weights)
                    yield at("derivatives", spline, kind, order, place, x)
            ends = breaks(curve(n, t))
            for side, order in product(("left", "right"), {0, n}):
                if (kind in COMMON or kind.endswith("-1")) and n <= 3:
                    spline = curve(n, t, one_size(kind, n, side, order), weights)
                    yield at("evaluate_limit", spline, kind, order, f"from-{side}", ends, side=side)


def changes(spline, kind, axis, every=True):
    """Each operation that gives a spline, along one axis. With `every`, at each class of knot."""
    n, t, ends = spline["degree"][axis], spline["knots"][axis], breaks(spline, axis)
    first, last = ends[0] + (ends[1] - ends[0]) * 0.75, (ends[-2] + ends[-1]) / 2
    old = ends[1:-1][:1]

    def ask(op, *parts, on=spline, **fields):
        return case(op, on, kind, *parts, axis=axis, **fields)

    linear = ["differentiate", "antiderivative"] * ("weights" not in spline)
    yield from map(ask, [*linear, "extract_bezier", "elevate_degree", "reverse"])
    places = {"new-knot": (first, 1)}
    if every:
        places |= {"old-knot": (old[0], 1)} if old else {}
        places |= {"left-end": (ends[0], 1), "right-end": (ends[-1], 1)}
    if every and kind in COMMON:
        places |= {f"times-{times}": (last, times) for times in {2, n, n + 1} if times > 1}
        places |= {"beside-knot": (ends[-2] + (ends[-1] - ends[-2]) * 2**-33, 1)}
        places |= {"below-knot": (ends[1] - (ends[1] - ends[0]) * 2**-27, 1)}
    for place, (knot, times) in places.items():
        if t.count(knot) + times <= n + 1:
            yield ask("insert_knot", place, knot=knot, times=times)
        if times == 1 and ends[0] < knot < ends[-1]:
            yield ask("split", place, knot=knot)
        if ends[0] < knot < ends[-1] and t.count(knot) + times <= n + 1 and "be" not in place[:2]:
            finer = with_knot_inserted(spline, axis, knot, times)
            if finer:
                yield ask("remove_knot", place, on=finer, knot=knot, times=times)
            if finer and times > 1:
                yield ask("remove_knot", place, "one-copy", on=finer, knot=knot, times=1)
    yield ask("refine", "unsorted", knots=[last, first] + [knot for knot in old if t.count(knot) < n])
    if every and kind in COMMON and n > 0:  # as some libraries choose the knots themselves
        wanted = sorted([*ends[1:-1], *((a + b) / 2 for a, b in pairwise(ends))])
        yield ask("refine", "full-knots", knots=[first] * n + [last] * n)
        yield ask("refine", "every-span", knots=[knot for knot in wanted for _ in range(n - t.count(knot))])


def curve_changes():
    for weights in False, True:
        for n, kind, t in all_curves(weights):
            both = kind in COMMON[:3] and not weights and n <= 5
            for size in (1, 3) if both else (one_size(n, kind),):
                yield from changes(
                    curve(n, t, size, weights),
                    kind,
                    0,
                    (n <= 3 - kind.startswith(("inner-3", "inner-4")) and kind not in SCALED[3:])
                    or (both and size == 3),
                )
            if not weights:
                spline = curve(n, t, one_size(kind, n))
                classes = point_classes(breaks(spline))
                boxes = {"domain": (breaks(spline)[0], breaks(spline)[-1])}
                boxes["backward"] = (classes["inside"][-1], classes["inside"][0])
                boxes |= {"one-span": classes["inside"][:2]} if kind in COMMON else {}
                for name, corners in boxes.items():
                    yield case("integrate", spline, kind, name, points=[[x] for x in corners])


def tensor(degrees, kind, size, weights=False):
    def knots(v, n):
        return {
            "simple": clamped(
                n, [0, *[(0.25, 0.625), (0.375,), (0.125, 0.5, 0.75)][v % 3][: 4 - len(degrees)], 1]
            ),
            "whole": clamped(n, [(0, 1, 3), (-2, -1, 2, 4), (1, 5)][v % 3]),
            "equal-sizes": clamped(n, [0, (3 + 2 * v) / 16, 1]),
            "repeated": clamped(n, [0, 0.25 + v / 8, 1], (max(n, 1),)),
            "jumps": clamped(n, [0, 0.25 + v / 8, 1], (n + 1,)),
            "unclamped": with_ends(n, left=v != 1),
            "integer": spaced(n, n - v, 1, 1 + (v == 1) + (len(degrees) < 3)),
            "bezier": clamped(n, [0, 1 + v]),
        }[kind]

    return make(degrees, [knots(v, n) for v, n in enumerate(degrees)], size, weights)


def tensor_points(spline, place):
    columns = [point_classes(breaks(spline, v)) for v in range(len(spline["degree"]))]
    if place == "faces":  # the upper end along each axis in turn, and along all
        rows = [[v == end for v in range(len(columns))] for end in range(len(columns))] + [
            [True] * len(columns)
        ]
        return [
            [each["right-end" if at_end else "inside"][0] for each, at_end in zip(columns, row, strict=True)]
            for row in rows
        ]
    return [
        [each[place][(i * (2 * v + 1) + v) % len(each[place])] for v, each in enumerate(columns)]
        for i in range(4)
    ]


def tensors():
    surfaces = [(0, 0), (0, 2), (1, 1), (1, 3), (2, 2), (3, 2), (3, 3), (4, 5)]
    volumes = [(1, 1, 1), (2, 1, 3), (2, 2, 2), (3, 3, 3)]
    kinds = ("simple", "whole", "equal-sizes", "repeated", "jumps", "unclamped", "integer")
    for degrees, kind, weights in product(surfaces + volumes, kinds, (False, True)):
        alike, volume = len(set(degrees)) == 1, len(degrees) > 2
        main = degrees in ((3, 2), (1, 3), (2, 1, 3), (2, 2, 2))
        if (kind in ("equal-sizes", "integer") and not alike) or (
            kind in ("repeated", "jumps", "unclamped") and not main
        ):
            continue
        if degrees in ((4, 5), (3, 3, 3)) and kind not in ("simple", "integer"):
            continue
        if volume and (
            kind in ("jumps", "whole") or (kind in ("repeated", "unclamped") and degrees != (2, 1, 3))
        ):
            continue
        if weights and not (main and kind in ("simple", "repeated", "whole")[: 1 if volume or alike else 3]):
            continue
        orders = [
            k for k in product(range(4), repeat=len(degrees)) if sum(k) <= (3 if main and not volume else 2)
        ]
        orders += [degrees] * (degrees not in orders and not weights)
        for order, place in product(orders, ("inside", "on-knots", "faces")):
            if sum(order) > 1 and (place != "inside" or kind not in ("simple", "whole")) and order != degrees:
                continue
            both = sum(order) == 0 or (weights and volume and kind == "simple" and place == "inside")
            for size in (1, 3) if both else (one_size(degrees, kind, order, place),):
                spline = tensor(degrees, kind, size, weights)
                fields = {"derivative": list(order), "points": tensor_points(spline, place)}
                yield case("evaluate", spline, kind, place, **fields)
                if main and kind == "simple" and place == "inside":
                    yield case("derivatives", spline, kind, place, **fields)
                if (
                    main
                    and kind in ("simple", "repeated")
                    and sum(order) <= 1
                    and size == 1 + 2 * (place == "inside")
                ):
                    yield case(
                        "evaluate_grid",
                        spline,
                        kind,
                        place,
                        **fields | {"points": fields["points"][: 4 - volume * 2]},
                    )
                    yield case("evaluate_limit", spline, kind, place, side="left", **fields)
        if (
            kind in ("simple", "whole", "repeated", "unclamped")
            and degrees in ((0, 0), (3, 2), (1, 3), (2, 1, 3))
            and (kind == "simple" or degrees == (3, 2))
        ):
            spline = tensor(degrees, kind, 3 if kind == "simple" else one_size(degrees, kind), weights)
            for axis in range(len(degrees)):
                yield from changes(spline, kind, axis, kind == "simple" and degrees == (3, 2))
            if not weights:
                yield case("integrate", spline, kind, "box", points=tensor_points(spline, "inside")[1:3])
    for variables in range(4, 9):
        spline = tensor([1 + (v == 1) for v in range(variables)], "bezier", 1)
        for axis in (-1, 0, variables - 1):
            order = [int(v == axis) for v in range(variables)]
            yield case(
                "evaluate",
                spline,
                "bezier",
                "inside",
                derivative=order,
                points=tensor_points(spline, "inside")[:2],
            )
    for degrees in (8, 9), (17, 16), (12, 12, 12):
        spline = tensor(degrees, "bezier", 1)
        yield case(
            "evaluate",
            spline,
            "bezier",
            "faces",
            derivative=[0] * len(degrees),
            points=tensor_points(spline, "faces"),
        )


def narrow_subjects():
    """More points for subjects of one degree on equally spaced knots, which few other cases reach."""
    for n, (kind, start, gap, spans) in product(
        range(6), [("integer", -2, 1, 8), ("uniform", 1.5, 0.375, 7), ("uniform-unit", 0, 0.125, 8)]
    ):
        t = spaced(n, start, gap, spans)
        x = [start + gap * i / 8 for i in range(8 * spans)]
        for order, size in [(0, 1), (0, 3), *((order, 1) for order in (1, 2) if order <= n)]:
            yield at(
                "evaluate",
                curve(n, t, size),
                kind,
                order,
                "sweep",
                x if size == 1 else x[:: 1 if kind == "integer" else 5],
            )
        yield at("basis", curve(n, t), kind, 0, "sweep", x[::3])


def high_degrees():
    for n in (*range(8, 21), 25):
        for weights in (False, True)[: 1 + (n in (8, 12))]:
            for size in (1, 2)[: 1 + (n in (8, 9, 12, 16))]:
                spline = curve(n, clamped(n, [0, 0.5, 1]), size, weights)
                x = [0.0, 0.1875, 0.5, 0.8125, 1.0]
                for op, order in (
                    ("evaluate", 0),
                    ("evaluate", 2),
                    ("evaluate", n),
                    ("basis", 0),
                    ("basis", 1),
                    ("derivatives", 2),
                ):
                    if not weights or order <= 2:
                        yield at(op, spline, "simple", order, "across", x[1::2] if op != "evaluate" else x)
                yield at("evaluate_limit", spline, "simple", 1, "from-left", [0.5], side="left")
                if n in (8, 9, 10, 12, 16, 20) and (size == 1 or n <= 12):
                    yield from changes(spline, "simple", 0, False)
                    yield from [case("integrate", spline, "simple", "across", points=[[0.1875], [1.0]])] * (
                        not weights
                    )
    yield at("evaluate", curve(3, knot_kinds(3)["simple"]), "simple", 40, "inside", [0.5])


def numbers():
    """Coefficients and weights of every size."""
    for n, size in product((1, 3), (1, 2)):
        plain = curve(n, knot_kinds(n)["simple"], size)
        c, count = plain["coefficients"], sizes(plain)[0]
        lists = {
            "ones": [1.0] * len(c),
            "one-nonzero": [float(i // size == 1) for i in range(len(c))],
            "thirds": [value / 3 for value in c],
            "nearly-constant": [3 + value * 2**-30 for value in c],
            **{
                f"scale-2^{power}": [value * 2.0**power for value in c] for power in (-150, -55, -20, 20, 150)
            },
        }
        weights = {
            "equal": [2.5] * count,
            "all-1": [1.0] * count,
            "last-differs": [1.0] * (count - 1) + [2.0],
            "first-differs": [2.0] + [1.0] * (count - 1),
            "near-1": [1 + i % 3 * 2**-28 for i in range(count)],
            "circle": [1.0 if i % 2 == 0 else math.sqrt(0.5) for i in range(count)],
            **{
                f"scale-2^{power}": [(1 + i % 3) * 2.0**power for i in range(count)]
                for power in (-133, -18, 18, 133)
            },
            **{
                f"ratio-2^{power}": [2.0 ** (power * (i % 2)) for i in range(count)]
                for power in (10, 20, 33, 45)
            },
        }
        splines = {f"coefficients-{name}": plain | {"coefficients": each} for name, each in lists.items()}
        splines |= {f"weights-{name}": plain | {"weights": each} for name, each in weights.items()}
        for kind, spline in splines.items():
            light = [2.0 ** -int(kind.rpartition("^")[2]) / 4] if "ratio" in kind else []
            for order in 0, 1:
                yield at("evaluate", spline, kind, order, "across", [*light, 0.0, 0.125, 0.5, 0.8125])
            if n == 3 and size == 2 - (len(kind) % 2):
                yield from changes(spline, kind, 0, False)
    for n, order in product((1, 2), (4, 6, 8, 9, 12)):  # at a light end these hardly cancel
        spline = curve(n, clamped(n, [0, 8])) | {"weights": [1.0, 12.0, 9.0][: n + 1]}
        yield at("evaluate", spline, "light-end", order, "on-knots", [0.0])


def batches():
    """Lengths around those of vectors and blocks, and orders that nearly earn a fast path."""
    for size in 1, 2:
        spline = curve(3, knot_kinds(3)["simple"], size)
        for count in (1, 2, 3, 4, 5, 7, 8, 9, 15, 16, 17, 31, 33, 63, 65, *[129, 257, 1031] * (size == 1)):
            yield at(
                "evaluate",
                spline,
                "batch",
                0,
                f"points-{count}",
                [(i * 37 + 5) % 67 / 128 + i % 2 / 4 for i in range(count)],
            )
        even = [i / 16 for i in range(17)]
        orders = {
            "rising": even[:-1],
            "falling": even[-2::-1],
            "last-is-low": [*even[:-1], 0.03125],
            "first-is-high": [0.96875, *even[:-1]],
            "nearly-even": [x + 2**-30 * (x == 0.5) for x in even[:-1]],
            "repeats": [0.125, 0.125, 0.875, 0.875, 0.125],
        }
        for (name, x), order in product(orders.items(), (0, 3)):
            yield at("evaluate", spline, "batch", order, name, x)
            yield from [at("basis", spline, "batch", 0, name, x)] * (order == 0)
        whole = curve(2, knot_kinds(2)["across-zero"], size)
        for op, order in ("evaluate", 0), ("evaluate", 2), ("basis", 0), ("derivatives", 1):
            yield at(op, whole, "point-types", order, "integers", [-3, -2, 0, 1, 4], integer_points=True)
            yield at(op, whole, "point-types", order, "nan", [-2.5, "NaN", 1.5])
            yield at(op, whole, "point-types", order, "minus-zero", [-0.0])
    hat = curve(1, clamped(1, [0, 4, 8])) | {"coefficients": [0.0, 0.0, 3.0]}  # zeros keep the line short
    yield at("evaluate", hat, "batch", 0, "points-65540", [6.0, *[1.0] * 65535, 5.0, 7.0, 6.5, 2.0])


def large_splines():
    for spans, n, size in (
        (24, 3, 1),
        (24, 3, 2),
        (70, 2, 3),
        (300, 3, 1),
        (300, 2, 2),
        (1060, 2, 1),
        (65600, 1, 1),
    ):
        spline = curve(n, clamped(n, range(spans + 1)), size)
        x = [
            0.5,
            *(spans * part // 8 + step for part in (3, 7) for step in (0, 0.25, 1.25)),
            spans - 1.5,
            spans - 0.5,
            spans + 0.0,
        ]
        for order in (0, n)[: 1 + (spans < 1000)]:
            yield at("evaluate", spline, f"spans-{spans}", order, "across", x)
        if spans <= 300:
            yield at("basis", spline, f"spans-{spans}", 0, "across", x[-3:-1])
        if spans < 2000:
            wanted = ("differentiate", "insert_knot") if spans > 70 else None
            yield from (
                each
                for each in changes(spline, f"spans-{spans}", 0, False)
                if not wanted or each["request"]["op"] in wanted
            )
    ends = [0.1 + 0.7 * i / 64 for i in range(65)]  # a span that is found by a division is one off here
    x = [y for knot in ends[1:-1] for y in (math.nextafter(knot, 0), knot)]
    yield at("evaluate", curve(1, clamped(1, ends)), "linspace-64", 1, "beside-knots", x)
    ends = [float(i) for i in range(-32, 33)]  # here the distance from the first knot is rounded
    x = [math.nextafter(knot, -64) for knot in (-1.0, 1.0, 2.0, 5.0)]
    yield at("evaluate", curve(1, clamped(1, ends)), "across-zero-64", 1, "beside-knots", x)
    for n in 1, 3:
        spline = curve(n, clamped(n, [-1000.3, 0, 1e-3, 3e-3, 7]))
        yield at("evaluate", spline, "short-spans-at-zero", 0, "inside", [3e-4, 7e-4, 1.7e-3, 2.9e-3])
    for name, ends in {
        "nearly-uniform": [0, 1, 2 + 2**-33, 3, 4],
        "uniform-at-first": [0, 1, 2, 3.5, 4, 5],
    }.items():
        for n in 1, 3:
            yield at("evaluate", curve(n, clamped(n, ends)), name, 0, "inside", point_classes(ends)["inside"])
    for size in 4, 5, 8, 9, 17, 33, 65:
        spline = curve(2, knot_kinds(2)["simple"], size)
        yield at("evaluate", spline, "many-components", 0, "inside", [0.125, 0.8125])
        yield at("evaluate", spline, "many-components", 1, "inside", [0.5])
        yield case("insert_knot", spline, "many-components", axis=0, knot=0.5, times=1)
    grid = make([1, 1], [clamped(1, range(257)), clamped(1, range(259))])
    yield case(
        "evaluate",
        grid,
        "spans-256-258",
        "across",
        derivative=[0, 0],
        points=[[0.5, 257.5], [255.25, 100.5], [254.75, 7.125], [256.0, 258.0]],
    )
    grid = make([3, 3], [clamped(3, range(38))] * 2)
    for axis in 0, 1:
        yield case("insert_knot", grid, "spans-37-37", axis=axis, knot=17.5, times=1)


def full_width():
    """Every number has all the digits of a double, and so of a wider format."""
    for n, size, weights in product((1, 2, 3), (1, 3), (False, True)):
        spline = curve(n, clamped(n, [0, 1 / 3, 0.7, 1]), size, weights)
        for field, factor in [("coefficients", 0.1), *[("weights", 0.7)] * weights]:
            spline[field] = [factor * each + 1 / 7 for each in spline[field]]
        for order in 0, 1:
            yield at("evaluate", spline, "full-width", order, "inside", [0.1, 0.45, 0.9])
        if n == 3:
            yield at("basis", spline, "full-width", 0, "inside", [0.1, 0.45])
            yield case("insert_knot", spline, "full-width", axis=0, knot=0.45, times=1)


def like_splines():
    """Each differs from the last in one number, which is what a cache with too weak a key gets wrong."""
    for size, weights in product((1, 2), (False, True)):
        spline = curve(2, clamped(2, [i / 16 for i in range(17)]), size, weights)
        steps = [
            ("start", None, 0, 0),
            ("coefficient", "coefficients", -2, 0.5),
            ("slight-coefficient", "coefficients", -2, 2**-30),
        ]
        steps += [("knot", "knots", -4, 2**-6), ("slight-knot", "knots", -4, 2**-32)] + [
            ("weight", "weights", -2, 0.5)
        ] * weights
        for name, field, index, step in steps:
            if field:
                changed = list(spline["knots"][0] if field == "knots" else spline[field])
                changed[index] += step
                spline = spline | {field: [changed] if field == "knots" else changed}
            yield at("evaluate", spline, "after-like-spline", 0, name, [0.90625, 0.96875])


def outside():
    for rule, n, kind in product(
        RULES, range(4), ("simple", "unclamped", "integer", "uniform", "repeated-end-0-1")
    ):
        if (t := knot_kinds(n).get(kind)) is None or (rule in RULES[6:] and (n, kind) not in FOR_RARE_RULES):
            continue
        lower, upper = t[n], t[-n - 1]
        length = upper - lower
        places = {
            "below": [lower - length / 32, lower - 1.375 * length],
            "above": [upper + length / 32, upper + 2.375 * length],
        }
        outer = sorted(set(t[:n] + t[len(t) - n :]) - {lower, upper})
        places |= {"outer-knots": outer} if outer and rule != "error" else {}
        for place, x in places.items():
            for op, order in ("evaluate", 0), ("evaluate", 1), ("basis", 0):
                size = 1 if op == "basis" else one_size(rule, n, kind, place, order)
                if (
                    order <= n
                    and (kind != "uniform" or op == "basis")
                    and (rule not in ("error", "nan") or n in (1, 3))
                ):
                    yield at(op, curve(n, t, size), kind, order, place, x, rule=rule)
        if (n, kind) == (2, "simple"):
            if rule != "sum":  # there the quotient is 0 / 0
                yield at("evaluate", curve(n, t, 1, True), kind, 0, "above", [1.03125], rule=rule)
            for size in 1, 3:
                yield case(
                    "evaluate",
                    tensor((2, 1), kind, size),
                    kind,
                    "corners",
                    rule=rule,
                    derivative=[0, 0],
                    points=[[-0.125, 0.5], [0.5, 1.25], [1.125, -0.25]],
                )


def all_cases():
    for part in (
        curve_values,
        curve_changes,
        tensors,
        narrow_subjects,
        high_degrees,
        numbers,
        batches,
        large_splines,
        full_width,
        like_splines,
        outside,
        whole_domain,
    ):
        yield from part()
    yield from periodic(case)
    yield from further_operations(case)
