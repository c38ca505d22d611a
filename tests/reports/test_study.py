"""Each study writes its files, and finds what docs/studies.md says that it finds."""

import csv
import json
import math
import runpy
import xml.etree.ElementTree as ET
from fractions import Fraction
from pathlib import Path

import pytest

STABLE = ["fast", "rounded", "basis and dot product"]
SHORTCUTS = ["de Boor, 1-w", "de Boor, a+w(b-a)"]
CUBE = {"degree": 3, "knots": [0, 0, 0, 0, 1, 1, 1, 1], "coefficients": [-1, 1, -1, 1]}  # (2x - 1)^3


class Rows(list):
    def numbers(self, column, **where):
        found = [float(row[column]) for row in self if all(row[key] == where[key] for key in where)]
        assert found
        return found


@pytest.fixture
def study(splinecert, tmp_path):
    """Runs a study and returns the rows of its CSV file, with what it printed."""

    def run(name, *flags):
        printed = splinecert("study", name, "--out", "out", *flags).stdout
        plots = list((tmp_path / "out").glob(f"{name}-*.svg"))
        page = (tmp_path / f"out/{name}.html").read_text(encoding="utf-8")
        assert len(plots) == page.count("<svg") > 0
        assert all(ET.parse(plot).getroot().tag.endswith("svg") for plot in plots)
        with (tmp_path / f"out/{name}.csv").open(encoding="utf-8", newline="") as file:
            rows = Rows(csv.DictReader(file))
        rows.printed = printed
        return rows

    return run


@pytest.mark.parametrize("name", ["degree", "gaps", "offset", "derivative"])
def test_stable_methods_keep_the_tolerance_along_a_sweep(study, name):
    rows = study(name)
    for row in rows:
        if row["method"] in STABLE:
            assert (
                0
                < float(row["worst_error_over_uS"])
                <= (1.001 if row["method"] == "rounded" else float(row["C"]))
            )
        if row["method"] in SHORTCUTS:
            assert 0 < float(row["worst_error_over_uM"]) <= float(row["C"])
    if name == "gaps":
        assert all(rows.numbers("worst_error_over_uS", method=method)[-1] > 1e9 for method in SHORTCUTS)
    if name in ("degree", "gaps"):
        errors = rows.numbers("worst_error_over_uM", method="divided differences", coefficients="uniform")
        assert errors[-1] > 1e6 * errors[0]
    if name == "offset":
        errors = rows.numbers("worst_error_over_uM", method="half an ULP of x", coefficients="uniform")
        assert errors[-1] > 1e12


def test_error_follows_the_condition_number_under_the_envelope(study):
    rows = study("condition")
    fast = [row for row in rows if row["method"] == "fast"]
    assert all(float(row["relative_error"]) <= float(row["envelope"]) for row in fast)
    assert float(fast[0]["relative_error"]) < 1e-13
    assert float(fast[-1]["relative_error"]) > 1
    assert max(rows.numbers("relative_error", method="rounded")) <= 1.001 * 2**-53


def test_insertion_drifts_more_from_left_to_right(study):
    rows = study("insertion")
    scattered, ordered = (rows.numbers("drift_over_uM", method="fast", order=o) for o in ("random", "sorted"))
    assert 0 < scattered[0] < scattered[-1] < ordered[-1]


def test_digits_lost_do_not_depend_on_the_precision(study):
    rows = study("precision")
    assert max(rows.numbers("bits")) > 800
    assert all(0 < lost < 1.5 for lost in rows.numbers("digits_lost", method="de Boor, knot differences"))
    lost = rows.numbers("digits_lost", method="divided differences")
    assert min(lost) > 5
    assert max(lost) - min(lost) < 2


def test_the_search_breaks_only_unstable_methods_and_its_inputs_replay(study, splinecert, toy):
    rows = study("search", *toy("one-minus-w"))
    for method in STABLE:
        assert 0 < max(rows.numbers("error_over_tolerance", method=method)) <= 1
    for method in [*SHORTCUTS, "toy"]:
        assert max(rows.numbers("error_over_tolerance", method=method, tolerance="normwise")) <= 1
        assert min(rows.numbers("error_over_tolerance", method=method, tolerance="componentwise")) > 1000
    assert set(rows.numbers("degree", method="toy")) == {1, 2, 3}
    worst = next(row for row in rows if row["method"] == "toy")
    splinecert("replay", "out/" + worst["file"], *toy("one-minus-w"), code=1)
    splinecert("replay", "out/" + worst["file"], *toy("sound"))


def test_a_given_spline_is_measured_against_its_exact_values(study, browse, tmp_path):
    (tmp_path / "cube.json").write_text(json.dumps(CUBE))
    rows = study("spline", "--spline", "cube.json")
    assert len(rows) > 800
    for row in rows:
        exact = (2 * Fraction(float(row["x0"])) - 1) ** 3
        assert float(row["exact"]) == float(exact)
        error = float(Fraction(float(row["got"])) - exact)
        assert float(row["error"]) == pytest.approx(error, rel=1e-5, abs=2**-63 * abs(exact))
        assert float(row["condition_number"]) == pytest.approx(
            1 / abs(exact) if exact else math.inf, rel=1e-5
        )
        assert float(row["trusted_digits"]) <= float(row["correct_digits"])
    assert len(browse(tmp_path / "out/spline.html")["plots"]) == 4


def test_a_given_spline_may_have_weights_components_and_variables(study, tmp_path):
    patch = {
        "degree": [1, 1],
        "knots": [[0, 0, 1, 1], [2, 2, 4, 4]],
        "components": 2,
        "weights": [2, 2, 2, 2],
    }
    (tmp_path / "patch.json").write_text(json.dumps(patch | {"coefficients": [0, 0, 0, 0, 0, 0, 2, 4]}))
    rows = study("spline", "--spline", "patch.json", "--derivative", "1,0", "--component", "1")
    for row in rows:  # component k is (k + 1) x (y - 2)
        assert float(row["exact"]) == (int(row["component"]) + 1) * (float(row["x1"]) - 2)


def test_an_added_subject_gets_what_it_declares_and_its_name_stays_text(study, toy, browse, tmp_path):
    rows = study("degree", *toy("markup"))
    added = {
        row["degree"]: row["worst_error_over_uM"] for row in rows if row["method"].startswith("<script>")
    }
    assert list(added) == ["1", "2", "3"]
    assert added["3"] == "inf"
    assert "\x1b" not in rows.printed
    page = browse(tmp_path / "out/degree.html")
    assert "gave no answer" in page["text"]
    assert any(name.startswith("<script>") for name in page["plots"][0]["legend"])


def test_a_subject_that_needs_two_components_takes_part(study, toy):
    planar, scalar = (
        [row for row in study("degree", *toy(m)) if row["method"] == "toy"] for m in ("planar", "sound")
    )
    assert planar == scalar != []


def test_a_subject_that_keeps_crashing_is_dropped(study, toy):
    assert "asked no more" in study("degree", *toy("crash")).printed


def test_a_family_of_knots_is_read_from_a_file(study, splinecert):
    splinecert.write("family.txt", "# graded\n1e9: 0 1e-9 1 2\n\n1: 0 1 2 3  # uniform\n")
    rows = study("knots", "--knots", "family.txt", "--degree", "2", "--weights", "4", "--variables", "2")
    assert rows.numbers("parameter", method="fast", coefficients="mixed") == [1, 1e9]
    assert set(rows.numbers("C")) == {2 * (8 * 6 + 9) + 1}
    splinecert.write("family.txt", "0 1\n0 one\n")
    assert "family.txt, line 2" in splinecert("study", "knots", "--knots", "family.txt", code=2).stderr


def test_the_manuals_figures_are_current(splinecert):
    docs = Path(__file__).parents[2] / "docs"
    current = runpy.run_path(docs / "studies.py")["current_files"](splinecert.path, splinecert.folder)
    for name, text in current.items():
        assert (docs / name).read_text("utf-8") == text, "run python3 docs/studies.py"


def test_the_seed_fixes_the_data(study):
    assert study("condition") == study("condition") != study("condition", "--seed", "2")


def test_the_list_names_every_study(splinecert):
    names = [line.split()[0] for line in splinecert("study", "--list").stdout.splitlines()]
    assert " ".join(names) == (
        "degree gaps offset derivative weights knots condition basis insertion precision search spline"
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "--list"),
        (["degrees"], "degrees"),
        (["spline"], "--spline FILE"),
        (["degree", "--spline", "cube.json"], "study spline"),
        (["degree", "--subject", "fast"], "already in the study"),
        (["spline", "--spline", "cube.json", "--derivative", "1,1"], "1 variable"),
        (["spline", "--spline", "cube.json", "--component", "1"], "--component"),
        (["knots"], "--knots"),
        (["knots", "--knots", "missing"], "cannot read missing"),
        (["basis", "--subject", "fast"], "no use for --subject"),
        (["gaps", "--alone"], "add a subject"),
        (["gaps", "--weights", "0.5"], "from 1 to"),
        (["degree", "--out", "cube.json"], "--out"),
    ],
)
def test_bad_usage_is_explained(splinecert, tmp_path, arguments, message):
    (tmp_path / "cube.json").write_text(json.dumps(CUBE))
    assert message in splinecert("study", *arguments, code=2).stderr
