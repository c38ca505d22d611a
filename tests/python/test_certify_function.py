"""certify() on Python functions."""

import json
import os
import signal
import subprocess
import sys
import tempfile
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy.interpolate import NdBSpline

from splinecert import Spline, Unsupported, certify

SMALL = {"effort": "quick", "laws": ["evaluation"], "max_degree": 3}


def sound(t, c, k, x, nu=0):
    return Spline(t, c, k)(x, nu)


def zero_at_the_end(t, c, k, x):
    values = sound(t, c, k, x)
    values[x == t[-k - 1]] = 0
    return values


@pytest.fixture(autouse=True)
def nothing_is_left_behind(tmp_path, monkeypatch):
    folder = tmp_path / "a $folder"
    folder.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    monkeypatch.setenv("TMPDIR", str(folder))
    monkeypatch.chdir(folder)
    descriptors = len(os.listdir("/proc/self/fd"))
    yield
    assert os.listdir(folder) == []
    assert len(os.listdir("/proc/self/fd")) == descriptors


def test_a_closure_passes_and_is_asked_what_it_declares():
    seen = set()
    certificate = certify(
        lambda t, c, k, x, order: seen.add((k, order)) or sound(t, c, k, x, order),
        effort="quick",
        laws=["evaluation", "derivative-formula"],
        name="mine",
        min_degree=2,
        max_degree=3,
        max_derivative=1,
    )
    assert certificate and certificate.values > 100 and not certificate.counterexamples
    assert repr(certificate).startswith("<Certificate PASS: mine has grade componentwise")
    assert seen == {(2, 0), (2, 1), (3, 0), (3, 1)}
    certificate.assert_passed()


def test_a_fault_is_found_and_confirmed(tmp_path):
    certificate = certify(zero_at_the_end, out=tmp_path / "out", **SMALL)
    assert not certificate and certificate.grade == "wrong"
    found = certificate.counterexamples[0]
    assert found["reproduced"] and found["got"] == 0 != found["expected"]
    assert json.loads((tmp_path / "out" / "certificate.json").read_text()) == certificate.data
    with pytest.raises(AssertionError, match="x is the right end"):
        certificate.assert_passed()


def test_pytest_shows_the_whole_counterexample(tmp_path):
    (tmp_path / "test_mine.py").write_text(f"""
import pathlib, splinecert
def test_mine():
    certificate = splinecert.certify(lambda t, c, k, x: 0 * x, min_degree=12, max_components=1, effort="quick",
                                     laws=["evaluation"], fail_fast=True)
    pathlib.Path({str(tmp_path / "repr")!r}).write_text(repr(certificate))
    assert certificate
""")
    words = [sys.executable, "-m", "pytest", "-p", "no:cacheprovider", "test_mine.py"]
    result = subprocess.run(words, cwd=tmp_path, capture_output=True, text=True, check=False)
    whole = (tmp_path / "repr").read_text()
    assert len(whole) > 300 and "k=12" in whole and "expected" in whole
    assert f"assert {whole}" in result.stdout


@pytest.mark.parametrize(
    "function, message",
    [
        (lambda t, c, k, x: 1 / 0, "ZeroDivisionError: division by zero (test_certify_function.py:"),
        (lambda t, c, k, x: sys.exit(3), "SystemExit: 3"),
        (lambda t, c, k, x: None, "the result has shape ()"),
        (lambda t, c, k, x: sound(t, c, k, x) + 0j, "must hold real numbers"),
    ],
)
def test_an_exception_or_a_bad_result_is_a_finding(function, message):
    certificate = certify(function, fail_fast=True, **SMALL)
    assert not certificate and message in repr(certificate)


def test_an_endless_loop_is_a_finding():
    def loops(t, c, k, x):
        while t[-k - 1] in x:
            pass
        return sound(t, c, k, x)

    line = Spline([0, 0, 1, 1], [0, 1], 1)
    certificate = certify(loops, splines=[line], timeout=0.5, fail_fast=True, **SMALL)
    assert certificate.counterexamples[0]["mishap"] == "hang"
    assert "did not return in time" in repr(certificate)


def test_the_function_runs_in_the_calling_thread_and_no_process_is_started():
    threads, children = set(), set()

    def notes_where(t, c, k, x):
        threads.add(threading.get_ident())
        try:
            children.add(os.waitpid(-1, os.WNOHANG))
        except ChildProcessError:
            children.add(None)
        return sound(t, c, k, x)

    assert certify(notes_where, **SMALL)
    assert (threads, children) == ({threading.get_ident()}, {None})


def test_several_variables_weights_and_float32():
    laws = {"effort": "quick", "max_degree": 2, "max_variables": 2}
    # SciPy 1.17 gives 0 at an unclamped right end that is a repeated knot.
    assert certify(
        lambda t, c, k, x, nu: NdBSpline(t, c, k)(x, nu=nu), laws=["multivariate"], unclamped=False, **laws
    )
    nurbs = {"laws": ["weights"], "rational": True, "fail_fast": True, **laws}
    assert certify(lambda t, c, k, x, weights: Spline(t, c, k, weights=weights)(x), **nurbs)
    assert not certify(lambda t, c, k, x, weights: Spline(t, c, k)(x), **nurbs)
    assert certify(lambda t, c, k, x: sound(t, c, k, x).astype(x.dtype), precision="float32", **SMALL)


def test_further_operations_are_judged():
    options = {"effort": "quick", "max_degree": 2, "laws": ["knot-insertion", "integral"], "fail_fast": True}
    operations = {
        "insert_knot": lambda t, c, k, knot, times: Spline(t, c, k).insert_knot(knot, times),
        "integrate": lambda t, c, k, x: Spline(t, c, k).integrate(*x),
    }
    assert certify(sound, operations=operations, **options)
    assert not certify(sound, operations={"insert_knot": lambda t, c, k, knot, times: (t, c, k)}, **options)


def test_known_faults_pass_and_are_named(tmp_path):
    first = certify(zero_at_the_end, out=tmp_path, **SMALL)
    assert [(entry["when"], entry["symptom"]) for entry in first.known] == [(["at-right-end"], "wrong value")]
    assert first.grade_elsewhere == "componentwise" and "Fault: wrong value when at-right-end" in repr(first)
    for known in (first.known, tmp_path / "known.json"):
        again = certify(zero_at_the_end, known=known, seed=2, **SMALL)
        assert again and "Known: wrong value when at-right-end" in repr(again) and not again.mended
    assert [entry["when"] for entry in certify(sound, known=first.known, **SMALL).mended] == [
        ["at-right-end"]
    ]
    too_wide = certify(zero_at_the_end, known=[{"when": [], "symptom": "wrong value"}], **SMALL)
    assert not too_wide and "too wide" in repr(too_wide)


def test_a_declared_scope_is_kept():
    def narrow(t, c, k, x):
        assert len(set(np.diff(t))) == 1 and (t[k], t[-k - 1]) == (0, 1)
        return zero_at_the_end(t, c, k, x)

    assert certify(narrow, excludes=[["at-right-end"]], knots="uniform", domain=np.array([0, 1]), **SMALL)


def test_the_rule_outside_and_the_harder_requests():
    kinds = set()

    def clamps(t, c, k, x, nu):
        kinds.add("nan" if np.isnan(x).any() else x.dtype.kind)
        return Spline(t, c, k)(x, nu, outside="clamp")

    options = {"effort": "quick", "max_degree": 2, "laws": ["outside", "point-types"], "protocol": 2}
    assert certify(clamps, outside="clamp", **options)
    assert kinds == {"f", "i", "nan"}
    assert not certify(clamps, outside="extend", fail_fast=True, **options)


def test_unsupported_is_counted_and_a_snippet_is_shown():
    def no_cubics(t, c, k, x):
        if k == 3:
            raise Unsupported("no cubics")
        return zero_at_the_end(t, c, k, x)

    certificate = certify(no_cubics, reproduce=lambda request: f"mine({request['points']})", **SMALL)
    assert certificate.data["unsupported"]["no cubics"] > 0
    assert [cause["when"] for cause in certificate.causes] == [["at-right-end"]]
    assert f"mine({certificate.counterexamples[0]['request']['points']})" in str(certificate)


def test_a_subject_that_has_only_a_basis():
    def basis(t, c, k, x, nu):
        return Spline(t, np.eye(len(c)), k)(x, nu)

    assert certify(None, operations={"basis": basis}, **SMALL).values > 1000
    assert not certify(
        None, operations={"basis": lambda *tck, **at: 2 * basis(*tck, **at)}, fail_fast=True, **SMALL
    )


@pytest.mark.parametrize(
    "operation, law, right, wrong",
    [
        (
            "remove_knot",
            "knot-removal",
            lambda s, knot, times: s.remove_knot(knot, times)[0],
            lambda s, **_: s,
        ),
        ("split", "splitting", lambda s, knot: s.split(knot), lambda s, knot: s.split(knot)[::-1]),
        ("reverse", "reversal", lambda s: s.reverse(), lambda s: (s.t, s.c[::-1], s.k)),
        (
            "derivatives",
            "all-derivatives",
            lambda s, x, nu: s.derivatives(x, nu),
            lambda s, x, nu: s.derivatives(x, nu)[::-1],
        ),
    ],
)
def test_each_newer_operation_is_judged(operation, law, right, wrong):
    def run(method):
        operations = {operation: lambda t, c, k, **fields: method(Spline(t, c, k), **fields)}
        return certify(sound, operations=operations, **SMALL | {"laws": [law], "fail_fast": True})

    assert run(right)
    assert not run(wrong)


def test_large_messages_from_another_thread():
    rng = np.random.default_rng(1)
    wide = Spline([0, 0, 1, 1], rng.random((2, 2000)), 1)
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(certify, sound, splines=[wide], **SMALL).result()


@pytest.mark.parametrize("send", [os.kill, os.killpg])
def test_ctrl_c_stops_everything(send):
    script = (
        "import splinecert, time; splinecert.certify(lambda t, c, k, x: print(flush=True) or time.sleep(600))"
    )
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(
        [sys.executable, "-c", script],
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        **pipes,
    ) as child:
        child.stdout.readline()
        send(child.pid, signal.SIGINT)
        assert child.communicate(timeout=60)[1].endswith(b"KeyboardInterrupt\n")


@pytest.mark.parametrize(
    "function, options, message",
    [
        (3, {}, "takes a function"),
        (lambda x: x, {}, r"must take \(t, c, k, x\)"),
        (zero_at_the_end, {"max_derivative": 2}, "takes no nu"),
        (sound, {"rational": True}, "the keyword weights"),
        (sound, {"max_order": 2}, "no keyword 'max_order'"),
        (sound, {"operations": ["insert_knot"]}, "a dict of functions"),
        (sound, {"max_degree": -1}, "^max_degree is -1; it must be a whole number"),
        (sound, {"effort": "some"}, "quick"),
        (sound, {"laws": ["murphy"]}, "murphy"),
        (sound, {"excludes": [["jumps"]]}, "the nearest is 'jump'"),
        (sound, {"known": [{"when": ["jumps"], "symptom": "NaN"}]}, "the nearest is 'jump'"),
        (sound, {"known": {"format": 1}}, "known must be a path, or a list"),
        (sound, {"reproduce": True}, "reproduce must be a function"),
        (None, {}, "takes a function"),
        (sound, {"splines": []}, "splines is empty"),
    ],
)
def test_bad_input_is_named(function, options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        certify(function, **options)
