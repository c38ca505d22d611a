"""The wait for a verdict: the suite beside the quickest random search, on the same library."""

import math
import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

from python_peers import OURS, Effort, Timing

SUITE_ROW = "suite"
SUITE_TARGET = 3
RUNS = {OURS: ["--suite"], "--effort quick": ["--effort", "quick"]}


def seconds_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def time_verdicts(command: Path, effort: Effort) -> dict[str, Timing]:
    """Processor time, with the adapter's. A run takes seconds, so there are few. Their verdicts must agree."""
    best, verdicts = dict.fromkeys(RUNS, math.inf), {}
    for _ in range(math.ceil(effort.repetitions / 5)):
        for name, flags in RUNS.items():
            with tempfile.TemporaryDirectory() as folder:
                before = seconds_of_children()
                result = subprocess.run(
                    [command, "certify", "scipy", *flags, "--out", folder],
                    capture_output=True,
                    text=True,
                    check=False,
                    env=os.environ | {"SPLINECERT_PYTHON": sys.executable},
                )
                best[name] = min(best[name], seconds_of_children() - before)
            if result.returncode not in (0, 1):
                sys.exit(
                    f"certify scipy {' '.join(flags)} ended with status {result.returncode}\n{result.stderr}"
                )
            verdicts[name] = result.returncode
    return {
        name: Timing(best[name] * 1e9, 0 if verdicts[name] == verdicts[OURS] else math.inf) for name in RUNS
    }
