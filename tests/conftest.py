"""Fixtures for the tests that run the command."""

import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent


class Runner:
    """Runs the command in a test's own folder, and returns the finished process with its output as text."""

    def __init__(self, path, folder):
        self.path = path
        self.folder = folder

    def __call__(self, *arguments, code=0, **options):
        """Asserts the exit code, unless `code` is None. Other options go to subprocess.run."""
        defaults = {"cwd": self.folder, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "timeout": 600}
        if "input" not in options:
            defaults["stdin"] = subprocess.DEVNULL
        command = [str(self.path), *map(str, arguments)]
        result = subprocess.run(command, encoding="utf-8", check=False, **(defaults | options))
        assert code is None or result.returncode == code, f"{result.stdout}\n{result.stderr}"
        return result

    def write(self, name, content):
        """Writes a file in the test's folder, as JSON unless it is text, and returns its name."""
        text = content if isinstance(content, str) else json.dumps(content)
        (self.folder / name).write_text(text, encoding="utf-8")
        return name


@pytest.fixture
def splinecert(tmp_path):
    """The command that the environment variable SPLINECERT names, or else build/splinecert."""
    path = Path(os.environ.get("SPLINECERT", ROOT / "build" / "splinecert")).resolve()
    if not path.is_file():
        pytest.fail(f"{path} is missing; build it, or set SPLINECERT to the command's path")
    return Runner(path, tmp_path)


@pytest.fixture
def shared():
    """The folder of other people's files, beside the repository."""
    folder = ROOT.parent / "shared"
    if not (folder / "data").is_dir():
        pytest.skip("needs the real files in ../shared")
    return folder
