"""Plots that show in a notebook."""

import os
from pathlib import Path

from . import _engines


def write_text(path: str | os.PathLike[str], text: str) -> None:
    """The file is written whole, or is left as it was."""
    file = Path(path)
    if file.is_dir():
        raise IsADirectoryError(f"{file} is a folder; name a file")
    _engines.write_files([(file.name, text)], os.fspath(file.parent))


class Plot:
    """A picture, which a notebook shows. `svg` is its text."""

    def __init__(self, svg: str) -> None:
        self.svg = svg

    def save(self, path: str | os.PathLike[str]) -> None:
        if Path(path).suffix.lower() != ".svg":
            raise ValueError(f"a plot is saved as SVG, so the name must end in .svg, and {path} does not")
        write_text(path, self.svg)

    def _repr_svg_(self) -> str:
        return self.svg

    def __repr__(self) -> str:
        return f"<Plot: {self.svg.partition('<title>')[2].partition('</title>')[0]}>"
