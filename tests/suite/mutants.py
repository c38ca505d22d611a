"""Measures the suite on a real library: how many random one-token changes to it turn the job red?

Usage: mutants.py COMMAND LIBRARY [COUNT [SEED]], with a Python that has the library. It takes minutes, so CI does not run it.
Each survivor is printed, for reading: it either changes no result, or shows a case that the suite lacks.
"""

import ast
import io
import os
import random
import shutil
import subprocess
import sys
import tempfile
import tokenize
from importlib.util import find_spec
from pathlib import Path

# Each file of the numerical core, with the functions to change, or None for all.
CORES = {
    "geomdl": {"helpers.py": None, "evaluators.py": None},
    "ezdxf": {
        "math/_bspline.py": None,
        "math/bspline.py": {
            "reverse", "insert_knot", "_insert_knot_rational", "knot_refinement", "bezier_decomposition", "bspline_basis",
            "bspline_basis_vector", "degree_elevation", "split_bspline", "to_homogeneous_points", "from_homogeneous_points",
            "normalize_knots",
        },
    },
}  # fmt: skip
SWAPS = {
    "+": "-", "-": "+", "*": "/", "/": "*", "+=": "-=", "-=": "+=", "*=": "/=", "<": "<=", "<=": "<", ">": ">=", ">=": ">",
    "==": "!=", "!=": "==", "0": "1", "1": "2", "2": "1", "0.0": "1.0", "1.0": "0.0", "and": "or", "or": "and", "min": "max",
    "max": "min",
}  # fmt: skip


def sites(text, wanted):
    """The tokens in the bodies of the functions that have a swap which still compiles."""
    bodies = {
        line: node.name
        for node in ast.walk(ast.parse(text))
        if isinstance(node, ast.FunctionDef) and (wanted is None or node.name in wanted)
        for line in range(node.body[0].lineno, node.end_lineno + 1)
    }
    for token in tokenize.generate_tokens(io.StringIO(text).readline):
        if token.string in SWAPS and token.start[0] in bodies:
            lines = text.splitlines(True)
            (row, start), end = token.start, token.end[1]
            lines[row - 1] = lines[row - 1][:start] + SWAPS[token.string] + lines[row - 1][end:]
            try:
                ast.parse("".join(lines))
            except SyntaxError:
                continue
            yield (
                f"{row} in {bodies[row]}, column {start}, was {token.string}: {lines[row - 1].strip()}",
                "".join(lines),
            )


def main(command, library, count="100", seed="1"):
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(shutil.copytree(Path(find_spec(library).origin).parent, Path(folder, library)))
        environment = os.environ | {"PYTHONPATH": folder, "SPLINECERT_PYTHON": sys.executable}

        def status(*flags):
            words = [command, "certify", library, "--suite", "--threads", "1", "--timeout", "2", *flags]
            return subprocess.run(
                words, cwd=folder, env=environment, capture_output=True, check=False
            ).returncode

        status("--out", "first")
        again = ["--expect", "first/expected.json", "--fail-fast"]
        if status(*again) != 0:
            sys.exit("the job is not green on the library as it is")
        texts = {name: (copy / name).read_text() for name in CORES[library]}
        every = [
            (name, *site) for name, wanted in CORES[library].items() for site in sites(texts[name], wanted)
        ]
        red = 0
        for name, where, text in random.Random(int(seed)).sample(every, int(count)):
            (copy / name).write_text(text)
            shutil.rmtree((copy / name).parent / "__pycache__", ignore_errors=True)
            if status(*again) == 0:
                print(f"survives: {name}:{where}", flush=True)
            else:
                red += 1
            (copy / name).write_text(texts[name])
        print(f"{red} of {count} turned the job red, out of {len(every)} possible changes")


if __name__ == "__main__":
    main(os.path.abspath(sys.argv[1]), *sys.argv[2:])
