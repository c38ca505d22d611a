"""The compiled command, which ships inside the package."""

import os
import sys
from pathlib import Path

from . import _engines


def command_path() -> Path:
    # Beside the extension, which an editable install keeps apart from the sources.
    return Path(_engines.__file__).parent / "bin" / "splinecert"


def command_environment() -> dict[str, str]:
    """Adapters such as SciPy's run in this interpreter, unless the user names another."""
    return {**os.environ, "SPLINECERT_PYTHON": os.environ.get("SPLINECERT_PYTHON") or sys.executable}
