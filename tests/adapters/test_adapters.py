"""The adapters, through the command: how they are found and built, and that they translate faithfully."""

import json
import os
import shlex
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
MODULES = {
    "scipy": "scipy",
    "fitpack": "scipy",
    "geomdl": "geomdl",
    "splipy": "splipy",
    "tinyspline": "tinyspline",
}
HEADERS = {
    "gsl": "gsl/gsl_bspline.h",
    "eigen": "eigen3/unsupported/Eigen/Splines",
    "occt": "opencascade/Geom_BSplineCurve.hxx",
    "sisl": "sisl.h",
}


def need(name):
    if not (find_spec(MODULES[name]) if name in MODULES else Path("/usr/include", HEADERS[name]).exists()):
        pytest.skip(f"needs the library behind the adapter {name}")


@pytest.fixture(scope="session")
def cache(tmp_path_factory):
    return tmp_path_factory.mktemp("a cache's folder")


@pytest.fixture(autouse=True)
def environment(monkeypatch, cache):
    monkeypatch.setenv("SPLINECERT_PYTHON", sys.executable)
    monkeypatch.setenv("XDG_CACHE_HOME", str(cache))


def spline(degrees, rational=False):
    """Clamped on [0, 1], with no symmetry that would hide a swap of axes or components."""
    knots = [[0.0] * (n + 1) + [0.25, 0.625][: 2 - v % 2] + [1.0] * (n + 1) for v, n in enumerate(degrees)]
    count = 1
    for n, t in zip(degrees, knots, strict=True):
        count *= len(t) - n - 1
    coefficients = [(i * i * 7 + i) % 11 - 5.0 for i in range(2 * count)]
    weights = {"weights": [1 + i * i % 5 / 4 for i in range(count)]} if rational else {}
    return {"degree": degrees, "knots": knots, "components": 2, "coefficients": coefficients, **weights}


def requests(hello):
    """Every kind of request that an adapter declares, on cases that no library finds hard."""
    for degrees in [[3], [3, 2], [2, 3, 2]][: hello["max_variables"]]:
        for rational in [False, True][: 1 + hello["rational"]]:
            base = {"spline": spline(degrees, rational)}
            axes = range(len(degrees))
            points = [[x + v / 16 for v in axes] for x in (0.1, 0.7, 0.3)]
            yield base | {"op": "evaluate", "derivative": [0 for _ in axes], "points": points}
            for axis in axes:
                yield base | {
                    "op": "evaluate",
                    "derivative": [int(v == axis) for v in axes],
                    "points": points,
                }
                yield base | {"op": "insert_knot", "axis": axis, "knot": 0.5, "times": 2}
                if not rational:
                    yield base | {"op": "differentiate", "axis": axis}


def start(name, splinecert, cache):
    """The adapter's command line, and what it declares."""
    splinecert(
        "certify",
        name,
        "--law",
        "de-casteljau",
        "--effort",
        "quick",
        "--fail-fast",
        "--threads",
        1,
        code=None,
    )
    certificate = json.loads((splinecert.folder / "splinecert-out/certificate.json").read_text())
    assert certificate["subject"] == name
    assert certificate["subject_version"]
    assert certificate["values"] > 0
    if name in MODULES:
        return [sys.executable, "-B", ROOT / f"properties/adapters/{name}_adapter.py"], certificate[
            "capabilities"
        ]
    return list(cache.glob(f"splinecert/{name}-*")), certificate["capabilities"]


def exact_values(splinecert, data, points, derivative):
    at = [word for point in points for word in ("--at", ",".join(map(str, point)))]
    orders = ",".join(map(str, derivative))
    rows = splinecert("eval", "-", *at, "--derivative", orders, "--engine", "rounded", input=json.dumps(data))
    return [float(cell) for row in rows.stdout.split() for cell in row.split(",")]


@pytest.mark.parametrize("name", [*MODULES, *HEADERS])
def test_an_adapter_translates_every_operation_that_it_declares(name, splinecert, cache):
    need(name)
    command, hello = start(name, splinecert, cache)
    sent = [request for request in requests(hello) if request["op"] in hello["operations"]]
    lines = "".join(json.dumps(request) + "\n" for request in [{"op": "unheard-of"}, *sent])
    refusal, *replies = map(json.loads, subprocess.check_output(command, input=lines, text=True).splitlines())
    assert "error" in refusal
    for request, reply in zip(sent, replies, strict=True):
        assert "error" not in reply, request
        original, axes = request["spline"], range(len(request["spline"]["degree"]))
        if request["op"] == "evaluate":
            expected = exact_values(splinecert, original, request["points"], request["derivative"])
            got = [value for row in reply["values"] for value in row]
        else:
            degree, knots, axis = list(original["degree"]), list(original["knots"]), request["axis"]
            order = int(request["op"] == "differentiate")
            degree[axis] -= order
            knots[axis] = knots[axis][1:-1] if order else sorted([*knots[axis], 0.5, 0.5])
            assert (reply["spline"]["degree"], reply["spline"]["knots"]) == (degree, knots)
            points = [[x + v / 16 for v in axes] for x in (0.1, 0.4, 0.55, 0.8)]
            expected = exact_values(splinecert, original, points, [order * (v == axis) for v in axes])
            got = exact_values(splinecert, reply["spline"], points, [0 for _ in axes])
        assert got == pytest.approx(expected, abs=1e-12), request


@pytest.mark.parametrize(("name", "grade"), [("gsl", "componentwise"), ("sisl", "normwise")])
def test_sound_libraries_raise_no_false_alarm(name, grade, splinecert):
    need(name)
    result = splinecert("certify", name, "--law", "evaluation", "--effort", "quick")
    assert f"has grade {grade}" in result.stdout


def test_the_example_adapter_is_sound(splinecert):
    command = shlex.join([sys.executable, str(ROOT / "examples/adapter.py")])
    splinecert(
        "certify",
        "--command",
        command,
        "--law",
        "evaluation",
        "--effort",
        "quick",
        "--require",
        "componentwise",
    )


QUICK_GSL = ("certify", "gsl", "--law", "de-casteljau", "--effort", "quick")


def test_an_install_compiles_again_only_when_the_source_changes(splinecert, tmp_path, cache):
    need("gsl")
    splinecert(*QUICK_GSL)
    (tmp_path / "bin").mkdir()
    splinecert.path = shutil.copy(splinecert.path, tmp_path / "bin")
    assert "install splinecert again" in splinecert(*QUICK_GSL, code=3).stderr

    source = (
        shutil.copytree(ROOT / "properties/adapters", tmp_path / "share/splinecert/adapters")
        / "gsl_adapter.cpp"
    )
    assert "Compiling" not in splinecert(*QUICK_GSL).stderr
    before = sorted(cache.rglob("*"))
    source.write_text("#error broken on purpose\n")
    message = splinecert(*QUICK_GSL, code=3).stderr
    assert "gsl_adapter.cpp:1:2: error" in message
    assert "broken on purpose" in message
    assert "apt install" not in message
    assert sorted(cache.rglob("*")) == before


def test_a_missing_compiler_is_explained(splinecert):
    result = splinecert(*QUICK_GSL, env=os.environ | {"CXX": "no-such-compiler"}, code=3)
    assert "apt install" in result.stderr
    assert "libgsl-dev" in result.stderr


def test_an_unusable_cache_is_explained(splinecert, tmp_path):
    need("gsl")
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
