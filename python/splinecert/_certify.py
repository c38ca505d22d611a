"""Certifying a Python function."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, Literal

from . import _engines
from ._certificate import Certificate
from ._deadline import with_deadlines
from ._spline import Spline
from ._subject import Declarations, Function, Subject, canonical

if TYPE_CHECKING:
    from typing_extensions import Unpack

ADVICE = re.compile(r"^Next: .*\n( .*\n)*", re.MULTILINE)  # in the words of the command line


def certify(
    function: Function | None,
    *,
    require: Literal["rounded", "componentwise", "normwise", "backward", "unstable"] = "normwise",
    effort: Literal["quick", "standard", "thorough"] = "standard",
    seed: int = 1,
    laws: Iterable[str] = (),
    splines: Iterable[Spline | str | os.PathLike[str]] | None = None,
    known: str | os.PathLike[str] | Iterable[Mapping[str, Any]] | None = None,
    fail_fast: bool = False,
    timeout: float = 10,
    explain_time: int = 60,
    tier: Literal["everyday", "corner", "stress"] = "stress",
    suite: bool = False,
    expect: str | os.PathLike[str] | None = None,
    cases: Iterable[str] = (),
    out: str | os.PathLike[str] | None = None,
    **declared: Unpack[Declarations],
) -> Certificate:
    """Judges function(t, c, k, x, nu), which should give what BSpline(t, c, k)(x, nu) does, in exact arithmetic.

    A function without nu is not asked for derivatives. The keywords up to `out` are the options of `splinecert
    certify`, but no file is kept unless `out` names a folder. The others declare what the function supports,
    such as max_degree=5. `known` is a known.json, or its entries. An exception in the function is a finding,
    and is not raised. The function is None for a subject that has only `operations`.
    """
    folder = None if out is None else os.fspath(out)
    known_path = os.fspath(known) if isinstance(known, str | os.PathLike) else ""
    if folder is not None:  # however this call fails, the gate must not find the last one's certificate
        _engines.withdraw_verdict(folder, known_path)
    subject = Subject(function, declared)
    if not 0 <= int(seed) < 2**64 or float(explain_time) < 1:
        raise ValueError("seed must be from 0 to 2**64 - 1, and explain_time at least 1")
    names = [laws] if isinstance(laws, str) else list(laws)
    run = _engines.Run(require, effort, int(seed), names, bool(fail_fast), float(explain_time))
    run.choose(tier, bool(suite), [cases] if isinstance(cases, str) else list(cases))
    if expect is not None:
        run.read_expectations(os.fspath(expect))
    if isinstance(known, str | os.PathLike):
        run.read_known(known_path)
    elif known is not None:
        run.parse_known(known_json(list(known)))
    if splines is not None:
        add_splines(run, [splines] if isinstance(splines, Spline | str | os.PathLike) else list(splines))
    with with_deadlines(subject.answer) as exchange:
        try:
            data, summary = run.certify(exchange, float(timeout), folder, os.fspath(expect or ""))
        except ValueError as error:  # a declaration is a keyword here, and no hello
            raise ValueError(str(error).removeprefix("it did not answer the hello: ")) from None
    # The command cannot replay a case on a function, and without a folder there is no report.
    stale = ("  splinecert replay ", "Report: ") if out is None else ("  splinecert replay ",)
    lines = ADVICE.sub("", summary).splitlines()
    return Certificate(json.loads(data), "\n".join(line for line in lines if not line.startswith(stale)))


def known_json(entries: list[Mapping[str, Any]]) -> str:
    if not all(isinstance(entry, Mapping) for entry in entries):
        raise TypeError(
            'known must be a path, or a list such as [{"when": ["at-right-end"], "symptom": "NaN"}]'
        )
    return json.dumps({"known": [dict(entry) for entry in entries]})


def add_splines(run: _engines.Run, splines: list[Spline | str | os.PathLike[str]]) -> None:
    if not splines:
        raise ValueError("splines is empty; leave it out to certify on generated ones")
    for spline in splines:
        if isinstance(spline, str | os.PathLike):
            run.read_splines(os.fspath(spline))
        else:
            run.parse_splines(json.dumps({key: value for key, value in canonical(spline).items() if value}))
