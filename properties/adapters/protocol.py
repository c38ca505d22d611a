"""The line protocol, shared by the Python adapters. Each is named LIBRARY_adapter.py, so as not to shadow its library.

An adapter turns a request into a Script, which is either run, or shown as the lines that reproduce a fault.
"""

import json
import math
import os
import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from importlib import import_module
from itertools import chain
from typing import Any, TypeVar

from script import Script
from spline_data import Rows, Spline, flatten

Setting = TypeVar("Setting")


class Unsupported(Exception):
    """A limit that the library states, but that no condition of the hello can."""


@dataclass(frozen=True)
class Request:
    op: str
    spline: Spline
    derivative: list[int] = field(default_factory=list)
    points: Rows = field(default_factory=list)
    side: str = "right"
    axis: int = 0
    knot: float = math.nan
    times: int = 1
    knots: list[float] = field(default_factory=list)
    integer_points: bool = False  # the points are then of type int
    routine: str = ""  # one that the hello names, or the usual one
    precision: str = "float64"  # above that, the numbers are strings

    @property
    def x(self) -> list[float]:
        """The points of a spline of one variable."""
        return [x for (x,) in self.points]

    @property
    def order(self) -> int:
        return sum(self.derivative)

    @property
    def new_knots(self) -> list[float]:
        """The knots to insert or remove, each as often as asked."""
        return self.knots or [self.knot] * self.times

    @property
    def width(self) -> int:
        """The length of a row of values."""
        if self.op in ("basis", "tensor_basis", "gram"):
            return math.prod(self.spline.shape)
        if self.op == "pieces":
            return (self.spline.degree[0] + 1) * self.spline.components
        orders = math.prod(k + 1 for k in self.derivative) if self.op == "derivatives" else 1
        return orders * self.spline.components


Operation = Callable[[Request], Script]


def outside_rule(settings: dict[str, Setting]) -> tuple[str, Setting]:
    """The rule that SPLINECERT_OUTSIDE names, or else the first, with the library's setting for it."""
    rule = os.environ.get("SPLINECERT_OUTSIDE") or next(iter(settings))
    if rule not in settings:
        sys.exit(f"SPLINECERT_OUTSIDE is '{rule}', but this library's rules are {', '.join(settings)}")
    return rule, settings[rule]


def for_each(operations: str, *terms: str) -> list[list[str]]:
    """The conditions that exclude the terms from each of the operations."""
    return [[f"op={operation}", *terms] for operation in operations.split()]


def for_routine(routine: str, *terms: str) -> list[list[str]]:
    """The conditions that exclude each of the terms from the routine."""
    return [[f"routine={routine}", term] for term in terms]


def reply(request: Request, result: Any) -> dict[str, Any]:
    if request.op == "split":
        return {"splines": [half.to_json() for half in result]}
    if isinstance(result, Spline):
        return {"spline": result.to_json()}
    values, width = flatten(result), request.width
    return {"values": [values[i : i + width] for i in range(0, len(values), width)]}


def serve(module: str, hello: dict[str, Any], operations: Iterable[Operation], **by_name: Operation) -> None:
    """Answers requests until the end of input. An exception is a refusal.

    A function serves the operation of its name, and any that a keyword gives it.
    """
    import_module(module)  # now, since a slow start must not count against the first request
    offered = dict(chain(((function.__name__, function) for function in operations), by_name.items()))

    def answer(message: dict[str, Any]) -> dict[str, Any]:
        if message["op"] == "hello":
            return hello | {"operations": list(offered), "protocol": 2, "reproduce": True}
        fields = message["request"] if message["op"] == "reproduce" else message
        if fields["op"] not in offered:
            raise ValueError(f"this adapter does not offer {fields['op']}")
        request = Request(**fields | {"spline": Spline(**fields["spline"])})
        script = offered[request.op](request)
        if message["op"] == "reproduce":
            return {"code": script.text(), "language": "python"}
        return reply(request, script.run())

    # What a library prints, from Python or from C, must not be read as a reply.
    with os.fdopen(os.dup(1), "w") as replies:
        os.dup2(2, 1)
        for line in sys.stdin:
            try:
                text = json.dumps(answer(json.loads(line.replace('"NaN"', "NaN"))))
            except Unsupported as limit:
                text = json.dumps({"unsupported": str(limit)})
            except Exception as error:
                text = json.dumps({"error": f"{type(error).__name__}: {error}"})
            print(text, file=replies, flush=True)
