"""Periodic splines in eval, transform and convert; trimming; and the rules linear, mirror and hold."""

import json

import pytest

RING = {
    "degree": [2],
    "knots": [[0, 1, 2, 4]],
    "periodic": [True],
    "components": 1,
    "coefficients": [0, 6, 12],
}
SQUARE = {"degree": 2, "knots": [1, 1, 1, 3, 3, 3], "coefficients": [1, 3, 9]}
STEP = """ISO-10303-21;HEADER;ENDSEC;DATA;
#1=CARTESIAN_POINT('',(1.));#2=CARTESIAN_POINT('',(2.));#3=CARTESIAN_POINT('',(4.));
#7=B_SPLINE_CURVE_WITH_KNOTS('',{},(#1,#2,#3),$,.T.,.F.,({}),({}),$);
ENDSEC;END-ISO-10303-21;"""
every_engine = pytest.mark.parametrize("engine", ["fast", "rounded", "exact", "mpfr"])


@pytest.fixture
def run(splinecert):
    def on_spline(command, spline, *words, code=0):
        text = spline if isinstance(spline, str) else json.dumps(spline)
        result = splinecert(command, "-", *words, input=text, code=code)
        return result.stdout if code == 0 else result.stderr

    return on_spline


def numbers(text):
    return [float(p) / float(q or 1) for p, _, q in (word.partition("/") for word in text.split())]


@every_engine
def test_the_worked_example(run, engine):
    points = ["--at=0", "--at=1/2", "--at=3", "--at=-7.5", "--at=inf", "--engine", engine]
    assert numbers(run("eval", RING, *points)) == pytest.approx(
        [4, 6.25, 3, 6.25, float("nan")], rel=1e-15, nan_ok=True
    )
    assert numbers(run("eval", RING, "--at=4", "--derivative=1", "--engine", engine)) == [4]


@every_engine
def test_rules_outside(run, engine):
    for rule, value in ("linear", 15), ("mirror", 4), ("hold", 9):
        assert numbers(run("eval", SQUARE, "--at=4", "--outside", rule, "--engine", engine)) == [value]


@pytest.mark.parametrize("engine", ["fast", "exact"])
def test_operations(run, engine):
    def transform(spline, *words):
        return json.loads(run("transform", spline, *words, "--engine", engine))

    assert transform(RING, "--insert-knot=3") == RING | {
        "knots": [[0, 1, 2, 3, 4]],
        "coefficients": [2, 6, 12, 4],
    }
    assert transform(RING, "--move-seam=1") == RING | {"knots": [[1, 2, 4, 5]], "coefficients": [6, 12, 0]}
    spelt_out = transform(RING, "--spell-out")
    assert spelt_out == {
        "degree": [2],
        "knots": [[-3, -2, 0, 1, 2, 4, 5, 6]],
        "components": 1,
        "coefficients": [0, 6, 12, 0, 6],
    }
    assert transform(spelt_out, "--make-periodic") == RING
    assert transform(RING, "--open-at-seam")["coefficients"] == [4, 6, 12, 0, 4]
    assert transform(RING, "--elevate-degree", "--times=2")["knots"] == [[0, 1, 1, 1, 2, 2, 2, 4, 4, 4]]
    assert transform(SQUARE, "--trim=2,3")["coefficients"] == [4, 6, 9]
    cylinder = {
        "degree": 1,
        "knots": [[0, 1, 2], [0, 0, 1, 1]],
        "periodic": [True, False],
        "coefficients": [[0, 2], [4, 8]],
    }
    raised = transform(cylinder, "--elevate-degree", "--axis=1")
    assert (raised["periodic"], raised["coefficients"]) == ([True, False], [0, 1, 2, 4, 6, 8])


def test_convert(run):
    assert json.loads(run("convert", RING | {"periodic": True})) == RING
    assert json.loads(run("convert", RING, "--decimals=exact")) == RING
    assert "on the period [0, 4]" in run("convert", RING, "--list")
    assert "periodic" not in run("convert", SQUARE | {"periodic": [False]})


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"coefficients": [0, 6, 12, 0]}, "one control point fewer, with none repeated"),
        ({"coefficients": [[0], [6]]}, "one control point fewer, with none repeated"),
        ({"knots": [2, 2, 2, 2]}, "the period is zero"),
        ({"periodic": [True, False]}, "for each variable, and the spline has 1"),
        ({"periodic": [1]}, "true or false"),
    ],
)
def test_a_bad_periodic_spline_is_refused(run, change, words):
    assert words in run("convert", RING | change, code=2)


def test_bad_operations_are_refused(run):
    assert "two ends" in run("transform", SQUARE, "--trim=2", code=2)
    assert "past the limit of 256" in run("transform", SQUARE, "--elevate-degree", "--times=255", code=2)
    assert "open the spline at its seam" in run("transform", RING, "--antiderivative", code=2)


def test_steps_periodic_form_is_kept_on_request(run):
    text = STEP.format(3, "2,1,2", "0.,0.1,0.7")
    assert "periodic" not in run("convert", text)
    kept = json.loads(run("convert", text, "--keep-periodic"))
    assert (kept["knots"], kept["periodic"], kept["coefficients"]) == (
        [[0, 0.1, 0.7, 0.7]],
        [True],
        [1, 2, 4],
    )
    exactly = ["--at=0.05", "--at=0.6", "--engine=exact", "--decimals=exact"]
    assert run("eval", text, *exactly, "--keep-periodic") == run("eval", text, *exactly)


def test_a_step_curve_of_degree_5_with_3_poles_closes(run):
    """Its outer knots lie two periods away. Open CASCADE 7.6 goes only one, and gives 2.55347 at 0."""
    text = STEP.format(5, "1,1,1,1", "0.,1.,3.,7.")
    assert json.loads(run("convert", text))["knots"] == [
        [-13, -11, -7, -6, -4, 0, 1, 3, 7, 8, 10, 14, 15, 17]
    ]
    start, end = numbers(run("eval", text, "--at=0", "--at=7", "--engine=exact"))
    assert start == end == pytest.approx(2.55388986)
