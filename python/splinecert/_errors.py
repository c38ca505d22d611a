"""The errors of the user's own function at the user's own points."""

import html
import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _engines
from ._arguments import Array, Orders, orders
from ._plot import Plot
from ._precision import Numbers
from ._rationals import fractions, integer_ratio, to_ratios
from ._rounding import held, label, numbers_of, round_to, unit_roundoff
from ._spline import Spline
from ._subject import Declarations, Function, Subject

Exact: TypeAlias = Fraction | float  # the float is a NaN or an infinity
Measure: TypeAlias = Literal["absolute", "relative", "componentwise", "normwise", "condition"]
Quantity: TypeAlias = Measure | Literal["x"]

LABELS = {
    "x": "x",
    "absolute": "absolute error",
    "relative": "relative error",
    "componentwise": "error / (u S)",
    "normwise": "error / (u M)",
    "condition": "condition number",
}


def each_of(function: Callable[..., Any], *arrays: Any) -> NDArray[Any]:
    with np.errstate(invalid="ignore"):
        return np.asarray(np.frompyfunc(function, len(arrays), 1)(*arrays), dtype=object)


def exactly(values: Any, name: str) -> NDArray[Any]:
    """Fractions, and floats where the numbers are not finite."""

    def exact(value: Any) -> Exact:
        if value != value or value in (math.inf, -math.inf):
            return float(value)
        ratio = integer_ratio(value, name)
        if ratio is None:
            raise TypeError(f"{name} must hold real numbers, not {value!r}")
        return Fraction(*ratio)

    if np.ma.is_masked(values):
        raise ValueError(f"{name} has masked entries; fill them first")
    is_foreign = hasattr(values, "tolist") and not isinstance(values, np.ndarray | np.generic)  # a tensor
    return each_of(exact, np.asarray(values.tolist() if is_foreign else values, dtype=object))


def quotient(above: Exact, below: Exact) -> Exact:
    """Of their sizes. No error is none on any scale, and any other is infinite on a scale of 0."""
    if isinstance(below, float):
        return math.nan
    if isinstance(above, float):
        return abs(above)
    if above == 0:
        return above
    return abs(Fraction(above, below)) if below else math.inf


def nearest(value: Exact) -> float:
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def exponent_of_ten(size: Exact) -> float:
    if isinstance(size, float):
        return size
    return math.log10(size.numerator) - math.log10(size.denominator) if size else -math.inf


def brief(size: Exact) -> str:
    """Three digits, whatever the exponent."""
    exponent = exponent_of_ten(size)
    if not 300 < abs(exponent) < math.inf:
        return f"{float(size):.3g}"
    return f"{10 ** (exponent % 1):.3g}e{math.floor(exponent):+}"


@dataclass(frozen=True, eq=False, repr=False)
class Errors:
    """What errors() found. Each array but `x` has an entry for each point and component.

    The fields hold Fractions, and the properties hold doubles, in which an error below 5e-324 is 0. A result that is
    not finite has an infinite error. Outside the domain there are no scales, and what needs them is NaN.
    """

    name: str
    precision: str
    u: Fraction
    """The unit roundoff."""
    x: NDArray[Any]
    """The points, as rounded to the precision."""
    got: NDArray[Any]
    exact: NDArray[Any]
    S: NDArray[Any]
    """The componentwise scale: for a value, the sum of |c_i| B_i(x)."""
    M: NDArray[Any]
    """The normwise scale: for a value, the largest active |c_i|."""
    _first_coordinates: NDArray[Any]

    @property
    def signed(self) -> NDArray[Any]:
        """got - exact, as Fractions."""

        def difference(got: Exact, exact: Exact) -> Exact:
            if isinstance(exact, float):  # there is no value
                return math.nan
            return got - exact if isinstance(got, Fraction) else -math.inf if got < 0 else math.inf

        return each_of(difference, self.got, self.exact)

    @property
    def absolute(self) -> Array:
        return self._doubles("absolute")

    @property
    def relative(self) -> Array:
        return self._doubles("relative")

    @property
    def componentwise(self) -> Array:
        """The error in units of u S."""
        return self._doubles("componentwise")

    @property
    def normwise(self) -> Array:
        """The error in units of u M."""
        return self._doubles("normwise")

    @property
    def condition(self) -> Array:
        """S / |exact|: how many times a relative change in the coefficients can be magnified."""
        return self._doubles("condition")

    def plot(self, *, x: Quantity = "condition", y: Measure = "relative") -> Plot:
        return plot_errors(self, x=x, y=y)

    def __repr__(self) -> str:
        def worst(measure: Measure) -> str:
            return brief(
                max((each for each in self._quantity(measure).flat if each == each), default=math.nan)
            )

        return (
            f"<Errors of {self._label} in {self.got.size} values. The worst: absolute {worst('absolute')}, relative "
            f"{worst('relative')}, {worst('componentwise')} u S, {worst('normwise')} u M; condition number "
            f"{worst('condition')}>"
        )

    def _repr_html_(self) -> str:
        along = self.plot(x="x", y="componentwise")
        return f"<p>{html.escape(repr(self)[1:-1])}</p>\n{self.plot().svg}{along.svg}"

    @property
    def _label(self) -> str:
        return f"{self.name} ({self.precision})"

    def _doubles(self, measure: Measure) -> Array:
        return each_of(nearest, self._quantity(measure)).astype(float)

    def _quantity(self, name: Quantity) -> NDArray[Any]:
        if name == "x":
            return self._first_coordinates
        if name == "condition":  # where every term is zero, nothing cancels
            return each_of(lambda S, exact: Fraction(1) if S == 0 else quotient(S, exact), self.S, self.exact)
        if name == "componentwise" or name == "normwise":
            scales = self.S if name == "componentwise" else self.M
            return each_of(lambda error, scale: quotient(error, scale * self.u), self.signed, scales)
        return each_of(quotient, self.signed, self.exact if name == "relative" else Fraction(1))


def rounded_spline(spline: Spline, numbers: Numbers) -> Spline:
    def rounded(array: Any) -> Any:
        return None if array is None else each_of(partial(round_to, numbers), array)

    t = tuple(map(rounded, spline.exact_t)) if spline._tensor else rounded(spline.exact_t)
    settings = spline._settings
    try:
        return Spline(
            t,
            rounded(spline.exact_c),
            spline.k,
            weights=rounded(spline.exact_weights),
            periodic=spline.periodic,
            side=settings.side,
            outside=settings.outside,
        )
    except ValueError as error:
        raise ValueError(f"rounded to {label(numbers)}, it is no spline: {error}") from None


def call(function: Function, spline: Spline, x: NDArray[Any], nu: list[int], numbers: Numbers) -> Any:
    """As certify() calls it."""

    if spline._is_periodic:
        raise ValueError("(t, c, k) cannot hold a periodic spline; use spell_out(), or give the results")
    weights, hold = spline.exact_weights, partial(held, numbers)
    declared: Declarations = {"rational": weights is not None}
    passing = Subject(function, declared if any(nu) else declared | {"max_derivative": 0}).nu
    if passing == "never" and any(nu):
        raise TypeError("nu is given, but the function takes no nu after x")
    t = tuple(map(hold, spline.exact_t)) if spline._tensor else hold(spline.exact_t)
    order = tuple(nu) if spline._tensor else nu[0]
    arguments = [t, hold(spline.exact_c), spline.k, hold(x), *[order] * (passing == "position")]
    keywords = ({"nu": order} if passing == "name" else {}) | (
        {} if weights is None else {"weights": hold(weights)}
    )
    with numbers.working():
        return function(*arguments, **keywords)


def errors(
    function: Function | ArrayLike,
    spline: Any,
    x: ArrayLike,
    nu: Orders = 0,
    *,
    precision: Any = None,
    name: str | None = None,
) -> Errors:
    """The errors of function(t, c, k, x, nu) on one spline at these points, against exact arithmetic.

    The function is called once, as certify() would call it. In its place you may give the results themselves. They are
    taken exactly, be they NumPy's floats, mpmath's or Fractions. The spline is a Spline, one of SciPy's, or (t, c, k).

    `precision` is a name such as "float32" or "exact", a NumPy type or a number of bits. By default it is that of x if x is
    a NumPy array of floats, and otherwise float64. The spline and the points are rounded to it first, so the errors are
    the function's alone. A precision that NumPy lacks is passed as mpmath's numbers, with mpmath set to it.
    """
    if precision is None:
        precision = x.dtype if isinstance(x, np.ndarray) and x.dtype.kind == "f" else "float64"
    numbers = numbers_of(precision)
    if not isinstance(spline, Spline):
        spline = Spline(*spline) if isinstance(spline, tuple) else Spline.from_scipy(spline)
    if spline.axis != 0:
        raise ValueError(f"the spline's axis is {spline.axis}; give one whose axis is 0")
    spline = rounded_spline(spline, numbers)
    points = exactly(x, "x")
    if points.size == 0 or any(isinstance(each, float) for each in points.flat):
        raise ValueError("x must hold at least one point, and only finite numbers")
    points = each_of(partial(round_to, numbers), points)
    layout, derivative = spline._point_shape(points), orders(nu, spline._variables)
    shape = layout + spline._value_shape
    rows = points.reshape(-1, spline._variables)
    exact = np.asarray(spline.exact(points, derivative), dtype=object)

    if callable(function):
        got = call(function, spline, rows if spline._tensor else rows[:, 0], derivative, numbers)
        wanted = (len(rows), *spline._value_shape)
    else:
        got, wanted = function, shape
    results = exactly(got, "the result")
    if results.shape != wanted:
        raise ValueError(f"the result has shape {results.shape}, not {wanted}")

    options = spline._options(derivative, {})
    scales = fractions(_engines.scales(spline._spline, spline._exact, to_ratios(rows, "x"), options))
    return Errors(
        name or (getattr(function, "__name__", type(function).__name__) if callable(function) else "results"),
        label(numbers),
        unit_roundoff(numbers),
        points,
        results.reshape(shape),
        exact,
        scales[::2].reshape(shape),
        scales[1::2].reshape(shape),
        np.repeat(rows[:, 0], math.prod(spline._value_shape)).reshape(shape),
    )


def plot_errors(*found: Errors, x: Quantity = "condition", y: Measure = "relative") -> Plot:
    """Plots one measure against another, or against "x", with a colour for each result of errors().

    Relative error against condition number has a dashed line at u times the condition number for each precision. A
    stable function stays within a small factor of it. An error of 0 is drawn on the lower edge.
    """
    if not found or not all(isinstance(each, Errors) for each in found):
        raise TypeError("give one or more results of errors(); unpack a list of them with *")
    if x not in LABELS or y not in LABELS or str(y) == "x":
        raise ValueError(f"x is {x!r} and y is {y!r}; each is one of {', '.join(LABELS)}, and y is not x")
    series = []
    for each in found:
        across = map(nearest if x == "x" else exponent_of_ten, each._quantity(x).flat)
        points = list(zip(across, map(exponent_of_ten, each._quantity(y).flat), strict=True))
        series.append((each._label, points, False))
    units = sorted({exponent_of_ten(each.u) for each in found if each.u})
    if (x, y) == ("condition", "relative") and units:
        end = max((a for _, points, _ in series for a, _ in points if 0 < a < math.inf), default=1)
        lines = [point for u in units for point in ((0, u), (end, u + end), (math.nan, math.nan))]
        series.append(("u × condition number", lines, True))
    title = f"{LABELS[y][0].upper()}{LABELS[y][1:]} against {LABELS[x]}"
    return Plot(_engines.error_plot(title, (LABELS[x], LABELS[y]), (x != "x", True), series))
