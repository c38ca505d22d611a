"""check, vectors, certify and replay in formats wider than a double, and on periodic splines."""

import json
import shlex
import sys
from decimal import Context
from fractions import Fraction

LINE = {"degree": 1, "knots": [0, 0, 0.3, 0.3], "coefficients": [0.1, 0.7]}
POINTS = [Fraction(i, 37) for i in range(11)]
RING = {
    "degree": [2],
    "knots": [[0, 1, 2, 4]],
    "periodic": [True],
    "components": 1,
    "coefficients": [0, 6, 12],
}
ADAPTER = """
import json, sys
from fractions import Fraction
for line in sys.stdin:
    request = json.loads(line)
    reply = {"name": "lines", "precision": "exact", "min_degree": 1, "max_degree": 1, "max_derivative": 0, "max_components": 1}
    if request["op"] == "evaluate":
        t, c = (list(map(READ, each)) for each in (*request["spline"]["knots"], request["spline"]["coefficients"]))
        reply = {"values": []}
        for x in (Fraction(row[0]) for row in request["points"]):
            i = max(j for j in range(1, len(c)) if t[j] < t[j + 1] and (t[j] <= x or t[j] == t[1]))
            reply["values"].append([str(c[i - 1] + (c[i] - c[i - 1]) * (x - t[i]) / (t[i + 1] - t[i]))])
    print(json.dumps(reply), flush=True)
"""


def check(splinecert, write, precision, code):
    text = "".join(f"{write(x, True)},{write(Fraction(1, 10) + 2 * x, False)}\n" for x in POINTS)
    files = splinecert.write("s.json", LINE), splinecert.write("t.csv", text)
    return splinecert("check", *files, "--precision", precision, code=code)


def decimals(digits):
    return lambda x, _: Context(digits).divide(x.numerator, x.denominator)


def test_check_reads_every_digit(splinecert):
    check(splinecert, decimals(70), "200", 0)
    check(splinecert, lambda x, _: x, "exact", 0)
    assert "62 digits" in check(splinecert, decimals(30), "200", 2).stderr

    def slightly_off(x, is_point):
        return decimals(70)(x if is_point else x + Fraction(1, 3 * 10**50), is_point)

    assert (
        "0.1000000000000000000000000000000000000000000000000033"
        in check(splinecert, slightly_off, "200", 1).stdout
    )
    check(splinecert, slightly_off, "float128", 0)
    check(splinecert, slightly_off, "exact", 1)


def test_check_takes_a_periodic_spline(splinecert):
    ring = splinecert.write("ring.json", RING)
    splinecert("check", ring, splinecert.write("t.csv", "0,4\n4000.5,6.25\n-1,3\n"))
    splinecert("check", ring, splinecert.write("t.csv", "0,4\n4000.5,6.5\n-1,3\n"), code=1)


def test_vectors_fill_the_format(splinecert):
    lines = splinecert("vectors", "--precision", "200", "--count", "30").stdout.splitlines()
    widest = 0
    for case in map(json.loads, lines):
        bits = [Fraction(c).numerator.bit_length() for c in case["spline"]["coefficients"] if "e" not in c]
        widest = max([widest, *bits])
        exact, value = Fraction(case["exact"][0][0]), Fraction(case["values"][0][0])
        assert abs(value - exact) <= abs(exact) / 2**200
        assert Fraction(case["normwise_tolerance"][0][0]) <= Fraction(case["M"][0][0]) / 2**190
    assert widest == 200


def test_an_exact_adapter_is_judged_and_replayed(splinecert):
    def adapter(name, reader):
        return "--command", shlex.join(
            [sys.executable, splinecert.write(name, ADAPTER.replace("READ", reader))]
        )

    sound, lossy = (
        adapter("sound.py", "Fraction"),
        adapter("lossy.py", "lambda text: Fraction(float(Fraction(text)))"),
    )
    cases = "--case", "evaluate/full-width/*"
    splinecert("certify", *sound, *cases, "--require", "rounded")
    splinecert("certify", *lossy, *cases, code=1)
    splinecert("replay", "splinecert-out/counterexamples/case-1.json", *lossy, code=1)
    splinecert("replay", "splinecert-out/counterexamples/case-1.json", *sound)
