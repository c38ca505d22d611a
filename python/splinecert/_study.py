"""The stability studies."""

from __future__ import annotations

import json
import math
import os
import re
import subprocess
import sys
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _engines
from ._arguments import Orders, doubles, orders, whole
from ._deadline import with_deadlines
from ._plot import Plot
from ._spline import Spline
from ._subject import Declarations, Function, Subject, canonical

if TYPE_CHECKING:
    from typing_extensions import Unpack

Entrant: TypeAlias = str | Function | tuple[Function | None, Declarations]


class Study:
    """What study() found. A notebook shows its plots and findings, and `print` the findings."""

    def __init__(self, files: list[tuple[str, str]], summary: str, html: str, table: list[list[str]]) -> None:
        self._files, self._summary, self._html = files, summary, html
        self.plots = {
            path.partition("-")[2].removesuffix(".svg"): Plot(text)
            for path, text in files
            if path.endswith(".svg")
        }
        """By name, such as "componentwise"."""
        self.data = {name: column(name, [row[i] for row in table[1:]]) for i, name in enumerate(table[0])}
        """The columns of the CSV file as arrays, by name; pandas.DataFrame takes it."""

    def save(self, folder: str | os.PathLike[str]) -> None:
        """Writes the data, the plots and the page, as the command does."""
        _engines.write_files(self._files, os.fspath(folder))

    def __repr__(self) -> str:
        return self._summary.rstrip()

    def _repr_html_(self) -> str:
        return self._html


def column(name: str, cells: list[str]) -> NDArray[Any]:
    if name in ("method", "coefficients", "knots", "order", "tolerance", "file"):
        return np.array(cells, dtype=str)
    return np.array([float(cell or "nan") for cell in cells])


def adapter_command(name: str) -> str:
    """The command knows where the adapters are, and compiles those that need it."""
    words = [sys.executable, "-m", "splinecert", "study", f"--command-of={name}"]
    found = subprocess.run(words, capture_output=True, text=True, check=False)
    if found.returncode != 0:
        raise ValueError(found.stderr.strip().removeprefix("splinecert: "))
    return found.stdout.strip()


def subject_of(entrant: Entrant, declared: Declarations) -> Subject | str:
    if isinstance(entrant, str):
        return adapter_command(entrant)
    if isinstance(entrant, tuple) and len(entrant) == 2 and isinstance(entrant[1], Mapping):
        return Subject(entrant[0], declared | entrant[1])
    if callable(entrant):
        return Subject(entrant, declared)
    raise TypeError(
        f"a subject is a function, a pair (function, declarations) or a library's name, not {entrant!r}"
    )


def add_family(
    options: _engines.StudyOptions, knots: Mapping[float, ArrayLike] | Iterable[ArrayLike]
) -> None:
    members = list(knots.items() if isinstance(knots, Mapping) else enumerate(knots, 1))
    if not members or any(np.ndim(breakpoints) != 1 for _, breakpoints in members):
        raise ValueError("family must be a list of 1-D arrays, or a dict of them by a number of your choice")
    for parameter, breakpoints in members:
        options.add_knots(float(parameter), doubles(breakpoints, "family").tolist())


def study(
    name: str,
    /,
    *subjects: Entrant,
    commands: Iterable[str] = (),
    alone: bool = False,
    degree: int | None = None,
    weights: float | None = None,
    variables: int = 1,
    family: Mapping[float, ArrayLike] | Iterable[ArrayLike] | None = None,
    spline: Spline | None = None,
    nu: Orders = 0,
    component: int = 0,
    seed: int = 1,
    timeout: float = 10,
    **declared: Unpack[Declarations],
) -> Study:
    """Runs a study, such as "gaps" or "condition", as `splinecert study` does. No file is written.

    A subject is a function as for certify(), a pair of such a function and a dict of what it declares, or the name of
    a library's adapter. Further keywords, such as precision="float32", are declared for every function. The others
    are the command's options: `family` is --knots, as a dict of knots by parameter or as a list, and `nu` is --derivative.
    """
    if name not in _engines.study_names():
        raise ValueError(f"there is no study called {name!r}; there are {', '.join(_engines.study_names())}")
    if declared and all(isinstance(each, str) for each in subjects):
        raise TypeError(
            f"study has no option {next(iter(declared))!r}, and was given no function to declare it for"
        )
    if (name == "spline") != (spline is not None) or (spline is None and (np.any(nu) or component)):
        raise ValueError('study("spline") needs the keyword spline, and only it takes that, nu and component')
    if not 0 < timeout < math.inf:
        raise ValueError(f"timeout is {timeout}; give a positive number of seconds")
    options = _engines.StudyOptions()
    options.seed, options.alone = whole(seed, "seed", 2**64), bool(alone)
    options.degree = None if degree is None else whole(degree, "degree")
    if isinstance(weights, bool):
        raise TypeError("weights is the ratio of the largest weight to the least, such as 100")
    options.weight_ratio = None if weights is None else float(weights)
    options.variables = whole(variables, "variables")
    if family is not None:
        add_family(options, family)
    if spline is not None:
        if np.any(getattr(spline, "periodic", False)):
            raise ValueError("the spline is periodic; give its spell_out()")
        fields = canonical(spline)
        options.parse_spline(json.dumps({key: value for key, value in fields.items() if value}))
        options.derivative, options.component = (
            orders(nu, len(fields["degree"])),
            whole(component, "component"),
        )

    # One watch keeps the time of all the functions.
    asked: list[Subject] = []
    with with_deadlines(lambda line: asked[0].answer(line)) as timed:

        def exchange(subject: Subject, line: str, seconds: float) -> str | None:
            asked[:] = [subject]
            return timed(line, seconds)

        ways: list[str | Callable[[str, float], str | None]] = []
        for entrant in subjects:
            subject = subject_of(entrant, declared)
            ways.append(subject if isinstance(subject, str) else partial(exchange, subject))
        ways += [commands] if isinstance(commands, str) else map(str, commands)
        try:
            return Study(*_engines.study(name, options, ways, float(timeout)))
        except ValueError as error:  # in the words of the command line
            text = str(error).removeprefix("it did not answer the hello: ").replace("--knots", "family")
            raise ValueError(re.sub(r"--(?=[a-z])", "", text)) from None
