"""The rows in which both we and the peers are called from Python: against the specialists in equally spaced
knots, against SciPy's other methods, and against our own plain value."""

import math
import time
import timeit
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from itertools import product
from typing import Any

import numpy as np
from scipy.interpolate import BSpline, NdBSpline, PPoly

import splinecert
from python_peers import OURS, Array, Effort, Timing
from specialists import interpn, interpolation_py, vspline, with_quadratic_ends

DEGREE = 3
PLAIN_VALUE = "our plain value"


@dataclass(frozen=True)
class Call:
    """`run` is timed; `numbers` turns its result into what is compared."""

    run: Callable[[], Any]
    numbers: Callable[[Any], Any] = np.asarray


@dataclass(frozen=True)
class Match:
    units: int
    ours: Call
    peers: dict[str, Call]
    expected: Array | None = None  # for peers that compute something else; or else each must agree with us


@dataclass(frozen=True)
class PythonRow:
    make: Callable[[], Match]
    target: float
    unit: str = "point"
    is_cost: bool = False  # the target is then the most that our time may be, over the peer's


@dataclass(frozen=True)
class Data:
    knots: Array  # of every axis
    coefficients: Array
    points: Array  # [point, variable]

    @property
    def t(self) -> Any:
        return self.knots if self.points.shape[1] == 1 else (self.knots,) * self.points.shape[1]

    @property
    def x(self) -> Array:
        return self.points.squeeze()

    def ours(self, **settings: Any) -> splinecert.Spline:
        return splinecert.Spline(self.t, self.coefficients, DEGREE, **settings)

    def scipy(self) -> Any:
        return (BSpline if self.points.shape[1] == 1 else NdBSpline)(self.t, self.coefficients, DEGREE)


def on_knots(knots: Array, variables: int, points: int, components: int = 1) -> Data:
    random = np.random.default_rng(1)
    shape = (len(knots) - DEGREE - 1,) * variables + ((components,) if components > 1 else ())
    domain = knots[DEGREE], knots[-DEGREE - 1]
    return Data(knots, random.uniform(-1, 1, shape), random.uniform(*domain, (points, variables)))


def whole_numbers(breakpoints: int) -> Array:
    return np.arange(-DEGREE, breakpoints + DEGREE, dtype=np.float64)


def linspace(breakpoints: int) -> Array:
    """Not exactly equally spaced."""
    margin = DEGREE / (breakpoints - 1)
    return np.linspace(-margin, 1 + margin, breakpoints + 2 * DEGREE)


def irregular(coefficients: int) -> Array:
    """As Spacing::mild in workload.hpp."""
    ends = np.cumsum(np.random.default_rng(2).uniform(0.2, 1.2, coefficients - DEGREE))
    return np.concatenate([np.zeros(DEGREE + 1), ends / ends[-1], np.ones(DEGREE)])


def grid_values(knots: Array, variables: int, points: int = 2**19, components: int = 1) -> Match:
    """interpn and vspline enter only with one component."""
    data = on_knots(knots, variables, points, components)
    entrants: dict[str, Callable[[Array, Array, Array], Callable[[], Array]]] = {
        "interpolation.py": interpolation_py
    }
    if components == 1:
        data = replace(data, coefficients=with_quadratic_ends(data.coefficients))
        entrants |= {"interpn": interpn, "vspline": vspline}
    peers = {name: Call(prepare(knots, data.coefficients, data.points)) for name, prepare in entrants.items()}
    return Match(points, Call(partial(data.ours(), data.x)), peers)


def tricubic() -> Data:
    return on_knots(whole_numbers(32), 3, 2**17)


def gradient() -> Match:
    data = tricubic()
    peer = Call(
        interpolation_py(data.knots, data.coefficients, data.points, "((1, 0, 0), (0, 1, 0), (0, 0, 1))")
    )
    ours = Call(partial(data.ours().gradient, data.x), np.transpose)
    return Match(len(data.x), ours, {"interpolation.py": peer})


def against_scipy(data: Data, **settings: Any) -> Match:
    scipy = data.scipy()
    peers = {f"SciPy {type(scipy).__name__}": Call(partial(scipy, data.x))}
    return Match(len(data.x), Call(partial(data.ours(**settings), data.x)), peers)


def periodic_cubic() -> Match:
    """The knots beyond the seam are not doubles, and the points lie in two thousand periods."""
    random = np.random.default_rng(1)
    period = 2 * np.pi * irregular(1000 + DEGREE)[DEGREE:-DEGREE] - 1
    ours = splinecert.Spline(period, random.uniform(-1, 1, 1000), DEGREE, periodic=True)
    x, scipy = random.uniform(-2000 * np.pi, 2000 * np.pi, 2**17), ours.to_scipy()
    pieces = PPoly.from_spline(scipy)
    within = PPoly(pieces.c[:, DEGREE:-DEGREE], period, extrapolate="periodic")
    peers = {"SciPy BSpline": Call(partial(scipy, x)), "SciPy PPoly": Call(partial(within, x))}
    return Match(len(x), Call(partial(ours, x)), peers)


def design_matrix() -> Match:
    data = on_knots(irregular(1000), 1, 2**19)
    x = np.sort(data.x)

    def applied(matrix: Any) -> Any:
        return matrix @ data.coefficients

    # With `extrapolate`, SciPy spares itself a pass over the points.
    peer = Call(partial(BSpline.design_matrix, x, data.knots, DEGREE, extrapolate=True), applied)
    return Match(len(x), Call(partial(data.ours().design_matrix, x), applied), {"SciPy design_matrix": peer})


def scalar_calls() -> Match:
    data = on_knots(irregular(1000), 1, 4096)
    points = data.x.tolist()

    def each_point(spline: Any) -> Call:
        return Call(lambda: [spline(x) for x in points])

    return Match(len(points), each_point(data.ours()), {"SciPy BSpline": each_point(data.scipy())})


def method(name: str, *arguments: float) -> Match:
    """One that both classes have. A spline that it returns is compared by its values."""
    data = on_knots(irregular(1000), 1, 4096)

    def call(spline: Any) -> Call:
        run = partial(getattr(spline, name), *arguments)
        return Call(run, lambda result: result(data.x) if callable(result) else result)

    return Match(1, call(data.ours()), {"SciPy BSpline": call(data.scipy())})


def cost(data: Data, ours: Callable[[splinecert.Spline], Call], orders: list[Any]) -> Match:
    """SciPy checks the results, one order at a time."""
    spline, scipy = data.ours(), data.scipy()
    expected = np.array([scipy(data.x, nu=nu) for nu in orders])
    return Match(len(data.x), ours(spline), {PLAIN_VALUE: Call(partial(spline, data.x))}, expected)


def hessian_cost() -> Match:
    data, units = tricubic(), np.eye(3, dtype=int)
    orders = [(0, 0, 0), *units, *(v + w for v, w in product(units, units))]

    def joined(parts: tuple[Array, ...]) -> Array:
        return np.concatenate([part.ravel() for part in parts])

    return cost(data, lambda spline: Call(partial(spline.value_gradient_hessian, data.x), joined), orders)


def derivatives_cost() -> Match:
    data = tricubic()
    orders = list(product(range(3), repeat=3))
    return cost(data, lambda spline: Call(partial(spline.derivatives, data.x, (2, 2, 2))), orders)


def bound_cost() -> Match:
    data = on_knots(irregular(1000), 1, 2**19)
    return cost(data, lambda spline: Call(partial(spline.evaluate_with_bound, data.x), lambda r: r[0]), [0])


ROWS = {
    "uniform-cubic": PythonRow(lambda: grid_values(whole_numbers(1000), 1), 3),
    "uniform-bicubic": PythonRow(lambda: grid_values(whole_numbers(100), 2), 2),
    "uniform-tricubic": PythonRow(lambda: grid_values(whole_numbers(32), 3), 1.5),
    "uniform-4d": PythonRow(lambda: grid_values(whole_numbers(12), 4, 2**17), 1.5),
    "linspace-cubic": PythonRow(lambda: grid_values(linspace(1000), 1), 1),
    "linspace-tricubic": PythonRow(lambda: grid_values(linspace(32), 3), 1),
    "tricubic-64-components": PythonRow(lambda: grid_values(whole_numbers(16), 3, 2**14, 64), 1.5),
    "tricubic-gradient": PythonRow(gradient, 1.5),
    "periodic-cubic": PythonRow(periodic_cubic, 10),
    "design-matrix": PythonRow(design_matrix, 6),
    "python-scalar": PythonRow(scalar_calls, 8),
    "rounded-bicubic": PythonRow(
        lambda: against_scipy(on_knots(irregular(66), 2, 2**17, 3), engine="rounded"), 2.5
    ),
    "curve-256-components": PythonRow(lambda: against_scipy(on_knots(irregular(1000), 1, 2**13, 256)), 1),
    "integrate": PythonRow(lambda: method("integrate", 0.1, 0.9), 1, "call"),
    "antiderivative": PythonRow(lambda: method("antiderivative"), 1, "call"),
    "insert-knot": PythonRow(lambda: method("insert_knot", 0.37), 1, "call"),
    "value-gradient-hessian": PythonRow(hessian_cost, 4, is_cost=True),
    "27-derivatives": PythonRow(derivatives_cost, 6, is_cost=True),
    "bound": PythonRow(bound_cost, 4, is_cost=True),
}


def difference(got: Any, expected: Any) -> float:
    return float(np.abs(np.ravel(got) - np.ravel(expected)).max() / np.abs(expected).max())


def time_match(match: Match, effort: Effort) -> dict[str, Timing]:
    """The contenders take turns, so that a busy moment does not fall on one of them."""
    calls = {OURS: match.ours, **match.peers}
    results = {name: call.numbers(call.run()) for name, call in calls.items()}
    if match.expected is None:
        differences = {name: difference(result, results[OURS]) for name, result in results.items()}
    else:
        differences = dict.fromkeys(calls, 0.0) | {OURS: difference(results[OURS], match.expected)}
    del results
    timers = {name: timeit.Timer(call.run, timer=time.thread_time) for name, call in calls.items()}
    numbers = {
        name: math.ceil(effort.least_seconds / max(timer.timeit(1), 1e-6)) for name, timer in timers.items()
    }
    best = dict.fromkeys(calls, math.inf)
    for _, (name, timer) in product(range(effort.repetitions), timers.items()):
        best[name] = min(best[name], timer.timeit(numbers[name]) / numbers[name])
    return {name: Timing(best[name] * 1e9 / match.units, differences[name]) for name in calls}
