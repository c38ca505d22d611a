"""Python functions in each number format, and on periodic splines."""

import re
from fractions import Fraction
from pathlib import Path

import pytest

import splinecert

PAGE = Path(__file__).resolve().parents[2] / "docs/precision.md"
LINES = {
    "min_degree": 1,
    "max_degree": 1,
    "max_components": 1,
    "cases": ["evaluate/full-width/*", "evaluate/simple/*"],
}


def polyline(t, c, k, x):
    spans = [max(j for j in range(1, len(c)) if t[j] <= each and t[j] < t[j + 1]) for each in x]
    return [
        ((t[i + 1] - y) * c[i - 1] + (y - t[i]) * c[i]) / (t[i + 1] - t[i])
        for i, y in zip(spans, x, strict=True)
    ]


def test_the_manuals_example_holds():
    exec(re.search(r"```python\n(.*?)```", PAGE.read_text(), re.DOTALL)[1], {})


@pytest.mark.parametrize("precision", ["float80", "float128", 200, 4096, "exact"])
def test_a_wide_function_must_keep_all_its_digits(precision):
    assert splinecert.certify(polyline, precision=precision, **LINES)

    def short(t, c, k, x):
        return [float(value) for value in polyline(t, c, k, x)]

    certificate = splinecert.certify(short, precision=precision, **LINES)
    assert not certificate
    found = certificate.data["counterexamples"][0]
    assert found["got_digits"] != found["expected_digits"]
    assert found["got_digits"] in repr(certificate)


@pytest.mark.parametrize("precision", ["float16", "bfloat16", 30])
def test_a_coarse_function_fails_for_a_gross_fault(precision):
    assert splinecert.certify(polyline, precision=precision, **LINES)

    def half_open(t, c, k, x):
        return [value * (each < t[-2]) for value, each in zip(polyline(t, c, k, x), x, strict=True)]

    assert not splinecert.certify(half_open, precision=precision, **LINES)


@pytest.mark.parametrize("precision", [0, 10**9, "double"])
def test_an_absurd_precision_is_refused(precision):
    with pytest.raises(ValueError, match="a number of bits from 8 to 4096"):
        splinecert.certify(polyline, precision=precision)


def test_exact_operations_on_periodic_splines_are_rounded():
    def inserted(t, c, k, knot, times, periodic):
        result = splinecert.Spline(t, c, k, periodic=periodic).insert_knot(
            Fraction(knot), times, engine="exact"
        )
        return result.exact_t, result.exact_c, result.k

    options = {
        "periodic": True,
        "precision": "exact",
        "cases": ["insert_knot/periodic*", "insert_knot/full-width/*"],
    }
    assert splinecert.certify(None, operations={"insert_knot": inserted}, require="rounded", **options)

    def shifted(*arguments, **keywords):
        t, c, k = inserted(*arguments, **keywords)
        return t, c[::-1], k

    assert not splinecert.certify(None, operations={"insert_knot": shifted}, **options)
