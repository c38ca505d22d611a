"""The package's command, and the examples of its manual."""

import doctest
import os
import subprocess
import sys
from pathlib import Path

import pytest

import splinecert as package


def run(*words, folder, **environment):
    inherited = {name: value for name, value in os.environ.items() if name != "SPLINECERT_PYTHON"}
    command = [sys.executable, "-m", "splinecert", *words]
    return subprocess.run(
        command, cwd=folder, env=inherited | environment, capture_output=True, text=True, check=False
    )


def test_the_command_has_the_packages_version(tmp_path):
    assert package.__version__ in run("--version", folder=tmp_path).stdout.split()


def test_adapters_run_in_this_interpreter_unless_another_is_named(tmp_path):
    (tmp_path / "line.json").write_text('{"degree": 1, "knots": [0, 0, 1, 1], "coefficients": [2, 3]}')
    words = "certify", "scipy", "--effort", "quick", "--spline", "line.json"
    result = run(*words, folder=tmp_path, PATH="/nonexistent")
    assert result.returncode == 0, result.stderr
    result = run(*words, folder=tmp_path, SPLINECERT_PYTHON="/bin/false")
    assert result.returncode == 3 and "/bin/false" in result.stderr


@pytest.mark.parametrize("page", ["python.md", "studies.md", "whole-domain.md"])
def test_the_manuals_examples(page):
    text = (Path(__file__).parents[2] / "docs" / page).read_text().replace("```", "")
    examples = doctest.DocTestParser().get_doctest(text, {}, page, None, 0)
    result = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE).run(examples)
    assert result.failed == 0 < result.attempted
