"""What SciPy's insert_knot shares with FITPACK's insert, of which it is a port."""

from protocol import Request, Unsupported


def require_inner_knots(request: Request) -> None:
    """Both state that a period must have as many inner knots as its degree on one side of the new knot."""
    spline, axis, x = request.spline, request.axis, request.knot
    inner = spline.multiplicities(axis).items()
    before, after = sum(m for t, m in inner if t <= x), sum(m for t, m in inner if t >= x)
    if spline.is_periodic(axis) and max(before, after) < spline.degree[axis]:
        raise Unsupported("periodic insertion needs k inner knots on one side")
