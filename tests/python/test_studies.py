"""Studies of Python functions: each in its own precision and within its own scope."""

import math
import re
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from scipy.interpolate import BSpline, NdBSpline

import splinecert


def de_boor(t, c, k, x):
    """In the arithmetic of its arguments."""
    i = np.clip(np.searchsorted(t, x, "right") - 1, k, len(c) - 1)
    d = [c[i - k + j] for j in range(k + 1)]
    for q in range(k, 0, -1):
        ends = [(t[i + j + 1 - q], t[i + j + 1]) for j in range(q)]
        d = [(b - x) / (b - a) * d[j] + (x - a) / (b - a) * d[j + 1] for j, (a, b) in enumerate(ends)]
    return d[0]


def column(study, name, method):
    values = study.data[name][study.data["method"] == method]
    assert len(values) > 0
    return values


def test_a_subject_is_measured_in_its_own_precision_as_far_as_that_reaches():
    def single(t, c, k, x):
        assert x.dtype == np.float32
        return de_boor(t, c, k, x)

    study = splinecert.study("gaps", single, alone=True, precision="float32")
    assert all(0.5 < error < 20 for error in column(study, "worst_error_over_uS", "single (float32)"))
    assert 1e5 <= study.data["gap_ratio"].max() < 1e10
    assert "closer together than float32 can hold" in str(study)


@pytest.mark.parametrize(
    ("precision", "bits"), [("float16", 11), ("float32", 24), ("float80", 64), (200, 200)]
)
def test_the_sweep_of_condition_numbers_goes_as_far_as_the_precision_needs(precision, bits):
    data = splinecert.study("condition", de_boor, alone=True, precision=precision).data
    assert 100 * 2.0**bits < data["condition_number"].max() < 1e5 * 2.0**bits
    assert all(data["relative_error"] <= data["envelope"])
    assert data["relative_error"][-1] > 1
    assert 2.0**-bits / 10 < data["relative_error"][0] < 2.0**-bits * 1e6


def test_a_study_of_200_bits_notices_a_loss_of_20_and_an_input_that_passes_through_a_double():
    def short(t, c, k, x):
        with mpmath.workprec(180):
            return de_boor(t, c, k, x)

    def through_a_double(t, c, k, x):
        return de_boor(t, c, k, x.astype(float))

    exact = (de_boor, {"precision": "exact"})
    study = splinecert.study(
        "degree", de_boor, short, through_a_double, exact, alone=True, degree=1, precision=200
    )
    for name, least, most in [
        ("de_boor", 0.5, 10),
        ("short", 2**19, 2**24),
        ("through_a_double", 2**140, 2**170),
    ]:
        assert all(
            least < error < most for error in column(study, "worst_error_over_uS", f"{name} (200 bits)")
        )
    assert column(study, "worst_error_over_uS", "de_boor (exact)").tolist() == [0, 0]


SCOPES = {
    "domain": ({"domain": [2, 3]}, lambda t, k, x: (t[k], t[-k - 1]) == (2, 3)),
    "uniform": ({"knots": "uniform"}, lambda t, k, x: len(set(np.diff(t))) == 1),
    "integer": ({"knots": "integer"}, lambda t, k, x: all(np.diff(t) == 1) and all(x + 64 - 64 == x)),
    "simple": ({"knots": "simple"}, lambda t, k, x: all(np.diff(t) > 0)),
    "cubic": ({"min_degree": 3, "max_degree": 3}, lambda t, k, x: k == 3),
    "excluded degrees": ({"excludes": [["degree>2"]]}, lambda t, k, x: k <= 2),
    "one point": ({"excludes": [["batch>1"]], "max_degree": 1}, lambda t, k, x: len(x) == 1),
}


@pytest.mark.parametrize("scope", SCOPES)
@pytest.mark.parametrize("name", ["condition", "derivative"])
def test_a_narrow_subject_takes_part_within_its_scope(name, scope):
    declared, holds = SCOPES[scope]
    seen = []

    def narrow(t, c, k, x):
        seen.append(holds(t, k, x))
        return de_boor(t, c, k, x)

    data = splinecert.study(name, narrow, alone=True, **declared).data
    assert seen and all(seen)
    if name == "condition":
        assert data["condition_number"].max() > 1e13
        assert all(data["relative_error"] <= data["envelope"])
    else:
        assert all((data["worst_error_over_uS"] > 0.5) & (data["worst_error_over_uS"] < data["C"]))


@pytest.mark.parametrize(("factor", "least", "most"), [(1, 0.5, 20), (1 + 2**-43, 1000, 1050)])
def test_a_subject_that_has_only_a_basis_takes_part(factor, least, most):
    def basis(t, c, k, x, nu):
        return BSpline.design_matrix(x, t, k).toarray() * factor

    study = splinecert.study("degree", (None, {"operations": {"basis": basis}}), alone=True, degree=2)
    assert all(least < error < most for error in column(study, "worst_error_over_uS", "basis"))


@pytest.mark.parametrize("name", ["degree", "condition"])
def test_surfaces_with_weights(name):
    def nurbs(t, c, k, x, weights):
        assert len(t) == 2 and 1 <= weights.min() < weights.max() <= 100
        return NdBSpline(t, c * weights, k)(x) / NdBSpline(t, weights, k)(x)

    def unweighted(t, c, k, x, weights):
        return NdBSpline(t, c, k)(x)

    study = splinecert.study(
        name, nurbs, unweighted, degree=2, weights=100, variables=2, rational=True, max_variables=2
    )
    error, bound = ("worst_error_over_uS", "C") if name == "degree" else ("relative_error", "envelope")
    for method in ("nurbs", "fast", "basis and dot product"):
        assert all(column(study, error, method) <= column(study, bound, method))
    assert any(column(study, error, "unweighted") > 1e6 * column(study, bound, "unweighted"))


def test_the_textbook_methods_differentiate_a_quotient():
    study = splinecert.study("derivative", degree=3, weights=10)
    assert all(0.1 < error < 20 for error in column(study, "worst_error_over_uS", "basis and dot product"))


def test_the_users_own_family_of_knots():
    seen = set()

    def mine(t, c, k, x):
        seen.add(tuple(t))
        return de_boor(t, c, k, x)

    family = {1e6: [0, 0, 1, 1, 1, 1, 1e6], 2: [0, 1, 2]}
    study = splinecert.study("knots", mine, family=family, degree=2, alone=True)
    assert seen == {(0, 0, 0, 1, 1, 1, 1e6, 1e6, 1e6), (0, 0, 0, 1, 2, 2, 2)}
    assert study.data["parameter"].tolist() == [2, 1e6] * 2


def test_each_subject_has_its_own_colour():
    subjects = [(de_boor, {"name": f"number {i}"}) for i in range(12)]
    svg = splinecert.study("degree", *subjects, degree=1).plots["normwise"].svg
    colours = re.findall(r'transform="scale\(1\)" fill="none" stroke="([^"]+)"', svg.partition("legend")[2])
    assert len(set(colours)) == len(colours) == 7 + 12


def bernstein_condition(n):
    return math.comb(2 * n, n - n % 2) / math.comb(n, n // 2)


def test_the_condition_of_the_basis_is_the_known_one_for_bernstein_knots():
    broken = [0] + [1] * 21 + [1 + 2**-52] * 21 + [5]  # three Bernstein bases, one of them an ULP wide
    data = splinecert.study("basis", family=[broken]).data
    known = [1, 3, 5, Fraction(35, 3), 21, Fraction(231, 5), *map(bernstein_condition, range(7, 21))]
    for bound in ("at_least", "at_most"):
        assert data[bound] == pytest.approx(np.array(known * 2, float), rel=1e-7)


def test_the_condition_of_the_basis_is_that_of_a_linear_program():
    from scipy.optimize import linprog

    inner = [0.1, 0.5, 0.5, 3]
    x = np.unique(np.concatenate([np.linspace(0, 0.5, 300), np.linspace(0.5, 4, 600), inner]))
    rows = BSpline.design_matrix(x, [0] * 4 + inner + [4] * 4, 3).toarray()
    largest = max(
        -linprog(-unit, np.vstack([rows, -rows]), np.ones(2 * len(x)), bounds=(None, None)).fun
        for unit in np.eye(8)
    )
    data = splinecert.study("basis", family=[[0, *inner, 4]]).data
    assert data["at_most"][data["degree"] == 3][1] == pytest.approx(largest, rel=2e-4)


def test_a_given_spline_a_library_and_the_files(tmp_path):
    cube = splinecert.Spline([0, 0, 0, 0, 1, 1, 1, 1], [-1, 1, -1, 1], 3)
    study = splinecert.study("spline", "scipy", (de_boor, {"precision": "float32"}), spline=cube, alone=True)
    assert len(set(study.data["method"])) == 2
    assert all(abs(study.data["error"]) <= study.data["componentwise_tolerance"])
    assert 7 < column(study, "correct_digits", "de_boor (float32)").max() < 7.3
    assert study._repr_html_().count("<svg") == len(study.plots) == 4
    assert "<style" not in study._repr_html_()
    study.save(tmp_path / "out")
    assert (tmp_path / "out/spline-digits.svg").read_text() == study.plots["digits"].svg


def test_an_interrupt_ends_the_study_and_an_endless_loop_does_not():
    def interrupted(t, c, k, x):
        raise KeyboardInterrupt

    def endless(t, c, k, x):
        while True:
            pass

    with pytest.raises(KeyboardInterrupt):
        splinecert.study("degree", interrupted)
    assert "asked no more" in str(splinecert.study("degree", endless, de_boor, degree=1, timeout=0.2))


@pytest.mark.parametrize(
    ("arguments", "keywords", "message"),
    [
        (["gap"], {}, "there are degree, gaps"),
        (["gaps"], {"degre": 3}, "no option 'degre'"),
        (["gaps"], {"family": [[0, 1]]}, "no use for family"),
        (["knots"], {"family": [[0, 2, 1]]}, "must not decrease"),
        (["knots"], {"family": [0, 1]}, "1-D arrays"),
        (["gaps"], {"degree": 21}, "degree is 21"),
        (["gaps"], {"weights": math.nan}, "weights is nan"),
        (["gaps", 3], {}, "a subject is"),
        (["gaps", "scipie"], {}, "scipie"),
        (["spline"], {}, "needs the keyword spline"),
    ],
)
def test_bad_arguments_are_explained(arguments, keywords, message):
    with pytest.raises((ValueError, TypeError), match=message):
        splinecert.study(*arguments, **keywords)
