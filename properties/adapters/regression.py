"""What the bs functions of patsy and formulaic share with R's: inner knots, and bounds that come from the data."""

from protocol import Request
from script import Script


def bs(start: Script, request: Request, settings: str, rows: str) -> Script:
    """Calls bs, and gives `rows`, an expression in its result `basis`.

    The bounds are left to bs, as is usual, by putting them among the data. They are named where that cannot be done:
    for points outside them, and for whole numbers, whose type would be lost.
    """
    spline, x = request.spline, request.x
    n, (lower, upper) = spline.degree[0], spline.domain()
    named = any(isinstance(point, int) or point < lower or point > upper for point in x)
    bounds = ", lower_bound=$lower, upper_bound=$upper" if named else ""
    return start.then(
        f"basis = bs(np.array($x), knots=$knots, degree=$degree, include_intercept=True{bounds}{settings})",
        rows + ("" if named else "[2:]") + ".tolist()",
        x=x if named else [lower, upper, *x],
        knots=spline.knots[0][n + 1 : -n - 1],
        degree=n,
        lower=lower,
        upper=upper,
    )
