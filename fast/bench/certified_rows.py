"""The rows of the answers for a whole domain. Both sides start from a spline object that is already built."""

from functools import partial
from typing import Any

import numpy as np
from scipy.interpolate import BSpline, PPoly

import splinecert
from python_peers import Array
from python_rows import DEGREE, Call, Match, PythonRow

SAMPLES_IN_A_SPAN = 100


def random_cubic(coefficients: int, seed: int) -> tuple[Array, Array, int]:
    random = np.random.default_rng(seed)
    ends = np.cumsum(random.uniform(0.2, 1.2, coefficients - DEGREE))
    knots = np.concatenate([np.zeros(DEGREE + 1), ends / ends[-1], np.ones(DEGREE)])
    return knots, random.uniform(-1, 1, coefficients), DEGREE


def roots(coefficients: int) -> Match:
    tck = random_cubic(coefficients, 1)
    scipy = BSpline(*tck)
    ours = Call(
        partial(splinecert.roots, splinecert.Spline(*tck)), lambda found: [root.lower for root in found]
    )
    peer = Call(lambda: PPoly.from_spline(scipy).roots(extrapolate=False), np.sort)
    return Match(1, ours, {"SciPy PPoly.roots": peer})


def compare(coefficients: int) -> Match:
    """SciPy samples the spans of the first spline only, which is half of those of the difference. Sampling
    falls short of the largest distance, so ours is checked against the extrema of SciPy's difference."""
    pair = random_cubic(coefficients, 1), random_cubic(coefficients, 2)
    a, b = (BSpline(*tck) for tck in pair)
    starts, lengths = a.t[DEGREE : -DEGREE - 1], np.diff(a.t[DEGREE:-DEGREE])
    x = (starts[:, None] + lengths[:, None] * np.linspace(0, 1, SAMPLES_IN_A_SPAN, endpoint=False)).ravel()

    def distance(points: Array) -> Any:
        return np.abs(a(points) - b(points)).max()

    breaks = np.union1d(a.t, b.t)
    taylor = [(a(breaks[:-1], r) - b(breaks[:-1], r)) / factorial for r, factorial in enumerate((1, 1, 2, 6))]
    turns = PPoly(np.array(taylor[::-1]), breaks).derivative().roots(extrapolate=False)
    first, second = (splinecert.Spline(*tck) for tck in pair)
    ours = Call(partial(splinecert.compare, first, second), lambda found: found.lower)
    return Match(1, ours, {"SciPy, sampling": Call(partial(distance, x))}, distance(np.append(breaks, turns)))


CERTIFIED_ROWS = {
    "roots": PythonRow(lambda: roots(1000), 1.5, "call"),
    "compare": PythonRow(lambda: compare(1000), 1.5, "call"),
}
