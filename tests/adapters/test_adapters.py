"""The adapters, through the command: how they are found and built, and what they make of their libraries."""

import os
import shlex
import shutil
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
QUICK_GSL = ("certify", "gsl", "--law", "de-casteljau", "--effort", "quick")


def test_an_install_compiles_again_only_when_the_source_changes(
    splinecert, library, tmp_path, compiled_adapters
):
    library("gsl")
    splinecert(*QUICK_GSL)
    (tmp_path / "bin").mkdir()
    splinecert.path = shutil.copy(splinecert.path, tmp_path / "bin")
    assert "install splinecert again" in splinecert(*QUICK_GSL, code=3).stderr

    source = (
        shutil.copytree(ROOT / "properties/adapters", tmp_path / "share/splinecert/adapters")
        / "gsl_adapter.cpp"
    )
    assert "Compiling" not in splinecert(*QUICK_GSL).stderr
    before = sorted(compiled_adapters.rglob("*"))
    source.write_text("#error broken on purpose\n")
    message = splinecert(*QUICK_GSL, code=3).stderr
    assert "gsl_adapter.cpp:1:2: error" in message
    assert "broken on purpose" in message
    assert "apt install" not in message
    assert sorted(compiled_adapters.rglob("*")) == before


def test_a_missing_compiler_is_explained(splinecert):
    result = splinecert(*QUICK_GSL, env=os.environ | {"CXX": "no-such-compiler"}, code=3)
    assert "apt install" in result.stderr
    assert "libgsl-dev" in result.stderr


def test_an_unusable_cache_is_explained(splinecert, library, tmp_path):
    library("gsl")
    (tmp_path / "file").touch()
    result = splinecert(*QUICK_GSL, env=os.environ | {"XDG_CACHE_HOME": str(tmp_path / "file")}, code=3)
    assert "set XDG_CACHE_HOME" in result.stderr


def test_a_missing_module_is_explained_even_beside_a_folder_of_its_name(splinecert, tmp_path):
    (tmp_path / "geomdl").mkdir()
    python = tmp_path / "bare-python"
    python.write_text(f'#!/bin/sh\nPYTHONPATH= exec {shlex.quote(sys.executable)} -S "$@"\n')
    python.chmod(0o755)
    result = splinecert("certify", "geomdl", env=os.environ | {"SPLINECERT_PYTHON": str(python)}, code=3)
    assert "pip install geomdl" in result.stderr


def test_a_missing_r_is_explained(splinecert, tmp_path):
    result = splinecert("certify", "r", env=os.environ | {"PATH": str(tmp_path)}, code=3)
    assert "apt install r-base-core r-cran-jsonlite" in result.stderr


def test_a_rule_that_the_library_lacks_is_explained(splinecert):
    result = splinecert("certify", "scipy", env=os.environ | {"SPLINECERT_OUTSIDE": "clamp"}, code=3)
    assert "rules are extend, nan, periodic" in result.stderr


def test_the_command_finds_its_adapters_under_any_name(splinecert):
    path, splinecert.path = splinecert.path, "another-name"
    splinecert("certify", "scipy", "--law", "de-casteljau", "--effort", "quick", executable=path)
