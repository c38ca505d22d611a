"""`splinecert` and `python -m splinecert`: this process becomes the compiled command."""

import os
import signal
import sys

from ._command import command_environment, command_path


def main() -> None:
    for ignored_by_python in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(ignored_by_python, signal.SIG_DFL)
    os.execve(command_path(), ["splinecert", *sys.argv[1:]], command_environment())


if __name__ == "__main__":
    main()
