"""Runs clang-tidy on all the C++ of the project: tidy.py BUILD_FOLDER CLANG_TIDY

It goes by the build's batches of sources, since parsing Boost once for each file would take several times as long.
"""

import json
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def members(unit: Path) -> list[Path]:
    """The sources that a translation unit holds."""
    if unit.parent.name != "Unity":
        return [unit]
    return [Path(name).resolve() for name in re.findall(r'#include "(.+)"', unit.read_text())]


def main() -> int:
    build, program = Path(sys.argv[1]), sys.argv[2]
    ours = {
        source
        for folder in ROOT.iterdir()
        if folder.is_dir() and not folder.name.startswith(("build", "."))
        for source in folder.rglob("*.cpp")
    }
    listed = {Path(entry["file"]) for entry in json.loads((build / "compile_commands.json").read_text())}
    units = [unit for unit in listed if ours.intersection(members(unit))]
    if unseen := ours.difference(*map(members, units)):
        sys.exit(f"No target compiles these, so they cannot be checked: {', '.join(map(str, unseen))}")
    units.sort(key=lambda unit: -sum(source.stat().st_size for source in members(unit)))

    def passes(unit: Path) -> bool:
        command = [program, "--quiet", "-p", str(build), f"--config-file={ROOT / '.clang-tidy'}", str(unit)]
        result = subprocess.run(command, capture_output=True, text=True, check=False)
        if result.returncode != 0:
            print(result.stdout, result.stderr, flush=True)
        return result.returncode == 0

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        failures = list(pool.map(passes, units)).count(False)
    print(f"clang-tidy: {len(ours)} sources in {len(units)} units, of which {failures} failed")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
