"""The regression gate: whether a run is worse than a baseline."""

import json
import math
import os
from typing import TypeAlias

from . import _engines
from ._certificate import Certificate, Unabridged
from ._plot import write_text

Run: TypeAlias = Certificate | str | os.PathLike[str]


class GateResult:
    """True if nothing got worse. Its str is what `splinecert gate` prints."""

    def __init__(self, regressions: list[str], summary: str) -> None:
        self.regressions = regressions
        """A sentence for each."""
        self._summary = summary

    @property
    def passed(self) -> bool:
        return not self.regressions

    def assert_passed(self) -> None:
        """Raises AssertionError, with the whole summary, if something got worse."""
        __tracebackhide__ = True
        if not self.passed:
            raise AssertionError(self._summary)

    def __bool__(self) -> bool:
        return self.passed

    def __str__(self) -> str:
        return self._summary

    def __repr__(self) -> str:
        verdict = "PASS: no regression" if self.passed else f"FAIL: {'; '.join(self.regressions)}"
        return Unabridged(f"<GateResult {verdict}>")


def source_of(run: Run, name: str) -> tuple[str, bool]:
    """JSON or a path, and whether it is the latter."""
    if isinstance(run, Certificate):
        return json.dumps(run.data), False
    if isinstance(run, str | os.PathLike):
        return os.path.abspath(run), True
    raise TypeError(f"{name} must be a Certificate or a path, not {type(run).__name__}")


def gate(baseline: Run, current: Run, *, margin: float | None = None) -> GateResult:
    """Compares a run with a baseline, as `splinecert gate` does.

    Each is what certify() returned, or the path of a certificate.json or of its folder. The baseline may also be a
    file from write_baseline(). With `margin`, two certificates are compared check by check, and an error may grow
    that many times. Runs that cannot be compared raise ValueError.
    """
    if margin is not None and not 1 <= margin < math.inf:
        raise ValueError(f"margin is {margin}; give a factor of 1 or more, such as 1.2 to allow 20% growth")
    factor = None if margin is None else float(margin)
    return GateResult(
        *_engines.gate(*source_of(baseline, "baseline"), *source_of(current, "current"), factor)
    )


def write_baseline(certificate: Certificate, path: str | os.PathLike[str]) -> None:
    """Writes the small file that gate() and `splinecert gate` compare later runs with."""
    if not isinstance(certificate, Certificate):
        raise TypeError(f"give what certify() returned, and then a path; not {type(certificate).__name__}")
    write_text(path, _engines.baseline_json(json.dumps(certificate.data)))
