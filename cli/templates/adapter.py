"""An adapter for splinecert. Call your library in value(), and then run

    splinecert certify --command "python3 adapter.py"

docs/protocol.md says how to offer derivatives, surfaces, weights and more operations.
"""

import json
import sys
from bisect import bisect_left, bisect_right
from typing import Any

HELLO = {
    "name": "mylib",
    "version": "1",
    "operations": ["evaluate"],
    "max_components": 1,
    "max_derivative": 0,
}


def value(n: int, t: list[float], c: list[float], x: float) -> float:
    """The curve of degree n with the knots t and the coefficients c, at x. Replace this with your library."""
    span = (bisect_right(t, x) if x < t[len(c)] else bisect_left(t, x)) - 1
    a = c[span - n : span + 1]
    for q in range(n, 0, -1):
        for i in range(q):
            lo, hi = t[span - q + 1 + i], t[span + 1 + i]
            a[i] = (hi - x) / (hi - lo) * a[i] + (x - lo) / (hi - lo) * a[i + 1]
    return a[0]


def answer(request: dict[str, Any]) -> dict[str, Any]:
    if request["op"] == "hello":
        return HELLO
    if request["op"] != "evaluate":
        return {"unsupported": request["op"]}
    spline = request["spline"]
    n, t, c = int(spline["degree"][0]), spline["knots"][0], spline["coefficients"]
    return {"values": [[float(value(n, t, c, x))] for (x,) in request["points"]]}


# Python reads and writes doubles exactly. Without parse_int, a knot such as 2 would be an integer.
for line in sys.stdin:
    try:
        reply = answer(json.loads(line, parse_int=float))
    except Exception as error:
        reply = {"error": f"{type(error).__name__}: {error}"}
    print(json.dumps(reply), flush=True)
