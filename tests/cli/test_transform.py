"""splinecert transform: each operation, in both engines."""

import json
from fractions import Fraction

import pytest

CURVE = {"degree": 2, "knots": [0, 0, 0, 1, 3, 4, 4, 4], "coefficients": [2, -1, 3, 0, 5]}
SURFACE = {
    "degree": [1, 2],
    "knots": [[0, 0, 1, 1], CURVE["knots"]],
    "coefficients": [CURVE["coefficients"], [1, 4, -2, 7, 0]],
}
both_engines = pytest.mark.parametrize("engine", ["fast", "exact"])


@pytest.fixture
def transform(splinecert):
    return lambda spline, *words: json.loads(
        splinecert("transform", "-", *words, input=json.dumps(spline)).stdout
    )


@pytest.fixture
def sample(splinecert):
    def run(spline, *words):
        points = [f"--at=1/4,{v}" for v in ("0", "1/3", "2", "7/2", "4")]
        result = splinecert("eval", "-", "--engine", "exact", *points, *words, input=json.dumps(spline))
        return [Fraction(text) for text in result.stdout.split()]

    return run


def same(got, expected, engine):
    return got == (expected if engine == "exact" else pytest.approx(expected, rel=0, abs=1e-13))


@both_engines
@pytest.mark.parametrize(
    ("words", "knots"),
    [
        (
            ["--insert-knot", "2", "--insert-knot", "0.5", "--times", "2"],
            [0, 0, 0, 0.5, 0.5, 1, 2, 2, 3, 4, 4, 4],
        ),
        (["--refine", "2,0.5,1"], [0, 0, 0, 0.5, 1, 1, 2, 3, 4, 4, 4]),
        (["--extract-bezier"], [0, 0, 0, 1, 1, 1, 3, 3, 3, 4, 4, 4]),
        (["--elevate-degree"], [0, 0, 0, 0, 1, 1, 3, 3, 4, 4, 4, 4]),
    ],
)
def test_the_function_is_kept(transform, sample, engine, words, knots):
    result = transform(SURFACE, *words, "--axis", 1, "--engine", engine)
    assert [Fraction(knot) for knot in result["knots"][1]] == knots
    assert same(sample(result), sample(SURFACE), engine)


@both_engines
def test_calculus(transform, sample, engine):
    def along_v(*words):
        return transform(SURFACE, *words, "--axis", 1, "--engine", engine)

    slopes = sample(SURFACE, "--derivative", "0,1")
    assert same(sample(along_v("--differentiate")), slopes, engine)
    whole_line = along_v("--differentiate", "--whole-line")
    assert (whole_line["degree"], whole_line["knots"]) == ([1, 1], SURFACE["knots"])
    assert same(sample(whole_line), slopes, engine)
    assert same(sample(along_v("--antiderivative"), "--derivative", "0,1"), sample(SURFACE), engine)


@both_engines
def test_removal_undoes_insertion(transform, engine):
    words = "--times", 2, "--axis", 1, "--engine", engine
    back = transform(transform(SURFACE, "--insert-knot", 2, *words), "--remove-knot", 2, *words)
    assert back["knots"] == SURFACE["knots"]
    assert same(back["coefficients"], [c for row in SURFACE["coefficients"] for c in row], engine)


def test_removing_a_needed_knot(splinecert):
    hat = json.dumps({"degree": 1, "knots": [0, 0, 1, 2, 2], "coefficients": [0, 1, 0]})
    result = splinecert("transform", "-", "--remove-knot", 1, input=hat)
    assert json.loads(result.stdout)["coefficients"] == [0, 0]
    assert "moved by at most 1.0000" in result.stderr
    for words, cause in [(["--tolerance", "1/2"], "tolerance 0.5"), (["--engine", "exact"], "unchanged")]:
        result = splinecert("transform", "-", "--remove-knot", 1, *words, input=hat, code=2)
        assert cause in result.stderr
        assert result.stdout == ""


@both_engines
def test_the_parts_of_a_split_can_be_piped_on(transform, engine):
    parts = transform(CURVE, "--split", 2, "--engine", engine)
    assert [part["knots"] for part in parts] == [[[0, 0, 0, 1, 2, 2, 2]], [[2, 2, 2, 3, 4, 4, 4]]]
    mirrored = transform(parts, "--index", 1, "--reverse", "--engine", engine)
    assert mirrored["knots"] == [[-4, -4, -4, -3, -2, -2, -2]]
    assert same([Fraction(c) for c in mirrored["coefficients"]], [5, 0, 2, Fraction(11, 6)], engine)


def test_exact_results_read_back_exactly(transform):
    assert (
        transform(CURVE, "--insert-knot", "0.1", "--engine", "exact", "--decimals", "exact")["knots"][0][3]
        == "1/10"
    )
    steep = {"degree": 1, "knots": [0, 0, "1/9007199254740993", "1/9007199254740993"], "coefficients": [0, 1]}
    slope = transform(steep, "--differentiate", "--engine", "exact")
    assert transform(slope, "--antiderivative", "--engine", "exact")["coefficients"] == [0, 1]


@both_engines
@pytest.mark.parametrize(
    ("spline", "words", "cause"),
    [
        (CURVE, [], "give one of"),
        (CURVE, ["--extract-bezier", "--elevate-degree"], "give one of"),
        (CURVE, ["--extract-bezier", "--times", "2"], "--insert-knot"),
        (CURVE, ["--extract-bezier", "--axis", "1"], "--axis"),
        (CURVE, ["--insert-knot", "-1"], "domain"),
        (CURVE, ["--remove-knot", "2"], "not a knot"),
        (CURVE, ["--remove-knot", "4"], "domain"),
        (CURVE, ["--remove-knot", "1", "--times", "2"], "multiplicity 1"),
        (CURVE, ["--split", "0"], "strictly inside"),
        (CURVE, ["--reverse", "--tolerance", "1"], "--remove-knot"),
        (CURVE, ["--insert-knot", "0,5"], "not a number"),
        (CURVE, ["--insert-knot", "1", "--times", "2147483648"], "--times"),
        (CURVE | {"weights": [1, 2, 1, 2, 1]}, ["--differentiate"], "weights"),
        (
            {"degree": 1, "knots": [0, 0, 1e-300, 1e-300], "coefficients": [0, 1e300]},
            ["--differentiate"],
            "double",
        ),
    ],
)
def test_bad_usage_names_its_cause(splinecert, engine, spline, words, cause):
    result = splinecert("transform", "-", *words, "--engine", engine, input=json.dumps(spline), code=2)
    assert cause in result.stderr
    assert result.stdout == ""
