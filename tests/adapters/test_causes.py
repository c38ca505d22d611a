"""Whole quick runs on real libraries, wide and narrow: a sound one passes, and a fault is told as one cause."""

import json

import pytest


def certify(splinecert, library, name, version=None):
    library(name)
    splinecert("certify", name, "--effort", "quick", "--explain-time", 3600, code=None)
    certificate = json.loads((splinecert.folder / "splinecert-out/certificate.json").read_text())
    assert certificate["values"] >= 20_000
    if version not in (None, certificate["subject_version"]):
        pytest.skip(f"the faults are those of {name} {version}")
    return certificate


def check_causes(certificate, *expected):
    """Each cause has the terms of one expected condition, and each of those has a cause."""
    found = [set(cause["when"]) for cause in certificate["causes"]]
    assert all(any(terms <= when for terms in expected) for when in found), found
    assert all(any(terms <= when for when in found) for terms in expected), found
    assert len(found) <= len(expected) + 1
    assert certificate["grade_elsewhere"] in ("componentwise", "normwise")


def test_ndimage_passes_on_its_integer_knots(splinecert, library):
    assert certify(splinecert, library, "ndimage")["verdict"] == "pass"


def test_sklearn_fails_only_at_degree_0_outside(splinecert, library):
    certificate = certify(splinecert, library, "sklearn", "1.9.1")
    # On equally spaced knots, a jump means degree 0 and two spans or more.
    check_causes(certificate, {"outside", "degree=0"}, {"outside", "jump"})
    sound = ("componentwise", "normwise")  # it computes the outer knots again, with other roundings
    assert [row["degree"] for row in certificate["by_degree"] if row["grade"] not in sound] == [0]


def test_patsy_fails_on_tied_data_and_on_nan(splinecert, library):
    check_causes(certify(splinecert, library, "patsy", "1.0.3"), {"at-right-end", "repeated-end"}, {"nan"})


def test_scipy_fails_only_at_a_repeated_end_in_a_wrap_or_in_ppoly_and_a_snippet_shows_it(splinecert, library):
    certificate = certify(splinecert, library, "scipy", "1.17.1")
    of_values = [
        cause for cause in certificate["causes"] if not {"op=pieces", "op=roots"} & set(cause["when"])
    ]
    assert all("degree>7" in cause["when"] for cause in certificate["causes"] if cause["symptom"] == "crash")
    assert {cause["symptom"] for cause in of_values} == {"wrong value"}
    check_causes(
        certificate | {"causes": of_values},
        {"at-right-end", "repeated-end"},
        {"outside", "repeated-end"},
        {"periodic-axis", "relative-distance<1e-12"},
    )
    cases = [certificate["counterexamples"][cause["counterexample"] - 1] for cause in certificate["causes"]]
    others = [
        case for case, cause in zip(cases, certificate["causes"], strict=True) if cause not in of_values
    ]
    assert {case["request"]["op"] for case in others} == {"pieces", "roots"}
    case = next(case for case in cases if case not in others)
    printed = library("scipy").output_of(case["snippet"]["code"])
    assert repr(float(case["got"])) in printed
    assert case["got"] != case["expected"]
