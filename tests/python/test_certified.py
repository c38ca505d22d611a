"""The answers for a whole domain, beside SciPy's."""

from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from scipy.interpolate import BSpline, PPoly

import splinecert
from splinecert import Spline

KNOTS = [0, 0, 0, 0, 0.3, 0.35, 0.8, 1, 1, 1, 1]
VALUES = [1, -2, 3, -1, 0.5, -4, 2]
CURVE = Spline(KNOTS, VALUES, 3)
SURFACE = Spline(([0, 0, 1, 1], [0, 0, 0, 2, 2, 2]), [[0, 4, 0], [0, 1, 0]], (1, 2))


def test_compare():
    assert splinecert.compare(CURVE, BSpline(KNOTS, VALUES, 3), tolerance=0).within
    distance = splinecert.compare(CURVE, CURVE.refine([0.1, 0.6]), tolerance=1e-20)
    assert 0 < distance.lower <= distance.upper < 1e-15 and distance.within is False
    flat = Spline(([1, 3], [0, 1]), [[0]], 0)
    assert splinecert.compare(SURFACE, flat, map_domain=True)[:3] == (2, 2, (0, 1))
    with pytest.raises(ValueError, match=r"\[0, 1\] x \[0, 2\] and \[1, 3\] x \[0, 1\]; map_domain"):
        splinecert.compare(SURFACE, flat)


def test_range():
    (slope,) = splinecert.range(CURVE, 1)
    samples = CURVE(np.linspace(0, 1, 2001), 1)
    assert slope.min[0] <= samples.min() and samples.max() <= slope.max[1]
    assert CURVE(slope.argmax, 1) == pytest.approx(slope.max[0])
    assert "range" not in splinecert.__all__


def test_roots():
    expected = PPoly.from_spline(CURVE.to_scipy()).solve(0.25, extrapolate=False)
    assert [root.lower for root in splinecert.roots(CURVE, 0.25)] == pytest.approx(sorted(expected))
    line = Spline([0, 0, 1, 1], [[5, 0], [5, 1]], 1)
    found = splinecert.roots(line, Fraction(1, 3), component=1, digits=3)
    assert found == [(Decimal("0.333"), Decimal("0.334"), 1)]
    assert splinecert.roots(line, 5, component=0)[0].multiplicity is None
    with pytest.raises(ValueError, match="finite"):
        splinecert.roots(CURVE, np.nan)


def test_pieces():
    (piece,) = splinecert.pieces(Spline([0] * 9 + [1] * 9, [1, -1] * 4 + [1], 8))
    assert list(piece.coefficients) == list((np.polynomial.Polynomial([1, -2]) ** 8).coef)
    (patch,) = splinecert.pieces(SURFACE, exact=True)
    assert patch.coefficients.tolist() == [[0, 4, -2], [0, -3, Fraction(3, 2)]] and patch.upper == (1, 2)


def test_matrices():
    assert splinecert.gram_matrix(CURVE) @ CURVE.c @ np.ones(7) == pytest.approx(CURVE.integrate(0, 1))
    assert splinecert.extraction_matrix(CURVE) @ CURVE.c == pytest.approx(CURVE.extract_bezier().c)
    assert splinecert.insertion_matrix(CURVE, [0.5, 0.1]) @ CURVE.c == pytest.approx(
        CURVE.refine([0.1, 0.5]).c
    )
    stiffness = splinecert.gram_matrix(SURFACE, 1, variable=0, exact=True)
    assert stiffness == {(0, 0): 1, (0, 1): -1, (1, 0): -1, (1, 1): 1}
    assert splinecert.gram_matrix(CURVE, 4).nnz == 0


def test_the_work_limit():
    with pytest.warns(RuntimeWarning, match="work_limit"):
        assert not splinecert.compare(CURVE, CURVE, work_limit=1e-7).settled
    with pytest.raises(RuntimeError, match="work limit"):
        splinecert.pieces(CURVE, work_limit=1e-7)


def test_fractions_and_periodic_axes_are_taken_as_they_are():
    hat = Spline([0, 0, Fraction(1, 10), 1, 1], [0, 1, 0], 1)
    assert splinecert.pieces(hat, exact=True)[1][:2] == (Fraction(1, 10), 1)
    assert 0 < splinecert.compare(hat, Spline([0, 0, 0.1, 1, 1], [0, 1, 0], 1)).upper < 1e-16
    loop = Spline([0, 1, 2, 4], [0, 6, 12], 2, periodic=True)
    assert splinecert.compare(loop, loop.spell_out()).upper == 0
    assert splinecert.insertion_matrix(loop, [3]) @ loop.c == pytest.approx([2, 6, 12, 4])
