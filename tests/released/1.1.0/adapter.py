"""A protocol 2 adapter as written for release 1.1.0. It refuses any request that that release would not have sent.

Usage: adapter.py MODE. The mode "sound" has no fault, and "right-end" gives 0 at the right end.
"""

import json
import sys

import numpy as np

from splinecert import Spline

AT_POINTS = {"derivative", "points", "integer_points"}
FIELDS = {
    "evaluate": AT_POINTS,
    "derivatives": AT_POINTS,
    "remove_knot": {"axis", "knot", "times"},
    "elevate_degree": {"axis"},
    "reverse": {"axis"},
    "split": {"axis", "knot"},
}
HELLO = {
    "name": "written for 1.1.0",
    "protocol": 2,
    "operations": list(FIELDS),
    "max_degree": 3,
    "max_components": 1,
    "outside": "extend",
    "excludes": [["gap<1e-100"]],
}


def written(s):
    return {"degree": [s.k], "knots": [s.t.tolist()], "coefficients": s.c.tolist()}


def answer(request):
    op, data = request["op"], request["spline"]
    numbers = [*data["knots"][0], *data["coefficients"]]
    if (
        set(request) - {"op", "spline"} - FIELDS[op]
        or set(data) != {"degree", "knots", "components", "coefficients"}
        or not all(isinstance(number, float) for number in numbers)
    ):
        return {"error": "a new kind of request"}
    s = Spline(data["knots"][0], data["coefficients"], data["degree"][0])
    if op == "split":
        return {"splines": [written(part) for part in s.split(request["knot"])]}
    if op == "remove_knot":
        return {"spline": written(s.remove_knot(request["knot"], request["times"])[0])}
    if "axis" in request:
        return {"spline": written(getattr(s, op)())}
    x, (nu,) = np.array(request["points"], float).ravel(), request["derivative"]
    values = np.array([s(x, order) for order in (range(nu + 1) if op == "derivatives" else [nu])]).T
    if sys.argv[1] == "right-end":
        values[x == s.t[-s.k - 1]] = 0
    return {"values": values.tolist()}


for line in sys.stdin:
    message = json.loads(line)
    print(json.dumps(HELLO if message["op"] == "hello" else answer(message)), flush=True)
