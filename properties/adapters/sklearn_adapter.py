"""scikit-learn's SplineTransformer.

It takes the knots of the domain, and continues their first and last gaps outwards. Equally spaced knots are those
on which a request can foresee that. Its periodic rule adds B-splines together, so it gives no `basis` of the protocol.
"""

from importlib.metadata import version

from protocol import Request, outside_rule, serve
from script import Script, script

OUTSIDE, EXTRAPOLATION = outside_rule({"clamp": "constant", "error": "error", "extend": "continue"})


def basis(request: Request) -> Script:
    n, knots = request.spline.degree[0], request.spline.knots[0]
    return script(
        "from sklearn.preprocessing import SplineTransformer",
        "knots = $knots",
        "splines = SplineTransformer(degree=$degree, knots=knots, extrapolation=$extrapolation).fit(knots)",
        "splines.transform($x).tolist()",
        knots=[[knot] for knot in knots[n : len(knots) - n]],
        degree=n,
        extrapolation=EXTRAPOLATION,
        x=request.points,
    )


if __name__ == "__main__":
    limits = {"max_derivative": 0, "knots": "uniform", "outside": OUTSIDE}
    serve("sklearn.preprocessing", {"name": "sklearn", "version": version("scikit-learn"), **limits}, [basis])
