"""Starts the bundled adapters, and says which libraries are absent."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest

SOURCES = Path(__file__).resolve().parents[2] / "properties/adapters"
MODULES = {"fitpack": "scipy", "ndimage": "scipy"} | {
    name: name
    for name in (
        "scipy",
        "sklearn",
        "patsy",
        "formulaic",
        "geomdl",
        "splipy",
        "splinepy",
        "tinyspline",
        "ezdxf",
        "sympy",
    )
}
R_FUNCTIONS = {"r": "splineDesign", "r-bs": "bs"}
# A header, its folder under include/, and the libraries.
COMPILED = {
    "gsl": ("gsl/gsl_bspline.h", "", "-lgsl -lgslcblas"),
    "eigen": ("Eigen/src/Core/util/Macros.h", "eigen3", ""),
    "eigen-long": ("Eigen/src/Core/util/Macros.h", "eigen3", ""),
    "boost-cardinal": ("boost/math/special_functions/cardinal_b_spline.hpp", "", ""),
    "occt": ("Standard_Version.hxx", "opencascade", "-lTKG3d -lTKMath -lTKernel"),
    "sisl": ("sisl.h", "", "-lsisl"),
}


def succeeds(command, **options):
    found = shutil.which(command[0])
    return (
        bool(found) and subprocess.run(command, capture_output=True, check=False, **options).returncode == 0
    )


def compiler(name):
    flags = shlex.split(f"{os.environ.get('CXX', 'c++')} -std=c++20 {os.environ.get('CXXFLAGS', '')}")
    folder = COMPILED[name][1]
    return [*flags, "-isystem", f"/usr/include/{folder}"] if folder else flags


@cache
def installed(name):
    if name in MODULES:
        return succeeds(
            [sys.executable, "-c", f"import {MODULES[name]}"]
        )  # a package may be there but broken
    if name in R_FUNCTIONS:
        return succeeds(["Rscript", "-e", "library(jsonlite)"])
    probe = f"#if !__has_include(<{COMPILED[name][0]}>)\n#error\n#endif\n"
    return succeeds([*compiler(name), "-x", "c++", "-E", "-"], input=probe, text=True)


class Library:
    """A library behind a bundled adapter. The test is skipped if it is absent."""

    def __init__(self, name, splinecert):
        if not installed(name):
            pytest.skip(f"needs the library behind the adapter {name}")
        self.name, self.splinecert = name, splinecert

    def command(self):
        if self.name in MODULES:
            return [sys.executable, "-B", SOURCES / f"{self.name}_adapter.py"]
        if self.name in R_FUNCTIONS:
            return ["Rscript", SOURCES / "r_adapter.R", R_FUNCTIONS[self.name]]
        programs = Path(os.environ["XDG_CACHE_HOME"], "splinecert")
        pattern = f"{self.name}-{'[0-9a-f]' * 16}"
        if not any(programs.glob(pattern)):
            self.splinecert(
                "certify", self.name, "--law", "de-casteljau", "--effort", "quick", "--fail-fast", code=None
            )
        return list(programs.glob(pattern))

    def ask(self, requests):
        lines = "".join(json.dumps(request) + "\n" for request in requests)
        output = subprocess.check_output(self.command(), input=lines, text=True)
        return [json.loads(re.sub(r"\bnull\b", "NaN", line)) for line in output.splitlines()]

    def output_of(self, source):
        """Runs a program in the library's language, with nothing of splinecert's in reach."""
        folder = self.splinecert.folder
        path = folder / ("direct.cpp" if self.name in COMPILED else "direct.txt")
        path.write_text(source)
        command = ["Rscript", path] if self.name in R_FUNCTIONS else [sys.executable, "-B", path]
        if self.name in COMPILED:
            linking = shlex.split(f"{os.environ.get('LDFLAGS', '')} {COMPILED[self.name][2]}")
            command = [folder / "direct"]
            subprocess.run([*compiler(self.name), path, "-o", command[0], *linking], check=True)
        return subprocess.check_output(command, text=True, cwd=folder)


@pytest.fixture(scope="session")
def compiled_adapters(tmp_path_factory):
    return tmp_path_factory.mktemp("a cache's folder")


@pytest.fixture(autouse=True)
def environment(monkeypatch, compiled_adapters):
    monkeypatch.setenv("SPLINECERT_PYTHON", sys.executable)
    monkeypatch.setenv("XDG_CACHE_HOME", str(compiled_adapters))
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")
    monkeypatch.delenv("SPLINECERT_OUTSIDE", raising=False)


@pytest.fixture
def library(splinecert):
    return lambda name: Library(name, splinecert)


@pytest.fixture(params=[*MODULES, *R_FUNCTIONS, *COMPILED])
def each_library(request, library):
    return library(request.param)
