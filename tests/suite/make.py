"""Writes the suite's file again: make.py BUILD_FOLDER

The lines of released versions are kept as they are. Every other case of cases.py gets the version after the last of
those, and its answers from the reference.
"""

import json
import subprocess
import sys
from collections import Counter
from pathlib import Path

from cases import all_cases

SUITE = Path(__file__).resolve().parents[2] / "properties/suite/suite.jsonl"
RELEASED = 1

if __name__ == "__main__":
    kept = [line for line in SUITE.read_text().splitlines(True) if json.loads(line)["since"] <= RELEASED]
    taken = {json.loads(line)["id"] for line in kept}
    cases = [case | {"since": RELEASED + 1} for case in all_cases() if case["id"] not in taken]
    if twice := [name for name, count in Counter(case["id"] for case in cases).items() if count > 1]:
        sys.exit(f"two cases have the name {twice[0]}")
    text = "".join(json.dumps(case) + "\n" for case in cases)
    answered = subprocess.check_output([Path(sys.argv[1], "tests/suite/answer_cases")], input=text, text=True)
    SUITE.write_text("".join(kept) + answered)
    print(f"{len(kept) + len(cases)} cases, {SUITE.stat().st_size} bytes")
