"""Rounding Fractions to a precision, and holding them in its type."""

from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._precision import NUMPY_TYPES, Numbers

# The finite numbers of a named format are below 2 to this power.
RANGES = {
    "float16": 16,
    "bfloat16": 128,
    "float32": 128,
    "float64": 1024,
    "float80": 16384,
    "float128": 16384,
}


def numbers_of(precision: Any) -> Numbers:
    """One of NumPy's floating-point types may stand for its name."""
    if isinstance(precision, np.dtype | type):
        names = [name for name, kind in NUMPY_TYPES.items() if np.dtype(kind) == precision and name in RANGES]
        precision = next((name for name in names if name != "bfloat16"), precision)
    return Numbers(precision)


def label(numbers: Numbers) -> str:
    return f"{numbers.name} bits" if numbers.name.isdigit() else numbers.name


def unit_roundoff(numbers: Numbers) -> Fraction:
    return Fraction(0) if numbers.name == "exact" else Fraction(1, 2**numbers.bits)


def round_to(numbers: Numbers, value: Fraction) -> Fraction:
    """To nearest, with ties to even and gradual underflow."""
    if numbers.name == "exact" or value == 0:
        return value
    size, limit = abs(value), RANGES.get(numbers.name)
    exponent = size.numerator.bit_length() - size.denominator.bit_length()
    exponent -= size < Fraction(2) ** exponent
    if limit is not None:
        exponent = max(exponent, 2 - limit)
    last_place = Fraction(2) ** (exponent + 1 - numbers.bits)
    rounded = round(value / last_place) * last_place
    if limit is not None and exponent >= limit - 1 and abs(rounded) >= 2**limit:
        raise OverflowError(f"a number of about 2**{exponent} is too large for {numbers.name}")
    return rounded


def held(numbers: Numbers, values: NDArray[Any]) -> NDArray[Any]:
    """Fractions that are numbers of the precision, as a function under test gets them."""
    if numbers.name == "exact":
        return values.copy()
    parts = [binary_parts(value) for value in values.flat]
    with numbers.working():
        each = [
            numbers.mpmath.mpf((m, e)) if numbers.mpmath else np.ldexp(long_double(m), e) for m, e in parts
        ]
    return np.array(each, numbers.type).reshape(values.shape)


def binary_parts(value: Fraction) -> tuple[int, int]:
    """The odd m, or 0, and the e of m * 2**e."""
    zeros = max((value.numerator & -value.numerator).bit_length() - 1, 0)
    return value.numerator >> zeros, zeros + 1 - value.denominator.bit_length()


def long_double(whole: int) -> Any:
    """NumPy may pass a large integer through a double."""
    return np.longdouble(whole) if abs(whole) < 2**53 else long_double(whole >> 32) * 2**32 + whole % 2**32
