"""Runs the commands that some pages show, and writes their output into those pages.

    python3 docs/transcripts.py [SPLINECERT [PAGE...]]

SPLINECERT is the path of the command, by default build/splinecert. The README's example needs SciPy in this interpreter.

Each page is followed from the top in an empty folder, as a reader would: a `console` block holds commands after "$ ",
and a `diff` block holds edits to the file that its first line names.
"""

import os
import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PAGES = ["README.md", "docs/tutorial.md", "docs/certifying.md", "docs/ci.md"]
BLOCK = re.compile(r"^```(console|diff)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
LISTED_CASES = 4


@dataclass
class Step:
    command: str
    shown: str  # what the page had below it
    output: str
    code: int


def abridged(output: str) -> str:
    """Of a report of `certify`: the findings with their first cases and first counterexample, and the verdict."""
    table = re.search(r"^(law|operation) +cases ", output, re.MULTILINE)
    if not table:
        return output
    findings = re.split(r"^Counterexample 2", output[: table.start()], flags=re.MULTILINE)[0]
    case = r"  .*/degree-.*\n"
    findings = re.sub(rf"((?:{case}){{{LISTED_CASES}}})(?:{case})+(?:  and .*\n)?", r"\1  ...\n", findings)
    return f"{findings.rstrip()}\n...\n{output.splitlines()[-1]}\n"


def apply_diff(diff: str, folder: Path) -> None:
    """Hunks are parted by a line of "@@", and each must fit in exactly one place."""
    header, _, hunks = diff.partition("\n")
    file = folder / header.removeprefix("--- ")
    text = file.read_text()
    for hunk in hunks.split("@@\n"):
        old, new = (
            "".join(f"{line[1:]}\n" for line in hunk.splitlines() if not line.startswith(other))
            for other in "+-"
        )
        if text.count(old) != 1:
            raise ValueError(f"{file.name} has these lines {text.count(old)} times, not once:\n{old}")
        text = text.replace(old, new)
    file.write_text(text)


def follow(page: str, program: Path, folder: Path) -> tuple[str, list[Step]]:
    """The page's text with today's output, and what each command did."""
    (folder / "examples").symlink_to(ROOT / "examples")
    path = os.pathsep.join([str(program.parent), str(Path(sys.executable).parent), os.environ["PATH"]])
    variables = os.environ | {"PATH": path, "SOURCE": str(ROOT), "PYTHONDONTWRITEBYTECODE": "1"}
    steps = []

    def run(found: re.Match[str]) -> str:
        command, shown = found.groups()
        result = subprocess.run(
            command, shell=True, cwd=folder, env=variables, capture_output=True, text=True, check=False
        )
        if result.returncode not in (0, 1) or (result.returncode and not result.stdout):
            raise RuntimeError(f"`{command}` exited with {result.returncode}:\n{result.stderr}")
        steps.append(Step(command, shown, result.stdout, result.returncode))
        return f"$ {command}\n{abridged(result.stdout)}"

    def block(found: re.Match[str]) -> str:
        if found[1] == "diff":
            apply_diff(found[2], folder)
            return found[0]
        return f"```console\n{COMMAND.sub(run, found[2])}```"

    return BLOCK.sub(block, (ROOT / page).read_text()), steps


def main() -> None:
    program = Path(sys.argv[1]).resolve() if sys.argv[1:] else ROOT / "build/splinecert"
    for page in sys.argv[2:] or PAGES:
        with tempfile.TemporaryDirectory() as folder:
            text, _ = follow(page, program, Path(folder))
        (ROOT / page).write_text(text)


if __name__ == "__main__":
    main()
