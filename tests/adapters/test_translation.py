"""Each adapter translates all that it declares, and shows the very call that it makes.

The cases are ones that no library should find hard, with no symmetry that would hide a swap of axes or components.
"""

import math
import operator
import re
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from scipy.interpolate import BSpline

CUT = 0.5625
READS_UNSET_MEMORY = ("splinepy", "remove_knot", 3)  # so no two processes give the same numbers


def is_faulty(name, request):
    """Where a library is wrong even on these cases."""
    periodic = "periodic" in request["spline"] and request.get("axis") == 0
    if periodic and (name, request["op"]) in (("splipy", "reverse"), ("fitpack", "insert_knot")):
        return name == "splipy" or request["spline"]["components"] > 1
    if name == "splipy":
        return (
            request["op"] == "evaluate_limit"
            and "weights" in request["spline"]
            and not any(request["derivative"])
        )
    if (name, request["op"], len(request["spline"]["degree"])) == READS_UNSET_MEMORY:
        return True
    return name == "geomdl" and request["op"] in ("remove_knot", "elevate_degree")


def spelt_out(spline):
    """One period of each periodic axis, as an ordinary one."""
    periodic = spline.get("periodic") or [False] * len(spline["degree"])
    knots, places = [], []
    for n, t, closed in zip(spline["degree"], spline["knots"], periodic, strict=True):
        m = len(t) - 1 if closed else len(t) - n - 1
        knots.append([t[i % m] + i // m * (t[m] - t[0]) for i in range(-n, m + n + 1)] if closed else t)
        places.append(np.arange(m + n * closed) % m)
    shape = [*(max(each) + 1 for each in places), -1]
    nets = {key: np.reshape(spline[key], shape) for key in ("coefficients", "weights") if key in spline}
    return (
        spline
        | {"knots": knots, "periodic": []}
        | {key: net[np.ix_(*places)].ravel() for key, net in nets.items()}
    )


def make_spline(degrees, rational, style, periodic):
    """On [0, 1], or on whole numbers for the libraries of equally spaced knots. A period starts with a double knot."""
    knots = [[0.0] * (n + 1) + [0.25, 0.625][: 2 - v % 2] + [1.0] * (n + 1) for v, n in enumerate(degrees)]
    if style != "any":
        degrees = [degrees[-1]] * len(degrees)
        knots = [[float(i - n) for i in range(2 * n + 3 + v)] for v, n in enumerate(degrees)]
    count = math.prod(len(t) - n - 1 for n, t in zip(degrees, knots, strict=True))
    if periodic:
        period = (
            [0.0, 0.0, 0.125, 0.25, 0.5, 0.625, 0.8125, 1.0] if style == "any" else np.arange(6.0).tolist()
        )
        count = count // (len(knots[0]) - degrees[0] - 1) * (len(period) - 1)
        knots[0] = period
    flags = {"periodic": [v == 0 for v in range(len(degrees))]} if periodic else {}
    size = max(2, len(degrees))
    weights = {"weights": [1 + i * i % 5 / 4 for i in range(count)]} if rational else {}
    coefficients = [(i * i * 7 + i) % 11 - 5.0 for i in range(size * count)]
    return {
        "degree": degrees,
        "knots": knots,
        "components": size,
        "coefficients": coefficients,
        **weights,
        **flags,
    }


def bases(spline):
    pairs = zip(spline["degree"], spelt_out(spline)["knots"], strict=True)
    return [BSpline(t, np.eye(len(t) - n - 1), n) for n, t in pairs]


def homogeneous(spline):
    """The coefficients times the weights, and the weights as one more component."""
    spline = spelt_out(spline)
    points = np.reshape(spline["coefficients"], [*(len(b.c) for b in bases(spline)), -1])
    weights = np.reshape(spline.get("weights", np.ones(points.shape[:-1])), (*points.shape[:-1], 1))
    return np.concatenate([points * weights, weights], axis=-1)


def value(spline, point, orders=None):
    """A derivative by Leibniz's rule."""
    orders = orders or [0] * len(point)

    def linear(orders):
        net = homogeneous(spline)
        for basis, x, k in zip(bases(spline), point, orders, strict=True):
            net = np.tensordot(basis(x, nu=k), net, 1)
        return net

    result = linear(orders)[:-1]
    for lower in list(product(*(range(k + 1) for k in orders)))[:-1]:
        factor = math.prod(map(math.comb, orders, lower)) * linear(np.subtract(orders, lower))[-1]
        result = result - factor * value(spline, point, lower)
    return result / linear([0] * len(point))[-1]


def with_removable_knot(spline, axis):
    net = np.moveaxis(homogeneous(spline), axis, 0)
    t, net, n = BSpline(spline["knots"][axis], net, spline["degree"][axis]).insert_knot(CUT).tck
    net = np.moveaxis(net[: len(t) - n - 1], 0, axis)
    knots = [t.tolist() if v == axis else others for v, others in enumerate(spline["knots"])]
    weights = {"weights": net[..., -1].ravel().tolist()} if "weights" in spline else {}
    return (
        spline | {"knots": knots, "coefficients": (net[..., :-1] / net[..., -1:]).ravel().tolist()} | weights
    )


def points_for(spline, firsts=(0.125, 0.75, 0.3125)):
    return [[x + v / 32 for v in range(len(spline["degree"]))] for x in firsts]


def requests_on(spline):
    axes, linear = range(len(spline["degree"])), "weights" not in spline
    for orders in [[0 for _ in axes], *([int(v == axis) for v in axes] for axis in axes)]:
        at = {"derivative": orders, "points": points_for(spline)}
        yield from (at | {"op": op} for op in ("evaluate", "evaluate_grid", "derivatives"))
        yield at | {"op": "evaluate_limit", "side": "left"}
        yield at | {"op": "basis" if len(axes) == 1 else "tensor_basis"}
    if linear and len(axes) == 1:
        yield {"op": "integrate", "points": [[0.125], [0.75]]}
    if linear and len(axes) == 1 and "periodic" not in spline:
        yield {"op": "pieces"}
        yield from ({"op": "gram", "derivative": [order]} for order in (0, 2))
        yield {"op": "roots", "spline": spline | {"components": 1, "coefficients": [2.0, -3, 1, 4, -5, 1]}}
    for axis in axes:
        yield {"op": "insert_knot", "axis": axis, "knot": CUT, "times": 2}
        if "periodic" in spline and len(axes) == 1 and linear:
            scalar = spline | {"components": 1, "coefficients": spline["coefficients"][::2]}
            yield {"op": "insert_knot", "axis": axis, "knot": CUT, "times": 2, "spline": scalar}
        yield {"op": "refine", "axis": axis, "knots": [0.375, CUT]}
        yield {"op": "split", "axis": axis, "knot": CUT}
        yield {"op": "trim", "axis": axis, "knots": [0.0625, 0.9375]}
        yield {"op": "elevate_degree_by", "axis": axis, "times": 2}
        if "periodic" not in spline:
            finer = with_removable_knot(spline, axis)
            yield {"op": "remove_knot", "axis": axis, "knot": CUT, "times": 1, "spline": finer}
        operations = ["elevate_degree", "extract_bezier", "reverse"] + [
            "differentiate",
            "antiderivative",
        ] * linear
        yield from ({"op": op, "axis": axis} for op in operations)


def declared(hello, request):
    """These cases have none of the traits that are left out here."""
    spline, order = request["spline"], sum(request.get("derivative", []))
    traits = {"derivative": order > 0, "weights": "weights" in spline, f"op={request['op']}": True}
    traits |= {
        "periodic-axis": "periodic" in spline,
        "along-periodic": "periodic" in spline and request.get("axis") == 0,
    }
    traits |= {f"!{name}": not holds for name, holds in traits.items()} | {
        f"routine={request.get('routine')}": True
    }
    numbers = {"variables": len(spline["degree"]), "components": spline["components"], "order": order}

    def holds(term):
        name, sign, bound = re.split("([<>])", term) if re.search("[<>]", term) else (term, "", "")
        compare = operator.lt if sign == "<" else operator.gt
        return compare(numbers[name], float(bound)) if name in numbers else traits.get(term, False)

    return (
        request["op"] in hello["operations"]
        and order <= hello.get("max_derivative", order)
        and not any(all(map(holds, condition)) for condition in hello.get("excludes", []))
    )


def requests_for(hello):
    degrees = [[3], [3, 2], [2, 3, 2]][: hello.get("max_variables", 1)]
    choices = ([False, True][: 1 + hello.get(key, False)] for key in ("rational", "periodic"))
    for shape, rational, periodic in product(degrees, *choices):
        spline = make_spline(shape, rational, hello.get("knots", "any"), periodic)
        asked = [{"spline": spline} | request for request in requests_on(spline)]
        asked += [
            each | {"routine": name}
            for each in asked
            for name in hello.get("routines", {}).get(each["op"], [])
        ]
        if (
            hello["name"] == "geomdl"
        ):  # its refinement takes only full knots, and only those of a curve by name
            asked = [each for each in asked if each["op"] != "refine" or len(shape) == 1]
            asked = [each | {"knots": [CUT] * 3} if each["op"] == "refine" else each for each in asked]
        if periodic and len(shape) > 1 and hello["name"] == "ndimage":  # one mode serves all axes
            continue
        if periodic and hello["name"] == "splipy" and shape[0] == 2:  # the derivative would jump at the seam
            asked = [each for each in asked if each["op"] != "differentiate" or each["axis"] != 0]
        if periodic and hello["name"] == "occt":  # Segment would open the periodic axis too
            asked = [each for each in asked if each["op"] not in ("split", "trim") or each["axis"] == 0]
        yield from (request for request in asked if declared(hello, request))


def expected_values(request):
    spline, points, orders = request["spline"], request["points"], request.get("derivative")
    if request["op"] in ("basis", "tensor_basis"):
        size = len(spline["coefficients"]) // spline["components"]
        spline = spline | {"components": size, "coefficients": np.eye(size).ravel()}
    if request["op"] == "integrate":
        return [bases(spline)[0].integrate(*np.ravel(points)) @ homogeneous(spline)[:, :-1]]
    if request["op"] == "derivatives":
        box = list(product(*(range(k + 1) for k in orders)))
        return [np.concatenate([value(spline, x, lower) for lower in box]) for x in points]
    if request["op"] == "evaluate_grid":
        points = product(*np.transpose(points))
    return [value(spline, x, orders) for x in points]


def check_spline(request, result, part):
    op, original, axis = request["op"], request["spline"], request["axis"]
    along = [int(v == axis) for v in range(len(original["degree"]))]
    change = {"differentiate": -1, "antiderivative": 1, "elevate_degree": 1, "elevate_degree_by": 2}.get(
        op, 0
    )
    opened = axis == 0 and op in ("split", "trim", "antiderivative")
    assert result.get("periodic") == (None if opened else original.get("periodic"))
    assert result["degree"] == [n + change * step for n, step in zip(original["degree"], along, strict=True)]
    copies = {"insert_knot": 2, "refine": request.get("knots", []).count(CUT), "remove_knot": 0}
    assert op not in copies or result["knots"][axis].count(CUT) == copies[op]
    assert op != "extract_bezier" or result["knots"][axis].count(0.25) == result["degree"][axis] + 1
    for x in points_for(original, [0.125, 0.375] if part == 0 else [0.6875, 0.875]):
        mirrored = [-c if step and op == "reverse" else c for c, step in zip(x, along, strict=True)]
        got = value(result, mirrored, along if op == "antiderivative" else None)
        assert got == pytest.approx(value(original, x, along if op == "differentiate" else None), abs=1e-11)


def check_whole_curve(request, rows):
    spline = request["spline"]
    (basis,), breaks = bases(spline), np.unique(spline["knots"])
    if request["op"] == "roots":
        assert len(rows) == 4 and np.abs([value(spline, row) for row in rows]).max() < 1e-11
    elif request["op"] == "pieces":
        taylor = [
            [value(spline, [a], [r]) / math.factorial(r) for r in range(basis.k + 1)] for a in breaks[:-1]
        ]
        assert np.array(rows) == pytest.approx(np.reshape(taylor, (len(taylor), -1)))
    else:
        nodes, weights = np.polynomial.legendre.leggauss(basis.k + 1)
        halves = np.diff(breaks)[:, None] / 2
        b = basis((breaks[:-1, None] + halves * (1 + nodes)).ravel(), nu=request["derivative"][0])
        assert np.array(rows) == pytest.approx(b.T * (halves * weights).ravel() @ b)


def rows_of(reply):
    """Numbers that are wider than a double come as strings."""
    return [[float(Fraction(number)) for number in row] for row in reply["values"]]


def check(request, reply):
    if request["op"] in ("pieces", "gram", "roots"):
        check_whole_curve(request, reply["values"])
    elif "points" in request:
        assert np.array(rows_of(reply)) == pytest.approx(np.array(expected_values(request)), abs=1e-11)
    else:
        for part, result in enumerate(
            reply["splines"] if request["op"] == "split" else [reply["spline"]] * 2
        ):
            check_spline(request, result, part)


def numbers_in(text):
    text = re.sub(r"\[,\d+\]|\[\d+,\]", "", text)  # R's labels of rows and columns
    return {float(Fraction(word)) for word in re.findall(r"-?\d+/\d+|-?\d+\.?\d*(?:e[-+]?\d+)?", text)}


def numbers_to_show(request, reply):
    """What the library gave. A spline with weights may be shown in homogeneous form."""
    if "values" in reply:
        return set(np.ravel(rows_of(reply)))
    splines = reply.get("splines") or [reply["spline"]]
    return {number for spline in splines for number in spline.get("weights", spline["coefficients"])}


def one_program(language, snippets):
    """Starting a process or a compiler for each would take minutes. No snippet sees another's variables."""
    if language == "python":
        return "".join(f"exec({code!r}, {{}})\nprint('@')\n" for code in snippets)
    if language == "r":
        return "".join(f"local({{\n{code}}})\ncat('@')\n" for code in snippets)
    preambles, bodies = zip(*(code.split("int main() ") for code in snippets), strict=True)
    assert len(set(preambles)) == 1
    return preambles[0] + "int main() {\n" + "".join(body + 'std::puts("@");\n' for body in bodies) + "}\n"


def test_an_adapter_translates_and_reproduces_every_operation(each_library):
    hello, refusal = each_library.ask([{"op": "hello", "protocol": 1}, {"op": "unheard-of"}])
    assert (hello["name"], hello["protocol"], hello["reproduce"]) == (each_library.name, 2, True)
    assert "error" in refusal
    sent = list(requests_for(hello))
    assert {request["op"] for request in sent} == set(hello["operations"])
    assert {request.get("routine") for request in sent} >= {
        name for names in hello.get("routines", {}).values() for name in names
    }
    answers = each_library.ask(sent + [{"op": "reproduce", "request": request} for request in sent])
    replies, snippets = answers[: len(sent)], answers[len(sent) :]
    for request, reply in zip(sent, replies, strict=True):
        assert not {"error", "unsupported"} & set(reply), (request, reply)
        if not is_faulty(each_library.name, request):
            check(request, reply)

    program = one_program(snippets[0]["language"], [snippet["code"] for snippet in snippets])
    printed = each_library.output_of(program).split("@")[:-1]
    for request, reply, text in zip(sent, replies, printed, strict=True):
        if (each_library.name, request["op"], len(request["spline"]["degree"])) != READS_UNSET_MEMORY:
            assert numbers_to_show(request, reply) <= numbers_in(text), (request, text)


LINE = {"degree": [1], "knots": [[-1.0, 0.0, 1.0, 2.0]], "components": 1, "coefficients": [0.0, 1.0]}
CLAMPED = LINE | {"knots": [[0.0, 0.0, 1.0, 1.0]]}


@pytest.mark.parametrize(
    ("name", "spline", "rule", "row"),
    [
        ("scipy", LINE, "periodic", [0.75, 0.25]),
        ("sklearn", LINE, "extend", [-0.25, 1.25]),
        ("sklearn", LINE, "linear", [-0.25, 1.25]),
        ("formulaic", CLAMPED, "clamp", [0, 1]),
        ("r", LINE, "sum", [0, 0.75]),
    ],
)
def test_the_environment_chooses_among_a_librarys_rules(name, spline, rule, row, library, monkeypatch):
    monkeypatch.setenv("SPLINECERT_OUTSIDE", rule)
    request = {"op": "basis", "spline": spline, "derivative": [0], "points": [[1.25]]}
    hello, reply = library(name).ask([{"op": "hello"}, request])
    assert (hello["outside"], reply["values"]) == (rule, [row])


@pytest.mark.parametrize(("name", "integer", "nan"), [("patsy", "[1]", 'float("nan")'), ("r", "1L", "NaN")])
def test_integers_and_nan_reach_the_library_as_such(name, integer, nan, library):
    request = {"op": "basis", "spline": CLAMPED, "derivative": [0]}
    asked = [
        {"op": "reproduce", "request": request | {"points": points}} for points in ([[1]], [["NaN"], [1.0]])
    ]
    with_integer, with_nan = library(name).ask(asked)
    assert integer in with_integer["code"]
    assert nan in with_nan["code"]
