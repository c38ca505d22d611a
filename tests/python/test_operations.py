"""What Spline offers beyond SciPy's classes, and its quick call with one number."""

import math
import pickle
from fractions import Fraction

import numpy as np
import pytest

import splinecert
from splinecert import Spline

T, C = [0, 0, 0, 1, 3, 4, 4, 4], [2, -1, 3, 0, 5]
U = [0, 0, 0.5, 2, 2]
RANDOM = np.random.default_rng(2)
SURFACE = Spline((T, U), RANDOM.uniform(-1, 1, (5, 3, 2)), (2, 1), weights=RANDOM.uniform(1, 2, (5, 3)))
POINTS = RANDOM.uniform(0, 2, (3, 4, 2))


def assert_near(got, expected):
    np.testing.assert_allclose(got, np.asarray(expected, float), rtol=1e-12, atol=1e-12, strict=True)


def test_removal():
    smooth = Spline([0, 0, 0, 0, 0.5, 0.5, 1, 1, 1, 1], [0, 4, 3, 2, 2, 8], 3)
    assert [smooth.removable(x) for x in (0.5, 0.25, 1, math.nan)] == [2, 0, 0, 0]
    bezier, bound = smooth.remove_knot(0.5, 2)
    assert (bezier.c.tolist(), bezier(0.5)) == ([0, 8, -4, 8], 2.5)
    assert bound < 1e-25
    back, bound = SURFACE.insert_knot(1.1, variable=1).remove_knot(1.1, variable=1, tolerance=1e-14)
    assert_near(back.c, SURFACE.c)
    coarse, bound = SURFACE.remove_knot(0.5, variable=1)
    assert 0 < np.abs(coarse(POINTS) - SURFACE(POINTS)).max() <= bound
    with pytest.raises(ValueError, match="tolerance"):
        SURFACE.remove_knot(0.5, variable=1, tolerance=bound / 2)


def test_split_and_reverse():
    lower, upper = SURFACE.split(1.25, variable=1)
    assert (lower.t[1].tolist(), upper.t[1].tolist()) == ([0, 0, 0.5, 1.25, 1.25], [1.25, 1.25, 2, 2])
    assert_near(np.where(POINTS[..., 1:] < 1.25, lower(POINTS), upper(POINTS)), SURFACE(POINTS))
    assert (SURFACE.reverse(variable=1).exact(POINTS * [1, -1]) == SURFACE.exact(POINTS)).all()


def test_rational_basis():
    arc = Spline([0, 0, 0, 1, 1, 1], [0, 0, 0], 2, weights=[1, 3, 1])
    assert [each.tolist() for each in arc.basis(0.5)] == [[0, 1, 2], [1 / 8, 3 / 4, 1 / 8]]
    assert splinecert.design_matrix([0.5], arc.t, 2, weights=arc.weights)[0, 1] == 3 / 4
    indices, values = SURFACE.basis(POINTS, (1, 1))
    control_points, expected = SURFACE.c.reshape(-1, 2), SURFACE.exact(POINTS, (1, 1))
    assert_near((values[..., None] * control_points[indices]).sum(-2), expected)
    assert_near(SURFACE.design_matrix(POINTS, (1, 1)) @ control_points, expected.reshape(-1, 2))


@pytest.mark.parametrize("outside", ["extend", "nan", "clamp", "periodic", "sum"])
def test_the_design_matrix_follows_the_outside_rule(outside):
    spline, x = Spline(np.arange(8), C, 2, outside=outside), [-1, 0.5, 3, 5.5, 9]
    assert_near(spline.design_matrix(x) @ spline.c, spline(x))


@pytest.mark.parametrize("engine", ["fast", "rounded"])
def test_value_gradient_and_hessian(engine):
    value, gradient, hessian = SURFACE.value_gradient_hessian(POINTS, engine=engine)
    assert_near(value, SURFACE.exact(POINTS))
    assert_near(gradient, [SURFACE.exact(POINTS, nu) for nu in [(1, 0), (0, 1)]])
    assert_near(
        hessian, [[SURFACE.exact(POINTS, nu) for nu in row] for row in [[(2, 0), (1, 1)], [(1, 1), (0, 2)]]]
    )
    curve = Spline(T, np.arange(30).reshape(2, 5, 3) ** 2, 2, axis=1, engine=engine)
    for x in 0.5, POINTS[..., 0]:
        value, gradient, hessian = curve.value_gradient_hessian(x)
        assert_near(np.stack([value, gradient[0], hessian[0, 0]]), [curve(x, nu) for nu in range(3)])
        assert_near(curve.derivatives(x, 2), [curve(x, nu) for nu in range(3)])


@pytest.mark.parametrize("outside", ["extend", "nan", "clamp", "periodic", "sum"])
@pytest.mark.parametrize("more", [{}, {"side": "left"}, {"engine": "rounded"}, {"weights": [1, 2, 3, 2, 1]}])
def test_one_number_gives_what_an_array_does(outside, more):
    spline = Spline([0, 0, 0, 1, 1, 4, 4, 4], C, 2, outside=outside, **more)
    for each in spline, pickle.loads(pickle.dumps(spline)), spline.insert_knot(1), spline.reverse():
        for x in 0.1, 1, -1, np.float64(2.7), 4, 5.3, 10**30, math.nan, -math.inf, True, Fraction(1, 3):
            for nu in (), (0,), (1,), (np.int64(2),), (None,):
                got = each(x, *nu)
                assert type(got) is np.ndarray and got.flags.writeable
                np.testing.assert_array_equal(got, each([x], *nu)[0, ...], strict=True)


def test_one_number_is_refused_as_an_array_is():
    spline = Spline(T, C, 2, outside="error")
    for words, error in [
        ((5.0,), ValueError),
        ((10**400,), OverflowError),
        ((1.0, 10**30), ValueError),
        ((), TypeError),
    ]:
        with pytest.raises(error):
            spline(*words)


def test_a_subclass_may_have_other_bases_and_its_own_call():
    class Named:
        name = "twice"

    class Twice(Named, Spline):
        def __call__(self, x):
            return 2 * super().__call__(x)

    assert (Twice(T, C, 2).insert_knot(2)(4.0), Twice.name) == (10, "twice")
