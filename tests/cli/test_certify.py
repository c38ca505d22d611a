"""certify, replay and vectors, as a user runs them."""

import json
import os
import shlex
import signal
import subprocess
import sys
import time
from fractions import Fraction
from pathlib import Path

import pytest

EXAMPLE = Path(__file__).resolve().parents[2] / "examples" / "adapter.py"
FEW = ("--law", "de-casteljau", "--effort", "quick")

# Passes the example adapter's answers on, and runs a statement first when a request has degree 2 or more.
WRAPPER = """
import json, os, subprocess, sys, time
inner = subprocess.Popen([sys.executable, {example!r}], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
with open("pids", "a") as pids:
    print(os.getpid(), inner.pid, file=pids)
for line in sys.stdin:
    request = json.loads(line)
    print(line, end="", file=inner.stdin, flush=True)
    reply = json.loads(inner.stdout.readline())
    if request["op"] == "evaluate" and request["spline"]["degree"][0] >= 2:
        print("about to misbehave", file=sys.stderr, flush=True)
        {statement}
    print(json.dumps(reply), flush=True)
"""


def wrapped(folder, statement):
    (folder / "subject.py").write_text(WRAPPER.format(example=str(EXAMPLE), statement=statement))
    return f"{shlex.quote(sys.executable)} -S subject.py"


def certificate(folder):
    return json.loads((folder / "splinecert-out" / "certificate.json").read_text())


def still_running(folder):
    def alive(pid):
        try:
            return Path(f"/proc/{pid}/stat").read_text().rsplit(")", 1)[1].split()[0] != "Z"
        except OSError:
            return False

    pids = (folder / "pids").read_text().split()
    for _ in range(100):
        if not any(map(alive, pids)):
            break
        time.sleep(0.05)
    return list(filter(alive, pids))


@pytest.mark.parametrize(("subject", "grade"), [("fast", "componentwise"), ("rounded", "rounded")])
def test_our_engines_pass(splinecert, tmp_path, subject, grade):
    assert "SIMD target" in splinecert("certify", subject, "--effort", "quick").stdout
    result = certificate(tmp_path)
    assert (result["format"], result["verdict"], result["grade"]) == (1, "pass", grade)
    assert {"law", "family", "cases", "grade", "worst_ratio"} <= result["checks"][0].keys()


def test_the_example_adapter_passes(splinecert, tmp_path):
    splinecert("certify", "--command", shlex.join([sys.executable, str(EXAMPLE)]), "--effort", "quick")
    assert certificate(tmp_path)["values"] > 10_000


def test_a_given_surface_goes_only_to_the_laws_that_take_it(splinecert):
    surface = {"degree": 1, "knots": [[0, 0, 1, 1], [0, 0, 4, 4]], "coefficients": [0, 1, 2, 4]}
    table = splinecert("certify", "--spline", splinecert.write("s.json", surface), "--effort", "quick").stdout
    assert "evaluation" in table
    assert "mixed-partials" in table
    laws, skipped = table.split("Skipped:")
    assert "de-casteljau" not in laws
    assert "de-casteljau" in skipped


@pytest.mark.parametrize("key", ["weight", "derivatives", "require"])
def test_replay_refuses_a_misspelt_key(splinecert, key):
    spline = {"degree": [1], "knots": [[0, 0, 1, 1]], "coefficients": [1, 2]}
    request = {"op": "evaluate", "spline": spline, "derivative": [0], "points": [[0.3]]}
    case = {"request": request}
    splinecert("replay", splinecert.write("case.json", case))
    {"weight": spline, "derivatives": request, "require": case}[key][key] = [1, 5]
    assert f"'{key}'" in splinecert("replay", splinecert.write("case.json", case), code=2).stderr


def test_real_files_pass(splinecert, shared):
    files = sorted(path for kind in ("geomdl", "step", "iges") for path in (shared / "data" / kind).iterdir())
    arguments = [word for path in files for word in ("--spline", path)]
    messages = splinecert("certify", *arguments, "--effort", "quick").stderr
    assert messages.count(": found ") == sum(path.suffix != ".json" for path in files)


@pytest.mark.parametrize(
    ("statement", "mishap"),
    [
        ("os.abort()", "crash"),
        ("time.sleep(1000)", "hang"),
        ("while True: sys.stdout.write('x' * 65536)", "flood"),
        ("print('debug: hello')", "noise"),
        ("reply['values'].append(reply['values'][0])", "wrong_shape"),
        ("reply = {'error': 'no'}", "refusal"),
    ],
)
def test_a_misbehaving_subject_is_a_finding(splinecert, tmp_path, statement, mishap):
    command = wrapped(tmp_path, statement)
    result = splinecert("certify", "--command", command, "--timeout", "2", "--fail-fast", *FEW, code=1)
    assert "about to misbehave" in result.stdout
    path = min((tmp_path / "splinecert-out" / "counterexamples").iterdir())
    saved = json.loads(path.read_text())
    assert (saved["mishap"], saved["request"]["spline"]["degree"]) == (mishap, [2])
    splinecert("replay", path, "--command", command, "--timeout", "1", code=1)
    splinecert("replay", path)
    assert still_running(tmp_path) == []


def test_a_subject_that_crashes_is_restarted(splinecert, tmp_path):
    splinecert("certify", "--command", wrapped(tmp_path, "os.abort()"), *FEW, code=1)
    grades = [check["grade"] for check in certificate(tmp_path)["checks"]]
    assert grades.count("wrong") > 2
    assert set(grades[grades.index("wrong") :]) != {"wrong"}


def test_the_printed_replay_command_works(splinecert, tmp_path):
    command = wrapped(tmp_path, "reply['values'][0][0] = float('nan')")
    output = splinecert("certify", "--command", command, *FEW, code=1).stdout
    line = next(line for line in output.splitlines() if "splinecert replay" in line)
    assert "nan" in splinecert(*shlex.split(line[line.index("splinecert replay") :])[1:], code=1).stdout


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_an_interrupted_run_leaves_no_process_and_no_certificate(splinecert, tmp_path, stop):
    splinecert("certify", *FEW)
    command = wrapped(tmp_path, "open('hanging', 'w').close(); time.sleep(1000)")
    with subprocess.Popen(
        [splinecert.path, "certify", "--command", command],
        cwd=tmp_path,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while not (tmp_path / "hanging").exists() and process.poll() is None:
            time.sleep(0.02)
        os.kill(process.pid, stop)
    assert process.returncode == -stop
    assert still_running(tmp_path) == []
    assert not (tmp_path / "splinecert-out" / "certificate.json").exists()


@pytest.mark.parametrize(
    ("command", "cause"),
    [("./no-such-program", "not found"), ("echo banner; cat", "banner"), ("cat", "name is missing")],
)
def test_a_subject_that_does_not_start_gives_3(splinecert, command, cause):
    assert cause in splinecert("certify", "--command", command, code=3).stderr


@pytest.mark.parametrize(
    "arguments",
    [["nobody"], ["fast", "--command", "cat"], ["--shard", "3/2"], ["--law", "murphy"], ["--timeout", "0"]],
)
def test_bad_usage_gives_2(splinecert, arguments):
    assert splinecert("certify", *arguments, code=2).stderr


@pytest.mark.parametrize("rule", [None, "clamp", "extend", "periodic", "sum"])
def test_vectors_hold_what_eval_gives(splinecert, tmp_path, rule):
    outside = ["--outside", rule] if rule else []
    lines = splinecert(
        "vectors", "--count", "30", "--max-variables", "2", "--rational", *outside
    ).stdout.splitlines()
    assert len(lines) == 30
    assert {json.loads(line).get("outside") for line in lines} - {None} == {rule} - {None}
    for line in lines:
        case = json.loads(line)
        (tmp_path / "spline.json").write_text(json.dumps(case["spline"]))
        options = [f"--at={','.join(map(repr, point))}" for point in case["points"]]
        options += ["--derivative", ",".join(map(str, case["derivative"]))]
        rows = splinecert("eval", "spline.json", *options, *outside).stdout.splitlines()
        for p, row in enumerate(rows):
            for c, got in enumerate(row.split(",")):
                exact = Fraction(case["exact"][p][c])
                assert float(exact) == case["values"][p][c]
                assert abs(Fraction(float(got)) - exact) <= case["componentwise_tolerance"][p][c]
