"""The example of a layer in JAX passes in both of its formats, and would not with a fault."""

import runpy
from pathlib import Path

import numpy as np
import pytest
from scipy.interpolate import BSpline

EXAMPLE = Path(__file__).resolve().parents[2] / "examples/jax_layer.py"
PRECISIONS = ["float32", "bfloat16"]

pytest.importorskip("jax", reason="the example needs JAX, which the tests do not install")


@pytest.mark.parametrize("precision", PRECISIONS)
def test_the_layer_passes(precision):
    certificate = runpy.run_path(EXAMPLE)["certify"](precision, laws=["evaluation", "derivative-formula"])
    certificate.assert_passed()
    assert certificate.values > 1000


def test_automatic_differentiation_loses_digits_on_a_short_span():
    t, c = [0, 0, 1, 1 + 2**-16, 2, 2, 2], [0.1, 0.3, 0.7, 0.9]
    x = np.float32([1 + 3 * 2**-18])
    exact = BSpline(t, np.float32(c), 2)(x, 1)
    error = abs(runpy.run_path(EXAMPLE)["evaluate"](t, c, 2, x, 1, dtype="float32") - exact)
    assert 1000 * 2**-24 < error < 0.1


@pytest.mark.parametrize("precision", PRECISIONS)
def test_the_wrong_side_at_a_knot_fails(precision, tmp_path):
    faulty = tmp_path / "faulty.py"
    faulty.write_text(EXAMPLE.read_text().replace("jnp.sum(t <= x)", "jnp.sum((t < x) | (t <= t[degree]))"))
    assert not runpy.run_path(faulty)["certify"](
        precision, laws=["evaluation", "derivative-formula"], fail_fast=True
    ).passed
