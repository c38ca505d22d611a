"""The suite through the command, the two runners that need no splinecert, and the example workflow."""

import hashlib
import json
import os
import shlex
import shutil
import subprocess
import sys
import xml.etree.ElementTree as ET
from pathlib import Path

import pytest
import yaml

ROOT = Path(__file__).resolve().parents[2]
SUITE = ROOT / "properties/suite/suite.jsonl"
ADAPTER = (ROOT / "examples/adapter.py").read_text()
AT_THE_END = ADAPTER.replace("return a[0]", "return a[0] * (x < t[len(c)])")
SOME = ("--case", "evaluate/*/order-0/*", "--tier", "corner")


def adapter(splinecert, source):
    return "--command", shlex.join([sys.executable, str(splinecert.write("adapter.py", source))])


def test_version_1_never_changes():
    lines = [line for line in SUITE.read_bytes().splitlines(True) if json.loads(line)["since"] == 1]
    assert len(lines) == 10459
    digest = hashlib.sha256(b"".join(lines)).hexdigest()
    assert digest == "ca92f3ce999fa0d822ffa6799e4d9c6e21b7f4076c75da4f4adcdde33734d778"


def test_the_command_prints_the_file_or_a_part_of_it(splinecert):
    assert splinecert("suite").stdout == SUITE.read_text()
    some = [
        json.loads(line)
        for line in splinecert("suite", "--tier", "everyday", "--case", "split/*").stdout.splitlines()
    ]
    assert {(case["tier"], case["request"]["op"]) for case in some} == {("everyday", "split")}
    assert "* stands for any text" in splinecert("suite", "--case", "splits", code=2).stderr


def test_the_file_holds_just_the_cases_that_its_source_describes():
    from cases import all_cases

    assert sorted(case["id"] for case in all_cases()) == sorted(
        json.loads(line)["id"] for line in SUITE.open()
    )


def test_a_job_is_green_until_a_case_breaks(splinecert):
    first = splinecert(
        "certify", *adapter(splinecert, AT_THE_END), "--suite", "--out", "first", code=1
    ).stdout
    assert (
        "evaluate/bezier/degree-1/order-0/right-end: wrong value" in first and "first/expected.json" in first
    )
    listed = json.loads((splinecert.folder / "first/expected.json").read_text())["expected"]
    assert {"id": "insert_knot/*", "result": "out of scope"} in listed and len(listed) < 400
    expect = ("--expect", "first/expected.json", *SOME)
    splinecert("certify", *adapter(splinecert, AT_THE_END), *expect, "--seed", 7, "--threads", 3)
    assert "mended: evaluate/" in splinecert("certify", *adapter(splinecert, ADAPTER), *expect).stdout
    other_formula = AT_THE_END.replace("(hi - x) / (hi - lo) * a[i]", "(1 - (x - lo) / (hi - lo)) * a[i]")
    assert other_formula != AT_THE_END
    splinecert("certify", *adapter(splinecert, other_formula), *expect)

    worse = adapter(splinecert, AT_THE_END.replace("return a[0]", "return a[0] * (n != 5)"))
    assert (
        "broken: evaluate/bezier/degree-5/"
        in splinecert("certify", *worse, *expect, "--out", "red", code=1).stdout
    )
    failures = ET.parse(splinecert.folder / "red/junit.xml").findall(".//testcase[failure]")
    assert {"degree-5" in case.get("name") for case in failures[1:]} == {True}
    splinecert("replay", "red/counterexamples/case-1.json", *worse, code=1)
    for index in 1, 2:
        splinecert("certify", *worse, *SOME, "--shard", f"{index}/2", "--out", index, code=None)
    splinecert("merge", 2, 1, "--expect", "first/expected.json", "--out", "merged", code=1)
    whole, merged = (
        json.loads((splinecert.folder / name / "certificate.json").read_text()) for name in ("red", "merged")
    )
    assert (merged["suite"], merged["checks"]) == (whole["suite"], whole["checks"])


def test_a_red_run_does_not_replace_the_expectations_that_it_read(splinecert):
    splinecert("certify", *adapter(splinecert, ADAPTER), *SOME)
    file = splinecert.folder / "splinecert-out/expected.json"
    before = file.read_text()
    output = splinecert("certify", *adapter(splinecert, AT_THE_END), *SOME, "--expect", file, code=1).stdout
    assert file.read_text() == before and "expected.new.json" in output


def test_one_pause_is_no_hang(splinecert):
    pauses = ADAPTER.replace(
        "    span =",
        "    if not os.path.exists('paused'):\n        open('paused', 'w')\n        time.sleep(60)\n    span =",
    ).replace("import sys", "import os, sys, time")
    splinecert("certify", *adapter(splinecert, pauses), *SOME, "--timeout", 2, "--threads", 1)
    assert (splinecert.folder / "paused").exists()


@pytest.mark.parametrize(
    ("old", "new", "why"),
    [
        (
            '"max_derivative": 0',
            '"max_derivative": 0, "excludes": [["relative-distance>1e-4"]]',
            "everyday cases within its limits",
        ),
        (
            '["evaluate"]',
            '["evaluate", "split"], "rational": True',
            "it declares split, weights, but no such request",
        ),
    ],
)
@pytest.mark.parametrize(
    "flags", [("--suite",), ("--effort", "quick", "--law", "evaluation", "--law", "splitting")]
)
def test_a_pass_that_skips_what_is_declared_is_thin(splinecert, old, new, why, flags):
    source = ADAPTER.replace(old, new).replace(
        "    else:",
        "    elif 'axis' in request or 'weights' in request['spline']:\n        reply = {'unsupported': 'no'}\n    else:",
    )
    verdict = splinecert("certify", *adapter(splinecert, source), *flags).stdout.splitlines()[-1]
    assert "the pass is thin" in verdict and why in verdict


def test_a_table_that_is_mostly_uninformative_is_a_thin_pass(splinecert):
    spline = splinecert.write("s.json", {"degree": [1], "knots": [[0, 0, 1, 1]], "coefficients": [1, 1e17]})
    table = splinecert.write(
        "t.csv", "".join(f"{i * 2.0**-80!r},-100.0\n" for i in range(1000)) + "1.0,1e17\n"
    )
    assert "the pass is thin: 1000 of its 1001 values" in splinecert("check", spline, table).stdout


def test_the_search_keeps_to_a_tier(splinecert):
    high = adapter(splinecert, ADAPTER.replace("return a[0]", "return a[0] * (0 < n < 8 and t[-1] < 1e5)"))
    run = ("certify", *high, "--effort", "quick", "--law", "evaluation", "--fail-fast", "--explain-time", 1)
    assert "degree up to 7" in splinecert(*run, "--tier", "everyday").stdout
    splinecert(*run, "--tier", "corner", code=1)


@pytest.mark.parametrize("flags", [("--law", "marsden"), ("--spline", ROOT / "examples/spline.json")])
def test_what_is_only_for_the_search_is_refused(splinecert, flags):
    assert "not for the suite" in splinecert("certify", "--suite", *flags, code=2).stderr


@pytest.mark.parametrize(
    ("program", "name", "old", "new"),
    [
        (sys.executable, "run_suite.py", "(z - t[i]) * c[i]", "(z - t[i]) * c[i] * (1 + 1e-12)"),
        ("node", "run_suite.mjs", "(q * (next", "(n * (next"),
    ],
)
def test_a_runner_needs_only_the_file(program, name, old, new, tmp_path):
    if not shutil.which(program):
        pytest.skip(f"needs {program}")
    source = (ROOT / "examples/suite" / name).read_text()
    assert len(source.splitlines()) < 80 and old in source

    def run(text):
        (tmp_path / name).write_text(text)
        return subprocess.run([program, tmp_path / name, SUITE], capture_output=True, text=True, check=False)

    sound, faulty = run(source), run(source.replace(old, new))
    assert (sound.returncode, faulty.returncode) == (0, 1), sound.stdout + sound.stderr
    assert int(sound.stdout.split()[0]) > 500 and "/degree-" in faulty.stdout


def test_the_example_workflow_is_green_until_a_case_breaks(splinecert, tmp_path):
    """Runs the workflow's own commands, but not those that install."""
    text = (ROOT / "examples/github/certify.yml").read_text()
    assert "vars." not in text and "secrets." not in text
    workflow = yaml.safe_load(text)
    (job,) = workflow["jobs"].values()
    (tmp_path / "tests/splinecert").mkdir(parents=True)
    splinecert("certify", *adapter(splinecert, ADAPTER), "--suite")
    shutil.copy(tmp_path / "splinecert-out/expected.json", tmp_path / workflow["env"]["EXPECTED"])
    path = os.pathsep.join(
        [str(Path(splinecert.path).parent), str(Path(sys.executable).parent), os.environ["PATH"]]
    )
    variables = os.environ | workflow["env"] | {"PATH": path, "GITHUB_STEP_SUMMARY": "summary"}
    commands = [step["run"] for step in job["steps"] if "apt-get" not in step.get("run", "apt-get")]
    for source, statuses in (ADAPTER, [0, 0]), (AT_THE_END, [1, 0]):
        (tmp_path / "tests/splinecert/adapter.py").write_text(source)
        runs = [
            subprocess.run(
                ["bash", "-ec", each], cwd=tmp_path, env=variables, capture_output=True, check=False
            )
            for each in commands
        ]
        assert [run.returncode for run in runs] == statuses
    assert "## Regressions" in (tmp_path / "summary").read_text()
