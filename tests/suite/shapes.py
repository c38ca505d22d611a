"""The knots, coefficients and points that the suite's cases are made of. Nothing here is random."""

import math
from fractions import Fraction
from itertools import pairwise, product

INNER = (0.25, 0.625)
WEIGHTS = (1, 2, 0.5, 3, 1.5, 0.75, 4)


def clamped(n, breaks, copies=()):
    """The ends n + 1 times, and the inner breaks as often as `copies` says, or else once."""
    counts = [n + 1, *copies, *[1] * (len(breaks) - 2 - len(copies)), n + 1]
    return [float(knot) for knot, count in zip(breaks, counts, strict=True) for _ in range(count)]


def with_ends(n, outer=0, inner=0, left=True, right=True):
    """On [0, 1], unclamped, with more copies of an end beyond the domain's own and within it."""
    steps = [0.0] * outer + [(3 * i + i % 2) / 8 for i in range(1, n - outer + 1)]
    lower = [-step for step in reversed(steps)] + [0.0] * (inner + 1) if left else [0.0] * (n + 1)
    upper = [1.0] * (inner + 1) + [1 + 1.5 * step for step in steps] if right else [1.0] * (n + 1)
    return [knot + 0.0 for knot in (*lower, *INNER, *upper)]


def spaced(n, start, gap, spans):
    return [start + gap * i + 0.0 for i in range(-n, spans + n + 1)]


def multiplicity_patterns(n):
    """Every pattern at the degrees up to 3, and the highest multiplicities above that."""
    yield "bezier", clamped(n, [0, 1])
    yield "simple", clamped(n, [0, *INNER, 1])
    pairs = product(range(1, n + 2), repeat=2) if n <= 3 else [(2, 1), (1, n), (n + 1, 2)]
    for first, second in pairs:
        if (first, second) != (1, 1):
            yield f"inner-{first}-{second}", clamped(n, [0, *INNER, 1], (first, second))
    if n == 0:
        return
    yield "unclamped", with_ends(n)
    if n > 3:
        yield f"repeated-end-0-{n}", with_ends(n, 0, n)
        return
    yield "unclamped-left", with_ends(n, right=False)
    yield "unclamped-right", with_ends(n, left=False)
    for outer, inner in product(range(n), range(n + 1)):
        if 0 < outer + inner <= n:
            yield f"repeated-end-{outer}-{inner}", with_ends(n, outer, inner)
    yield "degenerate-inner", clamped(n, [0, *INNER, 1], (n + 2, 1))
    yield "degenerate-ends", [0.0, *clamped(n, [0, *INNER, 1]), 1.0]


def placements(n):
    """Knots of other sizes and spacings. Some are all that a narrow subject takes."""
    yield "whole", clamped(n, [0, 1, 3, 4, 7])
    yield "across-zero", clamped(n, [-3, -1, 0, 2, 5], (1, max(n - 1, 1)))
    yield "decimal", clamped(n, [0.1, 0.3, 0.45, 0.7, 1.3])
    yield "integer", spaced(n, n, 1, 4)
    yield "uniform", spaced(n, -1.5, 0.75, 5)
    yield "uniform-unit", spaced(n, 0, 0.25, 4)
    if n not in (1, 3):
        return
    yield "graded", clamped(n, [0, 2**-12, 2**-6, 0.125, 1])
    yield "clustered", clamped(n, [0, 0.375, 0.375 + 2**-30, 0.375 + 3 * 2**-30, 1])
    yield "timestamps", clamped(n, [1.7e9 + step for step in (0, 60, 150, 300.5)])
    yield "small", clamped(n, [2**-20 * knot for knot in (0, 1, 3, 8)])
    yield "tiny", clamped(n, [2**-80 * knot for knot in (0, 1, 3, 8)])
    yield "huge", clamped(n, [2.0**80 * knot for knot in (0, 1, 3, 8)])


def knot_kinds(n):
    return dict([*multiplicity_patterns(n), *(placements(n) if n <= 5 else [])])


def sizes(spline):
    return [len(t) - n - 1 for n, t in zip(spline["degree"], spline["knots"], strict=True)]


def make(degrees, knots, components=1, weights=False):
    """Small whole coefficients, none zero and with no symmetry."""
    spline = {"degree": list(degrees), "knots": list(knots), "components": components}
    count = math.prod(sizes(spline))
    spline["coefficients"] = [
        float((7 * i * i + 4 * i + 12 + i // 19) % 19 - 9 or 10) for i in range(count * components)
    ]
    return spline | ({"weights": [float(WEIGHTS[(i + i // 7) % 7]) for i in range(count)]} if weights else {})


def curve(n, t, components=1, weights=False):
    return make([n], [t], components, weights)


def breaks(spline, axis=0):
    n, t = spline["degree"][axis], spline["knots"][axis]
    return sorted(set(t[n : len(t) - n]))


def point_classes(ends):
    """Coordinates by their class, for the distinct knots of a domain."""
    spans = list(pairwise(ends))

    def near(part):
        return [x for a, b in spans for x in (a + (b - a) * part, b - (b - a) * part) if a < x < b]

    def beside(knot, toward):  # the neighbours of 0 are subnormal
        return math.nextafter(knot, toward) if knot else toward * 2**-53

    return {
        "inside": [a + (b - a) * part for a, b in spans for part in (0.375, 0.8125)],
        "on-knots": ends[:-1],
        "right-end": ends[-1:],
        "near-knots": near(2**-14),
        "beside-knots": [x for a, b in spans for x in (beside(a, b), beside(b, a))] + near(2**-38),
    }


def with_knot_inserted(spline, axis, knot, times):
    """Exactly, with the numbers scaled until doubles hold them. None if they cannot."""
    n, t, shape = spline["degree"][axis], list(map(Fraction, spline["knots"][axis])), sizes(spline)
    size, inner, knot = spline["components"], math.prod(shape[axis + 1 :]), Fraction(knot)
    weights = spline.get("weights", [1] * math.prod(shape))
    net = [
        [Fraction(w) * Fraction(c) for c in [*spline["coefficients"][i * size : (i + 1) * size], 1]]
        for i, w in enumerate(weights)
    ]
    for _ in range(times):
        count, finer = len(t) - n - 1, []
        for outer, i, rest in product(range(len(net) // count // inner), range(count + 1), range(inner)):
            part = 1 if t[i + n] <= knot else 0 if knot <= t[i] else (knot - t[i]) / (t[i + n] - t[i])
            a, b = (net[(outer * count + min(max(j, 0), count - 1)) * inner + rest] for j in (i - 1, i))
            finer.append([(1 - part) * p + part * q for p, q in zip(a, b, strict=True)])
        net, t = finer, sorted([*t, knot])

    def scaled(numbers):
        common = math.lcm(*(number.denominator for number in numbers))
        exact = [number * common / 2 ** (common.bit_length() - 1) for number in numbers]
        return list(map(float, exact)) if all(float(number) == number for number in exact) else None

    numbers = {"coefficients": scaled([c / point[-1] for point in net for c in point[:-1]])}
    numbers |= {"weights": scaled([point[-1] for point in net])} if "weights" in spline else {}
    knots = [list(map(float, t)) if v == axis else other for v, other in enumerate(spline["knots"])]
    return None if None in numbers.values() else spline | numbers | {"knots": knots}
