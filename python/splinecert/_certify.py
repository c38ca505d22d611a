"""Certifying a Python function."""

from __future__ import annotations

import json
import os
import re
import tempfile
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from ._certificate import Certificate
from ._relay import run_with_subject
from ._spline import Spline
from ._subject import Declarations, Function, Subject, canonical

if TYPE_CHECKING:
    from typing_extensions import Unpack

PROGRESS = re.compile(r"^splinecert: \[\d+ s\] .*\n", re.MULTILINE)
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
    out: str | os.PathLike[str] | None = None,
    **declared: Unpack[Declarations],
) -> Certificate:
    """Judges function(t, c, k, x, nu), which should give what BSpline(t, c, k)(x, nu) does, in exact arithmetic.

    A function without nu is not asked for derivatives. The keywords up to `out` are the options of `splinecert
    certify`, but no file is kept unless `out` names a folder. The others declare what the function supports,
    such as max_degree=5. `known` is a known.json, or its entries. An exception in the function is a finding,
    and is not raised. The function is None for a subject that has only `operations`.
    """
    with tempfile.TemporaryDirectory(prefix="splinecert-") as name:
        folder = Path(name)
        reports = folder / "reports" if out is None else Path(out).absolute()
        options = {"require": require, "effort": effort, "seed": seed, "timeout": timeout, "out": reports}
        options["explain-time"] = explain_time
        try:
            subject = Subject(function, declared)
            if known is not None:
                options["known"] = known_file(known, folder)
            arguments = ["certify", *(f"--{option}={value}" for option, value in options.items())]
            arguments += [f"--law={law}" for law in ([laws] if isinstance(laws, str) else laws)]
            arguments += [
                f"--spline={path}" for path in ([] if splines is None else spline_files(splines, folder))
            ]
            arguments += ["--fail-fast"] * bool(fail_fast)
        except BaseException:
            # However this call fails, the gate must not find the last one's certificate.
            with suppress(OSError):
                (reports / "certificate.json").unlink()
            raise
        result = run_with_subject(arguments, subject.answer, folder)
        if result.returncode not in (0, 1):
            message = PROGRESS.sub("", result.stderr).strip().removeprefix("splinecert: ")
            if "did not answer the hello: " in message:  # a field of ours was refused
                raise ValueError(message.partition("did not answer the hello: ")[2])
            if result.returncode == 2:
                raise ValueError(message)
            raise RuntimeError(f"the splinecert command ended with status {result.returncode}: {message}")
        data = json.loads((reports / "certificate.json").read_text(encoding="utf-8", errors="replace"))
    # The command cannot replay a case on a function, and the temporary report has gone.
    stale = ("  splinecert replay ", "Report: ") if out is None else ("  splinecert replay ",)
    summary = ADVICE.sub("", result.stdout)
    return Certificate(data, "\n".join(line for line in summary.splitlines() if not line.startswith(stale)))


def known_file(known: str | os.PathLike[str] | Iterable[Mapping[str, Any]], folder: Path) -> Path:
    if isinstance(known, str | os.PathLike):
        return Path(known).absolute()
    entries = list(known)
    if not all(isinstance(entry, Mapping) for entry in entries):
        raise TypeError(
            'known must be a path, or a list such as [{"when": ["at-right-end"], "symptom": "NaN"}]'
        )
    path = folder / "known.json"
    path.write_text(json.dumps({"format": 1, "known": [dict(entry) for entry in entries]}))
    return path


def spline_files(splines: Iterable[Spline | str | os.PathLike[str]], folder: Path) -> list[Path]:
    files = []
    for index, spline in enumerate([splines] if isinstance(splines, Spline | str | os.PathLike) else splines):
        if isinstance(spline, str | os.PathLike):
            files.append(Path(spline).absolute())
        else:
            files.append(folder / f"spline-{index}.json")
            files[-1].write_text(
                json.dumps({key: value for key, value in canonical(spline).items() if value})
            )
    if not files:
        raise ValueError("splines is empty; leave it out to certify on generated ones")
    return files
