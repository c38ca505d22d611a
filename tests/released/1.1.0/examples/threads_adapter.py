"""An adapter that tests thread safety: splinecert certify --command "python3 threads_adapter.py"

One object serves a whole batch, and threads share out the points. Each value is then judged as usual, so one that
another thread has spoilt is a wrong value. Put your library in place of Curve.
"""

import json
import sys
from bisect import bisect_left, bisect_right
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier
from typing import Any

THREADS = 2


class Curve:
    def __init__(self, degree: int, knots: list[float], coefficients: list[float]) -> None:
        self.n, self.t, self.c = degree, knots, coefficients
        self.scratch = [0.0] * (degree + 1)

    def __call__(self, x: float) -> float:
        n, t, c = self.n, self.t, self.c
        a = self.scratch.copy()  # without the copy, the threads share it, and the run fails
        first = (bisect_right(t, x) if x < t[len(c)] else bisect_left(t, x)) - 1 - n
        a[:] = c[first : first + n + 1]
        for step in range(1, n + 1):
            for i in range(n + 1 - step):
                lo, hi = t[first + i + step], t[first + i + n + 1]
                a[i] = (hi - x) / (hi - lo) * a[i] + (x - lo) / (hi - lo) * a[i + 1]
        return a[0]


def evaluate(request: dict[str, Any], pool: ThreadPoolExecutor) -> list[list[float]]:
    spline, points = request["spline"], request["points"]
    curve = Curve(spline["degree"][0], spline["knots"][0], spline["coefficients"])
    rows: list[list[float]] = [[] for _ in points]
    start = Barrier(THREADS)  # or else one thread is done before the next begins

    def work(thread: int) -> None:
        start.wait()
        for i in range(thread, len(points), THREADS):
            rows[i] = [curve(*points[i])]

    list(pool.map(work, range(THREADS)))
    return rows


sys.setswitchinterval(1e-6)  # Python's threads then take turns within a call
with ThreadPoolExecutor(THREADS) as threads:
    for line in sys.stdin:
        message = json.loads(line)
        if message["op"] == "hello":
            reply = {"name": "threads", "max_components": 1, "max_derivative": 0}
        else:
            reply = {"values": evaluate(message, threads)}
        print(json.dumps(reply), flush=True)
