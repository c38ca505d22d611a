"""An adapter written for version 1.0 gets its old grade, and no new kind of request.

The files in released/ are those of that version, unchanged. The grades here are the ones that it gave them.
"""

import json
import shlex
import sys
from collections import Counter
from pathlib import Path

import pytest

RELEASED = Path(__file__).with_name("released")
AT_POINTS = {"derivative", "points"}
FIELDS = {
    "evaluate": AT_POINTS,
    "evaluate_limit": AT_POINTS | {"side"},
    "evaluate_grid": AT_POINTS,
    "basis": AT_POINTS,
    "integrate": {"points"},
    "insert_knot": {"axis", "knot", "times"},
    "refine": {"axis", "knots"},
    "differentiate": {"axis"},
    "antiderivative": {"axis"},
    "extract_bezier": {"axis"},
    "elevate_degree": {"axis"},
}
# Its refusals set the shrinker and the search for causes to work on every operation.
REFUSER = """
import json, sys
for line in sys.stdin:
    print(sys.argv[1] if '"hello"' in line else '{"error": "no"}', flush=True)
"""


def certify(splinecert, *command):
    """The certificate, and all that the adapter was sent."""
    recorded = f"tee -a sent | {shlex.join([sys.executable, '-B', *map(str, command)])}"
    splinecert(
        "certify",
        "--command",
        recorded,
        "--effort",
        "quick",
        "--explain-time",
        3600,
        "--threads",
        1,
        code=None,
    )
    certificate = json.loads((splinecert.folder / "splinecert-out/certificate.json").read_text())
    return certificate, list(map(json.loads, (splinecert.folder / "sent").read_text().splitlines()))


def check_is_of_protocol_1(request, hello):
    if request["op"] == "hello":
        assert request == {"op": "hello", "protocol": 1}
        return
    op, spline = request["op"], request["spline"]
    assert op in hello["operations"]
    assert set(request) == {"op", "spline"} | FIELDS[op]
    if "weights" in spline:
        assert hello["rational"]
        assert op not in ("basis", "integrate", "differentiate", "antiderivative")
    assert op != "basis" or len(spline["degree"]) == 1
    assert op != "differentiate" or spline["degree"][request["axis"]] > 0
    for axis, (n, knots) in enumerate(zip(spline["degree"], spline["knots"], strict=True)):
        added = request.get("knots", [request.get("knot")] * request.get("times", 0))
        added = added if axis == request.get("axis") else []
        assert max(Counter(knots + added).values()) <= n + 1
        for x in [point[axis] for point in request.get("points", [])] + added:
            assert isinstance(x, float)
            assert knots[n] <= x <= knots[-n - 1]


@pytest.mark.parametrize(("file", "grade"), [("adapter.py", "componentwise"), ("scipy_adapter.py", "wrong")])
def test_a_released_adapter_gets_its_old_grade(file, grade, splinecert):
    certificate, sent = certify(splinecert, RELEASED / file)
    if grade == "wrong" and certificate["subject_version"] != "1.17.1":
        pytest.skip("the grade is that of SciPy 1.17.1")
    assert certificate["grade"] == grade
    assert len(sent) > 500
    for request in sent:
        check_is_of_protocol_1(request, certificate["capabilities"])


def test_an_adapter_of_every_old_operation_gets_no_new_kind_of_request(splinecert):
    hello = {"name": "refuser", "operations": list(FIELDS), "rational": True, "max_variables": 3}
    _, sent = certify(splinecert, "-c", REFUSER, json.dumps(hello))
    assert {request["op"] for request in sent} == {"hello", *FIELDS}
    for request in sent:
        check_is_of_protocol_1(request, hello)
