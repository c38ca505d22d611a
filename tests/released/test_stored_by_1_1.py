"""What release 1.1.0 wrote opens whole, and the programs written for it do what they did.

1.1.0/record wrote the files in 1.1.0/ with that release. They are never edited.
"""

import json
import shlex
import shutil
import sys

import pytest
from test_stored_files import HERE, cut_to

STORED = HERE / "1.1.0"
RUN = ["--effort", "quick", "--law", "evaluation", "--law", "splitting"]


def adapter(mode):
    return ["--command", shlex.join([sys.executable, "adapter.py", mode])]


@pytest.fixture(autouse=True)
def stored_files(tmp_path):
    shutil.copytree(STORED, tmp_path, dirs_exist_ok=True)


def written(splinecert):
    return json.loads((splinecert.folder / "out/certificate.json").read_text())


def test_a_certificate_opens_whole(splinecert):
    splinecert("merge", "certificate.json", "--out", "out", code=1)
    old = json.loads((STORED / "certificate.json").read_text())
    assert cut_to(written(splinecert), old) == old


def test_shards_merge_into_the_checks_and_the_fault_of_their_run(splinecert):
    splinecert("merge", "shard-2.json", "shard-1.json", "--out", "out", code=1)
    old, new = json.loads((STORED / "certificate.json").read_text()), written(splinecert)
    assert cut_to(new["checks"], old["checks"]) == old["checks"]
    (cause,) = new["causes"]
    assert "at-right-end" in cause["when"] and cause["failures"] == old["causes"][0]["failures"]
    splinecert("merge", "shard-2.json", "shard-1.json", "--known", "known.json", "--out", "out")


def test_known_faults_and_baselines_still_gate(splinecert):
    splinecert("certify", *adapter("right-end"), *RUN, "--known", "known.json", "--out", "faulty")
    splinecert("gate", "baseline-failing.json", "faulty")
    splinecert("gate", "baseline.json", "faulty", code=1)
    splinecert("certify", *adapter("sound"), *RUN, "--known", "known.json", "--out", "out")
    splinecert("gate", "baseline.json", "out")
    assert [entry["mended"] for entry in written(splinecert)["known"]] == [True]


def test_a_counterexample_fails_until_it_is_mended(splinecert):
    splinecert("replay", "case-1.json", *adapter("right-end"), code=1)
    splinecert("replay", "case-1.json", *adapter("right-end"), "--known", "known.json")
    splinecert("replay", "case-1.json", *adapter("sound"))


def test_an_adapter_gets_its_grade_and_no_new_kind_of_request(splinecert):
    splinecert("certify", *adapter("sound"), "--effort", "quick", "--out", "out")
    assert "a new kind of request" not in json.dumps(written(splinecert))


@pytest.mark.parametrize("name", ["adapter.py", "threads_adapter.py"])
def test_an_example_adapter_passes(splinecert, name):
    command = shlex.join([sys.executable, f"examples/{name}"])
    splinecert("certify", "--command", command, "--effort", "quick", "--law", "end-knots", "--out", "out")
