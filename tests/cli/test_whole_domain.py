"""compare, range, roots, pieces and matrix. The library's own tests show that the intervals hold the truth."""

import json
import math
import re
import shlex
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import pytest

CURVE = {"degree": 2, "knots": [0, 0, 0, 1, 3, 4, 4, 4], "coefficients": [2, -1, 3, 0, 5]}
MOVED = CURVE | {"coefficients": [2, -1, 3.5, 0, 5]}  # by 1/3 at 2
PATCH = {"degree": [1, 1], "knots": [[0, 0, 1, 1], [1, 1, 3, 3]], "coefficients": [0, 1, 2, 7]}
ARC = {
    "degree": 2,
    "knots": [0, 0, 0, 1, 1, 1],
    "coefficients": [[1, 0], [1, 1], [0, 1]],
    "weights": [1, 1, 2],
}


@pytest.fixture
def ask(splinecert):
    """Runs a subcommand in which each dict or list stands for a file of it, and returns the finished process."""

    def run(*words, code=0):
        files = iter("ab")
        words = [
            splinecert.write(f"{next(files)}.json", word) if isinstance(word, dict | list) else word
            for word in words
        ]
        return splinecert(*words, code=code)

    return run


@pytest.fixture
def answer(ask):
    return lambda *words, code=0: json.loads(ask(*words, "--json", code=code).stdout)


def test_the_tolerance_decides_the_exit_code(answer):
    found = answer("compare", CURVE, MOVED)
    assert found["lower"] <= Fraction(1, 3) <= found["upper"] <= found["lower"] * (1 + 1e-9)
    assert found["at"] == [2]
    assert answer("compare", CURVE, MOVED, "--tolerance", 0.34)["verdict"] == "within"
    assert answer("compare", CURVE, MOVED, "--tolerance", 0.33, code=1)["verdict"] == "beyond"
    assert answer("compare", CURVE, MOVED, "--derivative", 2)["upper"] == math.nextafter(1 / 3, 1)


def test_many_splines_are_compared_in_order_and_the_worst_listed(ask, answer):
    files = [PATCH, CURVE, CURVE], [PATCH | {"coefficients": [0, 1, 2, 7.25]}, CURVE, MOVED]
    found = answer("compare", *files, "--tolerance", 0.3, code=1)
    assert (found["index"], found["at"], found["verdict"]) == (2, [2], "beyond")
    assert [pair["verdict"] for pair in found["pairs"]] == ["within", "within", "beyond"]
    assert re.findall(r"^ +(\d) ", ask("compare", *files).stdout, re.MULTILINE) == ["2", "0"]
    assert answer("compare", *files, "--index", 1)["upper"] == 0
    assert answer("compare", files[0], CURVE, "--index", 2)["upper"] == 0


def test_another_domain_is_named_or_mapped(ask, answer):
    scaled = CURVE | {"knots": [1, 1, 1, 4, 10, 13, 13, 13]}
    assert "[0, 4] and [1, 13]; --map-domain" in ask("compare", CURVE, scaled, code=2).stderr
    assert answer("compare", CURVE, scaled, "--map-domain")["upper"] == 0


def test_past_the_work_limit_nothing_is_claimed(ask):
    result = ask("compare", CURVE, MOVED, "--tolerance", 1, "--work-limit", 1e-7, "--json", code=1)
    found = json.loads(result.stdout)
    assert (found["upper"], found["verdict"], found["settled"]) == ("Infinity", "not shown", False)
    assert "--work-limit" in result.stderr
    assert "not searched from 0 to 4" in ask("roots", CURVE, "--work-limit", 1e-7, code=1).stdout
    assert "--work-limit" in ask("range", CURVE, "--work-limit", 1e-7, code=1).stderr
    assert "--work-limit" in ask("matrix", CURVE, "--gram", 0, "--work-limit", 1e-7, code=2).stderr


def test_the_plot_is_svg(ask, splinecert):
    ask("compare", CURVE, MOVED, "--tolerance", 0.5, "--plot", "plots/distance.svg")
    text = "".join(ElementTree.parse(splinecert.folder / "plots/distance.svg").getroot().itertext())
    assert "a.json and b.json" in text and "tolerance" in text


def test_range(answer, ask):
    assert answer("range", PATCH) == [{"min": [0, 0], "max": [7, 7], "argmin": [0, 1], "argmax": [1, 3]}]
    assert [each["max"] for each in answer("range", ARC)] == [[1, 1], [1, 1]]
    assert (
        "exactly 3, just before 1."
        in ask("range", {"degree": 1, "knots": [0, 0, 1, 1, 2, 2], "coefficients": [0, 3, 1, 2]}).stdout
    )


def test_roots(answer):
    flat = {"degree": 1, "knots": [0, 0, 1, 2, 3, 4, 4], "coefficients": [1, 0, 0, 2, -1]}
    stretch, root = answer("roots", flat, "--digits", 4)
    assert stretch == {"interval": ["1.000", "2.000"], "multiplicity": None}
    assert root == {"interval": ["3.666", "3.667"], "multiplicity": 1}
    assert answer("roots", ARC, "--component", 0, "--level", "3/5") == [
        {"interval": [0.5, 0.5], "multiplicity": 1}
    ]
    assert answer("roots", CURVE, "--level", 6) == []


def test_a_periodic_spline(answer):
    loop = {"degree": [2], "knots": [[0, 1, 2, 4]], "periodic": [True], "coefficients": [0, 6, 12]}
    assert answer("roots", loop, "--level", 4)[0] == {"interval": [0, 0], "multiplicity": 1}
    assert len(answer("roots", loop, "--level", 4)) == 2
    assert answer("pieces", loop)[0]["coefficients"] == ["4", "4", "1"]
    assert sum(Fraction(entry) for row in answer("matrix", loop, "--gram", 0) for entry in row) == 4
    assert answer("compare", loop, loop)["upper"] == 0
    assert answer("range", loop)[0]["max"][0] > 9


def test_pieces(answer, ask):
    assert ask("pieces", PATCH).stdout == "on [0, 1] x [1, 3]: 1/2 (y - 1) + 2 x + 2 x (y - 1)\n"
    assert answer("pieces", ARC, "--engine", "rounded") == [
        {"lower": [0], "upper": [1], "coefficients": [1, 0, 0, 2, -1, 0], "denominator": [1, 0, 1]}
    ]


def test_matrices(answer):
    cubic = {"degree": 3, "knots": [0, 0, 0, 0, 1, 2, 3, 4, 4, 4, 4], "coefficients": [0] * 7}
    assert answer("matrix", cubic, "--gram", 0)[0] == ["1/7", "7/80", "31/1680", "1/840", "0", "0", "0"]
    assert answer("matrix", PATCH, "--gram", "1,0", "--engine", "rounded")[0] == [
        2 / 3,
        1 / 3,
        -2 / 3,
        -1 / 3,
    ]
    assert answer("matrix", CURVE, "--extraction")[2] == ["0", "2/3", "1/3", "0", "0"]
    assert answer("matrix", PATCH, "--insertion", "5/3", "--axis", 1, "--sparse") == {
        "shape": [3, 2],
        "entries": [[0, 0, "1"], [1, 0, "2/3"], [1, 1, "1/3"], [2, 1, "1"]],
    }


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["compare", CURVE, PATCH], "variables differ: 1 and 2"),
        (["compare", CURVE, ARC], "components differ: 1 and 2"),
        (["compare", CURVE, [CURVE, CURVE]], "1 spline and the second has 2"),
        (["compare", CURVE, CURVE, "--tolerance", "-1"], "not negative"),
        (["compare", CURVE, CURVE, "--width", "0"], "width"),
        (["compare", "-", "-"], "standard input"),
        (["range", CURVE, "--work-limit", "nan"], "work limit"),
        (["roots", ARC], "--component"),
        (["roots", PATCH], "2 variables"),
        (["roots", CURVE, "--level", "inf"], "--level"),
        (["matrix", CURVE], "one of"),
        (["matrix", ARC, "--gram", "0"], "weights"),
        (["matrix", PATCH, "--gram", "1"], "2 variables"),
        (["matrix", PATCH, "--insertion", "1"], "--axis"),
        (["matrix", CURVE, "--insertion", "5"], "outside the domain"),
    ],
)
def test_bad_input_is_named(ask, words, cause):
    result = ask(*words, code=2)
    assert cause in result.stderr and result.stdout == ""


@pytest.mark.parametrize("name", ["whole-domain.md", "tables.md"])
def test_the_manuals_examples(splinecert, name):
    page = (Path(__file__).parents[2] / "docs" / name).read_text()
    examples = re.findall(r"^\$ (.*)\n((?:(?!\$ |```).*\n)*)", page, re.MULTILINE)
    assert len(examples) > 2
    for command, output in examples:
        program, *words = shlex.split(command)
        if program == "cat":
            splinecert.write(words[0], output)
        else:
            assert splinecert(*words, code=None).stdout == output, command


def refined(splinecert, line, engine):
    """With a knot more along each variable, in the middle of its first span."""
    spline = json.loads(line)
    for axis, (degree, knots) in enumerate(zip(spline["degree"], spline["knots"], strict=True)):
        middle = (knots[degree] + min(knot for knot in knots if knot > knots[degree])) / 2
        words = "transform", "-", "--refine", repr(middle), "--axis", axis, "--engine", engine
        line = splinecert(*words, input=line).stdout
    return line


def test_real_files_against_their_refinements(splinecert, shared):
    def distance(others):
        return json.loads(splinecert("compare", "a.json", "-", "--json", input="\n".join(others)).stdout)

    for path in sorted(
        path for kind in ("geomdl", "iges", "step") for path in (shared / "data" / kind).iterdir()
    ):
        lines = sorted(splinecert("convert", path).stdout.splitlines(), key=len)[-3:]  # the largest
        splinecert.write("a.json", "\n".join(lines))

        assert distance(refined(splinecert, line, "exact") for line in lines)["upper"] == 0, path
        rounded = [refined(splinecert, line, "fast") for line in lines]
        size = max(abs(c) for line in lines for c in json.loads(line)["coefficients"])
        assert distance(rounded)["upper"] <= 1e-15 * size, path
        last = json.loads(rounded[-1])
        last["coefficients"][len(last["coefficients"]) // 2] += 1e-9
        moved = distance([*rounded[:-1], json.dumps(last)])
        assert 1e-10 < moved["lower"] < 1.01e-9 and moved.get("index", 0) == len(lines) - 1, path
