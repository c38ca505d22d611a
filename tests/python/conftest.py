"""These tests take the package from PYTHONPATH or site-packages, or else from python/ beside the command."""

import importlib.util
import os
import sys
from pathlib import Path

if importlib.util.find_spec("splinecert") is None:
    command = Path(os.environ.get("SPLINECERT", Path(__file__).parents[2] / "build" / "splinecert"))
    staged = command.resolve().parent / "python"
    if not (staged / "splinecert").is_dir():
        raise ImportError(f"{staged} has no package; configure with -DSPLINECERT_PYTHON_PACKAGE=ON and build")
    sys.path.append(str(staged))
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [os.environ.get("PYTHONPATH"), str(staged)]))
