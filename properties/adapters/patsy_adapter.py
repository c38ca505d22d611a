"""patsy's bs. It clamps the knots itself, and takes inner knots on the bounds, where tied data put them."""

from importlib.metadata import version

from protocol import Request, serve
from regression import bs
from script import Script, script


def basis(request: Request) -> Script:
    return bs(script("import numpy as np", "from patsy import bs"), request, "", "basis")


if __name__ == "__main__":
    limits = {"max_derivative": 0, "unclamped": False, "degenerate": True, "outside": "error"}
    serve("patsy", {"name": "patsy", "version": version("patsy"), **limits}, [basis])
