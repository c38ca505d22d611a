"""The gate from Python."""

import pytest
from scipy.interpolate import BSpline

import splinecert

LIMITS = {
    "name": "mine",
    "effort": "quick",
    "min_degree": 2,
    "max_degree": 2,
    "max_components": 1,
    "unclamped": False,
}


def run(factor=1, **options):
    def evaluate(t, c, k, x):
        return BSpline(t, c, k)(x) * factor

    return splinecert.certify(evaluate, laws=["evaluation"], **LIMITS | options)


def test_the_gate_passes_the_same_run_and_fails_a_worse_one(tmp_path):
    good, worse = run(out=tmp_path / "good"), run(1 + 2**-50)
    assert worse.passed
    splinecert.write_baseline(good, tmp_path / "baseline.json")
    for baseline in (good, tmp_path / "good", tmp_path / "baseline.json"):
        assert splinecert.gate(baseline, good)
        result = splinecert.gate(baseline, worse)
        assert not result
        assert result.regressions[0] in repr(result)
    with pytest.raises(AssertionError, match="FAIL"):
        result.assert_passed()
    assert splinecert.gate(good, tmp_path / "good", margin=1)
    assert not splinecert.gate(good, worse, margin=1.2)


def test_what_cannot_be_compared_is_an_error(tmp_path):
    good = run()
    with pytest.raises(ValueError, match="missing.json"):
        splinecert.gate(tmp_path / "missing.json", good)
    with pytest.raises(ValueError, match="margin"):
        splinecert.gate(good, good, margin=0.5)
    with pytest.raises(TypeError, match="current must be"):
        splinecert.gate(good, good.data)
    with pytest.raises(IsADirectoryError):
        splinecert.write_baseline(good, tmp_path)
