"""The numbers that a function under test is given and returns, in each precision."""

from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction
from importlib import import_module
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._arguments import doubles
from ._engines import precision_bits

Precision: TypeAlias = (
    Literal["float16", "bfloat16", "float32", "float64", "float80", "float128", "exact"] | int
)

# A float32 holds any bfloat16, for which NumPy has no type.
NUMPY_TYPES: dict[str, Any] = {
    "float16": np.float16,
    "bfloat16": np.float32,
    "float32": np.float32,
    "float64": np.float64,
    {63: "float80", 112: "float128"}.get(np.finfo(np.longdouble).nmant, "long double"): np.longdouble,
}


def written(number: Any) -> str | float:
    """For a reply. Python writes hexadecimal integers of any length, unlike decimal ones."""
    if hasattr(number, "_mpf_") and not hasattr(number, "q"):
        sign, digits, exponent, _ = number._mpf_
        return f"{'-' * sign}{int(digits):#x}p{exponent}" if digits else float(number)
    if hasattr(number, "denominator"):
        return f"{int(number.numerator):#x}/{int(number.denominator):#x}"
    if not hasattr(number, "as_integer_ratio"):
        raise TypeError(f"a result must be a float, an mpf or a Fraction, not {type(number).__name__}")
    try:
        return "{:#x}/{:#x}".format(*number.as_integer_ratio())
    except (ValueError, OverflowError):
        return float(number)


class Numbers:
    """Arrays are of NumPy's type if it has one, of Fractions for "exact", and otherwise of mpmath's numbers."""

    def __init__(self, precision: Precision | str | None = None) -> None:
        self.name = "float64" if precision is None else str(precision)
        self.bits = precision_bits(self.name)
        self.type = NUMPY_TYPES.get(self.name, object)
        self.mpmath: Any = None
        if self.type is object and self.name != "exact":
            try:
                self.mpmath = import_module("mpmath")
            except ImportError:
                raise ValueError(f"numbers of {self.bits} bits need mpmath; install it") from None

    @contextmanager
    def working(self) -> Iterator[None]:
        """Sets mpmath's precision."""
        if self.mpmath is None:
            yield
        else:
            with self.mpmath.workprec(self.bits):
                yield

    def number(self, given: str | float) -> Any:
        """Of a request."""
        if self.name == "exact":
            return float("nan") if given == "NaN" else Fraction(given)
        if self.mpmath is None:
            return self.type(given)
        if not isinstance(given, str) or given == "NaN":
            return self.mpmath.mpf(float(given))
        above, below = Decimal(given).as_integer_ratio()
        return self.mpmath.mpf(above) / below

    def array(self, given: list[Any]) -> NDArray[Any]:
        if self.bits <= 53 and self.type is not object:
            return np.array(given, self.type)
        flat = np.array(given, object)
        return np.array([self.number(each) for each in flat.flat], self.type).reshape(flat.shape)

    def results(self, result: Any, what: str) -> NDArray[Any]:
        """An array whose tolist() is JSON, and loses nothing."""
        if self.bits <= 53 and self.type is not object:
            return doubles(result, what)
        array = np.asarray(result)
        return np.array([written(each) for each in array.flat], object).reshape(array.shape)
