"""An adapter as written for release 1.0.0. It refuses any request that that release would not have sent.

Usage: adapter.py MODE. The mode "full" declares all that could be declared, "curves" only values of curves, and
each of the others has one fault.
"""

import json
import math
import sys
from typing import Any

import numpy as np

from splinecert import Spline

MODE = sys.argv[1]
AT_POINTS = {"derivative", "points"}
FIELDS = {
    "evaluate": AT_POINTS,
    "evaluate_limit": AT_POINTS | {"side"},
    "evaluate_grid": AT_POINTS,
    "basis": AT_POINTS,
    "integrate": {"points"},
    "insert_knot": {"axis", "knot", "times"},
    "refine": {"axis", "knots"},
    "differentiate": {"axis"},
    "antiderivative": {"axis"},
    "extract_bezier": {"axis"},
    "elevate_degree": {"axis"},
}
CURVES = {"max_degree": 3, "max_components": 1, "max_derivative": 0, "batch_independent": True}
DECLARED = {
    "full": {"operations": list(FIELDS), "max_degree": 5, "max_variables": 2, "rational": True},
    "insertion": CURVES | {"operations": ["evaluate", "insert_knot"]},
}
first_coefficients: dict[str, Any] = {}


def is_of_a_new_kind(request: dict[str, Any]) -> bool:
    op, spline = request["op"], request["spline"]
    if set(request) - {"op", "spline"} != FIELDS.get(op):
        return True
    if set(spline) - {"weights"} != {"degree", "knots", "components", "coefficients"}:
        return True
    if (
        op == "basis"
        and "weights" in spline
        or op == "differentiate"
        and spline["degree"][request["axis"]] == 0
    ):
        return True
    return not all(
        type(x) is float and t[n] <= x <= t[-n - 1]
        for point in request.get("points", [])
        for x, t, n in zip(point, spline["knots"], spline["degree"], strict=True)
    )


def build(data: dict[str, Any]) -> Spline:
    t, k, c = tuple(data["knots"]), data["degree"], data["coefficients"]
    shape = [len(knots) - n - 1 for knots, n in zip(t, k, strict=True)]
    if MODE == "history":
        c = first_coefficients.setdefault(repr((t, k)), c)
    weights = np.reshape(data["weights"], shape) if "weights" in data else None
    return Spline(t, np.reshape(c, [*shape, -1]), k, weights=weights)


def values(op: str, s: Spline, x: Any, request: dict[str, Any]) -> Any:
    if op == "integrate":
        return s.integrate(*x)[None]
    nu = request["derivative"]
    if op == "evaluate_grid":
        return s.evaluate_grid(*x.T, nu=nu).reshape(-1, s.c.shape[-1])
    if op == "basis":
        return Spline(s.t, np.eye(len(s.c)), s.k)(x, nu)
    result = s(x, nu, side=request.get("side", "right"), engine="fast" if MODE == "full" else "rounded")
    if MODE == "right-end":
        result[x[:, 0] == s.t[0][len(s.c)]] = math.nan
    if MODE == "batch":
        result[1:] *= 1 + 2.0**-52
    return result


def transformed(op: str, s: Spline, request: dict[str, Any]) -> dict[str, Any]:
    arguments = [request[field] for field in ("knot", "times", "knots") if field in request]
    new = getattr(s, "derivative" if op == "differentiate" else op)(*arguments, variable=request["axis"])
    c = new.c.astype(np.float32) if MODE == "insertion" else new.c
    data = {"degree": new.k, "knots": [t.tolist() for t in new.t], "components": c.shape[-1]}
    data["coefficients"] = c.ravel().tolist()
    return data if new.weights is None else data | {"weights": new.weights.ravel().tolist()}


def answer(request: dict[str, Any]) -> dict[str, Any]:
    if request == {"op": "hello", "protocol": 1}:
        return {"name": "released", "version": MODE, **DECLARED.get(MODE, CURVES)}
    if is_of_a_new_kind(request):
        return {"error": "a new kind of request"}
    op, s = request["op"], build(request["spline"])
    if MODE == "crash" and s.k == (0,) and len(s.c) == 1:
        sys.exit("too short")
    if "points" in request:
        x = np.reshape(request["points"], (-1, len(s.k)))
        return {"values": values(op, s, x, request).tolist()}
    return {"spline": transformed(op, s, request)}


np.seterr(all="ignore")
for line in sys.stdin:
    try:
        reply = answer(json.loads(line))
    except OverflowError as error:
        reply = {"error": str(error)}
    print(json.dumps(reply), flush=True)
