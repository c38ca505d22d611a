"""Tests a library on splinecert's suite, without splinecert: python3 run_suite.py suite.jsonl

Get the file once, with `splinecert suite > suite.jsonl`. Put your library in evaluate() and insert_knot().
"""

import json
import sys
from bisect import bisect_left, bisect_right
from typing import Any

Spline = dict[str, Any]
UNSUPPORTED = {"weights", "derivative", "outside", "nan", "degenerate", "periodic-axis"}


def evaluate(spline: Spline, x: float) -> float:
    (n,), (t,), c = spline["degree"], spline["knots"], spline["coefficients"]
    span = (bisect_right(t, x) if x < t[len(c)] else bisect_left(t, x)) - 1
    a: list[float] = c[span - n : span + 1]
    for q in range(n, 0, -1):
        ends = zip(t[span - q + 1 : span + 1], t[span + 1 : span + q + 1], strict=True)
        a = [(hi - x) / (hi - lo) * a[i] + (x - lo) / (hi - lo) * a[i + 1] for i, (lo, hi) in enumerate(ends)]
    return a[0]


def insert_knot(spline: Spline, z: float) -> Spline:
    (n,), (t,), c = spline["degree"], spline["knots"], spline["coefficients"]
    span = (bisect_right(t, z) if z < t[len(c)] else bisect_left(t, z)) - 1
    new = [
        ((t[i + n] - z) * c[i - 1] + (z - t[i]) * c[i]) / (t[i + n] - t[i])
        for i in range(span - n + 1, span + 1)
    ]
    return spline | {"knots": [sorted([*t, z])], "coefficients": c[: span - n + 1] + new + c[span:]}


def agrees(spline: Spline, points: list[list[float]], answers: dict[str, Any]) -> bool:
    rows = zip(points, answers["values"], answers["tolerance"], strict=True)
    return all(abs(evaluate(spline, x) - value) <= tolerance for (x,), (value,), (tolerance,) in rows)


def passes(case: dict[str, Any]) -> bool:
    request = case["request"]
    spline = request["spline"]
    if request["op"] == "evaluate":
        return agrees(spline, request["points"], case)
    for _ in range(request["times"]):
        spline = insert_knot(spline, request["knot"])
    (answers,) = case["splines"]
    added = len(spline["knots"][0]) - len(request["spline"]["knots"][0])
    return added == request["times"] and agrees(spline, answers["points"], answers)


def is_supported(case: dict[str, Any]) -> bool:
    op, spline = case["request"]["op"], case["request"]["spline"]
    is_plain = len(spline["degree"]) == 1 and spline["components"] == 1
    return op in ("evaluate", "insert_knot") and is_plain and not UNSUPPORTED.intersection(case["traits"])


if __name__ == "__main__":
    with open(sys.argv[1]) as lines:
        cases = [json.loads(line) for line in lines if line.strip()]
    chosen = list(filter(is_supported, cases))
    failed = [case["id"] for case in chosen if not passes(case)]
    print(
        *failed,
        f"{len(chosen) - len(failed)} passed, {len(failed)} failed, {len(cases) - len(chosen)} skipped",
        sep="\n",
    )
    sys.exit(bool(failed) or not chosen)
