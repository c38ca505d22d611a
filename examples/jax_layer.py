"""Certifies a B-spline activation in JAX, in float32 and in bfloat16. Its derivatives come from jax.grad.

The knots are declared equally spaced, as on the grid of a Kolmogorov-Arnold network. On a span that is much shorter than
its neighbours, automatic differentiation divides a rounded difference by that span's length, and is not normwise accurate.

pip install jax, then: python jax_layer.py
"""

import sys
from functools import partial
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np

import splinecert

SIZE = 64  # arrays are padded to this length, since JAX compiles again for each new shape


def activation(x: Any, t: Any, c: Any, count: Any, degree: int) -> Any:
    """De Boor's algorithm at one point, for a spline of `count` coefficients."""
    span = jnp.minimum(jnp.sum(t <= x), jnp.sum(t < t[count])) - 1  # the upper end is in the last span
    d = [c[span - degree + j] for j in range(degree + 1)]
    for r in range(1, degree + 1):
        for j in range(degree, r - 1, -1):
            left, right = t[span - degree + j], t[span + 1 + j - r]
            d[j] = ((right - x) * d[j - 1] + (x - left) * d[j]) / (right - left)
    return d[degree]


@partial(jax.jit, static_argnames=("degree", "order"))
def layer(x: Any, t: Any, c: Any, count: Any, degree: int, order: int) -> Any:
    function = partial(activation, t=t, c=c, count=count, degree=degree)
    for _ in range(order):
        function = jax.grad(function)
    return jax.vmap(function)(x)


def evaluate(t: Any, c: Any, k: int, x: Any, nu: int, *, dtype: Any) -> Any:
    """NumPy has no bfloat16, so those numbers come and go in float32 arrays, which hold them exactly."""

    def padded(values: Any) -> Any:
        return np.pad(values, (0, SIZE - len(values)), mode="edge").astype(dtype)

    return np.asarray(layer(padded(x), padded(t), padded(c), len(c), k, nu), np.float32)[: len(x)]


def certify(precision: Any, knots: Any = "uniform", **options: Any) -> splinecert.Certificate:
    return splinecert.certify(
        partial(evaluate, dtype=jnp.dtype(precision)),
        name=f"JAX layer in {precision}",
        precision=precision,
        knots=knots,
        max_degree=3,
        max_derivative=2,
        max_components=1,
        excludes=[[f"knot-count>{SIZE}"], [f"batch>{SIZE}"]],
        effort="quick",
        tier="everyday",
        **options,
    )


if __name__ == "__main__":
    certificates = [certify("float32"), certify("bfloat16")]
    print(*certificates, sep="\n")
    sys.exit(not all(certificate.passed for certificate in certificates))
