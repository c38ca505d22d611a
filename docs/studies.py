"""Writes the figures of studies.md: its commands' output, its table of findings, its example and its plots.

    python3 docs/studies.py [SPLINECERT]

SPLINECERT is the path of the command, by default build/splinecert. The Python package must be built beside it.
"""

import csv
import os
import re
import runpy
import subprocess
import sys
import tempfile
from pathlib import Path

DOCS = Path(__file__).resolve().parent
EXAMPLE = DOCS.parent / "examples/three_precisions.py"
PLOTS = {"knot-gaps.svg": "gaps-componentwise.svg", "basis-condition.svg": "basis-condition.svg"}
ONE_MINUS_W = "de Boor, 1-w"


def findings(program: Path, out: Path) -> str:
    def numbers(study: str, column: str, method: str, **where: str) -> list[float]:
        if not (out / f"{study}.csv").exists():
            subprocess.run([program, "study", study, "--out", out], stdout=subprocess.DEVNULL, check=True)
        with (out / f"{study}.csv").open(encoding="utf-8", newline="") as file:
            wanted = (where | {"method": method}).items()
            return [float(row[column]) for row in csv.DictReader(file) if wanted <= row.items()]

    def worst(study: str, column: str, method: str = "fast", **where: str) -> str:
        largest = max(numbers(study, column, method, **where))
        return re.sub(r"e\+0?", "e", f"{largest:.0f}" if 10 <= largest < 1000 else f"{largest:.2g}")

    def normwise(study: str, method: str = "fast") -> str:
        return worst(study, "worst_error_over_uM", method, coefficients="uniform") + " u M"

    def componentwise(study: str, method: str = "fast") -> str:
        return worst(study, "worst_error_over_uS", method, coefficients="mixed") + " u S"

    def lost(method: str) -> str:
        digits = numbers("precision", "digits_lost", method)
        return f"{min(digits):.1f} to {max(digits):.1f}"

    def climb(method: str, tolerance: str) -> str:
        return worst("search", "error_over_tolerance", method, tolerance=tolerance)

    printed = subprocess.run(
        [program, "study", "condition", "--out", out], capture_output=True, text=True, check=True
    )
    slope = printed.stdout.partition("\nfast ")[2].split()[0]
    rows = {
        "degree": f"Up to degree 20, `fast` reaches only {normwise('degree')}. The local power form reaches "
        f"{normwise('degree', 'local power form')}, and divided differences {normwise('degree', 'divided differences')}.",
        "gaps": f"As the ratio of the knot gaps grows to 1e12, the `1-w` form reaches {componentwise('gaps', ONE_MINUS_W)}, "
        f"while `fast` reaches only {componentwise('gaps')}.",
        "offset": f"With the first knot as far out as 1e14, `fast` reaches only {normwise('offset')}, because it subtracts "
        f"knots first. But rounding x itself to a double can then cost {normwise('offset', 'half an ULP of x')}.",
        "derivative": f"At degree 10, `fast` reaches only {componentwise('derivative')} for every order.",
        "weights": f"As the ratio of the weights grows to 1e12, `fast` reaches only {componentwise('weights')}, and the "
        f"`1-w` form reaches {componentwise('weights', ONE_MINUS_W)}.",
        "condition": f"Beside a fivefold root, the relative error of `fast` reaches {slope} u times the condition number, "
        "so no digit is left past a condition number of 1 / u. `rounded` keeps all of them.",
        "insertion": "Over 2,000 insertions, `fast` moves the function by up to "
        f"{worst('insertion', 'drift_over_uM', order='random')} u M in random order, and by "
        f"{worst('insertion', 'drift_over_uM', order='sorted')} u M from left to right.",
        "precision": "From 18 to 998 bits, each algorithm loses a nearly fixed number of decimal digits: "
        f"{lost('de Boor, knot differences')} for de Boor's, {lost('local power form')} for the power form, and "
        f"{lost('divided differences')} for divided differences.",
        "search": f"A hill climb takes `fast` to {climb('fast', 'componentwise')} of the componentwise tolerance. It takes "
        f"the `1-w` form to {climb(ONE_MINUS_W, 'componentwise')} times that tolerance, but only to "
        f"{climb(ONE_MINUS_W, 'normwise')} of the normwise one.",
    }
    return "".join(f"| `{study}` | {text} |\n" for study, text in rows.items())


def current_files(program: Path, folder: Path) -> dict[str, str]:
    """What the page and the command's plots should hold, by their names in docs/. The folder is empty."""
    page, _ = runpy.run_path(str(DOCS / "transcripts.py"))["follow"]("docs/studies.md", program, folder)
    files = {name: (folder / "splinecert-out" / plot).read_text("utf-8") for name, plot in PLOTS.items()}
    table = findings(program, folder / "findings")
    page = re.sub(r"(\| study \| finding \|\n.*\n)(\|.*\n)*", lambda found: found[1] + table, page)
    page = re.sub(r"(?s)(?<=```python\n).*?(?=```)", lambda _: EXAMPLE.read_text(), page, count=1)
    return files | {"studies.md": page}


def main() -> None:
    program = Path(sys.argv[1]).resolve() if sys.argv[1:] else DOCS.parent / "build/splinecert"
    with tempfile.TemporaryDirectory() as folder:
        for name, text in current_files(program, Path(folder)).items():
            (DOCS / name).write_text(text, "utf-8")
    variables = os.environ | {"PYTHONPATH": str(program.parent / "python")}
    subprocess.run([sys.executable, EXAMPLE], cwd=DOCS, env=variables, check=True)


if __name__ == "__main__":
    main()
