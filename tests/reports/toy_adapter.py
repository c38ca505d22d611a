"""A small subject for the tests of the reports. Its argument picks a behaviour."""

import bisect
import inspect
import json
import sys

MODE = sys.argv[1]
WIDTH = 2 if MODE == "planar" else 1
MARKUP = "<script>document.title='ran'</script><img src=x>]]>&\x1b[31m|`"


def value(n, t, c, x):
    end = t[len(c)]
    if x == end and MODE in ("right-end", "both-ends", "markup"):
        return 0.0
    if x == t[n] and MODE == "both-ends":
        return float("nan")
    span = (bisect.bisect_left if x == end else bisect.bisect_right)(t, x) - 1
    d = c[span - n : span + 1]
    for q in range(n, 0, -1):
        for j in range(n, n - q, -1):
            low, high = t[span - n + j], t[span - n + j + q]
            w = (x - low) / (high - low)
            d[j] = (1 - w if MODE == "one-minus-w" else (high - x) / (high - low)) * d[j - 1] + w * d[j]
    return d[n]


def snippet(request):
    spline = request["spline"]
    call = f"value({spline['degree'][0]}, {spline['knots'][0]}, {spline['coefficients']}, x)"
    return f"import bisect\nMODE = {MODE!r}\n{inspect.getsource(value)}print([{call} for (x,) in {request['points']}])"


def answer(request):
    if request["op"] == "hello":
        name = MARKUP if MODE == "markup" else "toy"
        limits = {"max_degree": 3, "max_derivative": 0, "min_components": WIDTH, "max_components": WIDTH}
        hello = {"name": name, "version": MODE, "operations": ["evaluate"], "reproduce": True, **limits}
        return hello | ({"max_order": 4, "operations": ["evaluate", "smooth"]} if MODE == "partial" else {})
    if request["op"] == "reproduce":
        return {"code": snippet(request["request"]), "language": "python"}
    spline = request["spline"]
    if MODE == "crash":
        sys.exit(1)
    if MODE == "partial" and spline["degree"] == [3]:
        return {"unsupported": "no cubics"}
    if MODE == "markup" and spline["degree"] == [3]:
        return {"error": MARKUP}
    n, t, c = spline["degree"][0], spline["knots"][0], spline["coefficients"]
    return {"values": [[value(n, t, c[k::WIDTH], x) for k in range(WIDTH)] for (x,) in request["points"]]}


for line in sys.stdin:
    print(json.dumps(answer(json.loads(line))), flush=True)
