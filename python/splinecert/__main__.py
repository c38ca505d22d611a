"""`splinecert` and `python -m splinecert`: this process becomes the compiled command."""

import os
import signal
import sys
from pathlib import Path

from . import _engines


def main() -> None:
    for ignored_by_python in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(ignored_by_python, signal.SIG_DFL)
    # Beside the extension, which an editable install keeps apart from the sources.
    command = Path(_engines.__file__).parent / "bin" / "splinecert"
    # Adapters such as SciPy's run in this interpreter, unless the user names another.
    python = os.environ.get("SPLINECERT_PYTHON") or sys.executable
    os.execve(command, ["splinecert", *sys.argv[1:]], {**os.environ, "SPLINECERT_PYTHON": python})


if __name__ == "__main__":
    main()
