"""The Python package, used as it was in release 1.0.0. A change that needs this file edited breaks users' programs."""

import inspect
import pickle
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from scipy.interpolate import BSpline, splrep

import splinecert
from splinecert import Certificate, Spline, certify

T, C = [0, 0, 0, 2, 4, 4, 4], [0, 0, 8, 16]  # x squared


def assert_near(got: Any, expected: Any) -> None:
    assert type(got) is np.ndarray
    np.testing.assert_allclose(got, np.array(expected, float), rtol=1e-14, atol=1e-14, strict=True)


def test_pickles() -> None:
    curve, surface = pickle.loads((Path(__file__).parent / "1.0.0/splines.pickle").read_bytes())
    assert (
        repr(curve)
        == "<Spline k=2, c.shape=(5, 2), engine='rounded', side='left', outside='periodic', threads=2>"
    )
    assert (curve.axis, curve.t.tolist()) == (1, [0, 0, 0, 1, 3, 4, 4, 4])
    assert curve.c.T.tolist() == [[2, -1, 3, 0, 5], [1, 2, 3, 4, 6]]
    assert curve([4.5])[0].tolist() == [1 / 12]
    assert (surface.k, surface.weights.tolist()) == ((1, 1), [[1, 2], [3, 4]])
    assert surface.exact([0.5, 9]) == 3


def test_evaluation() -> None:
    s = Spline(t=T, c=C, k=2, extrapolate=None, axis=0, weights=None, engine="fast", side="right", threads=1)
    assert_near(s(3), 9)
    assert_near(s(3.0, 1), 6)
    assert_near(s(x=[[5]], nu=0, extrapolate=False), [[np.nan]])
    assert_near(Spline.__call__(s, 5, 0, "periodic", engine="rounded"), 1)
    assert_near(s(5, outside="clamp"), 16)
    with pytest.raises(ValueError, match="outside"):
        s(5, outside="error")
    assert s.exact(x=Fraction(1, 3), nu=1) == Fraction(2, 3)
    values, bounds = s.evaluate_with_bound(x=[3], nu=1)
    assert abs(values - 6) <= bounds
    assert_near(s.derivatives(x=[1, 3], nu=2), [[1, 9], [2, 6], [2, 2]])
    assert_near(s.integrate(a=-3, b=0, extrapolate=True), 9)
    assert_near(s.design_matrix([3], 1).toarray(), [[0, -0.25, -0.25, 0.5]])
    assert_near(s.design_matrix(x=[5], nu=0, outside="clamp") @ s.c, [16])
    assert_near(s.greville(0), [0, 1, 3, 4])
    surface = Spline((T, [0, 0, 1, 1]), np.outer(C, [0, 1]), (2, 1))
    assert_near(surface.evaluate_grid([1, 3], [0.5], nu=(1, 0)), [[1], [3]])
    assert_near(surface.gradient(x=[[3, 0.5]]), [[3], [9]])
    assert_near(surface.derivative(1, variable=1)([3, 0.5]), 9)
    assert_near(surface.derivative()([3, 0.5]), 3)


def test_transforms() -> None:
    s = Spline.from_scipy(source=BSpline(T, C, 2), outside="nan")
    assert_near(s.derivative(nu=1, variable=0).c, [0, 4, 8])
    assert_near(s.antiderivative(nu=1, variable=0)([3, 5]), [9, np.nan])
    assert_near(s.insert_knot(x=1, m=2, variable=0).c, [0, 0, 1, 2, 8, 16])
    assert_near(s.refine(knots=[3, 1], variable=0).c, [0, 0, 2, 6, 12, 16])
    assert_near(s.extract_bezier(variable=0).c, [0, 0, 4, 4, 8, 16])
    assert (s.elevate_degree(variable=0).k, s.weights) == (3, None)
    assert_near(Spline.from_scipy(splrep([0, 1, 2, 3], [0, 1, 4, 9]))(0.5), 0.25)


def test_a_subclass() -> None:
    class Named(Spline):
        def __init__(self, name: str) -> None:
            super().__init__(T, C, 2)
            self.name = name

        def _call(self, x: Any) -> Any:
            return self(x)

    derived = Named("square").derivative()
    assert (type(derived), derived.name, derived(3.0)) == (Named, "square", 6)
    assert_near(derived._call([3]), [6])


def test_signatures() -> None:
    class Shifted(Spline):
        def __call__(self, y: float) -> Any:
            return super().__call__(y + 1)

    assert list(inspect.signature(Spline).parameters)[:3] == ["t", "c", "k"]
    assert list(inspect.signature(Spline(T, C, 2)).parameters) == ["x", "nu", "extrapolate", "settings"]
    assert list(inspect.signature(Shifted(T, C, 2)).parameters) == ["y"]


def test_certifying(tmp_path: Path) -> None:
    def insert(t: Any, c: Any, k: int, knot: float, times: int, variable: int = 0) -> tuple[Any, Any, int]:
        finer = Spline(t, c, k).insert_knot(knot, times, variable=variable)
        return finer.t, finer.c, finer.k

    certificate = certify(
        lambda t, c, k, x, nu: Spline(t, c, k)(x, nu),
        require="componentwise",
        effort="quick",
        seed=2,
        laws=["evaluation", "knot-insertion"],
        splines=[Spline(T, C, 2)],
        fail_fast=True,
        timeout=60,
        out=tmp_path,
        name="mine",
        max_degree=3,
        jumps=False,
        operations={"insert_knot": insert},
    )
    certificate.assert_passed()
    assert isinstance(certificate, Certificate) and certificate.passed and certificate.values > 0
    assert (certificate.data["subject"], certificate.data["environment"]["version"]) == (
        "mine",
        splinecert.__version__,
    )
    assert (tmp_path / "certificate.json").is_file()

    failed = certify(
        lambda t, c, k, x: Spline(t, c, k)(x) + 1, effort="quick", laws=["evaluation"], max_degree=1
    )
    assert not failed and failed.grade == "wrong" and "evaluation" in str(failed)
    assert failed.counterexamples[0]["request"]["op"] == "evaluate"
    assert not Certificate(failed.data, "")
