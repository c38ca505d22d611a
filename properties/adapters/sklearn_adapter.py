"""scikit-learn's SplineTransformer.

It takes the knots of the domain, and continues their first and last gaps outwards. Equally spaced knots are those
on which a request can foresee that. Its periodic setting gives the basis of a periodic spline.
"""

from importlib.metadata import version

from protocol import Request, Unsupported, outside_rule, serve
from script import Script, script

OUTSIDE, EXTRAPOLATION = outside_rule(
    {"clamp": "constant", "error": "error", "extend": "continue", "linear": "linear"}
)


def basis(request: Request) -> Script:
    spline = request.spline
    n, knots, outer = spline.degree[0], spline.knots[0], spline.outer_knots(0)
    if spline.periodic and len(knots) <= n:
        raise Unsupported("periodic splines require degree < n_knots")
    return script(
        "from sklearn.preprocessing import SplineTransformer",
        "knots = $knots",
        "splines = SplineTransformer(degree=$degree, knots=knots, extrapolation=$extrapolation).fit(knots)",
        "splines.transform($x).tolist()",
        knots=[[knot] for knot in knots[outer : len(knots) - outer]],
        degree=n,
        extrapolation="periodic" if spline.periodic else EXTRAPOLATION,
        x=request.points,
    )


if __name__ == "__main__":
    limits = {"max_derivative": 0, "knots": "linspace", "periodic": True, "outside": OUTSIDE}
    serve("sklearn.preprocessing", {"name": "sklearn", "version": version("scikit-learn"), **limits}, [basis])
