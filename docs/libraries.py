"""Certifies each library, and rewrites the tables in libraries.md from the causes in their certificates."""

import argparse
import json
import re
import subprocess
import sys
from pathlib import Path
from typing import Any

PAGE = Path(__file__).resolve().with_name("libraries.md")
# A block is named for an adapter, but for the summary of them all.
BLOCK = re.compile(r"(<!-- libraries\.py: ([\w-]+) -->\n).*?(<!-- end -->\n)", re.DOTALL)
LONGEST_CASE = 16  # knots or coefficients, beyond which a table's cell gives only their number

PATIENCE = ["--explain-time", "3600", "--timeout", "60"]  # so that a busy machine finds the same causes
TIERS = ["everyday", "corner", "stress"]

Json = dict[str, Any]


def certify(command: Path, name: str, folder: Path) -> None:
    print(f"Certifying {name}", file=sys.stderr)
    arguments = [str(command), "certify", name, "--effort", "quick", "--out", str(folder), *PATIENCE]
    if subprocess.run(arguments, stdout=subprocess.DEVNULL, check=False).returncode not in (0, 1):
        sys.exit(f"{name} could not be certified, so {PAGE.name} is unchanged")


def read(folder: Path) -> Json:
    if not (folder / "certificate.json").is_file():
        sys.exit(f"{folder} has no certificate, so {PAGE.name} is unchanged; name {folder.name} too")
    certificate: Json = json.loads((folder / "certificate.json").read_text())
    if any(check["broken_identities"] for check in certificate["checks"]):
        sys.exit(f"an identity failed in the reference, so {PAGE.name} is unchanged; see {folder}")
    return certificate


def numbers(values: list[Any], separator: str = " ") -> str:
    if len(values) > LONGEST_CASE:
        return f"({len(values)} numbers)"
    return separator.join("NaN" if value is None else str(value).removesuffix(".0") for value in values)


def spline_text(request: Json) -> str:
    spline = request["spline"]
    parts = [f"n {numbers(spline['degree'])}", "t " + " × ".join(map(numbers, spline["knots"]))]
    if spline.get("periodic"):
        parts.append("periodic " + " × ".join("yes" if flag else "no" for flag in spline["periodic"]))
    if not request["op"].endswith("basis") and any(spline["coefficients"]):
        parts.append(f"c {numbers(spline['coefficients'])}")
    if spline.get("weights"):
        parts.append(f"w {numbers(spline['weights'])}")
    return ", ".join(parts)


def request_text(request: Json) -> str:
    text = f"`{request['op']}`" + (f" by `{request['routine']}`" if request.get("routine") else "")
    if any(request.get("derivative", [])):
        text += f" of order {numbers(request['derivative'], ',')}"
    if request.get("side") == "left":
        text += " from the left"
    if "points" in request:
        return f"{text} at {numbers([numbers(point, ',') for point in request['points']], '; ')}"
    knots = [request["knot"]] * request.get("times", 1) if "knot" in request else request.get("knots", [])
    axis = f" on axis {request['axis']}" if len(request["spline"]["degree"]) > 1 else ""
    return f"{text} {numbers(knots)}".rstrip() + axis


def outcome_text(case: Json) -> str:
    if case["mishap"]:
        message = case["message"].splitlines()[0] if case["message"] else case["mishap"]
        return "`{}`".format(re.sub("[`|]", "'", message[:80] + "..." * (len(message) > 80)))
    if case.get("outside") == "error" and not isinstance(case["expected"], int | float):
        return f"{numbers([case['got']])} for a refusal"
    digits = 6 if case["grade"] == "wrong" else 17
    got, expected = (
        f"{x:.{digits}g}" if isinstance(x, int | float) else numbers([x])
        for x in (case["got"], case["expected"])
    )
    if got == expected:
        got, expected = numbers([case["got"]]), numbers([case["expected"]])
    return f"{got} for {expected}"


def table(header: list[str], rows: list[list[str]]) -> str:
    return "".join(f"| {' | '.join(cells)} |\n" for cells in [header, ["---"] * len(header), *rows])


def causes_block(certificate: Json) -> str:
    rows, extreme = [], []
    for cause in certificate["causes"]:
        when = ", ".join(f"`{term}`" for term in cause["when"]) or "always"
        if cause["tier"] == "stress":
            extreme.append(f"{cause['symptom']} when {when}")
            continue
        case = certificate["counterexamples"][cause["counterexample"] - 1]
        example = f"{spline_text(case['request'])}: {request_text(case['request'])}"
        rows.append([cause["tier"], cause["symptom"], when, example, outcome_text(case)])
    text = table(["input", "symptom", "when", "example", "gives"], rows) if rows else ""
    if extreme:
        text += "\n" * bool(rows) + f"Only on `stress` inputs: {'; '.join(extreme)}.\n"
    text = text or "No fault was found.\n"
    return text + "".join(
        f"\nThe run adds: {note}.\n" for note in (certificate["stopped"], certificate["unexplained"]) if note
    )


def summary_block(certificates: dict[str, Json]) -> str:
    rows = [
        [
            f"`{name}`",
            certificate["subject_version"],
            f"{certificate['values']:,}",
            *(str(sum(cause["tier"] == tier for cause in certificate["causes"])) for tier in TIERS),
            certificate["grade_elsewhere" if certificate["causes"] else "grade"] or "",
        ]
        for name, certificate in certificates.items()
    ]
    return table(["adapter", "version", "values judged", *TIERS, "grade elsewhere"], rows)


def main() -> None:
    page = PAGE.read_text(encoding="utf-8")
    names = [name for _, name, _ in BLOCK.findall(page) if name != "summary"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "again", nargs="*", metavar="NAME", help="certify only these, and keep the others' last runs"
    )
    parser.add_argument("--build", type=Path, default=Path("build"), metavar="DIR", help="holds splinecert")
    arguments = parser.parse_args()
    build = arguments.build.resolve()
    if not (build / "splinecert").is_file():
        parser.error(f"{build / 'splinecert'} is missing; build it first")
    if unknown := set(arguments.again) - set(names):
        parser.error(f"{PAGE.name} has no table for {', '.join(sorted(unknown))}")
    for name in arguments.again or names:
        certify(build / "splinecert", name, build / "libraries" / name)
    certificates = {name: read(build / "libraries" / name) for name in names}
    blocks = {name: causes_block(certificate) for name, certificate in certificates.items()}
    blocks["summary"] = summary_block(certificates)
    partial = PAGE.with_suffix(".part")
    partial.write_text(
        BLOCK.sub(lambda block: block[1] + blocks[block[2]] + block[3], page), encoding="utf-8"
    )
    partial.replace(PAGE)


if __name__ == "__main__":
    main()
