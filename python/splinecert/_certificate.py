"""The result of certify()."""

from typing import Any

import numpy as np

from ._precision import Numbers
from ._subject import Message, scipy_form


class Unabridged(str):
    """pytest cuts the middle out of a repr whose len() is above 240, and that is where the counterexample is."""

    def __len__(self) -> int:
        return min(super().__len__(), 200)


def literal(value: Any) -> str:
    if isinstance(value, tuple):
        return f"({', '.join(map(literal, value))}{',' * (len(value) == 1)})"
    return repr(value.tolist() if isinstance(value, np.ndarray) else value)


def call_text(operation: str, fields: Message) -> str:
    return f"{operation}({', '.join(f'{name}={literal(value)}' for name, value in fields.items())})"


def describe(found: Message, tensor: bool) -> str:
    """On one line, with every digit, and with arguments that can be pasted into Python."""

    def call(request: Message) -> str:
        numbers = Numbers(request.get("precision"))
        with numbers.working():
            return call_text(request["op"], scipy_form(request, tensor, numbers))

    text = " then ".join(map(call, [*found["history"], found["request"]]))
    if found["mishap"] == "hang":
        text += " did not return in time"
    elif found["mishap"]:
        text += f" failed with {found['message']}"
    else:
        got, expected = (found.get(f"{name}_digits") or found[name] for name in ("got", "expected"))
        text += f" gave {got}, expected {expected}"
        if found["point"] and [found["point"]] != found["request"].get("points"):
            text += f" at {found['point']}"
        if found["request"]["spline"]["components"] > 1 or found["component"] > 0:
            text += f" in component {found['component']}"
    return "; ".join([text, *found["notes"]])


def fault_text(fault: Message) -> str:
    return f"{fault['symptom']} when {', '.join(fault['when']) or 'always'}"


class Certificate:
    """True if the subject passed. Its repr holds the faults and the first new counterexample, and its str the whole summary."""

    def __init__(self, data: dict[str, Any], summary: str) -> None:
        self.data = data
        """All of certificate.json."""
        self._summary = summary

    @property
    def passed(self) -> bool:
        return bool(self.data["verdict"] == "pass")

    @property
    def grade(self) -> str:
        return str(self.data["grade"])

    @property
    def grade_elsewhere(self) -> str:
        """The grade of all that no cause covers."""
        return str(self.data.get("grade_elsewhere") or self.grade)

    @property
    def causes(self) -> list[dict[str, Any]]:
        """Each fault once, known or not, with its `symptom`, the condition `when` it shows, and any `agrees_with`."""
        return list(self.data.get("causes", []))

    @property
    def known(self) -> list[dict[str, Any]]:
        """The entries that, given to certify() as `known`, expect every fault of this run."""
        keys = ("when", "symptom", "note", "seen", "example", "history")
        given = [{key: entry[key] for key in keys if key in entry} for entry in self.data.get("known", [])]
        for entry, result in zip(given, self.data.get("known", []), strict=True):
            if result.get("growth"):
                entry["seen"] = result["extent"]
        return given + [cause["entry"] for cause in self.causes if "entry" in cause]

    @property
    def mended(self) -> list[dict[str, Any]]:
        """The known faults that were tried, and no longer fail."""
        return [entry for entry in self.data.get("known", []) if entry["mended"]]

    @property
    def values(self) -> int:
        """How many numbers were judged."""
        return int(self.data["values"])

    @property
    def counterexamples(self) -> list[dict[str, Any]]:
        """The smallest of each cause that counts toward the verdict, as in counterexamples/*.json."""
        return [found for found in self.data["counterexamples"] if found["decisive"]]

    def assert_passed(self) -> None:
        """Raises AssertionError, with the whole summary, unless the subject passed."""
        __tracebackhide__ = True
        if not self.passed:
            raise AssertionError(f"{self!r}\n\n{self}")

    def __bool__(self) -> bool:
        return self.passed

    def __str__(self) -> str:
        return self._summary

    def __repr__(self) -> str:
        data = self.data
        excused = self.passed and self.causes
        grade = f"{self.grade_elsewhere}, but for known faults," if excused else self.grade
        text = f"{data['verdict'].upper()}: {data['subject']} has grade {grade} on {self.values} values"
        text += f", and {data['required']} is required"
        for cause in self.causes:
            text += f". {'Known' if cause['known'] else 'Fault'}: {fault_text(cause)}"
            if cause.get("agrees_with"):
                text += f", which agrees with {cause['agrees_with']}"
        for entry in self.mended:
            text += f". Mended: {fault_text(entry)}"
        suite = data.get("suite") or {"cases": [], "compared": False}
        red = [
            case["id"]
            for case in suite["cases"]
            if (
                case.get("change") in ("broken", "worse", "lost")
                if suite["compared"]
                else case["result"] == "failed"
            )
        ]
        if red:
            text += f". Cases: {', '.join(red[:3])}" + f" and {len(red) - 3} more" * (len(red) > 3)
        expected = {cause["counterexample"] for cause in self.causes if cause["known"]}
        for number, found in enumerate(self.counterexamples, 1):
            if number not in expected:
                tensor = data["capabilities"]["max_variables"] != 1
                text += f". Counterexample {number} of {len(self.counterexamples)}: {describe(found, tensor)}"
                break
        else:
            if not self.passed:  # for a reason that only the summary's last line gives
                text += ". " + self._summary.rpartition("\nFAIL: ")[2]
        return Unabridged(f"<Certificate {text}>")
