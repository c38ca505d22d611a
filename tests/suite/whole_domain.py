"""The cases of pieces, gram and roots."""

from shapes import clamped, curve, knot_kinds


def case(op, spline, kind, *parts, **fields):
    order = [f"order-{fields['derivative'][0]}"] if "derivative" in fields else []
    size = [f"components-{spline['components']}"] * (spline["components"] > 1)
    name = [op, kind, f"degree-{spline['degree'][0]}", *order, *parts, *size]
    return {"id": "/".join(name), "request": {"op": op, "spline": spline, **fields}}


def given(n, t, coefficients):
    return curve(n, t) | {"coefficients": [float(c) for c in coefficients]}


def whole_domain():
    for n in range(8):
        for kind, t in knot_kinds(n).items():
            if n > 3 and kind not in ("bezier", "simple", "unclamped"):
                continue
            yield case("pieces", curve(n, t), kind)
            if n > 0:
                yield case(
                    "roots", given(n, t, [(-1) ** i * (1 + i % 3) for i in range(len(t) - n - 1)]), kind
                )
            common = kind in ("bezier", "simple", "unclamped", "whole", "uniform")
            for order in range(min(n + 1, 2) + 1) if common and n <= 5 else [min(n, 1)] * (n in (1, 3)):
                yield case("gram", curve(n, t), kind, derivative=[order])
        yield case("pieces", curve(n, clamped(n, [0, 1, 3]), 3), "whole")
    yield case("gram", curve(3, clamped(3, range(5))), "consecutive", derivative=[0])
    yield case("pieces", given(8, clamped(8, [0, 1]), [1, -1] * 4 + [1]), "bezier", "alternating")

    yield case("roots", given(8, clamped(8, [0, 1]), [1, 2, 1, -1, -3, -2, 1, 1, 2]), "bezier")
    yield case("gram", curve(8, clamped(8, [0, 1])), "bezier", derivative=[1])

    for name, (n, breaks, copies, coefficients) in {
        "on-knot": (3, [0, 1, 2], (), [-3, -2, 0, 2, 3]),
        "on-knot-uneven": (3, [0, 1, 2], (), [-3, -1, 2, -3, 1]),
        "on-knot-flat": (3, [0, 1, 2], (), [-3, -2, 1, 0, 1]),
        "on-corner": (2, [0, 0.1, 0.7], (2,), [-1, -1, 0, 3, 1]),
        "at-ends": (3, [0, 1, 2], (), [0, 1, -2, 1, 0]),
        "none": (3, [0, 1, 2], (), [1, -0.125, 1, -0.125, 1]),
        "double": (2, [0, 1], (), [1, -2, 4]),
        "close-pair": (2, [0, 1], (), [1, -1.0001, 1]),
        "jump-across": (1, [0, 1, 2], (2,), [-1, -2, 1, 2]),
        "stretch": (1, [0, 1, 2, 3, 4], (), [1, 0, 0, 2, -1]),
        "many": (3, range(30), (), [(-1) ** i * (2 + i % 3) for i in range(32)]),
    }.items():
        yield case("roots", given(n, clamped(n, breaks, copies), coefficients), name)
