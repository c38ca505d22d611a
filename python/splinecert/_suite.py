"""The suite's cases, as data and as tests for pytest."""

import json
import re
from collections.abc import Callable, Iterable
from functools import cache
from importlib import import_module
from typing import Any, Literal

from . import _engines
from ._certificate import Certificate
from ._certify import certify
from ._subject import Function

Tier = Literal["everyday", "corner", "stress"]


def suite(tier: Tier = "stress", cases: Iterable[str] = ()) -> list[dict[str, Any]]:
    """The suite's cases with their answers: those of the tier and the milder ones whose id matches a pattern."""
    return [
        json.loads(line)
        for line in _engines.suite_lines(tier, [cases] if isinstance(cases, str) else list(cases))
    ]


def group_of(case: str) -> str:
    """An id up to its degree, without any routine."""
    return re.sub(r"@[^/]*", "", case).partition("/degree-")[0]


def suite_tests(function: Function | None, **options: Any) -> Callable[[str], None]:
    """A test for pytest, with a parameter for each group of the suite's cases. Assign it to a name such as test_splines.

    The arguments are those of certify(). A group fails if one of its cases does, or with `expect`, if one has got worse.
    It is an expected failure if it holds only listed ones. The last test, "verdict", is that of the whole run.
    """
    pytest = import_module("pytest")
    offered = {*options.get("operations", ()), *["evaluate"] * (function is not None)}
    patterns = options.get("cases", ())
    lines = _engines.suite_lines(
        options.get("tier", "stress"), [patterns] if isinstance(patterns, str) else list(patterns)
    )
    groups = {group_of(line.split('"', 4)[3]) for line in lines}

    @cache
    def run() -> tuple[Certificate, dict[str, list[dict[str, Any]]]]:
        options["suite"] = True
        certificate = certify(function, **options)
        by_group: dict[str, list[dict[str, Any]]] = {}
        for case in certificate.data["suite"]["cases"]:
            by_group.setdefault(group_of(case["id"]), []).append(case)
        return certificate, by_group

    def test(group: str) -> None:
        __tracebackhide__ = True
        certificate, by_group = run()
        if group == "verdict":
            return certificate.assert_passed()
        cases = by_group.get(group, [])
        failed = [case for case in cases if case["result"] == "failed"]
        red = failed
        if certificate.data["suite"]["compared"]:
            red = [case for case in cases if case.get("change") in ("broken", "worse", "lost")]
        if red:
            pytest.fail("\n".join(map(case_text, red)), pytrace=False)
        if failed:
            pytest.xfail(f"{len(failed)} of its cases are expected to fail")
        if not any(case["result"] in ("passed", "near") for case in cases):
            pytest.skip("out of scope, or unsupported")

    names = [*sorted(group for group in groups if group.partition("/")[0] in offered), "verdict"]
    parametrized: Callable[[str], None] = pytest.mark.parametrize("group", names)(test)
    return parametrized


def case_text(case: dict[str, Any]) -> str:
    size = f", {case['error']:.2g} times the tolerance" if "error" in case else ""
    before = f"; before: {case['was']}" if case.get("was") else ""
    return f"{case['id']}: {case.get('symptom', case['result'])}{size}{before}"
