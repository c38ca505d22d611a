"""Between SciPy's splines and the arguments of ours."""

import importlib
from typing import Any

import numpy as np

from ._arguments import Array, Settings, is_tensor


def scipy_class(name: str) -> Any:
    """SciPy is optional, and slow to import."""
    return getattr(importlib.import_module("scipy.interpolate"), name)


def scipy_arguments(source: Any) -> dict[str, Any]:
    """Spline's arguments for a BSpline, an NdBSpline, or a tck of splrep, splprep or bisplrep."""
    if isinstance(source, tuple | list) and len(source) == 5:
        tx, ty, c, kx, ky = source
        shape = len(tx) - kx - 1, len(ty) - ky - 1
        return {"t": (tx, ty), "c": np.reshape(c, shape), "k": (kx, ky), "outside": "clamp"}
    if isinstance(source, tuple | list) and len(source) == 3:
        t, c, k = source
        # splprep lists the components, and splev gives them first too.
        return {"t": t, "c": c, "k": k, "axis": 1 if is_tensor(c) and not is_tensor(t) else 0}
    if not all(hasattr(source, name) for name in ("t", "c", "k", "extrapolate")):
        raise TypeError(
            f"from_scipy takes a BSpline, an NdBSpline or a tck tuple, not {type(source).__name__}"
        )
    if getattr(source, "weights", None) is not None:
        raise TypeError("from_scipy takes no spline with weights, as SciPy's have none")
    t, c, k, axis = source.t, source.c, source.k, getattr(source, "axis", 0)
    if not is_tensor(t):
        c = np.moveaxis(c[: len(t) - k - 1], 0, axis)
    return {"t": t, "c": c, "k": k, "extrapolate": source.extrapolate, "axis": axis}


def scipy_spline(t: Any, c: Array, k: Any, axis: int, settings: Settings) -> Any:
    """A BSpline, or an NdBSpline if t is a tuple, on copies of the arrays."""
    rules = ("extend", "nan") if is_tensor(t) else ("extend", "nan", "periodic")
    if settings.outside not in rules:
        raise ValueError(
            f"SciPy's spline has no rule outside={settings.outside!r}; pass extrapolate=True or False"
        )
    if settings.side != "right":
        raise ValueError("SciPy takes limits from the right; pass side='right'")
    if is_tensor(t):
        return scipy_class("NdBSpline")(
            tuple(map(np.array, t)), c.copy(), k, extrapolate=settings.extrapolate
        )
    return scipy_class("BSpline")(t.copy(), np.moveaxis(c.copy(), 0, axis), k, settings.extrapolate, axis)
