"""formulaic's bs. It clamps the knots itself, and takes inner knots on the bounds, where tied data put them."""

from importlib.metadata import version

from protocol import Request, outside_rule, serve
from regression import bs
from script import Script, script

OUTSIDE, EXTRAPOLATION = outside_rule(
    {"error": "raise", "nan": "na", "extend": "extend", "clamp": "clip", "sum": "zero"}
)


def basis(request: Request) -> Script:
    start = script("import numpy as np", "from formulaic.transforms import basis_spline as bs")
    return bs(start, request, f", extrapolation={EXTRAPOLATION!r}", "np.column_stack(list(basis.values()))")


if __name__ == "__main__":
    limits = {"max_derivative": 0, "unclamped": False, "degenerate": True, "outside": OUTSIDE}
    serve("formulaic.transforms", {"name": "formulaic", "version": version("formulaic"), **limits}, [basis])
