"""A minimal adapter. Put your library in value(), then: splinecert certify --command "python3 adapter.py" """

import json
import sys
from bisect import bisect_left, bisect_right


def value(n: int, t: list[float], c: list[float], x: float) -> float:
    """De Boor's algorithm, with both weights taken from knot differences."""
    span = (bisect_right(t, x) if x < t[len(c)] else bisect_left(t, x)) - 1
    a = c[span - n : span + 1]
    for q in range(n, 0, -1):
        ends = zip(t[span - q + 1 : span + 1], t[span + 1 : span + q + 1], strict=True)
        a = [(hi - x) / (hi - lo) * a[i] + (x - lo) / (hi - lo) * a[i + 1] for i, (lo, hi) in enumerate(ends)]
    return a[0]


for line in sys.stdin:
    request = json.loads(line)
    if request["op"] == "hello":
        reply = {
            "name": "example",
            "version": "1",
            "operations": ["evaluate"],
            "max_components": 1,
            "max_derivative": 0,
        }
    else:
        s = request["spline"]
        reply = {
            "values": [
                [value(s["degree"][0], s["knots"][0], s["coefficients"], x)] for (x,) in request["points"]
            ]
        }
    print(json.dumps(reply), flush=True)
