"""SciPy's BSpline, NdBSpline for several variables, and PPoly for pieces and roots.

A periodic variable is spelt out, with extrapolate="periodic", as make_interp_spline gives it.
"""

from dataclasses import replace
from importlib import import_module

from dierckx import require_inner_knots
from protocol import Request, for_each, outside_rule, serve
from script import Script, script
from spline_data import Spline, flatten

OUTSIDE, EXTRAPOLATE = outside_rule({"extend": True, "nan": False, "periodic": "periodic"})
SETTING = "" if EXTRAPOLATE is True else f", extrapolate={EXTRAPOLATE!r}"


def along(spline: Spline, axis: int = 0, setting: str = "") -> Script:
    """The BSpline in one variable whose coefficients are slices of the tensor."""
    if spline.is_periodic(axis):
        spline, setting = spline.spelt_out(axis), ", extrapolate='periodic'"
    return script(
        "from scipy.interpolate import BSpline",
        f"spline = BSpline($t, $c, $k{f', axis={axis}' if axis else ''}{setting})",
        t=spline.knots[axis],
        c=spline.tensor(),
        k=spline.degree[axis],
    )


def transformed(request: Request, call: str) -> Script:
    """BSpline keeps its own axis first, and ignores surplus coefficients."""
    spline, axis = request.spline, request.axis

    def read(tck: tuple[list[float], list[float], int]) -> Spline:
        degree = [*spline.degree[:axis], int(tck[2]), *spline.degree[axis + 1 :]]
        result = replace(spline.with_knots(axis, tck[0]), degree=degree, coefficients=flatten(tck[1]))
        result = result.with_periodic(axis, False)
        stays_periodic = spline.is_periodic(axis) and request.op != "antiderivative"
        return result.folded(axis, result.shape[axis] - degree[axis]) if stays_periodic else result

    used = "c[: len(t) - k - 1]" + (
        f".transpose({(*range(1, axis + 1), 0)} + tuple(range({axis + 1}, c.ndim)))" if axis else ""
    )
    return (
        along(spline, axis)
        .then(f"t, c, k = spline.{call}.tck", f"t.tolist(), {used}.tolist(), k")
        .reading(read)
    )


def evaluate(request: Request) -> Script:
    spline = request.spline
    if spline.variables == 1 and not request.routine:
        return along(spline, 0, SETTING).then("spline($x, nu=$nu).tolist()", x=request.x, nu=request.order)
    return script(
        "from scipy.interpolate import NdBSpline",
        f"spline = NdBSpline($t, $c, $k{SETTING})",
        "spline($x, nu=$nu).tolist()",
        t=tuple(spline.knots),
        c=spline.tensor(),
        k=tuple(spline.degree),
        x=request.points,
        nu=request.derivative,
    )


def basis(request: Request) -> Script:
    """The columns of a periodic spline's repeated coefficients add up."""
    spline = request.spline
    rows = "BSpline.design_matrix($x, $t, $k, extrapolate=$extrapolate).toarray().tolist()"
    return script(
        "from scipy.interpolate import BSpline",
        *(
            [f"rows = {rows}", "[[sum(row[i::$m]) for i in range($m)] for row in rows]"]
            if spline.periodic
            else [rows]
        ),
        x=request.x,
        t=spline.spelt_out().knots[0],
        k=spline.degree[0],
        m=spline.shape[0],
        extrapolate="periodic" if spline.periodic else EXTRAPOLATE,
    )


def tensor_basis(request: Request) -> Script:
    """The matrix ends with the last column that a point uses."""
    return script(
        "from scipy.interpolate import NdBSpline",
        "matrix = NdBSpline.design_matrix($x, $t, $k)",
        "matrix.resize(matrix.shape[0], $width)",
        "matrix.toarray().tolist()",
        x=request.points,
        t=tuple(request.spline.knots),
        k=tuple(request.spline.degree),
        width=request.width,
    )


def integrate(request: Request) -> Script:
    a, b = request.x
    return along(request.spline, 0, SETTING).then("spline.integrate($a, $b).tolist()", a=a, b=b)


def insert_knot(request: Request) -> Script:
    require_inner_knots(request)
    return transformed(request, "insert_knot($x, $m)").then(x=request.knot, m=request.times)


def differentiate(request: Request) -> Script:
    return transformed(request, "derivative()")


def antiderivative(request: Request) -> Script:
    return transformed(request, "antiderivative()")


def piecewise(spline: Spline) -> Script:
    """A PPoly for each component. It has a piece between any two knots, so `spans` picks those of the domain."""
    return script(
        "import numpy as np",
        "from scipy.interpolate import BSpline, PPoly",
        "t, k = $t, $k",
        "polynomials = [PPoly.from_spline(BSpline(t, c, k)) for c in $columns]",
        "spans = [i for i in range(k, len(t) - k - 1) if t[i] < t[i + 1]]",
        t=spline.knots[0],
        k=spline.degree[0],
        columns=[spline.coefficients[i :: spline.components] for i in range(spline.components)],
    )


def pieces(request: Request) -> Script:
    return piecewise(request.spline).then("np.transpose([p.c[::-1, spans] for p in polynomials]).tolist()")


def roots(request: Request) -> Script:
    """Of the pieces in the domain. A NaN only marks a stretch of zeros."""
    return piecewise(request.spline).then(
        "inside = PPoly(polynomials[0].c[:, spans], np.unique(t[k : len(t) - k]))",
        "[x for x in inside.roots(discontinuity=False, extrapolate=False).tolist() if not np.isnan(x)]",
    )


if __name__ == "__main__":
    interpolate = import_module("scipy.interpolate")
    excludes = [
        *for_each("basis tensor_basis", "derivative"),
        # NdBSpline has no periodic form.
        *for_each("evaluate tensor_basis", "periodic-axis", "variables>1"),
        ["routine=NdBSpline", "periodic-axis"],
        ["op=integrate", "variables>1"],
        # derivative() refuses these by name.
        ["op=differentiate", "degree<1"],
        ["op=differentiate", "jump"],
        ["op=differentiate", "degenerate"],
        # The antiderivative is zero at the first knot, and the protocol's at the domain's lower end.
        ["op=antiderivative", "unclamped"],
        ["op=antiderivative", "along-periodic"],
    ]
    excludes += (
        for_each("basis tensor_basis", "outside") if OUTSIDE == "nan" else []
    )  # design_matrix raises instead
    excludes += [["variables>1"]] if OUTSIDE == "periodic" else []  # NdBSpline lacks the rule
    excludes += [["routine=NdBSpline", "variables>1"]]  # for those it is the usual routine
    has_nd = hasattr(interpolate, "NdBSpline")
    # NdBSpline came with SciPy 1.12, and insert_knot with 1.13.
    serve(
        "scipy.interpolate",
        {
            "name": "scipy",
            "version": import_module("scipy").__version__,
            "max_variables": 8 if has_nd else 1,
            "routines": {"evaluate": ["NdBSpline"] * (has_nd and OUTSIDE != "periodic")},
            "degenerate": True,
            "periodic": True,
            "outside": OUTSIDE,
            "excludes": excludes,
        },
        [evaluate, basis, integrate, differentiate, antiderivative, pieces, roots]
        + ([insert_knot] if hasattr(interpolate.BSpline, "insert_knot") else [])
        + (
            [tensor_basis]
            if has_nd and hasattr(interpolate.NdBSpline, "design_matrix") and OUTSIDE != "periodic"
            else []
        ),
    )
