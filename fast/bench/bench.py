"""Times the engines beside other libraries, checks that all agree, prints a table and writes BUILD/bench.json.

A time is the best of several repetitions: CPU time, or wall time for two threads. Exit code 1 means that some
results disagreed, and 2 bad usage; a missed target is only reported.
"""

import argparse
import json
import os
import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

# OpenBLAS reads this as NumPy loads; unset, it picks the best kernels for the machine.
os.environ.pop("OPENBLAS_CORETYPE", None)

import splinecert
from certified_rows import CERTIFIED_ROWS
from python_peers import OURS, Contender, Effort, Problem, Timing, measure, scipy_peers
from python_rows import ROWS, time_match
from splinecert._engines import set_simd_target, simd_target
from verdict_rows import SUITE_ROW, SUITE_TARGET, time_verdicts

PYTHON_ROW = "python"  # the Python package beside SciPy, on the data of PYTHON_DATA
PYTHON_DATA = "cubic-shuffled"
AGREEMENT = 1e-9  # enough to show that the same spline was evaluated; accuracy is the certifier's business
UNITS = {"build": "spline", "build_and_evaluate": "spline", "refine": "knot"}
FULL = Effort(least_seconds=0.015, peer_seconds=0.04, repetitions=15)
QUICK = Effort(least_seconds=0.005, peer_seconds=0.01, repetitions=3)


@dataclass(frozen=True)
class Row:
    workload: str
    unit: str
    target: float
    timings: dict[str, Timing]
    is_cost: bool = False  # the ratio is then our time over the peer's, and the target its limit

    @property
    def peers(self) -> list[tuple[str, float]]:
        """The fastest first."""
        return sorted(
            ((name, t.ns) for name, t in self.timings.items() if name != OURS), key=lambda peer: peer[1]
        )

    @property
    def ratio(self) -> float:
        speed = self.peers[0][1] / self.timings[OURS].ns
        return 1 / speed if self.is_cost else speed

    @property
    def met(self) -> bool:
        return self.ratio <= self.target if self.is_cost else self.ratio >= self.target

    def disagreements(self) -> list[str]:
        return [
            f"{self.workload}: {name} is off by {timing.difference:.2g} of the results' size"
            for name, timing in self.timings.items()
            if not timing.difference <= AGREEMENT
        ]

    def record(self) -> dict[str, str | float]:
        peer, peer_ns = self.peers[0]
        ns = self.timings[OURS].ns
        return {"workload": self.workload, "ns": ns, "peer": peer, "peer_ns": peer_ns, "ratio": peer_ns / ns}


def figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 99.95 else f"{value:#.3g}"


def line(*cells: str) -> str:
    return "| {:22} | {:6} | {:>7} | {:21} | {:>7} | {:>9} | {:>6} | {:3} | {} |".format(*cells)


def show(row: Row) -> None:
    (peer, peer_ns), *others = row.peers
    cells = [row.workload, row.unit, figure(row.timings[OURS].ns), peer, figure(peer_ns)]
    cells += [
        "cost " * row.is_cost + figure(row.ratio),
        "<= " * row.is_cost + f"{row.target:g}" * (row.target > 0),
    ]
    cells += [
        "" if row.target == 0 else "yes" if row.met else "NO",
        "; ".join(f"{name} {figure(ns)}" for name, ns in others),
    ]
    print(line(*cells), flush=True)


def run(program: list[str], *arguments: str) -> str:
    result = subprocess.run([*program, *arguments], capture_output=True, text=True, check=False)
    if result.returncode != 0:
        sys.exit(f"{' '.join(result.args)} ended with status {result.returncode}\n{result.stderr}")
    return result.stdout


def time_compiled(program: list[str], pattern: str, folder: Path, effort: Effort) -> dict[str, Timing]:
    """Gives each contender's timing, and leaves the workload's data in the folder."""
    output = run(
        program,
        f"--benchmark_filter={pattern}",
        f"--benchmark_min_time={effort.least_seconds}",
        f"--benchmark_repetitions={effort.repetitions}",
        "--benchmark_enable_random_interleaving",  # so that a busy moment does not fall on one contender
        "--benchmark_format=json",
        f"--peer_seconds={effort.peer_seconds}",
        f"--export={folder}",
    )
    report = json.loads(output)
    timings: dict[str, Timing] = {}
    for entry in sorted(report["benchmarks"], key=lambda entry: entry["each"]):
        if entry["run_type"] == "iteration":
            timings.setdefault(entry["name"].split("/")[1], Timing(entry["each"] * 1e9, entry["difference"]))
    return timings


def time_workload(program: list[str], name: str, folder: Path, effort: Effort) -> Row:
    timings = time_compiled(program, f"^{name}/", folder, effort)
    problem = Problem(folder)
    timings |= {peer.name: measure(problem, peer, effort) for peer in scipy_peers(problem)}
    target = max(problem.target, problem.wide_target if simd_target().startswith("AVX3") else 0)
    return Row(name, UNITS.get(problem.task, "point"), target, timings)


def time_package(program: list[str], folder: Path, effort: Effort) -> Row:
    time_compiled(program, f"^{PYTHON_DATA}/{OURS}", folder, QUICK)
    problem = Problem(folder)
    ours = Contender(OURS, lambda p: splinecert.Spline(p.knots[0], p.coefficients, p.degree))
    timings = {
        contender.name: measure(problem, contender, effort) for contender in [ours, *scipy_peers(problem)]
    }
    return Row(PYTHON_ROW, "point", 1, timings)


def time_row(program: list[str], name: str, folder: Path, effort: Effort) -> Row:
    if name == PYTHON_ROW:
        return time_package(program, folder, effort)
    if name == SUITE_ROW:
        return Row(name, "run", SUITE_TARGET, time_verdicts(Path(program[0]).with_name("splinecert"), effort))
    if row := (ROWS | CERTIFIED_ROWS).get(name):
        return Row(name, row.unit, row.target, time_match(row.make(), effort), row.is_cost)
    return time_workload(program, name, folder, effort)


def parse_arguments() -> tuple[Path, list[str], Effort]:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--build", type=Path, default=Path("build"), metavar="DIR", help="holds splinecert_bench"
    )
    parser.add_argument("--filter", default="", metavar="REGEX", help="only the workloads whose names match")
    parser.add_argument("--quick", action="store_true", help="shorter and rougher timings")
    parser.add_argument("--simd", metavar="TARGET", help="ours, such as AVX2; by default the machine's best")
    arguments = parser.parse_args()
    try:
        set_simd_target(arguments.simd or simd_target())
    except ValueError as error:
        parser.error(str(error))
    program = (arguments.build / "splinecert_bench").resolve()
    if not program.is_file():
        parser.error(f"{program} is missing; configure with -DSPLINECERT_BENCH=ON and build it")
    listed = run([str(program)], "--benchmark_list_tests").splitlines()
    names = [
        *dict.fromkeys(entry.split("/")[0] for entry in listed),
        PYTHON_ROW,
        *ROWS,
        *CERTIFIED_ROWS,
        SUITE_ROW,
    ]
    try:
        chosen = [name for name in names if re.search(arguments.filter, name)]
    except re.error as error:
        parser.error(f"--filter is not a regular expression: {error}")
    if not chosen:
        parser.error(f"--filter matches none of {', '.join(names)}")
    return program, chosen, QUICK if arguments.quick else FULL


def main() -> int:
    program, names, effort = parse_arguments()
    print(line("workload", "per", "ns", "fastest peer", "ns", "ratio", "target", "met", "other peers, ns"))
    print(line("---", "---", "--:", "---", "--:", "--:", "--:", "---", "---"), flush=True)
    rows: list[Row] = []
    with tempfile.TemporaryDirectory() as folder:
        for name in names:
            rows.append(time_row([str(program), f"--simd={simd_target()}"], name, Path(folder), effort))
            show(rows[-1])
    if disagreements := [text for row in rows for text in row.disagreements()]:
        print(*disagreements, "So bench.json was not written.", sep="\n", file=sys.stderr)
        return 1
    partial, output = program.with_name("bench.json.part"), program.with_name("bench.json")
    partial.write_text(json.dumps([row.record() for row in rows], indent=1) + "\n")
    partial.replace(output)
    aimed = [row for row in rows if row.target > 0]
    met = f"{sum(row.met for row in aimed)} of {len(aimed)} targets met, with {simd_target()}"
    print(f"\n{met}. All results agree to {AGREEMENT:g}. Wrote {output}.")
    return 0


if __name__ == "__main__":
    sys.exit(main())
