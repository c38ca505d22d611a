"""Certifies the nine libraries, and rewrites the table in libraries.md from their certificates."""

import argparse
import json
import subprocess
import sys
from pathlib import Path
from typing import Any

PAGE = Path(__file__).resolve().with_name("libraries.md")
BEGIN, END = "<!-- begin: written by libraries.py -->\n", "<!-- end -->\n"
ADAPTERS = ["scipy", "fitpack", "geomdl", "splipy", "tinyspline", "gsl", "eigen", "occt", "sisl"]
PASSING = ["rounded", "componentwise", "normwise"]

Certificate = dict[str, Any]


def certify(command: Path, name: str, effort: str, folder: Path) -> Certificate:
    print(f"Certifying {name}", file=sys.stderr)
    arguments = [str(command), "certify", name, "--effort", effort, "--out", str(folder)]
    if subprocess.run(arguments, stdout=subprocess.DEVNULL, check=False).returncode not in (0, 1):
        sys.exit(f"{name} could not be certified, so {PAGE.name} is unchanged")
    certificate: Certificate = json.loads((folder / "certificate.json").read_text())
    if any(check["broken_identities"] for check in certificate["checks"]):
        sys.exit(f"an identity failed in the reference, so {PAGE.name} is unchanged; see {folder}")
    return certificate


def row(certificate: Certificate) -> str:
    checks = [c for c in certificate["checks"] if c["law"] == "evaluation" and c["decisive"] and c["values"]]
    passed = [check for check in checks if check["grade"] in PASSING]
    failed = [check["family"] for check in checks if check["grade"] not in PASSING]
    where = ", ".join(failed) or "none"
    if len(failed) > len(passed):
        where = "all but " + ", ".join(check["family"] for check in passed) if passed else "all"
    elsewhere = ""
    if passed:
        grade = max((check["grade"] for check in passed), key=PASSING.index)
        ratio = "worst_normwise_ratio" if grade == "normwise" else "worst_componentwise_ratio"
        elsewhere = f"{grade} ({max(check[ratio] for check in passed):.2f})"
    name, version, values = certificate["subject"], certificate["subject_version"], certificate["values"]
    return f"| `{name}` | {version} | {values:,} | {certificate['grade']} | {where} | {elsewhere} |\n"


def write_table(certificates: list[Certificate]) -> None:
    first = certificates[0]
    table = (
        f"From `splinecert certify NAME --effort {first['effort']} --seed {first['seed']}`:\n\n"
        "| adapter | version | values judged | grade | families where `evaluation` fails | `evaluation` elsewhere |\n"
        "| --- | --- | --: | --- | --- | --- |\n" + "".join(map(row, certificates))
    )
    before, rest = PAGE.read_text().split(BEGIN)
    partial = PAGE.with_suffix(".part")
    partial.write_text(before + BEGIN + table + END + rest.split(END)[1])
    partial.replace(PAGE)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=Path("build"), metavar="DIR", help="holds splinecert")
    parser.add_argument("--effort", choices=["quick", "standard", "thorough"], default="quick")
    arguments = parser.parse_args()
    build = arguments.build.resolve()
    if not (build / "splinecert").is_file():
        parser.error(f"{build / 'splinecert'} is missing; build it first")
    write_table(
        [certify(build / "splinecert", n, arguments.effort, build / "libraries" / n) for n in ADAPTERS]
    )


if __name__ == "__main__":
    main()
