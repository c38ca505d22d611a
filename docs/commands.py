"""Writes commands.md from the command's own help.

    python3 docs/commands.py [SPLINECERT]

SPLINECERT is the path of the command, by default build/splinecert.
"""

import re
import subprocess
import sys
from pathlib import Path

DOCS = Path(__file__).resolve().parent
PAGE = DOCS / "commands.md"

OPENING = """\
# Commands

This page lists every command and flag. `splinecert COMMAND --help` prints the same text, and `splinecert --version` prints the version.
In a copy of the source, `./run COMMAND` builds the program first. The [glossary](glossary.md) explains the words.

<!-- Written by `python3 docs/commands.py`. To change a text, change the command's help. -->
"""

EXPLAINED_IN = {
    "certifying.md": ["adapter", "certify", "check", "replay", "vectors"],
    "ci.md": ["gate", "merge"],
    "engines.md": ["eval"],
    "formats.md": ["convert"],
    "studies.md": ["study"],
    "suite.md": ["suite"],
    "whole-domain.md": ["compare", "range", "roots", "pieces", "matrix"],
}


def help_of(program: Path, *words: str) -> str:
    return subprocess.run([program, *words, "--help"], capture_output=True, text=True, check=True).stdout


def section(text: str, title: str) -> str:
    """The indented lines under a heading of the help."""
    found = re.search(rf"^{title}:\n((?: .*\n)*)", text, re.MULTILINE)
    return found[1] if found else ""


def entries(text: str, title: str) -> list[tuple[str, str]]:
    """Each name of a section with its description, which is on the next line if the name is long."""
    lines = re.sub(r"\n {3,}", "  ", section(text, title)).splitlines()
    pairs = (line.strip().partition("  ") for line in lines)
    return [(name, description.strip()) for name, _, description in pairs]


def cell(text: str) -> str:
    """Flags become code, and nothing else is taken for Markdown."""
    parts = text.split("`")
    for i in range(0, len(parts), 2):
        parts[i] = re.sub(r"(?<![\w-])--[a-z][a-z-]*", r"`\g<0>`", re.sub(r"[*<]", r"\\\g<0>", parts[i]))
    return "`".join(parts).replace("|", r"\|")


def command_text(program: Path, name: str) -> str:
    text = help_of(program, name)
    summary, usage = text.splitlines()[:2]
    pages = "".join(f" See [{page}]({page})." for page, names in EXPLAINED_IN.items() if name in names)
    lines = [f"## {name}", "", f"{cell(summary)}.{pages}", "", f"    {usage.removeprefix('Usage: ')}", ""]
    lines += ["| argument | meaning |", "| --- | --- |"]
    for argument, meaning in entries(text, "Positionals") + entries(text, "Options"):
        if "--help" not in argument:
            needed = " (required)" if argument.endswith(" REQUIRED") else ""
            lines.append(f"| `{argument.removesuffix(' REQUIRED')}`{needed} | {cell(meaning)} |")
    examples = [line.strip() for line in section(text, "Examples?").splitlines()]
    return "\n".join([*lines, "", "```sh", *examples, "```", ""])


def page_text(program: Path) -> str:
    text = help_of(program)
    commands = entries(text, "Subcommands")
    rows = "".join(f"| [`{name}`](#{name}) | {cell(summary)} |\n" for name, summary in commands)
    exit_codes = " ".join(text[text.index("Exit codes:") :].split())
    parts = [OPENING, f"| command | what it does |\n| --- | --- |\n{rows}", f"{exit_codes}\n"]
    return "\n".join(parts + [command_text(program, name) for name, _ in commands])


if __name__ == "__main__":
    PAGE.write_text(
        page_text(Path(sys.argv[1]).resolve() if sys.argv[1:] else DOCS.parent / "build/splinecert")
    )
