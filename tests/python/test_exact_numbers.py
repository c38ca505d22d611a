"""Splines whose numbers are not doubles, many digits, and the exact operations."""

import math
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from splinecert import Spline

TENTH = Fraction(1, 10)
QUADRATIC = [0, 0, 0, 1, 3, 4, 4, 4], [2, -1, 3, 0, 5], 2


def test_a_fraction_knot_is_not_rounded():
    hat = Spline([0, 0, TENTH, 1, 1], [0, 1, 0], 1)
    assert hat.exact(TENTH, 1) == Fraction(-10, 9)
    assert hat(TENTH, 1, engine="rounded") == -10 / 9
    assert hat.derivatives(TENTH, 1, engine="rounded").tolist() == [1, -10 / 9]
    assert hat.evaluate_grid([TENTH], nu=1, engine="rounded").tolist() == [-10 / 9]
    assert hat.t[2] == 0.1
    assert pickle.loads(pickle.dumps(hat)).exact_t[2] == TENTH
    assert hat.exact_integral(0, TENTH) == Fraction(1, 20)


@pytest.mark.parametrize("container", [list, np.array, lambda c: [0.0, c[1]], lambda c: list(np.array(c))])
def test_a_large_integer_is_not_rounded(container):
    assert Spline([0, 0, 1, 1], container([0, 2**60 + 1]), 1).exact(1) == 2**60 + 1


def test_other_wide_numbers_are_kept():
    third = np.longdouble(1) / 3
    line = Spline([0, 0, 1, 1], [Decimal("0.1"), third], 1, weights=[1, Fraction(1, 3)])
    assert line.exact_c.tolist() == [TENTH, Fraction(*third.as_integer_ratio())]
    assert line.exact_weights.tolist() == [1, Fraction(1, 3)]
    columns = Spline([0, 0, 1, 1], [[TENTH, 1, 0, 0], [2, 3, 0, 0]], 1, axis=1)  # padded, as by FITPACK
    assert columns.exact(0).tolist() == [TENTH, 2]


def test_the_rounded_engine_keeps_its_rules_for_fractions():
    line = Spline([0, 0, 1, 1], [TENTH, 1], 1, engine="rounded")
    assert line([-math.inf, math.inf], outside="clamp").tolist() == [0.1, 1]
    assert np.isnan(line([math.nan, math.inf])).all()
    assert line(2) == 1.9
    with pytest.raises(ValueError, match="outside the domain"):
        line(2, outside="error")


def test_digits():
    spline = Spline(*QUADRATIC)
    assert str(spline.exact(0.5, digits=40)) == "0.08" + "3" * 39
    assert [str(value) for value in spline([4, math.nan, 5], digits=3)] == ["5.00", "NaN", "21.0"]
    assert str(spline.exact(Fraction(1, 3), 1, digits=100_000)) == "-3." + "1" * 99_999


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda s: s(0.5, digits=0), "from 1 to 100000"),
        (lambda s: s.exact(0.5, digits=10**9), "from 1 to 100000"),
        (lambda s: s.exact(Decimal("1e-999999999")), "the limit is 1048576"),
        (lambda s: s.exact(Decimal("0." + "3" * 3_000_000)), "the limit is 1048576"),
        (lambda s: Spline(s.t, [Fraction(1, 1 << 10**7), 0, 0, 0, 0], 2), "c holds a number of about"),
        (lambda s: Spline([0, 0, TENTH + TENTH**30, TENTH, 1, 1], [0] * 4, 1), "knots must not decrease"),
        (lambda s: s.reverse(engine="rounded"), "choose fast or exact"),
        (lambda s: s.remove_knot(1, engine="exact"), "0 of that can be removed"),
        (lambda s: s.trim(TENTH, TENTH + TENTH**30), "once it is rounded to doubles"),
    ],
)
def test_refusals(call, words):
    with pytest.raises(ValueError, match=words):
        call(Spline(*QUADRATIC))


def test_exact_operations_keep_the_function_exactly():
    spline, x = Spline(*QUADRATIC), Fraction(10, 7)
    for result in (
        spline.insert_knot(2.5, 2, engine="exact"),
        spline.insert_knot(Fraction(4, 3)),
        spline.refine([TENTH, 2]),
        spline.elevate_degree(2, engine="exact").extract_bezier(),
        spline.split(Fraction(1, 3))[1],
        spline.trim(TENTH, 2),
        spline.reverse(engine="exact").reverse(),
        spline.antiderivative(2, engine="exact").derivative(2),
    ):
        assert result.exact(x) == spline.exact(x)
        assert result.c.tolist() == [float(c) for c in result.exact_c]
    assert spline.insert_knot(TENTH, engine="fast").exact_t[3] == Fraction(0.1)

    back, bound = spline.insert_knot(TENTH).remove_knot(TENTH)
    assert (back.exact_c.tolist(), bound) == (QUADRATIC[1], 0)
    assert back.remove_knot(1)[1] > 0  # which only the fast engine can do
