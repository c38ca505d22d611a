"""SymPy's bspline_basis_set, in exact arithmetic.

A B-spline is a Piecewise whose intervals are closed, as its manual shows. So it takes no side where a derivative jumps.
Building a set takes a large part of a second, which is why the degree and the number of knots are limited here.
"""

from importlib.metadata import version

from protocol import Request, serve
from script import Script, script


def basis(request: Request) -> Script:
    return script(
        "from sympy import Rational, Symbol, bspline_basis_set",
        'x = Symbol("x")',
        "splines = [b.diff(x, $order) for b in bspline_basis_set($degree, tuple(map(Rational, $knots)), x)]",
        "[[str(b.xreplace({x: Rational(point)})) for b in splines] for point in $points]",
        degree=request.spline.degree[0],
        knots=request.spline.knots[0],
        order=request.order,
        points=request.x,
    )


if __name__ == "__main__":
    serve(
        "sympy",
        {
            "name": "sympy",
            "version": version("sympy"),
            "precision": "exact",
            "max_degree": 3,
            "degenerate": True,
            "outside": "sum",
            "excludes": [
                ["knot-count>10"],
                ["batch>32"],
                ["nan"],
                ["on-knot", "roughness>0"],
                ["outside", "multiplicity>0"],
                *(["at-end", "unclamped", term] for term in ("top-derivative", "degree<1")),
                ["at-end", "repeated-end"],
            ],
        },
        [basis],
    )
