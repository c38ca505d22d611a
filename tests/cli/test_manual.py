"""The manual's links lead somewhere, its list of commands is current, and its examples do what it says."""

import json
import os
import re
import runpy
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
commands = runpy.run_path(ROOT / "docs/commands.py")
transcripts = runpy.run_path(ROOT / "docs/transcripts.py")


def prose(page):
    return re.sub(r"^```.*?^```$", "", page.read_text(), flags=re.MULTILINE | re.DOTALL)


def anchors(page):
    """As GitHub makes them from headings."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    """Each link within the project, as its file and its anchor."""
    for target in re.findall(r"\]\(([^)\s]+)\)", re.sub(r"`[^`\n]*`", "", prose(page))):
        if "://" not in target:
            path, _, anchor = target.partition("#")
            yield (page.parent / path).resolve() if path else page, anchor


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_resolves(page):
    broken = [
        f"{file}#{anchor}"
        for file, anchor in links(page)
        if not file.exists() or (anchor and anchor not in anchors(file))
    ]
    assert not broken


def test_the_readme_lists_every_page():
    table = (ROOT / "README.md").read_text().partition("\n## Manual\n")[2]
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in table] == []


def test_the_page_of_commands_is_current(splinecert):
    if "\nSubcommands:\n" not in splinecert("--help").stdout:
        pytest.skip("this version of CLI11 lays out its help in another way")
    current = commands["page_text"](splinecert.path)
    assert commands["PAGE"].read_text() == current, "run python3 docs/commands.py"
    for name in re.findall(r"^## (.*)", current, re.MULTILINE):
        text = current.partition(f"## {name}\n")[2].partition("\n## ")[0]
        flags = set(re.findall(r"^ +(--[a-z-]+)", splinecert(name, "--help").stdout, re.MULTILINE))
        assert flags == set(re.findall(r"^\| `(--[a-z-]+)", text, re.MULTILINE)), name


def follow(splinecert, page):
    """Each command must end as the page shows. Counts and wording may move, since a script refreshes them."""
    _, steps = transcripts["follow"](page, splinecert.path, splinecert.folder)
    assert steps
    for step in steps:
        assert step.code == ("\nFAIL: " in step.shown), f"{step.command}\n{step.output}"
        assert bool(step.output) == bool(step.shown), step.command
    return steps


@pytest.mark.parametrize("page", ["docs/certifying.md", "docs/ci.md"])
def test_the_examples_of_a_how_to(splinecert, page):
    follow(splinecert, page)


def test_the_tutorial(splinecert):
    runs = [step for step in follow(splinecert, "docs/tutorial.md") if " certify " in step.command]
    assert [run.code for run in runs] == [1, 1, 1, 0, 1, 0]
    first, fixed, search, _, widened, mended = (transcripts["abridged"](run.output) for run in runs)
    assert set(re.findall(r"^  evaluate/.*/([a-z-]+): ", first, re.MULTILINE)) == {"right-end"}
    assert '"degree":[1]' in first and re.search(r"got +0\n", first)
    assert " 0 of them everyday" in fixed
    assert "gap<" in search and "componentwise" in search.splitlines()[0]
    assert "broken: " in widened and "mended: " in mended
    expected = json.loads((splinecert.folder / "expected.json").read_text())["expected"]
    assert all(entry["result"] != "failed" for entry in expected)

    workflow = yaml.safe_load((splinecert.folder / ".github/workflows/certify.yml").read_text())
    (job,) = (step["run"] for step in workflow["jobs"]["suite"]["steps"] if step.get("name") == "Certify")
    path = os.pathsep.join(
        [str(splinecert.path.parent), str(Path(sys.executable).parent), os.environ["PATH"]]
    )
    variables = os.environ | workflow["env"] | {"PATH": path}
    subprocess.run(["bash", "-ec", job], cwd=splinecert.folder, env=variables, check=True)
