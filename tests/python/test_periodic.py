"""Periodic splines, and the rules "linear", "mirror" and "hold"."""

import pickle
from fractions import Fraction

import numpy as np
import pytest
from scipy.interpolate import make_interp_spline

import splinecert
from splinecert import Spline


@pytest.fixture
def ring():
    return Spline([0, 1, 2, 4], [0, 6, 12], 2, periodic=True)


def test_the_worked_example(ring):
    x, values = [0, 0.5, 3, -3.5], [4, 6.25, 3, 6.25]
    assert ring(x, engine="rounded").tolist() == ring.exact(x).tolist() == values
    assert ring(x) == pytest.approx(values, rel=1e-15)
    assert ring(-3.5, extrapolate=False) == pytest.approx(6.25, rel=1e-15)
    assert ring(0, 1) == ring.exact(4 * 10**40, 1) == 4
    assert ring.insert_knot(3).c.tolist() == ring.insert_knot(-1, engine="exact").c.tolist() == [2, 6, 12, 4]
    assert pickle.loads(pickle.dumps(ring)).periodic is True
    assert "periodic=True" in repr(ring)


def test_a_cylinder_stays_closed():
    cylinder = Spline(([0, 1, 2], [0, 0, 1, 1]), [[0, 2], [4, 8]], 1, periodic=(True, False))
    for engine in "fast", "exact":
        raised = cylinder.elevate_degree(variable=1, engine=engine)
        assert (raised.c.tolist(), raised.periodic) == ([[0, 1, 2], [4, 6, 8]], (True, False))


def test_other_forms_are_the_same_function(ring):
    x = [Fraction(-22, 7), Fraction(1, 3), 9]
    for form in ring.spell_out(), ring.open_at_seam(engine="exact"), ring.move_seam(Fraction(4, 3)):
        assert form.exact(x).tolist() == ring.exact(x).tolist()
    assert ring.move_seam(2).t.tolist() == [2, 4, 5, 6]


def test_to_and_from_scipy():
    nodes = np.array([0, 0.7, 1.9, 3.1, 4.4, 5.2, 2 * np.pi])
    theirs = make_interp_spline(nodes, np.cos(nodes), bc_type="periodic")
    ours = Spline.from_scipy(theirs).make_periodic()
    x = np.linspace(-20, 20, 101)
    assert ours.t.tolist() == nodes.tolist()
    assert ours(x) == pytest.approx(theirs(x), abs=1e-13)
    assert ours.to_scipy()(x) == pytest.approx(theirs(x), abs=1e-13)
    assert ours.integrate(-7, 9) == pytest.approx(theirs.integrate(-7, 9), abs=1e-13)


def test_the_design_matrix_has_a_column_for_each_control_point():
    few = Spline([0, 1, 3], [1, -2], 4, periodic=True)
    x = np.array([-0.5, 0, 2, 7])
    matrix = splinecert.design_matrix(x, few.t, 4, periodic=True)
    assert (matrix.shape, matrix.nnz) == ((4, 2), 8)
    assert matrix @ few.c == pytest.approx(few(x))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda s: Spline(s.t, [0, 6, 12, 0], 2, periodic=True), "one fewer than its knots"),
        (lambda s: Spline([1, 1], [0], 2, periodic=True), "the period is zero"),
        (lambda s: Spline(s.t, s.c, 2, periodic=(True, False)), "for each of 1 variable"),
        (lambda s: Spline(s.t, s.c, 2, periodic="no"), "give True or False"),
        (lambda s: s.antiderivative(), "integral over a period is not zero"),
        (lambda s: s.tck, "use spell_out"),
    ],
)
def test_refusals(ring, call, words):
    with pytest.raises((ValueError, AttributeError), match=words):
        call(ring)


@pytest.mark.parametrize(("rule", "value", "slope"), [("linear", 15, 6), ("mirror", 4, -4), ("hold", 9, 6)])
def test_rules_outside(rule, value, slope):
    square = Spline([1, 1, 1, 3, 3, 3], [1, 3, 9], 2, outside=rule)
    assert (square(4), square(4, 1)) == (square.exact(4), square.exact(4, 1)) == (value, slope)
    of_the_derivative = square.derivative()(4)
    assert of_the_derivative == slope if rule == "hold" else np.isnan(of_the_derivative)
    assert np.isnan(square.antiderivative()(4))
