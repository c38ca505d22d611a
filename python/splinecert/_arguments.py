"""From what a SciPy user passes to what the extension takes."""

import operator
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias, TypedDict, get_args

import numpy as np
from numpy.typing import NDArray

from . import _engines

Array: TypeAlias = NDArray[np.float64]
Orders: TypeAlias = int | Sequence[int] | NDArray[np.integer[Any]]
Engine: TypeAlias = Literal["fast", "rounded"]
Arithmetic: TypeAlias = Literal["fast", "exact"] | None
Periodic: TypeAlias = bool | Sequence[bool]
Side: TypeAlias = Literal["right", "left"]
Outside: TypeAlias = Literal["error", "nan", "extend", "clamp", "periodic", "sum", "linear", "mirror", "hold"]
Extrapolate: TypeAlias = bool | Literal["periodic"] | None


def doubles(value: Any, name: str) -> Array:
    """Contiguous doubles pass through without a copy."""
    array = np.asarray(value)
    if array.dtype.kind not in "biufO":
        raise TypeError(f"{name} must hold real numbers, not {array.dtype}")
    if isinstance(value, np.ma.MaskedArray) and np.any(value.mask):
        raise ValueError(f"{name} has masked entries; fill them first")
    result = np.asarray(array, np.float64, order="C")
    return result if result.flags.aligned else result.copy()


def whole(value: Any, name: str, limit: int = 2**31) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be a whole number, not {value!r}") from None
    if not 0 <= number < limit:
        raise ValueError(f"{name} is {number}; it must be from 0 to {limit - 1}")
    return number


def orders(nu: Any, variables: int) -> list[int]:
    """None or a lone 0 stands for the value, in any number of variables."""
    if nu is None:
        return [0] * variables
    given = [nu] if isinstance(nu, int) or np.ndim(nu) == 0 else list(nu)
    result = [whole(order, "nu") for order in given]
    if result == [0]:
        return result * variables
    if len(result) != variables:
        raise ValueError(f"nu is {nu}; give an order for each of the {variables} variables")
    return result


class Changes(TypedDict, total=False):
    """The settings, as keywords."""

    engine: Engine
    side: Side
    outside: Outside
    threads: int


class CallChanges(Changes, total=False):
    """What a call takes besides."""

    digits: int | None


CHOICES = {"engine": get_args(Engine), "side": get_args(Side), "outside": get_args(Outside)}


@dataclass(frozen=True)
class Settings:
    engine: Engine = "fast"
    side: Side = "right"
    outside: Outside = "extend"
    threads: int = 1

    def __post_init__(self) -> None:
        for name, choices in CHOICES.items():
            if getattr(self, name) not in choices:
                raise ValueError(f"{name} is {getattr(self, name)!r}; choose one of {', '.join(choices)}")
        whole(self.threads, "threads")

    def changed(self, extrapolate: Extrapolate, changes: Changes) -> "Settings":
        """`extrapolate` is SciPy's name for three of the choices of `outside`."""
        if extrapolate is None and not changes:
            return self
        for name in changes.keys() - vars(self).keys():
            raise TypeError(f"there is no setting {name!r}; there are {', '.join(vars(self))}")
        if extrapolate is not None:
            if "outside" in changes:
                raise ValueError("give extrapolate or outside, not both")
            if extrapolate not in (True, False, "periodic"):
                raise ValueError(f"extrapolate is {extrapolate!r}; choose True, False or 'periodic'")
            changes = {
                **changes,
                "outside": "periodic" if extrapolate == "periodic" else "extend" if extrapolate else "nan",
            }
        return Settings(**{**vars(self), **changes})

    @property
    def extrapolate(self) -> bool | str:
        return {"extend": True, "nan": False, "error": False}.get(self.outside, self.outside)

    def require_fast(self, method: str) -> None:
        if self.engine != "fast":
            raise ValueError(f"only the fast engine has {method}; pass engine='fast'")

    def options(self, derivative: list[int]) -> _engines.Options:
        return _engines.Options(
            derivative, _engines.Side[self.side], _engines.Outside[self.outside], self.threads
        )


def is_tensor(t: Any) -> bool:
    """Whether t holds a knot vector for each variable, as NdBSpline's does."""
    return isinstance(t, tuple | list) and len(t) > 0 and np.ndim(t[0]) > 0


def periodic_flags(periodic: Any, variables: int) -> list[bool]:
    if isinstance(periodic, bool):
        return [periodic] * variables
    flags = list(periodic) if isinstance(periodic, tuple | list | np.ndarray) else [periodic] * variables
    if len(flags) != variables or not all(isinstance(flag, bool | np.bool_) for flag in flags):
        raise ValueError(
            f"periodic is {periodic!r}; give True or False, or one of those for each of {variables} variable(s)"
        )
    return [bool(flag) for flag in flags]


def make_axes(t: Any, k: Any, periodic: Periodic = False) -> list[_engines.Axis]:
    vectors = t if is_tensor(t) else [t]
    degrees = list(k) if is_tensor(t) and np.ndim(k) > 0 else [k] * len(vectors)
    if len(degrees) != len(vectors):
        raise ValueError(f"there are {len(vectors)} knot vectors in t but {len(degrees)} degrees in k")
    flags = periodic_flags(periodic, len(vectors))
    axes = []
    for variable, (vector, degree) in enumerate(zip(vectors, degrees, strict=True)):
        name = f"t[{variable}]" if is_tensor(t) else "t"
        knots, degree = doubles(vector, name), whole(degree, "k")
        if knots.ndim != 1:
            raise ValueError(
                f"{name} has shape {knots.shape}; give a 1-D array, or a tuple with one for each variable"
            )
        try:
            axes.append(_engines.Axis(degree, knots, flags[variable]))
        except ValueError as error:
            raise ValueError(f"{name}: {error}") from None
    return axes


def make_weights(weights: Any, axes: list[_engines.Axis]) -> Array:
    """Empty if there are none."""
    if weights is None:
        return np.empty(0)
    result, sizes = doubles(weights, "weights"), tuple(axis.size for axis in axes)
    if result.shape != sizes:
        raise ValueError(f"weights has shape {result.shape}; give one for each control point, {sizes}")
    return result


def point_shape(points: NDArray[Any], variables: int, tensor: bool) -> tuple[int, ...]:
    """The shape of x, less the axis of the coordinates if it has one."""
    shape: tuple[int, ...] = points.shape
    if tensor and shape[-1:] != (variables,):
        raise ValueError(f"x has shape {shape}; its last axis must hold the {variables} coordinates")
    return shape[:-1] if tensor else shape
