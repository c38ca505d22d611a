"""Installs releases with faults of known inputs from PyPI, and checks that a quick run finds each by itself.

A fault is caught if its input fails under `replay`, and is expected once `replay` has the run's known.json.
So some cause has both its symptom and a condition that holds for it. This is not part of CI.
"""

import argparse
import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

Request = dict[str, Any]


def curve(
    degree: int, knots: list[float], values: list[float] | None = None, size: int = 1, **more: Any
) -> Request:
    """With `size` equal components."""
    coefficients = [c for c in values or [1] * (len(knots) - degree - 1) for _ in range(size)]
    return {
        "spline": {
            "degree": [degree],
            "knots": [knots],
            "components": size,
            "coefficients": coefficients,
            **more,
        }
    }


def at(op: str, *points: float | str, order: int = 0) -> Request:
    return {"op": op, "derivative": [order], "points": [[x] for x in points]}


def along(op: str, **fields: Any) -> Request:
    return {"op": op, "axis": 0, **fields}


ARCS = (2, [0, 0, 0, 0.5, 0.5, 1, 1, 1], [0, 4, 1, 3, 2], 2)
STEPS = {"degree": [0, 0], "knots": [[0, 1, 2], [0, 1, 3]], "components": 1, "coefficients": [5, 9, 7, 2]}
GEOMDL = {
    "the last B-spline at the right end": curve(2, [0, 0, 0, 1, 3, 3, 3], size=2) | at("basis", 3, order=1),
    "elevation": curve(*ARCS, weights=[1, 2, 1, 3, 1]) | along("elevate_degree"),
    "removal": curve(3, [0, 0, 0, 0, 0.5, 0.5, 1, 1, 1, 1], [0, 4, 3, 2, 2, 8], 2)
    | along("remove_knot", knot=0.5, times=2),
    "a split beside a knot": curve(*ARCS) | along("split", knot=0.5 - 2**-27),
}
# By the adapter and what pip installs. R is the system's.
FAULTS: dict[tuple[str, str], dict[str, Request]] = {
    ("geomdl", "geomdl==5.3.1"): GEOMDL,
    ("geomdl", "geomdl==5.4.0"): GEOMDL,
    ("splinepy", "splinepy==0.0.51 numpy==1.26.4"): {
        "patches of degree 0": {"spline": STEPS} | along("extract_bezier")
    },
    ("splinepy", "splinepy==0.2.1"): {
        "elevation at a jump": curve(1, [0, 0, 1, 1, 2, 2], [0, 0, 0, 1]) | along("elevate_degree"),
        "elevation of degree 0": curve(0, [0, 1]) | along("elevate_degree"),
        "insertion beside a knot": curve(1, [0, 0, 1, 3, 3], [0, 1, 0])
        | along("insert_knot", knot=1 - 2**-53, times=1),
    },
    ("formulaic", "formulaic==1.0.2"): {"a NaN in the batch": curve(1, [0, 0, 4, 4]) | at("basis", "NaN", 1)},
    ("patsy", "patsy==1.0.3 scipy==1.17.1"): {
        "data tied at the maximum": curve(3, [0, 0, 0, 0, 8 / 3, 5, 5, 5, 5, 5]) | at("basis", 5)
    },
    ("sklearn", "scikit-learn==1.9.1"): {
        "degree 0 beyond the right end": curve(0, [0, 1, 2]) | at("basis", 3)
    },
    ("ezdxf", "ezdxf==1.4.5"): {
        "a repeated end": curve(1, [0, 0, 1, 1, 2], [0, 1, 0]) | at("evaluate", 1),
        "a point beside the end": curve(1, [0, 0, 1, 1], [0, 1]) | at("evaluate", 1 - 2**-31),
    },
    ("r", ""): {
        "the top derivative at the right end": curve(1, [0, 0, 1, 1]) | at("basis", 1, order=1),
        "slopes at a repeated end": curve(2, [0, 0, 0, 1, 1, 2, 3]) | at("basis", 1, order=1),
    },
}


def python_with(requirements: str, folder: Path) -> Path:
    python = folder / "venv/bin/python"
    if not python.exists():
        subprocess.run([sys.executable, "-m", "venv", folder / "venv"], check=True)
    subprocess.run(
        [python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", *requirements.split()],
        check=True,
    )
    return python


def count_missed(build: Path, adapter: str, requirements: str, seed: int) -> int:
    folder = build / "releases" / (requirements or adapter).split()[0].replace("==", "-")
    python = python_with(requirements, folder) if requirements else sys.executable

    def fails(*arguments: object) -> bool:
        command = [build / "splinecert", *map(str, arguments), "--timeout", "60"]
        environment = os.environ | {"SPLINECERT_PYTHON": str(python)}
        result = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
        if result.returncode not in (0, 1):
            sys.exit(f"{requirements or adapter}: {result.stderr}")
        return result.returncode == 1

    out, case = folder / "out", folder / "case.json"
    found = fails(
        "certify", adapter, "--effort", "quick", "--seed", seed, "--explain-time", 3600, "--out", out
    )
    missed = 0
    for name, request in FAULTS[adapter, requirements].items():
        rule = {"outside": "clamp"} if adapter == "sklearn" else {}
        case.write_text(json.dumps({"request": request, **rule}))
        if not fails("replay", case, adapter):
            outcome = "NO FAULT"
        elif not found or fails("replay", case, adapter, "--known", out / "known.json"):
            outcome = "MISSED"
        else:
            outcome = "caught"
        print(f"{outcome:9}{folder.name}: {name}", flush=True)
        missed += outcome != "caught"
    return missed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "only", nargs="*", metavar="TEXT", help="only the releases that start so, such as geomdl==5.3"
    )
    parser.add_argument("--build", type=Path, default=Path("build"), metavar="DIR", help="holds splinecert")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    build = arguments.build.resolve()
    if not (build / "splinecert").is_file():
        parser.error(f"{build / 'splinecert'} is missing; build it first")
    chosen = [key for key in FAULTS if (key[1] or key[0]).startswith(tuple(arguments.only) or "")]
    if not chosen:
        parser.error(f"the releases are {', '.join(release or adapter for adapter, release in FAULTS)}")
    missed = sum(count_missed(build, *key, arguments.seed) for key in chosen)
    print(f"FAIL: {missed} not caught" if missed else "PASS: all were caught")
    sys.exit(1 if missed else 0)


if __name__ == "__main__":
    main()
