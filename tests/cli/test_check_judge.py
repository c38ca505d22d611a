"""splinecert check: no wrong answer passes, inside the domain or by a rule outside it."""

import math
from fractions import Fraction

import pytest


def bezier(coefficients, weights=None, length=1):
    n = len(coefficients) - 1
    spline = {"degree": n, "knots": [0] * (n + 1) + [length] * (n + 1), "coefficients": coefficients}
    return spline | ({"weights": weights} if weights else {})


def heavy(weight):
    return bezier([1, 2, 0, 3], [1, 1, 1, weight])


@pytest.fixture
def check(splinecert):
    """Judges rows of numbers, which as a rule are printed with all their digits."""

    def run(spline, rows, *words, code=0, style=".17e"):
        text = "".join(",".join(format(float(x), style) for x in row) + "\n" for row in rows)
        return splinecert(
            "check", splinecert.write("s.json", spline), splinecert.write("t.csv", text), *words, code=code
        ).stdout

    return run


STEEP = bezier([1] + [0] * 20, length=1e-300)
STEP = {"degree": 0, "knots": [0, 1, 2], "coefficients": [0, 1000]}
KINK = {"degree": 1, "knots": [0, 0, 1, 2, 2], "coefficients": [1, 0, 1]}
BACKWARD = ["--require", "backward"]


@pytest.mark.parametrize(
    ("spline", "x", "words", "right", "wrong"),
    [
        (heavy(1e4), 0, ["--derivative", 3], [120036], [0]),
        (heavy(1e3), 0, ["--derivative", 3], [12036], [12036 * 1.01, 12036 * 0.99]),
        (heavy(1e7), 0, ["--derivative", 1], [3], [0]),
        (bezier([1, 1], [1e-160, 1e160]), 0, [], [1], [12345, 0, 1.0101]),
        (STEEP, 0, ["--derivative", 20], [math.inf], [7, 0, 1.7e308, -math.inf, math.nan]),
        (STEEP, 0, ["--derivative", 19], [-math.inf], [7, -1.7e308, math.inf]),
        (STEP, 1, BACKWARD, [0, 1000], [500, 1, 999]),
        (KINK, 1, ["--derivative", 1, *BACKWARD], [-1, 1], [0.25, 0]),
    ],
    ids=["order 3", "1% off", "slope", "hull", "overflow", "overflow below", "jump", "kink"],
)
@pytest.mark.parametrize("style", [".17e", ".7g"])
def test_wrong_answers_fail_and_right_ones_pass(check, spline, x, words, right, wrong, style):
    for value in right:
        assert "uninformative" not in check(spline, [(x, value)], *words, style=style)
    for value in wrong:
        assert "1 below the required grade" in check(spline, [(x, value)], *words, code=1, style=style)


def test_a_gross_error_is_not_put_down_to_float32(splinecert):
    words = [
        "check",
        splinecert.write("s.json", heavy(1e7)),
        splinecert.write("t.csv", "0,0\n"),
        "--derivative",
        1,
    ]
    assert "float32" not in splinecert(*words, code=1).stderr


def test_a_surface_takes_no_value_between_its_patches(check):
    patches = {"degree": [0, 0], "knots": [[0, 1, 2], [0, 1, 3]], "coefficients": [5, 9, 7, 2]}
    check(patches, [(1, 1, value) for value in (5, 9, 7, 2)], *BACKWARD)
    assert "3 below" in check(patches, [(1, 1, value) for value in (3, 6, 8)], *BACKWARD, code=1)


def test_uneven_weights_in_two_variables(check):
    """Its edge at y = 0 is the heavy curve."""
    surface = {
        "degree": [3, 1],
        "knots": [[0, 0, 0, 0, 1, 1, 1, 1], [0, 0, 1, 1]],
        "coefficients": [1, 1, 2, 2, 0, 0, 3, 3],
        "weights": [1, 2, 1, 2, 1, 2, 1e4, 5],
    }
    check(surface, [(0, 0, 120036)], "--derivative", "3,0")
    check(surface, [(0, 0, 120036 * 1.001)], "--derivative", "3,0", code=1)


@pytest.mark.parametrize("order", [8, 11, 14])
def test_high_rational_orders_in_float32(check, order):
    """The curve is 16x / (1 + 15x)."""
    spline = bezier([0, 1], [1, 16])
    words = ["--derivative", order, "--precision", "float32"]
    check(spline, [(0, 16 * math.factorial(order) * (-15) ** (order - 1))], *words)
    assert "1 below" in check(spline, [(0, 0)], *words, code=1)


def test_noise_along_an_axis_of_degree_0_passes(check):
    strip = {
        "degree": [0, 1],
        "knots": [[0, 1], [0, 0, 1, 1]],
        "coefficients": [1, 3],
        "weights": [1, 2],
    }
    assert "uninformative" not in check(strip, [(0.5, 0.25, 4e-18)], "--derivative", "1,0")
    check(strip, [(0.5, 0.25, 1e-9)], "--derivative", "1,0", code=1)


def test_uninformative_values_are_counted_and_no_pass_rests_on_them(check):
    cancelling = bezier([-1e20, 0, 1e20])
    beside_root = (0.5 + 2**-53, 0)
    assert "verdict: fail" in check(cancelling, [beside_root], code=1)
    assert "2 values, 1 uninformative" in check(cancelling, [beside_root, (0.75, 5e19)])


# Of period 3. On [0, 1] it is 3 + 4x - 7x^2/2, and on [2, 3] it is 3/2 - y + 5y^2/2 with y = x - 2.
LOOP = {"degree": 2, "knots": [-2, -1, 0, 1, 2, 3, 4, 5], "coefficients": [1, 5, 2, 1, 5]}
OUTSIDE = {
    "extend": {0: [(-1, -4.5), (4, 9.5), (1002, 2499001.5)], 1: [(-1, 11), (4, 9)], 2: [(-1e6, -7)]},
    "clamp": {0: [(-1, 3), (1e300, 3)], 1: [(-1, 0), (4, 0)]},
    "periodic": {
        0: [(3.25, 3.78125), (-2.75, 3.78125), (3e9 + 0.25, 3.78125)],
        1: [(3.25, 2.25), (-2.75, 2.25), (-3e9 + 0.25, 2.25)],
        2: [(5.5, 5)],
    },
    "sum": {0: [(-1.5, 0.125), (4.5, 0.625), (7, 0)], 1: [(-1.5, 0.5), (4.5, -2.5), (-9, 0)]},
    "nan": {0: [(-1, math.nan)], 1: [(4, math.nan)]},
}


@pytest.mark.parametrize(("rule", "order"), [(rule, order) for rule in OUTSIDE for order in OUTSIDE[rule]])
def test_each_rule_outside_the_domain(check, rule, order):
    rows = OUTSIDE[rule][order]
    words = ["--outside", rule, "--derivative", order]
    assert "grade: rounded" in check(LOOP, rows, *words)
    spoilt = [(x, 1 if math.isnan(value) else value * 1.001 + 0.001) for x, value in rows]
    assert f"{len(rows)} below" in check(LOOP, spoilt, *words, code=1)


def test_a_wrapped_point_may_be_rounded(check):
    shifted = LOOP | {"knots": [0.1 + 0.7 * t for t in LOOP["knots"]]}
    lower, upper = shifted["knots"][2], shifted["knots"][5]
    x = 1e6 + 0.3
    assert lower + (x - lower) % (upper - lower) != Fraction(lower) + (Fraction(x) - Fraction(lower)) % (
        Fraction(upper) - Fraction(lower)
    )
    y = ((x - lower) % (upper - lower)) / 0.7
    value = [3 + 4 * y - 3.5 * y**2, 3.5 - 3 * (y - 1) + (y - 1) ** 2, 1.5 - (y - 2) + 2.5 * (y - 2) ** 2][
        int(y)
    ]
    assert "uninformative" not in check(shifted, [(x, value)], "--outside", "periodic")
    check(shifted, [(x, value + 1e-6)], "--outside", "periodic", code=1)


def test_a_point_too_far_to_wrap_says_nothing_unless_it_is_exact(check):
    far = 3 * 2.0**60
    assert "grade: rounded" in check(LOOP, [(far, 3)], "--outside", "periodic")
    assert "1 uninformative" in check(LOOP, [(far, 2)], "--outside", "periodic", code=1)
    assert "1 below" in check(LOOP, [(far, 6)], "--outside", "periodic", code=1)
    steps = ["--outside", "periodic"]
    assert "1 uninformative" in check(STEP, [(2.0**70, 1000)], *steps, code=1)


def test_a_rational_end_piece_is_extended(check):
    """The curve is 2x / (1 + x), with a pole at -1."""
    spline = bezier([0, 1], [1, 2])
    check(spline, [(3, 1.5), (-0.5, -2), (-3, 3)], "--outside", "extend", "--require", "rounded")
    assert "2 below" in check(spline, [(3, 1), (-3, 3.001)], "--outside", "extend", code=1)
    assert "1 uninformative" in check(spline, [(3, 1.5), (-1, math.inf)], "--outside", "extend")
