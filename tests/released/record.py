"""Writes the files that these tests read. Run it only with a release's own command and Python package.

Usage: PYTHONPATH=PACKAGE python record.py COMMAND FOLDER
"""

import json
import pickle
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from splinecert import Spline

INPUTS = {
    "curve.json": '{"t": [0, 0, 0, 1, 3, 4, 4, 4], "c": [2, -1, 3, 0, 5, 0, 0, 0], "k": 2}\n',
    "two.json": '{"degree": 1, "knots": [0, 0.1, 1], "multiplicities": [2, 1, 2], "coefficients": [1, "1/3", 2]}\n'
    '{"degree": [1, 2], "knots": [[0, 0, 1, 1], [0, 0, 0, 2, 2, 2]], "weights": [[1, 2, 1], [3, 1, 0.5]],\n'
    ' "coefficients": [[[0, 1], [2, 3], [5, 8]], [[1, -1], [4, 0], [2, 7]]]}\n',
    "points.csv": "u,v\n0.25,0.5\n1,2\n",
    "commas.txt": "0,5\n3,25\n",
    "right.csv": "x,y\n0.5,0.08333333333333333\n4,5\n",
    "wrong.csv": "x,y\n0.5,0.08333333333333333\n4,0\n",
    "short.csv": "x,y\n0.5,0.0833333\n2,1.83333\n",
    "bends.txt": "1;8,666666666666666\n",
}
# Programs read what these print, so it is kept.
PRINTING = [
    "eval curve.json --at 0.5 --at 4",
    "eval curve.json --at 1/3 --derivative 1 --engine exact",
    "eval curve.json --at 1 --derivative 2 --side left --engine rounded --threads 0",
    "eval curve.json --at 0.5 --engine mpfr --digits 40",
    "eval curve.json --points commas.txt --decimal-comma",
    *(
        f"eval curve.json --at 5 --outside {rule}"
        for rule in ["error", "nan", "extend", "clamp", "periodic", "sum"]
    ),
    "eval two.json --index 0 --at 0.3 --engine exact --decimals exact",
    "eval two.json --index 1 --points points.csv --derivative 1,1",
    "convert two.json",
    "convert two.json --index 0 --decimals exact",
    "transform curve.json --insert-knot 1/3 --times 2 --engine exact",
    "transform curve.json --insert-knot 2 --insert-knot 0.5",
    "transform curve.json --refine 3.5,2 --refine 2",
    "transform curve.json --differentiate",
    "transform curve.json --differentiate --whole-line",
    "transform curve.json --antiderivative",
    "transform curve.json --extract-bezier",
    "transform two.json --index 1 --elevate-degree --axis 1",
]
# Of these only the exit code is kept.
DECIDING = [
    "eval curve.json --at 0.5 --bound",
    "convert two.json --list",
    "check curve.json right.csv --require rounded",
    "check curve.json wrong.csv",
    "check curve.json short.csv",
    "check curve.json short.csv --precision float32 --require unstable",
    "check curve.json bends.txt --derivative 2 --side left --decimal-comma",
    "certify rounded --spline curve.json --law evaluation --seed 2 --effort quick --threads 1 --fail-fast --out out",
    "certify --command false --timeout 5 --out out",
    "vectors --count 2 --min-degree 1 --max-components 1 --clamped --no-jumps --side left --precision float32",
    "study spline --spline two.json --index 1 --derivative 0,1 --component 1 --seed 3 --out out",
    "gate baseline.json baseline.json --margin 1",
    "gate baseline.json shard-1.json",
    "gate failing.json failing.json",
]
FAULTS = {
    "right-end": "evaluation",
    "crash": "evaluation",
    "history": "history-independence",
    "batch": "batch-independence",
    "insertion": "knot-insertion",
}


def record(command: Path, folder: Path) -> None:
    def run(line: str) -> subprocess.CompletedProcess[str]:
        return subprocess.run(
            [command, *shlex.split(line)], cwd=folder, capture_output=True, text=True, check=False
        )

    def certify(mode: str, flags: str, name: str, kept: str = "certificate.json") -> None:
        with tempfile.TemporaryDirectory() as out:
            run(f"certify --command 'python3 ../adapter.py {mode}' --effort quick --out {out} {flags}")
            shutil.copy(Path(out, kept), folder / name)

    def write(name: str, rows: list[object]) -> None:
        (folder / name).write_text("".join(json.dumps(row) + "\n" for row in rows))

    for name, text in INPUTS.items():
        (folder / name).write_text(text)
    certify("curves", "--law evaluation --law marsden", "baseline.json")
    certify("right-end", "--law evaluation", "failing.json")
    for index in 1, 2:
        certify("right-end", f"--law evaluation --shard {index}/2", f"shard-{index}.json")
    for mode, law in FAULTS.items():
        certify(mode, f"--law {law}", f"case-{mode}.json", "counterexamples/case-1.json")
    (folder / "vectors.jsonl").write_text(
        run("vectors --count 8 --max-degree 2 --max-variables 2 --max-components 2 --rational").stdout
    )
    (folder / "splines.jsonl").write_text(
        "".join(run(line).stdout for line in PRINTING if "eval " not in line)
    )

    results = {line: run(line) for line in PRINTING + DECIDING}
    shutil.rmtree(folder / "out")
    write(
        "commands.jsonl",
        [
            {"line": line, "code": result.returncode, "output": result.stdout if line in PRINTING else None}
            for line, result in results.items()
        ],
    )
    subcommands = [
        "certify",
        "check",
        "convert",
        "eval",
        "gate",
        "merge",
        "replay",
        "study",
        "transform",
        "vectors",
    ]
    listings = [f"{name} --help" for name in subcommands] + ["certify --list", "study --list"]
    names = r"(?m)^ *(--[a-z-]+|[a-z][a-z-]*(?=  ))"
    write("names.jsonl", [{"line": line, "names": re.findall(names, run(line).stdout)} for line in listings])

    t = [0, 0, 0, 1, 3, 4, 4, 4]
    splines = [
        Spline(
            t, [[2, -1, 3, 0, 5], [1, 2, 3, 4, 6]], 2, "periodic", 1, side="left", engine="rounded", threads=2
        ),
        Spline(([0, 0, 1, 1], [0, 0, 2, 2]), [[0, 1], [2, 4]], 1, weights=[[1, 2], [3, 4]], outside="clamp"),
    ]
    (folder / "splines.pickle").write_bytes(pickle.dumps(splines))


if __name__ == "__main__":
    record(Path(sys.argv[1]).resolve(), Path(sys.argv[2]))
