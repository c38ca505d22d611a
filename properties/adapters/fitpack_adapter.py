"""FITPACK through SciPy's splev, spalde, splint, sproot, insert, splder, splantider and bisplev.

splrep and bisplrep, which make their input, state 1 <= k <= 5, and splev states der <= k. Only insert knows of periodic
splines, which it takes spelt out.
"""

from importlib.metadata import version
from typing import Any

from dierckx import require_inner_knots
from protocol import Request, Unsupported, for_each, outside_rule, serve
from script import Script, script
from spline_data import Spline, flatten, transposed

OUTSIDE, EXT = outside_rule({"extend": 0, "error": 2, "clamp": 3})


def for_components(request: Request, routine: str, *lines: str, **inputs: Any) -> Script:
    """The last line's result for the `tck` of each component. splrep pads c to the length of t."""
    spline = request.spline
    columns = [spline.coefficients[i :: spline.components] for i in range(spline.components)]
    start = script("import numpy as np", f"from scipy.interpolate import {routine}", **inputs)
    if spline.variables == 1:
        n = spline.degree[0]
        tcks: list[Any] = [(spline.knots[0], c + [0.0] * (n + 1), n) for c in columns]
    else:
        tcks = [(*spline.knots, c, *spline.degree) for c in columns]
    arrays = (
        f"tcks = [(*map(np.array, tck[:-{spline.variables}]), *tck[-{spline.variables}:]) for tck in $tcks]"
    )
    start = start.then(arrays, tcks=tcks)
    return start.then(*lines[:-1], f"[{lines[-1]} for tck in tcks]")


def component_fastest(columns: list[Any]) -> list[float]:
    values = flatten(columns)
    return transposed(values, [len(columns), len(values) // len(columns)])


def transformed(request: Request, routine: str, arguments: str, **inputs: Any) -> Script:
    def read(tcks: list[Any]) -> Spline:
        t, _, k = tcks[0]
        return Spline([k], [t], len(tcks), component_fastest([c[: len(t) - k - 1] for _, c, _ in tcks]))

    change = f"tcks = [{routine}({arguments}) for tck in tcks]"
    return for_components(
        request, routine, change, "(tck[0].tolist(), tck[1].tolist(), tck[2])", **inputs
    ).reading(read)


def evaluate(request: Request) -> Script:
    if request.spline.variables == 1:
        call = "splev($x, tck, der=$der, ext=$ext).tolist()"
        values = for_components(request, "splev", call, x=request.x, der=request.order, ext=EXT)
    elif any(k >= n for k, n in zip(request.derivative, request.spline.degree, strict=True)):
        raise Unsupported("bisplev takes only derivatives below the degree")
    else:
        dx, dy = request.derivative
        call = "[float(bisplev(x, y, tck, $dx, $dy)) for x, y in $points]"
        values = for_components(request, "bisplev", call, points=request.points, dx=dx, dy=dy)
    return values.reading(component_fastest)


def derivatives(request: Request) -> Script:
    call = "[spalde(x, tck)[: $order + 1].tolist() for x in $x]"
    return for_components(request, "spalde", call, x=request.x, order=request.order).reading(
        component_fastest
    )


def integrate(request: Request) -> Script:
    return for_components(request, "splint", "splint($a, $b, tck)", a=request.x[0], b=request.x[1])


def insert_periodic(request: Request) -> Script:
    """Several components go in together, as splprep gives a closed curve."""
    require_inner_knots(request)
    spline = request.spline.spelt_out()
    n, size = spline.degree[0], spline.components
    columns = [spline.coefficients[i::size] + [0.0] * (n + 1) for i in range(size)]

    def read(result: tuple[list[float], list[Any]]) -> Spline:
        ordinary = Spline([n], [result[0]], size, component_fastest(result[1]))
        return ordinary.folded(0, ordinary.shape[0] - n)

    return script(
        "import numpy as np",
        "from scipy.interpolate import insert",
        "t, c, k = insert($x, (np.array($t), np.array($c), $k), $m, per=1)",
        "t.tolist(), np.array(c, ndmin=2)[:, : len(t) - k - 1].tolist()",
        x=request.knot,
        m=request.times,
        t=spline.knots[0],
        c=columns if size > 1 else columns[0],
        k=n,
    ).reading(read)


def insert_knot(request: Request) -> Script:
    if request.spline.periodic:
        return insert_periodic(request)
    return transformed(request, "insert", "$x, tck, $m", x=request.knot, m=request.times)


def differentiate(request: Request) -> Script:
    return transformed(request, "splder", "tck")


def antiderivative(request: Request) -> Script:
    return transformed(request, "splantider", "tck")


def roots(request: Request) -> Script:
    return for_components(request, "sproot", "sproot(tck, mest=3 * len(tck[0])).tolist()")


if __name__ == "__main__":
    serve(
        "scipy.interpolate",
        {
            "name": "fitpack",
            "version": f"SciPy {version('scipy')}",
            "min_degree": 1,
            "max_degree": 5,
            "max_variables": 2,
            "above_degree": False,
            "outside": OUTSIDE,
            "periodic": True,
            "excludes": [
                *for_each("evaluate derivatives integrate differentiate antiderivative", "periodic-axis"),
                *for_each("derivatives integrate insert_knot differentiate antiderivative", "variables>1"),
                ["outside", "variables>1"],  # only splev has `ext`
                *for_each("derivatives integrate", "outside"),
                ["op=differentiate", "jump"],  # splder refuses it by name
                # sproot is for cubics whose knots increase within the domain.
                *(["op=roots", term] for term in ("degree<3", "degree>3", "repeated-knot", "repeated-end")),
                # The antiderivative is zero at the first knot, and the protocol's at the domain's lower end.
                ["op=antiderivative", "unclamped"],
            ],
        },
        [evaluate, derivatives, integrate, insert_knot, differentiate, antiderivative, roots],
    )
