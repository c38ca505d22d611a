"""Times what is called from Python, on the data that splinecert_bench exported: SciPy, and our own package."""

import json
import math
import time
import timeit
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage
from scipy.interpolate import BSpline, NdBSpline, PPoly

OURS = "splinecert"

Array = NDArray[np.float64]
Evaluator = Callable[[Array], Array]


@dataclass(frozen=True)
class Effort:
    least_seconds: float  # of one repetition
    peer_seconds: float  # about the longest that a peer's pass may take
    repetitions: int


@dataclass(frozen=True)
class Timing:
    ns: float
    difference: float  # the largest from our results, over the largest of them


class Problem:
    """See workload.hpp. With weights the coefficients are homogeneous."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        workload = json.loads((folder / "workload.json").read_text())
        self.target: float = workload["target"]
        self.wide_target: float = workload["wide_target"]
        self.task: str = workload["task"]
        self.degree: int = workload["degree"]
        self.size: int = workload["size"]
        self.variables: int = workload["variables"]
        self.rational: bool = workload["rational"]
        self.derivative: int = workload["derivative"]
        self.batch: int = workload["batch"]
        self.threads: int = workload["threads"]
        self.knots = [self.read(f"knots{axis}") for axis in range(self.variables)]
        self.coefficients = self.read("coefficients").reshape([self.size] * self.variables + [-1]).squeeze()
        self.points = self.read("points")
        if self.variables > 1 and self.task != "grid":
            self.points = self.points.reshape(-1, self.variables)

    def read(self, name: str) -> Array:
        return np.fromfile(self.folder / name)


@dataclass(frozen=True)
class Contender:
    name: str
    build: Callable[[Problem], Evaluator]
    expected: str = "expected"  # the file of our results


def curve(problem: Problem, spline: Any) -> Evaluator:
    def projected(x: Array) -> Array:
        homogeneous: Array = spline(x)
        return homogeneous[:, :-1] / homogeneous[:, -1:]

    evaluate: Evaluator = spline.derivative(problem.derivative) if problem.derivative else spline
    return projected if problem.rational else evaluate


def bspline(problem: Problem) -> Evaluator:
    return curve(problem, BSpline.construct_fast(problem.knots[0], problem.coefficients, problem.degree))


def ppoly(problem: Problem) -> Evaluator:
    """As PPoly.from_spline does, but for any degree and several components."""
    spline = BSpline.construct_fast(problem.knots[0], problem.coefficients, problem.degree)
    breaks = problem.knots[0][problem.degree : problem.size + 1]
    taylor = [spline(breaks[:-1], nu=r) / float(math.factorial(r)) for r in range(problem.degree, -1, -1)]
    return curve(problem, PPoly.construct_fast(np.array(taylor), breaks))


def nd_bspline(problem: Problem) -> Evaluator:
    evaluate: Evaluator = NdBSpline(tuple(problem.knots), problem.coefficients, problem.degree)
    return evaluate


def by_axis(problem: Problem) -> Evaluator:
    """The second axis goes first, so that the large pass runs along contiguous rows."""

    def evaluate(ticks: Array) -> Array:
        rows = BSpline(problem.knots[1], problem.coefficients, problem.degree, axis=1)(ticks)
        values: Array = BSpline.design_matrix(ticks, problem.knots[0], problem.degree) @ rows.reshape(
            problem.size, -1
        )
        return values

    return evaluate


def map_coordinates(problem: Problem) -> Evaluator:
    """On uniform knots, the domain runs from the centre of the second B-spline to that of the last but one."""

    def evaluate(points: Array) -> Array:
        indices = 1 + points.T * (problem.size - 3)
        values: Array = ndimage.map_coordinates(
            problem.coefficients, indices, order=3, mode="mirror", prefilter=False
        )
        return values

    return evaluate


def scipy_peers(problem: Problem) -> list[Contender]:
    if problem.task in ("exact", "digits", "refine"):
        return []
    if problem.task == "grid":
        return [Contender("SciPy by axis", by_axis)]
    if problem.variables == 1:
        return [Contender("SciPy BSpline", bspline), Contender("SciPy PPoly", ppoly)]
    uniform = [Contender("SciPy map_coordinates", map_coordinates, "expected_uniform")]
    return [Contender("SciPy NdBSpline", nd_bspline), *(uniform if problem.variables == 3 else [])]


def as_called(problem: Problem, evaluate: Evaluator) -> Evaluator:
    """A batch of 1 is not imposed: it would time the interpreter."""

    def in_batches(x: Array) -> Array:
        return np.concatenate([evaluate(x[i : i + problem.batch]) for i in range(0, len(x), problem.batch)])

    def in_threads(x: Array) -> Array:
        with ThreadPoolExecutor(problem.threads) as pool:
            return np.concatenate(list(pool.map(evaluate, np.array_split(x, problem.threads))))

    if problem.batch > 1:
        return in_batches
    return in_threads if problem.threads > 1 else evaluate


def best_seconds(run: Callable[[], object], problem: Problem, effort: Effort) -> float:
    timer = timeit.Timer(run, timer=time.perf_counter if problem.threads > 1 else time.thread_time)
    number = math.ceil(effort.least_seconds / max(timer.timeit(1), 1e-6))
    return min(timer.repeat(effort.repetitions, number)) / number


def affordable_stride(evaluate: Evaluator, points: Array, seconds: float) -> int:
    """Doubles the sample until it holds every point or takes half of the time allowed."""
    stride = len(points) // 16
    while stride > 1:
        start = time.process_time()
        evaluate(np.ascontiguousarray(points[::stride]))
        if time.process_time() - start > seconds / 2:
            break
        stride //= 2
    return stride


def measure(problem: Problem, contender: Contender, effort: Effort) -> Timing:
    evaluate = as_called(problem, contender.build(problem))
    points, expected = problem.points, problem.read(contender.expected)
    if problem.task == "build":
        seconds = best_seconds(lambda: contender.build(problem), problem, effort)
    elif problem.task == "build_and_evaluate":
        afresh = as_called(problem, lambda x: contender.build(problem)(x))
        seconds = best_seconds(lambda: afresh(points), problem, effort) * problem.batch / len(points)
    elif problem.task == "grid":
        seconds = best_seconds(lambda: evaluate(points), problem, effort) / len(points) ** 2
    else:
        stride = affordable_stride(evaluate, points, effort.peer_seconds)
        points, expected = np.ascontiguousarray(points[::stride]), expected.reshape(len(points), -1)[::stride]
        seconds = best_seconds(lambda: evaluate(points), problem, effort) / len(points)
    difference = np.abs(np.ravel(evaluate(points)) - expected.ravel()).max() / np.abs(expected).max()
    return Timing(seconds * 1e9, float(difference))
