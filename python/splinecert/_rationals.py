"""Between Python's numbers and the reference's, which cross to the extension as pairs of hexadecimal integers."""

import math
import numbers
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Ratio: TypeAlias = tuple[str, str]

MOST_DIGITS = 100_000  # that `digits` may ask for
MOST_BITS = 2**20  # in a numerator or a denominator


def check_length(bits: float, name: str) -> None:
    if bits > MOST_BITS:
        raise ValueError(f"{name} holds a number of about {bits:.0f} bits; the limit is {MOST_BITS}")


def integer_ratio(value: Any, name: str) -> tuple[int, int] | None:
    """A finite number, exactly; None for a type that does not tell. Its length is checked before it is written out."""
    if isinstance(value, Decimal):
        _, figures, exponent = value.as_tuple()
        check_length((len(figures) + abs(int(exponent))) * math.log2(10), name)
    if isinstance(value, numbers.Rational):
        numerator, denominator = int(value.numerator), int(value.denominator)
    elif hasattr(value, "_mpf_"):  # mpmath's and SymPy's floats
        sign, significand, power, bits = value._mpf_
        check_length(bits + abs(power), name)
        numerator, denominator = (-1) ** sign * int(significand) << max(power, 0), 1 << max(-power, 0)
    elif hasattr(value, "as_integer_ratio"):
        numerator, denominator = value.as_integer_ratio()
    else:
        return None
    check_length(max(numerator.bit_length(), denominator.bit_length()), name)
    return numerator, denominator


def to_ratio(value: Any, name: str) -> Ratio:
    """For a knot, a coefficient or a weight. Whatever else float() takes is that float."""
    if value != value or value in (math.inf, -math.inf):
        raise ValueError(f"{name} holds {value}, which has no exact value")
    numerator, denominator = integer_ratio(value, name) or float(value).as_integer_ratio()
    return f"{numerator:x}", f"{denominator:x}"


def to_ratios(values: Any, name: str) -> list[Ratio]:
    return [to_ratio(each, name) for each in np.asarray(values, dtype=object).flat]


def to_coordinate(value: Any, may_be_infinite: bool) -> Ratio | None:
    """None stands for NaN, and a denominator of 0 for an infinity."""
    if value != value:
        return None
    if value in (math.inf, -math.inf):
        if not may_be_infinite:
            raise ValueError("there is no exact value at an infinite x")
        return "1" if value > 0 else "-1", "0"
    ratio = integer_ratio(value, "x")
    if ratio is None:
        raise TypeError(f"x must hold floats, integers or fractions, not {value!r}")
    return f"{ratio[0]:x}", f"{ratio[1]:x}"


def fractions(ratios: Iterable[Ratio | None]) -> NDArray[Any]:
    """An object array, with the float NaN for None."""
    return np.array(
        [math.nan if r is None else Fraction(int(r[0], 16), int(r[1], 16)) for r in ratios], dtype=object
    )


def needs_exact(values: Any, name: str) -> bool:
    """Whether a number among them is not a double."""
    if isinstance(values, float) or (isinstance(values, np.ndarray) and values.dtype.char in "dfe"):
        return False
    array = np.asarray(values)
    if array.dtype != object and array.dtype.itemsize <= 8:  # a list's large integers may have become floats
        is_short = array.dtype.kind not in "iuf" or array.dtype.itemsize < 8
        if is_short or not np.any((array >= 2**53) | (array <= -(2**53))):
            return False
    return not all(is_double(each, name) for each in np.asarray(values, dtype=object).flat)


def is_double(value: Any, name: str) -> bool:
    """A Fraction or the like does not count even if it equals one, since it asks for exact arithmetic."""
    if isinstance(value, float) or value != value or value in (math.inf, -math.inf):
        return True
    ratio = integer_ratio(value, name)
    if ratio is None or not isinstance(value, numbers.Integral | np.floating):
        return ratio is None
    try:
        return ratio == (ratio[0] / ratio[1]).as_integer_ratio()
    except OverflowError:
        return False
