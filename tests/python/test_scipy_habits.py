"""What a user of BSpline and NdBSpline types, with SciPy's own answers beside it."""

import copy
import inspect

import numpy as np
import pytest
from scipy import interpolate
from scipy.interpolate import BSpline, NdBSpline

import splinecert
from splinecert import Spline

T, C = np.array([0.0, 0, 0, 1, 3, 4, 4, 4]), np.array([2.0, -1, 3, 0, 5])
U = np.array([0, 0, 0.5, 2, 2])
X = np.array([0, 0.25, 1, 3.5, 4])
XY = np.column_stack([X, X[::-1] / 2])
NET = np.arange(15.0).reshape(5, 3) ** 2 % 7


def assert_agrees(ours, theirs):
    np.testing.assert_allclose(ours, theirs, rtol=1e-13, atol=1e-13, strict=True)


@pytest.mark.parametrize("theirs", [BSpline(T, C, 2), NdBSpline((T, U), NET, (2, 1))])
def test_every_public_name_is_there(theirs):
    assert {name for name in dir(theirs) if name[0] != "_"} - set(dir(Spline)) == set()
    assert Spline[np.float64].__origin__ is Spline


@pytest.mark.parametrize("bc_type", ["not-a-knot", "natural", "clamped", "periodic"])
def test_from_power_basis(bc_type):
    cubic = interpolate.CubicSpline([0, 1, 2.5, 3, 3.5, 4], [1, 3, -2, 0, 5, 1], bc_type=bc_type)
    assert_agrees(Spline.from_power_basis(cubic, bc_type)(X + 0.1), cubic(X + 0.1))


def test_orders_as_ndbspline_takes_them():
    ours, theirs = Spline((T, U), NET, (2, 1)), NdBSpline((T, U), NET, (2, 1))
    assert_agrees(ours(XY, nu=None), theirs(XY))
    assert ours.exact(XY, nu=None).tolist() == ours.exact(XY).tolist()
    for nu in (1, 0), [0, 1], np.array([2, 1]), (0, 0), (3, 0):
        assert_agrees(ours.derivative(nu)(XY), theirs(XY, nu=nu))
    assert ours.derivative((1, 1)).k == (1, 0)
    assert_agrees(ours.derivative(1)(XY), theirs(XY, nu=(1, 0)))
    assert_agrees(ours.antiderivative((1, 2))(XY, (1, 2)), theirs(XY))
    with pytest.raises(ValueError, match="not both"):
        ours.derivative((1, 0), variable=1)


def test_tck_goes_to_scipys_functions():
    spline = Spline(T, C, 2)
    assert_agrees(interpolate.splev(X, spline.tck), spline(X))
    assert_agrees(BSpline(*spline.tck)(X), spline(X))
    assert_agrees(interpolate.PPoly.from_spline(spline.tck)(X), spline(X))
    with pytest.raises(AttributeError, match="weights"):
        Spline(T, C, 2, weights=C + 2).tck  # noqa: B018


@pytest.mark.parametrize("extrapolate", [True, False, "periodic"])
def test_extrapolate_is_read_and_set(extrapolate):
    theirs = BSpline(T, C, 2, extrapolate)
    assert Spline(T, C, 2, extrapolate).extrapolate == theirs.extrapolate
    spline = Spline(T, C, 2, outside="clamp")
    before = copy.copy(spline)
    spline.extrapolate = extrapolate
    for x in 5.5, [5.5]:
        assert_agrees(spline(x), theirs(x))
    assert (before.extrapolate, before(5.5)) == ("clamp", 5)


@pytest.mark.parametrize("holder", [Spline, Spline([0, 1], [1], 0), splinecert])
def test_design_matrix_of_knots(holder):
    for words in (X, T, 2), (X + 1, T, 2, True), (X + 1.5, T, 2, "periodic"):
        assert_agrees(holder.design_matrix(*words).toarray(), BSpline.design_matrix(*words).toarray())
    for words in (XY, (T, U), (2, 1)), (XY * 2 - 1, (T, U), (2, 1)):
        theirs = NdBSpline.design_matrix(*words)
        theirs.resize(len(XY), NET.size)  # SciPy drops the columns after the last that a point reaches
        assert_agrees(holder.design_matrix(*words).toarray(), theirs.toarray())
    assert holder.design_matrix(x=[], t=T, k=2).shape == (0, 5)
    for extrapolate in None, False:
        with pytest.raises(ValueError, match="outside the domain"):
            holder.design_matrix([5], T, 2, extrapolate)


def test_design_matrix_of_a_spline_is_still_a_method():
    spline = Spline(T, C, 2)
    assert_agrees(Spline.design_matrix(spline, X, 1) @ C, spline(X, 1))
    assert_agrees(spline.design_matrix(x=X, nu=1) @ C, spline(X, 1))
    assert list(inspect.signature(spline.design_matrix).parameters) == ["x", "nu", "settings"]


@pytest.mark.parametrize(("shape", "axis"), [((5,), 0), ((2, 5, 3), 1)])
@pytest.mark.parametrize("extrapolate", [True, False, "periodic"])
def test_back_to_bspline(shape, axis, extrapolate):
    ours = Spline(T, np.resize(NET, shape), 2, extrapolate, axis)
    theirs = ours.to_scipy()
    assert type(theirs) is BSpline
    assert_agrees(theirs(X + 0.75), ours(X + 0.75))
    assert_agrees(Spline.construct_fast(*theirs.tck, extrapolate, axis)(X + 0.75), ours(X + 0.75))
    theirs.c[...] = 0
    assert ours.c.any()


def test_back_to_ndbspline():
    ours = Spline((T, U), NET, (2, 1), False)
    assert type(ours.to_scipy()) is NdBSpline
    assert_agrees(ours.to_scipy()(XY * 2), ours(XY * 2))
    assert ours.to_scipy(extrapolate=True).extrapolate


@pytest.mark.parametrize(
    ("spline", "cause"),
    [
        (Spline(T, C, 2, weights=C + 2), "weights"),
        (Spline(T, C, 2, outside="clamp"), "clamp"),
        (Spline(T, C, 2, side="left"), "side"),
        (Spline((T, U), NET, (2, 1), "periodic"), "periodic"),
    ],
)
def test_what_scipy_cannot_hold_is_refused(spline, cause):
    with pytest.raises(ValueError, match=cause):
        spline.to_scipy()


def test_from_scipy_drops_no_weights():
    with pytest.raises(TypeError, match="weights"):
        Spline.from_scipy(Spline(T, C, 2, weights=C + 2))


@pytest.mark.parametrize("knots", [[0, 3], [0, 1, 1, 3], [0, 0, 1, 2, 3.75]])
def test_basis_element(knots):
    for extrapolate in True, False:
        assert_agrees(
            Spline.basis_element(knots, extrapolate)(X), BSpline.basis_element(knots, extrapolate)(X)
        )
