"""A few lines that call a library. One text is both run and shown, so that a bug report has the call that failed."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache
from string import Template
from types import CodeType
from typing import Any


@cache
def compiled(lines: tuple[str, ...]) -> CodeType:
    source = "\n".join([*lines[:-1], f"result = {lines[-1]}"])
    return compile(source.replace("$", "given_"), "<script>", "exec")


def literal(value: Any) -> str:
    return re.sub(r"\b(nan|inf)\b", r'float("\1")', repr(value))


@dataclass(frozen=True)
class Script:
    """The last line is an expression, made of plain lists and numbers. `$name` stands for an input."""

    lines: tuple[str, ...] = ()
    inputs: dict[str, Any] = field(default_factory=dict)
    read: Callable[[Any], Any] = lambda result: result

    def then(self, *lines: str, **inputs: Any) -> "Script":
        return replace(self, lines=self.lines + lines, inputs=self.inputs | inputs)

    def reading(self, read: Callable[[Any], Any]) -> "Script":
        """Adds a step that brings the result from the library's layout to the protocol's."""
        return replace(self, read=lambda result: read(self.read(result)))

    def run(self) -> Any:
        names = {f"given_{name}": value for name, value in self.inputs.items()}
        exec(compiled(self.lines), names)
        return self.read(names["result"])

    def text(self) -> str:
        source = "\n".join([*self.lines[:-1], f"print({self.lines[-1]})\n"])
        return Template(source).substitute({name: literal(value) for name, value in self.inputs.items()})


def script(*lines: str, **inputs: Any) -> Script:
    return Script(lines, inputs)
