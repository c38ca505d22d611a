"""The suite, from Python."""

import subprocess
import sys

import pytest

from splinecert import Spline, certify, suite

SOME = {"cases": ["evaluate/simple/*", "evaluate/whole/*"], "max_components": 1}


def sound(t, c, k, x, nu):
    return Spline(t, c, k)(x, nu)


def half_open(t, c, k, x, nu):
    return sound(t, c, k, x, nu) * (x < t[-k - 1])


def test_the_cases_are_data():
    (case,) = suite(cases="evaluate/bezier/degree-1/order-1/inside*")
    first, last = case["request"]["spline"]["coefficients"][:: case["request"]["spline"]["components"]]
    assert case["values"][0][0] == last - first


def test_expectations_decide(tmp_path):
    first = certify(half_open, out=tmp_path, **SOME)
    assert not first and "right-end" in repr(first)
    assert certify(half_open, expect=tmp_path / "expected.json", **SOME)
    with pytest.raises(AssertionError, match="broken: evaluate/simple/degree-1/order-0/inside"):
        certify(lambda *call: 2 * half_open(*call), expect=tmp_path / "expected.json", **SOME).assert_passed()


def test_a_routine_is_named():
    certificate = certify(sound, routines={"evaluate": {"quick": half_open}}, **SOME)
    failed = {
        case["id"].partition("/")[0]
        for case in certificate.data["suite"]["cases"]
        if case["result"] == "failed"
    }
    assert failed == {"evaluate@quick"}


def test_pytest_gets_a_test_for_each_group(tmp_path):
    (tmp_path / "test_mine.py").write_text(f"""
import os, splinecert
def mine(t, c, k, x, nu):
    return splinecert.Spline(t, c, k)(x, nu) * (t[-1] != 7)
test_splines = splinecert.suite_tests(mine, out="out", expect=os.environ.get("EXPECT"), **{SOME})
""")

    def run(*words, prefix=()):
        command = [*prefix, sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", *words]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False).stdout

    output = run()
    assert "2 failed, 1 passed" in output and "evaluate/whole/degree-2/order-0/inside: wrong value" in output
    assert "1 passed, 2 deselected" in run("-k", "simple")
    assert "2 passed, 1 xfailed" in run(prefix=["env", "EXPECT=out/expected.json"])
