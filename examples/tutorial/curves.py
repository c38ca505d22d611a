"""A small library of B-spline curves. It has two faults on purpose, which docs/tutorial.md finds."""

from bisect import bisect_right


def ratio(a: float, b: float) -> float:
    """a / b, or 0 where b is the gap between two copies of a knot."""
    return a / b if b > 1e-10 else 0.0


def basis(degree: int, knots: list[float], x: float) -> list[float]:
    """The value of every B-spline at x, by the recurrence of Cox and de Boor."""
    row = [float(knots[i] <= x < knots[i + 1]) for i in range(len(knots) - 1)]
    for q in range(1, degree + 1):
        row = [
            ratio(x - knots[i], knots[i + q] - knots[i]) * row[i]
            + ratio(knots[i + q + 1] - x, knots[i + q + 1] - knots[i + 1]) * row[i + 1]
            for i in range(len(row) - 1)
        ]
    return row


def evaluate(degree: int, knots: list[float], coefficients: list[float], x: float) -> float:
    """The curve at x. The degree is 1 to 5, and the first and last knots come degree + 1 times."""
    end = min(bisect_right(knots, x), len(coefficients))
    first = end - degree - 1
    row = basis(degree, knots[first : end + degree + 1], x)
    return sum(c * b for c, b in zip(coefficients[first:end], row, strict=True))
