"""Python functions as a subject: the protocol's messages, to and from SciPy's conventions."""

import inspect
import json
import traceback
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, Literal, TypeAlias, TypedDict

import numpy as np

from ._arguments import Outside, Side, is_tensor
from ._engines import opens_periodic_axis, reply_keys
from ._precision import Numbers, Precision

Function: TypeAlias = Callable[..., Any]
Message: TypeAlias = dict[str, Any]


class Unsupported(Exception):
    """Raised by a function under test, with the reason, for a request that is beyond it. That is no failure, but
    it is counted and shown."""


class Declarations(TypedDict, total=False):
    """The fields of the protocol's hello reply. `operations` gives the function of each further one, and
    `reproduce` turns a request of the protocol into Python code for a bug report. `routines` gives, for an operation, further
    functions by name that take the same arguments."""

    name: str
    version: str
    operations: Mapping[str, Function]
    min_degree: int
    max_degree: int
    min_variables: int
    max_variables: int
    min_components: int
    max_components: int
    max_derivative: int
    above_degree: bool
    unclamped: bool
    jumps: bool
    degenerate: bool
    rational: bool
    batch_independent: bool
    side: Side
    precision: Precision
    excludes: Sequence[Sequence[str]]
    knots: Literal["any", "uniform", "integer", "simple", "linspace"]
    domain: Sequence[float]
    outside: Outside
    protocol: int
    reproduce: Callable[[Message], str]
    routines: Mapping[str, Mapping[str, Function]]
    periodic: bool


DOUBLES = Numbers()


def periodic_flags(spline: Message) -> list[bool]:
    return list(spline.get("periodic") or [False] * len(spline["degree"]))


def scipy_form(request: Message, tensor: bool, numbers: Numbers = DOUBLES) -> Message:
    """A request's fields under SciPy's names and in its shapes: t, c, k, weights, x, nu and the rest."""
    spline = request["spline"]
    t, k = tuple(numbers.array(knots) for knots in spline["knots"]), tuple(spline["degree"])
    periodic = periodic_flags(spline)
    sizes = [len(knots) - 1 - (0 if closed else n) for knots, n, closed in zip(t, k, periodic, strict=True)]
    c = numbers.array(spline["coefficients"]).reshape(sizes + [-1] * (spline["components"] > 1))
    fields: Message = {"t": t if tensor else t[0], "c": c, "k": k if tensor else k[0]}
    if spline.get("weights"):
        fields["weights"] = numbers.array(spline["weights"]).reshape(sizes)
    if any(periodic):
        fields["periodic"] = tuple(periodic) if tensor else True
    if "points" in request:
        points = request["points"]
        x = np.array(points, "int64") if request.get("integer_points") else numbers.array(points)
        fields["x"] = x.reshape((-1, len(t)) if tensor else -1)
    if "derivative" in request:
        fields["nu"] = tuple(request["derivative"]) if tensor else request["derivative"][0]
    if "knots" in request:
        fields["knots"] = numbers.array(request["knots"])
    if "knot" in request:
        fields["knot"] = request["knot"] if numbers.bits <= 53 else numbers.number(request["knot"])
    if "axis" in request and tensor:
        fields["variable"] = request["axis"]
    return fields | {name: request[name] for name in ("side", "times") if name in request}


def canonical(result: Any, numbers: Numbers = DOUBLES, periodic: Sequence[bool] = ()) -> Message:
    """The spline of a tuple (t, c, k) or (t, c, k, weights), or of an object with those attributes. A variable
    is periodic if the object says so; or if it should be, and c has a row for each step of t."""
    declared = getattr(result, "periodic", None)
    if hasattr(result, "t"):
        result = result.t, result.c, result.k, getattr(result, "weights", None)
    t, c, k, *weights = result
    knots = [numbers.results(each, "t") for each in (t if is_tensor(t) else [t])]
    degree = [int(each) for each in np.broadcast_to(k, len(knots))]
    c = numbers.results(c, "c")
    if declared is None:
        flags = [
            closed and len(each) - 1 == size
            for closed, each, size in zip(periodic, knots, c.shape, strict=False)
        ]
    else:
        flags = np.broadcast_to(declared, len(knots)).tolist()
    if not is_tensor(t) and not any(flags):
        c = c[: len(t) - degree[0] - 1]  # SciPy pads
    return {
        "degree": degree,
        "knots": [each.tolist() for each in knots],
        "periodic": flags if any(flags) else None,
        "components": int(np.prod(c.shape[len(knots) :])),
        "coefficients": c.ravel().tolist(),
        "weights": numbers.results(weights[0], "weights").ravel().tolist()
        if weights and weights[0] is not None
        else None,
    }


def further_reply(request: Message, result: Any, numbers: Numbers = DOUBLES) -> Message:
    """The reply that the result of an operation other than evaluate stands for."""
    operation, spline = request["op"], request["spline"]
    periodic = periodic_flags(spline)
    if opens_periodic_axis(operation):
        periodic[request["axis"]] = False
    if reply_keys[operation] == "splines":
        return {"splines": [canonical(part, numbers, periodic) for part in result]}
    if reply_keys[operation] == "spline":
        return {"spline": canonical(result, numbers, periodic)}
    values = numbers.results(result, "the result")
    if operation == "derivatives":  # as from Spline.derivatives, the orders are along the leading axes
        orders, points = tuple(order + 1 for order in request["derivative"]), len(request["points"])
        if values.shape[: len(orders) + 1] != (*orders, points):
            raise ValueError(
                f"the result has shape {values.shape}, which does not start with {(*orders, points)}"
            )
        return {"values": np.moveaxis(values, len(orders), 0).reshape(points, -1).tolist()}
    control_points = len(spline["coefficients"]) // spline["components"]
    if operation == "pieces":  # a row for each span
        return {"values": values.reshape(len(values), -1).tolist()}
    width = control_points if operation in ("basis", "tensor_basis", "gram") else spline["components"]
    return {"values": values.reshape(-1, width).tolist()}


def how_nu_is_passed(
    function: Function, keywords: tuple[str, ...], wanted: bool
) -> Literal["name", "position", "never"]:
    try:
        signature = inspect.signature(function)
    except ValueError:  # some compiled functions have none
        return "position" if wanted else "never"

    def takes(count: int, *names: str) -> bool:
        try:
            signature.bind(*range(count), **dict.fromkeys(names + keywords))
        except TypeError:
            return False
        return True

    if "nu" in signature.parameters and takes(4, "nu"):
        return "name"
    if (
        takes(5)
        and not {"weights", "periodic"} & set(list(signature.parameters)[4:5])
        and (wanted or not takes(4))
    ):
        return "position"
    if takes(4):
        return "never"
    extra = "".join(f" and the keyword {name}" for name in keywords)
    raise TypeError(f"the function must take (t, c, k, x) or (t, c, k, x, nu){extra}, not {signature}")


def plain(value: Any) -> Any:
    """NumPy's numbers and arrays, for JSON."""
    if isinstance(value, np.generic | np.ndarray):
        return value.tolist()
    raise TypeError(f"a declaration must be a number, a string or a list of those, not {value!r}")


class Subject:
    def __init__(self, function: Function | None, declared: Declarations) -> None:
        if not callable(function) and not (function is None and declared.get("operations")):
            raise TypeError(f"certify takes a function of (t, c, k, x, nu), not {type(function).__name__}")
        fields = Declarations.__annotations__
        for name in declared.keys() - fields.keys():
            raise TypeError(
                f"certify has no keyword {name!r}; besides the options in its signature, such as effort, "
                f"a subject may declare {', '.join(fields)}"
            )
        self.function = function
        self.operations = declared.get("operations", {})
        known = [name for name in reply_keys if name != "evaluate"]
        if not isinstance(self.operations, Mapping) or not all(
            name in known and callable(each) for name, each in self.operations.items()
        ):
            raise TypeError(
                f"operations must be a dict of functions, whose keys are among {', '.join(known)}"
            )

        self.reproduce = declared.get("reproduce")
        if self.reproduce is not None and not callable(self.reproduce):
            raise TypeError("reproduce must be a function from a request to Python code")

        named = next(iter(self.operations.values())) if function is None else function
        self.hello: Message = {"name": getattr(named, "__name__", type(named).__name__)}
        self.hello |= declared
        self.hello["operations"] = ["evaluate"] * (function is not None) + list(self.operations)
        self.hello["reproduce"] = self.reproduce is not None
        self.routines = declared.get("routines", {})
        if not isinstance(self.routines, Mapping) or not all(
            isinstance(each, Mapping) and all(map(callable, each.values())) for each in self.routines.values()
        ):
            raise TypeError('routines must be like {"evaluate": {"cached": function}}')
        self.hello["routines"] = {name: list(each) for name, each in self.routines.items()}
        self.rational = bool(declared.get("rational"))
        self.numbers = Numbers(declared.get("precision"))
        self.tensor = declared.get("max_variables", 1) != 1
        if function is not None:
            keywords = ("weights",) * self.rational + ("periodic",) * bool(declared.get("periodic"))
            self.nu = how_nu_is_passed(function, keywords, declared.get("max_derivative") != 0)
            if self.nu == "never" and self.hello.setdefault("max_derivative", 0) != 0:
                raise TypeError("max_derivative is declared, but the function takes no nu after x")
        self.greeting = json.dumps(self.hello, default=plain)

    def answer(self, line: str) -> str:
        """An exception is a refusal, and so a finding."""
        request = json.loads(line)
        if request["op"] == "hello":
            return self.greeting
        try:
            with self.numbers.working():
                return json.dumps(self.reply(request))
        except Unsupported as reason:
            return json.dumps(
                {"unsupported": (str(reason) or "no reason given").encode(errors="replace").decode()}
            )
        except (Exception, SystemExit) as error:
            frame = traceback.extract_tb(error.__traceback__)[-1]
            place = "" if frame.filename == __file__ else f" ({Path(frame.filename).name}:{frame.lineno})"
            text = f"{type(error).__name__}: {error}{place}"
            return json.dumps({"error": text.encode(errors="replace").decode()})

    def reply(self, request: Message) -> Message:
        if request["op"] == "reproduce" and self.reproduce is not None:
            return {"code": self.reproduce(request["request"]), "language": "python"}
        operation, components = request["op"], request["spline"]["components"]
        fields = scipy_form(request, self.tensor, self.numbers)
        if self.rational:
            fields.setdefault("weights", None)
        if self.hello.get("periodic"):
            fields.setdefault("periodic", (False,) * len(fields["t"]) if self.tensor else False)
        tck = [fields.pop(name) for name in "tck"]
        other = self.routines[operation][request["routine"]] if "routine" in request else None
        if self.function is None or operation != "evaluate":
            return further_reply(request, (other or self.operations[operation])(*tck, **fields), self.numbers)

        x, nu = fields.pop("x"), fields.pop("nu")
        if self.nu == "name":
            fields["nu"] = nu
        values = self.numbers.results(
            (other or self.function)(*tck, x, *[nu] * (self.nu == "position"), **fields), "the result"
        )
        shape = (len(x), components) if components > 1 else (len(x),)
        if values.shape not in (shape, (len(x), components)):
            raise ValueError(f"the result has shape {values.shape}, not {shape}")
        return {"values": values.reshape(-1, components).tolist()}
