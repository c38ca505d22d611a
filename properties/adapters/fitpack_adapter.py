"""FITPACK through SciPy's splev, insert and splder.

splrep, which makes their input, states 1 <= k <= 5, and splev states der <= k. bisplev is left out: it takes only
derivatives below the degree, a limit that the hello reply cannot give for surfaces alone.
"""

from typing import Any

import numpy as np
import scipy
from protocol import Rows, Spline, serve
from scipy.interpolate import insert, splder, splev


def to_tcks(spline: Spline) -> list[Any]:
    """A (t, c, k) for each component, with c padded to the length of t as splrep leaves it."""
    knots, degree = np.array(spline.knots[0]), spline.degree[0]
    columns = np.reshape(spline.coefficients, (-1, spline.components)).T
    return [(knots, np.pad(column, (0, degree + 1)), degree) for column in columns]


def from_tcks(tcks: list[Any]) -> Spline:
    knots, _, degree = tcks[0]
    points = np.transpose([c[: len(knots) - degree - 1] for _, c, _ in tcks])
    return Spline([degree], [knots.tolist()], len(tcks), points.ravel().tolist())


def evaluate(spline: Spline, derivative: list[int], points: Rows) -> Rows:
    x = np.ravel(points)
    values: Rows = np.transpose([splev(x, tck, der=derivative[0]) for tck in to_tcks(spline)]).tolist()
    return values


def insert_knot(spline: Spline, _axis: int, knot: float, times: int) -> Spline:
    return from_tcks([insert(knot, tck, times) for tck in to_tcks(spline)])


def differentiate(spline: Spline, _axis: int) -> Spline:
    return from_tcks([splder(tck) for tck in to_tcks(spline)])


if __name__ == "__main__":
    limits = {"min_degree": 1, "max_degree": 5, "above_degree": False}
    serve(
        {"name": "fitpack", "version": f"SciPy {scipy.__version__}", **limits},
        evaluate,
        insert_knot,
        differentiate,
    )
