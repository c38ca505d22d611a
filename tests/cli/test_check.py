"""splinecert check: faults are found, and printing is not taken for one."""

import math
import random
import struct
from fractions import Fraction

import pytest

CUBIC = {"degree": 3, "knots": [0, 0, 0, 0, 1, 1, 1, 1], "coefficients": [1, 2, -1, 3]}
RANDOM = [random.Random(seed).random() for seed in range(60)]
TENTHS = [i / 10 for i in range(11)]
EIGHTHS = [i / 8 for i in range(9)]


def cubic(x):
    t = Fraction(x)
    return float(1 + 3 * t - 12 * t**2 + 11 * t**3)


def single(x):
    return struct.unpack("f", struct.pack("f", x))[0]


def table(points, point_format="%r", result_format="%r", errors=None):
    errors = errors or {}
    rows = (
        f"{point_format % x},{result_format % (cubic(x) + errors.get(i, 0))}\n" for i, x in enumerate(points)
    )
    return "x,y\n" + "".join(rows)


@pytest.fixture
def check(splinecert):
    def run(text, *words, spline=CUBIC, code=0):
        return splinecert(
            "check", splinecert.write("s.json", spline), splinecert.write("t.csv", text), *words, code=code
        )

    return run


@pytest.mark.parametrize("points", [RANDOM, TENTHS, EIGHTHS, [0.5]])
@pytest.mark.parametrize("style", ["%r", "%.17g", "%.18e"])
def test_right_results_pass(check, points, style):
    assert (
        "grade: rounded\nverdict: pass" in check(table(points, style, style), "--require", "rounded").stdout
    )


def test_the_grade_is_held_against_the_requirement(check):
    text = table(RANDOM, errors={7: 1e-11})
    assert "grade: unstable\nverdict: fail" in check(text, code=1).stdout
    assert "grade: unstable\nverdict: pass" in check(text, "--require", "unstable").stdout
    one_ulp = table(RANDOM, errors={7: math.ulp(cubic(RANDOM[7]))})
    assert "grade: componentwise" in check(one_ulp, "--require", "rounded", code=1).stdout


def test_the_worst_rows_of_all_blocks_are_named_in_order(check):
    output = check(table(RANDOM * 100, errors={3: 1e-9, 5000: 1e-3, 5999: math.nan}), code=1).stdout
    assert "6000 rows" in output
    assert [line.split(":")[0].strip() for line in output.splitlines() if "t.csv" in line] == [
        f"t.csv, line {line}" for line in (6001, 5002, 5)
    ]


@pytest.mark.parametrize("style", ["%.2f", "%.3g", "%g", "%.6f", "%.8e", "%.12g"])
@pytest.mark.parametrize("short", ["points", "results", "both"])
def test_too_few_digits_are_not_blamed_but_excuse_no_gross_error(check, style, short):
    formats = ("%r" if short == "results" else style, "%r" if short == "points" else style)
    result = check(table(RANDOM, *formats), code=2)
    assert "too few digits" in result.stderr
    assert short == "both" or f"of the {short}" in result.stderr
    assert result.stdout == ""
    gross = check(table(RANDOM, *formats, errors={9: 5000 * 10.0 ** -int(style.strip("%.fge") or 6)}), code=1)
    assert "1 below the required grade" in gross.stdout
    assert "line 11" in gross.stdout


@pytest.mark.parametrize(
    "text",
    [
        table([0.5], errors={0: 0.125}),
        table([0.3], errors={0: 1e-9}),
        "0,0\n0.5,0\n1,0\n",
        table(EIGHTHS, errors={3: 1e-10}),
        table(TENTHS, errors={3: 1e-3}),
        table(TENTHS, errors=dict.fromkeys(range(11), 1e-7)),
        table(TENTHS, "%g", "%g", errors={3: 1e-3}),
        table(TENTHS, "%.6f", "%.17g", errors={3: 1e-9}),
        table([round(x, 6) for x in RANDOM], errors={3: 1e-9}),
        table(RANDOM) + "0.5,0.9\n",
    ],
    ids=range(10),
)
def test_short_numbers_that_are_exact_excuse_nothing(check, text):
    assert "verdict: fail" in check(text, code=1).stdout


def test_a_few_rounded_points_among_exact_ones_are_noticed(check):
    assert "too few digits" in check(table([*TENTHS, 1 / 3], "%.6f"), code=2).stderr
    assert "too few digits" in check(table([1 / 3], "%g"), code=2).stderr


def test_a_point_printed_across_a_jump_or_an_end_is_not_blamed(check):
    step = {"degree": 0, "knots": [0, "1/3", "2/3"], "coefficients": [0, 1]}
    assert "too few digits" in check("0.333333,1\n0.666667,1\n", spline=step, code=2).stderr
    mostly_right = "0.333,1\n" + "0.333,0\n" * 5
    assert "too few digits" in check(mostly_right, spline=step | {"knots": [0, 0.3332, 1]}, code=2).stderr
    narrow = {"degree": 0, "knots": [0, 0.3333331, 0.3333334, 1], "coefficients": [0, 1, 0]}
    assert "too few digits" in check("0.333333,1\n", spline=narrow, code=2).stderr


def test_the_wrong_side_of_a_knot_is_not_put_down_to_printing(check):
    steps = {"degree": 0, "knots": [0, 0.3, 1, 2], "coefficients": [0, 1, 2]}
    assert "2 below" in check("0.1,0\n0.3,0\n0.7,1\n1,1\n", spline=steps, code=1).stdout


def test_swapped_columns_get_a_hint(check):
    assert "by position" in check(f"y,x\n{cubic(0.5)},0.5\n", code=1).stderr


def test_float32(check):
    text = "".join(f"{single(x):.9g},{single(cubic(single(x))):.9g}\n" for x in RANDOM)
    assert "grade: rounded" in check(text, "--precision", "float32").stdout
    check(text + "0.5,0.8759\n", "--precision", "float32", code=1)
    check("".join(f"{x!r},{single(cubic(x))!r}\n" for x in RANDOM), code=1)


def test_a_float32_array_is_not_blamed(splinecert):
    numpy = pytest.importorskip("numpy")
    numpy.save(splinecert.folder / "t", numpy.array([(x, cubic(x)) for x in RANDOM], dtype="float32"))
    words = ["check", splinecert.write("s.json", CUBIC), "t.npy"]
    assert "--precision float32" in splinecert(*words, code=2).stderr
    splinecert(*words, "--precision", "float32")


def test_derivative_side_index_and_components(check):
    roof = {"degree": 1, "knots": [0, 0, 1, 2, 2], "coefficients": [[0, 0], [1, 2], [0, 0]]}
    words = ["--index", 1, "--derivative", 1]
    check("1,-1,-2\n", *words, spline=[CUBIC, roof])
    check("1,1,2\n", *words, "--side", "left", spline=[CUBIC, roof])
    assert "component 1" in check("1,-1,2\n", *words, spline=[CUBIC, roof], code=1).stdout


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no rows"),
        ("x,y\n", "no rows"),
        ("0.5\n", "1 coordinate, then 1 result"),
        ("0,1\n1.5,3\n", "line 2: 1.5 is outside"),
        ("0,1\nnan,nan\n", "line 2: the point is NaN"),
    ],
)
def test_a_table_that_cannot_be_judged_never_passes(check, text, cause):
    assert cause in check(text, code=2).stderr
