"""The example adapters are sound, and the one with threads shows a buffer that they share."""

import json
import shlex
import sys
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
QUICK = ("--law", "evaluation", "--effort", "quick", "--require", "componentwise", "--threads", 1)


def certify(splinecert, path, *flags, code):
    splinecert("certify", "--command", shlex.join([sys.executable, str(path)]), *QUICK, *flags, code=code)
    return json.loads((splinecert.folder / "splinecert-out/certificate.json").read_text())


@pytest.mark.parametrize("file", ["adapter.py", "threads_adapter.py"])
def test_an_example_is_sound(file, splinecert):
    assert certify(splinecert, EXAMPLES / file, code=0)["values"] > 1000


def test_the_example_table_passes(splinecert):
    assert "verdict: pass" in splinecert("check", EXAMPLES / "spline.json", EXAMPLES / "results.csv").stdout


def test_threads_that_share_a_scratch_buffer_fail(splinecert):
    source = (EXAMPLES / "threads_adapter.py").read_text()
    racy = splinecert.write("racy.py", source.replace("self.scratch.copy()", "self.scratch"))
    # The whole run: the scheduler picks the first spoilt value, and it may be a close neighbour's.
    assert certify(splinecert, racy, code=1)["grade"] == "wrong"
    alone = splinecert.write(
        "alone.py", (splinecert.folder / racy).read_text().replace("THREADS = 2", "THREADS = 1")
    )
    certify(splinecert, alone, code=0)
