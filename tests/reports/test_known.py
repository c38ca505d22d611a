"""Known faults and the small baseline, as a maintainer uses them."""

import json
import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

QUICK = ["certify", "--effort", "quick", "--law", "evaluation", "--law", "linear-precision"]
ROOT = Path(__file__).resolve().parents[2]
RIGHT_END = {"when": ["at-right-end"], "symptom": "wrong value", "note": "a half-open domain"}


def known(splinecert, *entries, name="ours.json"):
    return ["--known", splinecert.write(name, {"format": 1, "known": list(entries)})]


def test_a_known_fault_passes_until_another_comes_or_it_is_mended(splinecert, toy, browse, tmp_path):
    first = splinecert(*QUICK, *toy("right-end"), "--out", "first", code=1).stdout.splitlines()
    assert first[0] == "toy right-end: componentwise, except for 1 fault"
    assert first[1].split()[:5] == ["1.", "wrong", "value", "when", "at-right-end"]
    written = json.loads((tmp_path / "first/known.json").read_text())
    (entry,) = written["known"]
    assert written["format"] == 2 and (entry["when"], entry["symptom"]) == (["at-right-end"], "wrong value")
    assert 0 < entry["seen"]["failed"] <= entry["seen"]["asked"] and entry["example"]["op"] == "evaluate"
    splinecert(*QUICK, *toy("right-end"), "--known", "first/known.json", "--seed", "3")

    ours = known(splinecert, RIGHT_END)
    assert (
        "a half-open domain"
        in splinecert(*QUICK, *toy("right-end"), *ours, "--seed", "2", "--out", "out").stdout
    )
    assert not (tmp_path / "out/known.json").exists()
    page = browse(tmp_path / "out/report.html")
    assert page["text"].startswith("PASS: toy right-end has grade componentwise, except for 1 known fault")
    assert "def value(" in page["text"]

    splinecert(*QUICK, *toy("both-ends"), *ours, "--out", "out", code=1)
    old, new = json.loads((tmp_path / "out/known.json").read_text())["known"]
    assert (old, new["when"], new["symptom"]) == (RIGHT_END, ["at-left-end"], "NaN")
    assert "mended" in splinecert(*QUICK, *toy("sound"), *ours, "--out", "out").stdout.splitlines()[1]
    assert not (tmp_path / "out/known.json").exists()

    everything = known(splinecert, RIGHT_END | {"when": []})
    assert "too wide" in splinecert(*QUICK, *toy("right-end"), *everything, code=1).stdout
    misspelt = known(splinecert, RIGHT_END | {"when": ["at-rite-end"]})
    assert "'at-right-end'" in splinecert(*QUICK, *misspelt, code=2).stderr


def test_replay_and_the_printed_snippet(splinecert, toy):
    output = splinecert(*QUICK, *toy("right-end"), code=1).stdout
    snippet = output.partition("Without splinecert:\n\n")[2].partition("\n\n")[0]
    assert subprocess.check_output([sys.executable, "-c", snippet], text=True) == "[0.0]\n"
    replay = ["replay", "splinecert-out/counterexamples/case-1.json", *toy("right-end")]
    splinecert(*replay, code=1)
    assert "as is known" in splinecert(*replay, *known(splinecert, RIGHT_END)).stdout
    splinecert(*replay, *known(splinecert, RIGHT_END | {"symptom": "crash"}), code=1)
    splinecert(*replay, *known(splinecert, RIGHT_END | {"when": ["at-left-end"]}), code=1)


@pytest.mark.parametrize("shards_know", [False, True])
def test_merge_takes_known_faults(splinecert, toy, shards_know):
    ours = known(splinecert, RIGHT_END)
    for mode, code in [("right-end", 0), ("both-ends", 1)]:
        for i in "12":
            splinecert(*QUICK, *toy(mode), *ours * shards_know, "--shard", f"{i}/2", "--out", i, code=None)
        assert "a half-open domain" in splinecert("merge", "1", "2", *ours, code=code).stdout
        splinecert("merge", "1", "2", code=code if shards_know else 1)


def test_a_run_never_changes_the_file_that_it_was_given(splinecert, toy, tmp_path):
    splinecert(*QUICK, *toy("right-end"), "--out", ".", code=1)
    text = (tmp_path / "known.json").read_text()
    for _ in range(2):
        output = splinecert(*QUICK, *toy("both-ends"), "--known", "known.json", "--out", ".", code=1).stdout
        assert "known.new-1.json" in output
    assert (tmp_path / "known.json").read_text() == text
    assert "at-left-end" in (tmp_path / "known.new-1.json").read_text()


def test_a_run_clears_the_drafts_of_one_that_was_killed(splinecert, toy, tmp_path):
    (tmp_path / "out/counterexamples").mkdir(parents=True)
    for name in (".report.html.77.partial", "counterexamples/.case-1.json.77.partial", "mine.partial"):
        (tmp_path / "out" / name).touch()
    splinecert(*QUICK, *toy("sound"), "--out", "out")
    assert [path.name for path in tmp_path.rglob("*.partial")] == ["mine.partial"]


def test_what_was_not_judged_is_named(splinecert, toy):
    output = splinecert(*QUICK, *toy("partial")).stdout
    for part in [
        "the field 'max_order'",
        "the operation 'smooth'",
        "unsupported: no cubics",
        "the pass is thin",
    ]:
        assert part in " ".join(output.split())


def test_the_small_baseline(splinecert, toy, tmp_path):
    splinecert(*QUICK, *toy("right-end"), code=1)
    splinecert("gate", "--write-baseline", "baseline.json")
    assert (tmp_path / "baseline.json").stat().st_size < 4000
    assert "still fails" in splinecert("gate", "baseline.json", "splinecert-out").stdout
    splinecert(*QUICK, *toy("both-ends"), "--out", "worse", code=1)
    accept = ["gate", "baseline.json", "worse", "--write-baseline", "baseline.json"]
    assert "a new fault: NaN when at-left-end" in splinecert(*accept, code=1).stdout
    splinecert("gate", "baseline.json", "worse")

    splinecert(*QUICK, *toy("right-end"), "--fail-fast", "--out", "short", code=1)
    for words, cause in [
        (["--write-baseline", "baseline.json", "short"], "stopped early"),
        (["short", "short"], "stopped early"),
        (["--write-baseline", "worse/certificate.json", "worse"], "would replace the certificate"),
        (["--write-baseline", "worse", "baseline.json"], "it is a small baseline"),
        (["--write-baseline", "short", "worse"], "must name a file"),
        (["baseline.json", "worse", "--margin", "2"], "it is a small baseline"),
        (["baseline.json"], "give BASELINE and CURRENT"),
    ]:
        assert cause in splinecert("gate", *words, code=2).stderr
    splinecert("gate", "baseline.json", "worse")


@pytest.mark.parametrize(
    ("released", "passing", "failing"),
    [
        ("sound", ["sound"], ["one-minus-w", "right-end"]),
        ("right-end", ["sound", "right-end"], ["both-ends"]),
    ],
)
def test_a_certificate_of_version_1_0_is_a_baseline(splinecert, toy, released, passing, failing):
    baseline = Path(__file__).parent / "data/format1" / f"toy-{released}.json"
    for mode in passing + failing:
        splinecert(*QUICK, *toy(mode), code=None)
        splinecert("gate", baseline, "splinecert-out", code=int(mode in failing))


def test_the_example_workflow_is_green_until_something_breaks(splinecert, toy, tmp_path):
    """Runs the workflow's own commands, but not those that install."""
    workflow = yaml.safe_load((ROOT / "examples/github/search.yml").read_text())
    ours = tmp_path / "bin/splinecert"
    ours.parent.mkdir()
    quick = shlex.join(QUICK[1:])
    ours.write_text(
        f'#!/bin/sh\n[ $1 = certify ] && set -- "$@" {quick}\nexec {shlex.quote(str(splinecert.path))} "$@"\n'
    )
    ours.chmod(0o755)
    (tmp_path / "tests/splinecert").mkdir(parents=True)
    (tmp_path / "shards").mkdir()
    known(splinecert, RIGHT_END, name=workflow["env"]["KNOWN"])

    def statuses(job, folder, **variables):
        variables |= {"PATH": f"{ours.parent}:{os.environ['PATH']}", "GITHUB_STEP_SUMMARY": "summary"}
        steps = [
            step for step in workflow["jobs"][job]["steps"] if "apt-get" not in step.get("run", "apt-get")
        ]
        return [
            subprocess.run(
                ["bash", "-e", *["-o", "pipefail"] * (step.get("shell") == "bash"), "-c", step["run"]],
                cwd=folder,
                env=os.environ | workflow["env"] | variables,
                capture_output=True,
                check=False,
            ).returncode
            for step in steps
        ]

    def run(mode):
        for index in "12":
            assert statuses("shard", tmp_path, ADAPTER=toy(mode)[1], INDEX=index, COUNT="2") == [0]
            shutil.copytree(
                tmp_path / f"shard-{index}", tmp_path / f"shards/shard-{index}", dirs_exist_ok=True
            )
        return statuses("verdict", tmp_path)

    assert run("right-end") == [0, 2, 0]
    shutil.copy(tmp_path / "splinecert-out/baseline.json", tmp_path / workflow["env"]["BASELINE"])
    assert statuses("verdict", tmp_path) == [0, 0, 0]
    assert run("one-minus-w") == [0, 1, 0]
    assert run("both-ends") == [1, 1, 0]
    assert "    a new fault: NaN when at-left-end" in (tmp_path / "summary").read_text()
    assert statuses("shard", tmp_path, ADAPTER="false", INDEX="1", COUNT="2") == [1]
