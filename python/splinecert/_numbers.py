"""The number formats, as Python holds them: exact rounding to one, and arrays in one."""

import operator
from collections.abc import Iterable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from fractions import Fraction
from importlib import import_module
from typing import Any

import numpy as np
from numpy.typing import NDArray

MOST_PRECISION = 2**16

# The bits of the significand, and the exponent that finite numbers stay below.
NAMED = {
    "float16": (11, 16),
    "bfloat16": (8, 128),
    "float32": (24, 128),
    "float64": (53, 1024),
    "float80": (64, 16384),
    "float128": (113, 16384),
}


def mpmath() -> Any:
    try:
        return import_module("mpmath")
    except ImportError:
        raise ImportError(
            "NumPy has no such precision here, so it needs mpmath; pip install mpmath"
        ) from None


@dataclass(frozen=True)
class NumberFormat:
    name: str
    bits: int  # 0 for exact arithmetic
    limit: int | None = None  # of the exponent

    @staticmethod
    def of(precision: Any) -> "NumberFormat":
        """From a name, a number of bits or one of NumPy's floating-point types."""
        if isinstance(precision, np.dtype | type) and np.issubdtype(precision, np.floating):
            bits = np.finfo(precision).nmant + 1
            precision = next((name for name, row in NAMED.items() if row[0] == bits), bits)
        if isinstance(precision, str) and precision in NAMED:
            return NumberFormat(precision, *NAMED[precision])
        if isinstance(precision, str) and precision == "exact":
            return NumberFormat("exact", 0)
        if isinstance(precision, int | np.integer) and 2 <= precision <= MOST_PRECISION:
            return NumberFormat(f"{precision} bits", operator.index(precision))
        raise ValueError(
            f"precision is {precision!r}; give {', '.join(NAMED)}, exact, or 2 to {MOST_PRECISION} bits"
        )

    @property
    def unit_roundoff(self) -> Fraction:
        return Fraction(1, 2**self.bits) if self.bits else Fraction(0)

    def round(self, value: Fraction) -> Fraction:
        """To nearest, with ties to even and gradual underflow."""
        if self.bits == 0 or value == 0:
            return value
        size = abs(value)
        exponent = size.numerator.bit_length() - size.denominator.bit_length()
        exponent -= size < Fraction(2) ** exponent
        if self.limit is not None:
            exponent = max(exponent, 2 - self.limit)
        last_place = Fraction(2) ** (exponent + 1 - self.bits)
        rounded = round(value / last_place) * last_place
        if self.limit is not None and exponent >= self.limit - 1 and abs(rounded) >= 2**self.limit:
            raise OverflowError(f"a number of about 2**{exponent} is too large for {self.name}")
        return rounded

    @property
    def dtype(self) -> Any:
        """bfloat16 is held in float32. Formats that NumPy lacks are held as objects."""
        if self.limit is not None and self.bits <= 53:
            return np.dtype(self.name.replace("bfloat16", "float32"))
        is_long = self.limit is not None and np.finfo(np.longdouble).nmant + 1 == self.bits
        return np.dtype(np.longdouble if is_long else object)

    def array(self, values: Iterable[Fraction]) -> NDArray[Any]:
        """Numbers of the format, in its type: NumPy's, mpmath's or Fraction."""
        if self.bits == 0:
            return np.array(list(values), dtype=object)
        parts = [binary_parts(value) for value in values]
        if self.dtype != object:
            return np.array([np.ldexp(long_double(whole), power) for whole, power in parts], self.dtype)
        with self.working():
            return np.array([mpmath().mpf(each) for each in parts], dtype=object)

    def working(self) -> AbstractContextManager[Any]:
        """Within it, arithmetic on array()'s numbers has this precision."""
        return mpmath().workprec(self.bits) if self.bits and self.dtype == object else nullcontext()


def binary_parts(value: Fraction) -> tuple[int, int]:
    """The odd m, or 0, and the e of m * 2**e."""
    zeros = max((value.numerator & -value.numerator).bit_length() - 1, 0)
    return value.numerator >> zeros, zeros + 1 - value.denominator.bit_length()


def long_double(whole: int) -> Any:
    """NumPy may pass a large integer through a double."""
    return np.longdouble(whole) if abs(whole) < 2**53 else long_double(whole >> 32) * 2**32 + whole % 2**32
