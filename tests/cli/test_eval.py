"""splinecert eval, from the command line to the printed rows."""

import math
from fractions import Fraction

import pytest

CURVE = {"degree": 2, "knots": [0, 0, 0, 1, 3, 4, 4, 4], "coefficients": [2, -1, 3, 0, 5]}
IDENTITY = {"degree": 1, "knots": [-1, -1, 1, 1], "coefficients": [-1, 1]}
ARC = {
    "degree": 2,
    "knots": [0, 0, 0, 1, 1, 1],
    "coefficients": [[1, 0], [1, 1], [0, 1]],
    "weights": [1, 1, 2],
}
PLANE = {"degree": [1, 1], "knots": [[0, 0, 1, 1], [0, 0, 1, 1]], "coefficients": [[0, 1], [10, 11]]}
ENGINES = ["fast", "rounded", "exact", "mpfr"]


@pytest.fixture
def evaluate(splinecert):
    return lambda spline, *words, **options: splinecert(
        "eval", splinecert.write("s.json", spline), *words, **options
    )


def numbers(result):
    cells = result.stdout.replace(",", " ").split()
    return [math.nan if cell == "nan" else float(Fraction(cell)) for cell in cells]


def close_to(values):
    return pytest.approx(values, rel=1e-14, abs=0, nan_ok=True)


@pytest.mark.parametrize("engine", ENGINES)
def test_engines_agree_on_values_sides_and_partials(evaluate, engine):
    def run(*words):
        return numbers(evaluate(*words, "--engine", engine))

    assert run(CURVE, "--at", "0.5", "--at", "nan", "--at", "4") == close_to([1 / 12, math.nan, 5])
    assert run(CURVE, "--at", "1", "--derivative", "2") == close_to([-7 / 3])
    assert run(CURVE, "--at", "1", "--derivative", "2", "--side", "left") == close_to([26 / 3])
    assert run(CURVE, "--at", "1", "--derivative", "1000") == [0]
    assert run(ARC, "--at", "1/2", "--derivative", "1") == close_to([-32 / 25, 24 / 25])
    assert run(PLANE, "--at", "0.5,0.25", "--at", "nan,7") == close_to([5.25, math.nan])
    assert run(PLANE, "--at", "0.5, 0.25", "--derivative", "1,0") == [10]
    assert run(IDENTITY, "--at", "-0.5", "--at", "-1/4", "--at=-0x1p-3", "--at", "-.75") == [
        -0.5,
        -0.25,
        -0.125,
        -0.75,
    ]


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    ("rule", "at_six", "at_infinity"),
    [
        ("nan", math.nan, math.nan),
        ("extend", 49, math.nan),
        ("clamp", 5, 5),
        ("periodic", 11 / 6, math.nan),
        ("sum", 0, 0),
    ],
)
def test_outside_rules(evaluate, engine, rule, at_six, at_infinity):
    result = evaluate(CURVE, "--at", "6", "--at", "inf", "--outside", rule, "--engine", engine)
    assert numbers(result) == close_to([at_six, at_infinity])


@pytest.mark.parametrize("engine", ENGINES)
def test_a_point_outside_names_its_row(splinecert, evaluate, engine):
    points = splinecert.write("p.csv", "x\n1\n\n4.5\n")
    message = evaluate(CURVE, "--points", points, "--engine", engine, code=2).stderr
    assert "p.csv, line 4: 4.5 is outside the domain [0, 4]" in message


def test_exact_takes_fractions_and_on_request_decimals(evaluate):
    exact = ["--points", "-", "--engine", "exact"]
    assert evaluate(IDENTITY, *exact, input="1/3\n0.1\n1\n").stdout == f"1/3\n{Fraction(0.1)}\n1\n"
    scaled = IDENTITY | {"coefficients": [-0.1, "1/10"]}
    assert evaluate(scaled, *exact, "--decimals", "exact", input="0.1\n").stdout == "1/100\n"
    assert evaluate(ARC, *exact, input="0.5\n").stdout == "3/5,4/5\n"


def test_mpfr_prints_the_digits_asked_for(evaluate):
    assert evaluate(IDENTITY, "--at", "2/3", "--engine", "mpfr", "--digits", 50).stdout == f"0.{'6' * 49}7\n"


def test_rounded_is_nearest_and_the_bound_holds(evaluate):
    points = "".join(f"{i / 25}\n" for i in range(101))

    def run(*words):
        return evaluate(CURVE, "--points", "-", *words, input=points).stdout.split()

    exact = [Fraction(text) for text in run("--engine", "exact")]
    assert [float(text) for text in run("--engine", "rounded")] == [float(value) for value in exact]
    for row, truth in zip(run("--bound"), exact, strict=True):
        value, bound = (Fraction(float(cell)) for cell in row.split(","))
        assert abs(value - truth) <= bound < 1e-13


def test_many_blocks_keep_their_order_on_any_threads(evaluate):
    points = [i / 2**17 for i in range(-(2**17), 2**17)]
    text = "".join(f"{x}\n" for x in points)
    for threads in (1, 3):
        result = evaluate(IDENTITY, "--points", "-", "--threads", threads, input=text)
        assert [float(row) for row in result.stdout.split()] == points


def test_reads_what_numpy_saves(splinecert, evaluate):
    numpy = pytest.importorskip("numpy")
    points = numpy.array([[0.5, 0, 1], [0.25, 1, 0]]).T
    numpy.save(splinecert.folder / "fortran", points)
    numpy.save(splinecert.folder / "floats", numpy.ascontiguousarray(points, dtype="float32"))
    numpy.savetxt(splinecert.folder / "text", points, header="u v")
    for name in ("fortran.npy", "floats.npy", "text"):
        assert evaluate(PLANE, "--points", name).stdout == "5.25\n1\n10\n"


@pytest.mark.parametrize(
    ("spline", "words", "cause"),
    [
        (CURVE, [], "--at"),
        (CURVE, ["--at", "1", "--points", "-"], "either"),
        (CURVE, ["--at", "0,5"], "2 coordinates"),
        (CURVE, ["--at", "one"], "not a number"),
        (CURVE, ["--points", "-"], "no rows"),
        (CURVE, ["--points", "missing.csv"], "missing.csv: cannot open"),
        (CURVE, ["--points", "."], "cannot read"),
        (CURVE, ["--at", "1", "--digits", "5"], "--engine mpfr"),
        (CURVE, ["--at", "1", "--engine", "mpfr", "--digits", "4000000000"], "--digits"),
        (CURVE, ["--at", "1e999999999", "--engine", "exact", "--decimals", "exact"], "exponent"),
        (CURVE, ["--at", "1", "--bound", "--engine", "exact"], "--engine fast"),
        (CURVE, ["--at", "1", "--derivative", "-1"], "--derivative"),
        (CURVE, ["--at", "1", "--derivative", "4294967297"], "--derivative"),
        (CURVE, ["--at", "1", "--index", "1"], "--index"),
        (PLANE, ["--at", "1,1", "--derivative", "1"], "2 variables"),
        (ARC, ["--at", "1", "--derivative", "9999"], "limit"),
    ],
)
def test_bad_usage_names_its_cause(evaluate, spline, words, cause):
    result = evaluate(spline, *words, code=2)
    assert cause in result.stderr
    assert result.stdout == ""
