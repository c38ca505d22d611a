"""Spline, against SciPy for its conventions and against exact values for its numbers."""

import gc
import math
import pickle
import subprocess
import sys
import threading
import tracemalloc
from fractions import Fraction

import numpy as np
import pytest
from scipy import interpolate
from scipy.interpolate import BSpline, NdBSpline

from splinecert import Spline

T, C = [0, 0, 0, 1, 3, 4, 4, 4], [2, -1, 3, 0, 5]
U = [0, 0, 0.5, 2, 2]


def uniform(shape, low=-1.0, high=1.0):
    return np.random.default_rng(1).uniform(low, high, shape)


def assert_same(ours, theirs):
    np.testing.assert_allclose(ours, np.asarray(theirs, float), rtol=1e-12, atol=1e-12, strict=True)


@pytest.mark.parametrize("extrapolate", [True, False, "periodic"])
@pytest.mark.parametrize("x_shape", [(), (0,), (7,), (2, 3)])
@pytest.mark.parametrize("c_shape, axis", [((5,), 0), ((5, 2, 3), 0), ((2, 5, 3), 1), ((2, 3, 5), -1)])
def test_is_called_as_bspline_is(c_shape, axis, x_shape, extrapolate):
    c, x = uniform(c_shape), uniform(x_shape, -3, 7)
    theirs = BSpline(T, c, 2, extrapolate, axis)
    for ours in Spline(T, c, 2, extrapolate, axis), Spline.from_scipy(theirs, engine="rounded"):
        assert_same(ours.c, theirs.c)
        for nu in range(4):
            assert_same(ours(x, nu), theirs(x, nu))
            assert_same(np.asarray(ours.exact(x, nu), float), theirs(x, nu))
        assert_same(ours(x, extrapolate=True), theirs(x, extrapolate=True))


@pytest.mark.parametrize("engine", ["fast", "rounded"])
@pytest.mark.parametrize("value_shape", [(), (2, 4)])
def test_is_called_as_ndbspline_is(value_shape, engine):
    theirs = NdBSpline((np.array(T), np.array(U)), uniform((5, 3, *value_shape)), (2, 1))
    ours = Spline.from_scipy(theirs, engine=engine)
    x = uniform((3, 4, 2), -1, 5)
    assert ours.k == (2, 1)
    assert_same(ours(x), theirs(x))
    assert_same(ours((1, 1), nu=(1, 1)), theirs((1, 1), nu=(1, 1)))
    assert_same(ours.gradient(x), [theirs(x, nu=(1, 0)), theirs(x, nu=(0, 1))])
    assert_same(ours.derivatives(x, (2, 1))[2, 0], theirs(x, nu=(2, 0)))
    grid = np.stack(np.meshgrid([0, 2, 3.5], [0.1, 1], indexing="ij"), -1)
    assert_same(ours.evaluate_grid([0, 2, 3.5], [0.1, 1], nu=(0, 1)), theirs(grid, nu=(0, 1)))


def test_takes_what_fitpack_gives():
    u, x = np.linspace(0, 1, 9), np.linspace(-0.2, 1.2, 11)
    tck = interpolate.splrep(u, np.sin(u))
    assert_same(Spline(*tck)(x), interpolate.splev(x, tck))
    tck, _ = interpolate.splprep([np.cos(u), np.sin(u)], s=0)
    assert_same(Spline.from_scipy(tck)(x), interpolate.splev(x, tck))
    a, b = np.meshgrid(u, u)
    tck = interpolate.bisplrep(a, b, np.sin(a + 2 * b), kx=2)
    assert_same(Spline.from_scipy(tck).evaluate_grid(x, x), interpolate.bisplev(x, x, tck))
    surplus = BSpline(T, [*C, 9], 2)
    assert_same(Spline.from_scipy(surplus)(x), surplus(x))


def test_exact_values_are_fractions():
    spline = Spline(T, C, 2)
    assert spline.exact(0.5) == Fraction(1, 12)
    assert type(spline.exact(4)) is Fraction
    line = Spline([0, 0, 1, 1], [0, 1], 1)
    long = Fraction(3**20000, 5**14000 + 1)  # more digits than int() takes in decimal
    points = [Fraction(1, 3), 0.1, np.float32(0.1), -(10**30) - 1, long]
    expected = [Fraction(1, 3), Fraction(0.1), Fraction(13421773, 2**27), -(10**30) - 1, long]
    assert line.exact(points).tolist() == expected
    assert [math.isnan(each) for each in line.exact([math.nan, 2, 1], outside="nan")] == [True, True, False]
    assert spline.derivative().exact(0) == -6


def test_rounded_is_nearest_and_fast_is_within_its_bound():
    spline = Spline(T, uniform(5), 2, weights=uniform(5, 0.5, 2))
    x = uniform(200, 0, 4)
    exact = spline.exact(x)
    values, bounds = spline.evaluate_with_bound(x)
    assert spline(x, engine="rounded").tolist() == [float(each) for each in exact] != values.tolist()
    assert all(abs(Fraction(v) - e) <= b < 1e-13 for v, e, b in zip(values, exact, bounds, strict=True))


def test_weights_make_a_circle():
    arc = Spline([0, 0, 0, 1, 1, 1], [[1, 0], [1, 1], [0, 1]], 2, weights=[1, 1, 2])
    assert arc.exact(Fraction(1, 2)).tolist() == [Fraction(3, 5), Fraction(4, 5)]


@pytest.mark.parametrize("method", [Spline.__call__, Spline.exact])
def test_side_and_outside(method):
    step = Spline([0, 1, 2], [5, 7], 0)
    assert [method(step, 1), method(step, 1, side="left")] == [7, 5]
    line = Spline([0, 0, 2, 2], [1, 3], 1)
    rules = {"extend": 4, "clamp": 3, "periodic": 2, "sum": 0}
    assert {rule: method(line, 3, outside=rule) for rule in rules} == rules
    with pytest.raises(ValueError, match="outside the domain"):
        method(line, 3, outside="error")


def test_operations_agree_with_scipy():
    c, x = uniform((2, 5)), uniform(20, 0, 4)
    ours, theirs = Spline(T, c, 2, axis=1), BSpline(T, c, 2, axis=1)
    assert_same(ours.derivative(2)(x), theirs(x, 2))
    assert_same(ours.antiderivative(2)(x), theirs.antiderivative(2)(x))
    assert_same(ours.integrate(-1, 3), theirs.integrate(-1, 3))
    assert_same(ours.insert_knot(2, 2).c, theirs.insert_knot(2, 2).c[:7])
    assert_same(ours.design_matrix(x).toarray(), BSpline.design_matrix(x, T, 2).toarray())
    assert ours.greville().tolist() == [0, 0.5, 2, 3.5, 4]
    results = [ours.refine([2, 0.5]), ours.extract_bezier(), ours.elevate_degree()]
    assert [(each.k, len(each.c)) for each in results] == [(2, 7), (2, 9), (3, 8)]
    for each in results:
        assert_same(each(x), theirs(x))
    assert np.isnan(Spline(T, C, 2, "periodic").antiderivative()(5))
    assert np.isnan(Spline(T, C, 2, outside="clamp").derivative()(5))


def test_operations_follow_the_variable():
    surface, x = Spline((T, U), uniform((5, 3)), (2, 1)), uniform((6, 2), 0, 2)
    assert surface.insert_knot(1, variable=1).c.shape == (5, 4)
    assert_same(surface.derivative(variable=1)(x), surface(x, (0, 1)))
    assert_same(surface.design_matrix(x, (1, 0)) @ surface.c.ravel(), surface(x, (1, 0)))
    assert_same(Spline((T, U), np.ones((5, 3)), (2, 1)).integrate([0, 0], [3, 2]), 6)


def test_pickling_keeps_everything():
    spline = Spline(
        T, uniform((2, 5)), 2, axis=1, weights=uniform(5, 1, 2), outside="clamp", engine="rounded"
    )
    spline.exact(1)
    copy, x = pickle.loads(pickle.dumps(spline)), uniform(9, -2, 6)
    assert repr(copy) == repr(spline)
    np.testing.assert_array_equal(copy(x), spline(x), strict=True)


def test_arrays_are_read_only_and_outlive_the_spline():
    given = np.array(C, float)
    spline = Spline(T, given, 2)
    given[:] = 0
    t, c = spline.t, spline.c
    del spline
    gc.collect()
    others = [Spline(np.arange(8), np.ones(5), 2) for _ in range(20)]
    assert (t.tolist(), c.tolist(), len(others)) == (T, C, 20)
    assert not t.flags.writeable and not c.flags.writeable


def test_contiguous_doubles_are_not_copied_and_others_are_converted():
    spline, x = Spline(T, C, 2), uniform(100_000, 0, 4)
    x.flags.writeable = False
    tracemalloc.start()
    values = spline(x)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert values.nbytes <= peak < 1.1 * values.nbytes
    np.testing.assert_array_equal(spline(x[::-3]), values[::-3])
    np.testing.assert_array_equal(spline(x.astype(">f8"), threads=2), values)


def test_other_threads_run_during_a_call():
    # With this interval a thread keeps the GIL until it gives it up itself.
    spline, x, go, ran = Spline(T, C, 2), uniform(400, 0, 4), threading.Event(), []
    thread = threading.Thread(target=lambda: go.wait() and ran.append(True))
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        thread.start()
        go.set()
        assert any(spline(x) is not None and ran for _ in range(200_000))
    finally:
        sys.setswitchinterval(interval)
        thread.join()


def test_a_forked_child_may_ask_for_threads():
    script = f"""
import os, signal, numpy as np, splinecert
spline, x = splinecert.Spline({T}, {C}, 2, threads=2), np.linspace(0, 4, 100000)
values = spline(x)
if os.fork() == 0:
    signal.alarm(60)
    os._exit(int(any(spline(x) != values)))
assert os.wait()[1] == 0
"""
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: Spline([0, 0, 2, 1], [1, 2], 1), "t: knots.3. = 1 is less than"),
        (lambda: Spline(T, [*C, 1], 2), r"c has shape \(6,\), but t and k call for 5"),
        (lambda: Spline(T, 1, 2), "c has shape"),
        (lambda: Spline(T, [1j] * 5, 2), "c must hold real numbers"),
        (lambda: Spline(T, C, 2.5), "k must be a whole number"),
        (lambda: Spline(T, C, 2, axis=1), "axis is 1"),
        (lambda: Spline(T, C, 2, weights=[]), "one for each control point"),
        (lambda: Spline(T, C, 2, weights=[1, 1, 0, 1, 1]), "must be positive"),
        (lambda: Spline(T, C, 2, engine="exact"), "choose one of fast, rounded"),
        (lambda: Spline(T, C, 2, False, outside="clamp"), "not both"),
        (lambda: Spline(T, C, 2, sides="left"), "no setting 'sides'"),
        (lambda: Spline((T, U), C, (2,)), "2 knot vectors in t but 1 degrees"),
        (lambda: Spline((T, U), np.ones((3, 5)), (2, 1)), "call for 5 by 3"),
        (lambda: Spline((T, U), np.ones((5, 3)), (2, 1))([1, 2, 3, 4]), "must hold the 2 coordinates"),
        (lambda: Spline((T, U), np.ones((5, 3)), (2, 1))([1, 2], 1), "an order for each"),
        (lambda: Spline(T, C, 2)(1, -1), "nu is -1"),
        (lambda: Spline(T, C, 2)("1"), "x must hold real numbers"),
        (lambda: Spline(T, C, 2)(np.ma.array([1, 2], mask=[0, 1])), "masked"),
        (lambda: Spline(T, C, 2).exact(math.inf), "infinite"),
        (lambda: Spline(T, C, 2).exact("1/3"), "floats, integers or fractions"),
        (lambda: Spline(T, C, 2).greville(1), "variable is 1"),
        (lambda: Spline(T, C, 2, engine="rounded").integrate(0, 1), "only the fast engine"),
        (lambda: Spline.from_scipy(interpolate.CubicSpline([0, 1], [0, 1])), "not CubicSpline"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call()
