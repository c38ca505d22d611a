"""errors() measures a function against values that are known in closed form."""

import math
import random
import runpy
import xml.etree.ElementTree as ET
from fractions import Fraction
from pathlib import Path

import mpmath
import numpy as np
import pytest
from scipy.interpolate import BSpline, NdBSpline

import splinecert
from splinecert._rounding import held, numbers_of, round_to

EXAMPLE = Path(__file__).parents[2] / "examples/three_precisions.py"
CUBE = ([0, 0, 0, 0, 1, 1, 1, 1], [-1, 1, -1, 1], 3)  # (2x - 1)^3, whose S and M are 1


def cube(t, c, k, x):
    return (2 * x - 1) ** 3


def texts(plot):
    return ["".join(each.itertext()) for each in ET.fromstring(plot.svg).iterfind(".//{*}text")]


def test_every_measure_of_a_planted_error():
    found = splinecert.errors([Fraction(-1, 8) + Fraction(3, 2**53), 2.0**-60, 1], CUBE, [0.25, 0.5, 1])
    assert found.signed.tolist() == [Fraction(3, 2**53), Fraction(1, 2**60), 0]
    assert found.absolute.tolist() == [3 * 2.0**-53, 2.0**-60, 0]
    assert found.relative.tolist() == [24 * 2.0**-53, math.inf, 0]
    assert found.componentwise.tolist() == found.normwise.tolist() == [3, 2.0**-7, 0]
    assert found.condition.tolist() == [8, math.inf, 1]


def test_the_two_scales_differ_and_follow_the_derivative():
    line = ([0, 0, 4, 4], [8, -1], 1)
    found = splinecert.errors([1.25 + 2.0**-20], line, [3], precision="float32")
    assert (found.S[0], found.M[0]) == (Fraction(11, 4), 8)
    assert (found.componentwise[0], found.normwise[0]) == (16 / 2.75, 2)
    slope = splinecert.errors(lambda t, c, k, x, nu: BSpline(t, c, k)(x, nu), line, [3], nu=1)
    assert (slope.exact[0], slope.S[0], slope.M[0], slope.absolute[0]) == (Fraction(-9, 4), 2.25, 4, 0)


@pytest.mark.parametrize(
    "precision", ["float16", np.float32, "float64", np.longdouble, "float80", "float128", 200, 2000]
)
def test_a_function_works_in_the_precision_on_inputs_of_its_full_width(precision):
    x = [Fraction(i, 37) for i in range(1, 37)]
    found = splinecert.errors(cube, CUBE, x, precision=precision)
    assert 0.1 < found.componentwise.max() < 6
    assert all(0 < abs(rounded - given) <= found.u * given for rounded, given in zip(found.x, x, strict=True))
    through_doubles = splinecert.errors(
        lambda t, c, k, x: cube(t, c, k, x.astype(float)), CUBE, x, precision=precision
    )
    assert (through_doubles.componentwise.max() > 100) == (found.u < 2**-53)
    assert mpmath.mp.prec == 53


def test_exact_arithmetic_must_be_exact():
    x = [Fraction(1, 3), Fraction(1, 4)]
    assert splinecert.errors(cube, CUBE, x, precision="exact").normwise.tolist() == [0, 0]
    assert splinecert.errors([-1 / 27, -1 / 8], CUBE, x, precision="exact").normwise.tolist() == [math.inf, 0]


@pytest.mark.parametrize("kind", [np.float16, np.float32])
def test_rounding_is_numpys_with_ties_and_subnormals(kind):
    numbers, draw = numbers_of(kind), random.Random(1)
    limit = np.finfo(kind).maxexp
    for _ in range(2000):
        whole = draw.randrange(-(2 ** (numbers.bits + 2)), 2 ** (numbers.bits + 2))
        x = math.ldexp(whole, draw.randrange(-limit - 2 * numbers.bits, limit - numbers.bits - 3))
        assert held(numbers, np.array([round_to(numbers, Fraction(x))]))[0] == kind(x)


def test_the_precision_is_that_of_an_array_of_points():
    assert splinecert.errors(cube, CUBE, np.array([0.3], np.float32)).u == 2**-24
    assert splinecert.errors(cube, CUBE, [0.3], precision="bfloat16").x[0] == Fraction(154, 512)


def test_surfaces_with_weights_and_components():
    def nurbs(t, c, k, x, weights):
        return NdBSpline(t, c * weights[..., None], k)(x) / NdBSpline(t, weights, k)(x)[:, None]

    draw = np.random.default_rng(1)
    t = ([0, 0, 0, 1, 1, 1], [0, 0, 0.3, 1, 1])
    surface = splinecert.Spline(t, draw.normal(size=(3, 3, 2)), (2, 1), weights=draw.uniform(1, 9, (3, 3)))
    found = splinecert.errors(nurbs, surface, draw.uniform(size=(4, 5, 2)))
    assert found.componentwise.shape == (4, 5, 2)
    assert 0.5 < found.componentwise.max() < 20
    assert found._repr_html_().count("<svg") == 2


def test_what_is_not_finite_or_outside_the_domain():
    found = splinecert.errors([math.nan, mpmath.inf, 28], CUBE, [0.25, 0.25, 2])
    assert found.absolute.tolist() == [math.inf, math.inf, 1]
    assert found.relative[2] == 1 / 27
    assert np.isnan([found.condition[2], found.normwise[2]]).all()
    assert "absolute inf" in repr(found)
    assert "nan" not in found._repr_html_().partition("<svg")[2]


def test_a_plot_reaches_beyond_the_doubles():
    found = splinecert.errors(cube, CUBE, [Fraction(1, 3), Fraction(3, 7)], precision=2000, name="<mine>")
    assert {"<mine> (2000 bits)", "10−602"} <= set(texts(found.plot()))
    assert "e-60" in repr(found)


@pytest.mark.parametrize(
    ("arguments", "keywords", "message"),
    [
        ((cube, CUBE, [0.5]), {"precision": 0}, "no precision"),
        ((cube, CUBE, [0.5]), {"precision": 10**9}, "no precision"),
        ((cube, CUBE, [0.5]), {"nu": 1}, "takes no nu"),
        ((cube, CUBE, [math.nan]), {}, "finite"),
        (([1, 2], CUBE, [0.5]), {}, r"shape \(2,\), not \(1,\)"),
        ((["1"], CUBE, [0.5]), {}, "real numbers"),
        ((cube, ([0, 0, 1, 1], [0, 1e6], 1), [0.5]), {"precision": "float16"}, "too large for float16"),
        ((cube, ([1, 1, 1.0001, 1.0001], [0, 1], 1), [1]), {"precision": "float16"}, "rounded to float16"),
    ],
)
def test_bad_arguments_are_explained(arguments, keywords, message):
    with pytest.raises((ValueError, TypeError, OverflowError), match=message):
        splinecert.errors(*arguments, **keywords)


def test_the_example_plots_three_precisions_in_under_20_lines(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    found = runpy.run_path(EXAMPLE)["found"]
    assert len(EXAMPLE.read_text().splitlines()) < 20
    assert [each.u for each in found] == [2**-24, 2**-53, 2**-100]
    for each in found:
        assert each.exact.tolist() == [x**3 for x in each.x]
        assert 0.3 < each.componentwise.max() < 10
        assert each.relative.max() > 1 > 100 * each.u > each.relative.min()
    svg = (tmp_path / "three-precisions.svg").read_text("utf-8")
    shown = (EXAMPLE.parents[1] / "docs/three-precisions.svg").read_text("utf-8")
    assert svg == shown, "run python3 docs/studies.py"
    legend = texts(splinecert.Plot(svg))
    assert {"de_boor (float32)", "de_boor (float64)", "de_boor (100 bits)"} <= set(legend)
