"""Operations on tables of tracks, with the command's column names and results.

A table is a pandas or Polars DataFrame, an Arrow table, a DuckDB relation or a dict of arrays. The
result is of the same kind. Columns that are not named are found as the command finds them.
"""

import html
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any, Literal, Unpack, cast

from nvec._layout import find_layout, sample_of
from nvec._operations import Operation
from nvec._points import Points
from nvec._read import Arrays
from nvec._tables import table_of
from nvec._toolbox import Keywords, Toolbox, sort_out

__all__ = [
    "Keywords",
    "Map",
    "clean",
    "plot",
    "resample",
    "simplify",
    "split",
    "stops",
    "summary",
    "track",
]


def _points(native: Any, keywords: Keywords) -> Points:
    if isinstance(native, Arrays):
        keywords = cast(Keywords, native.keywords | keywords)
    columns, options = sort_out(keywords)
    table = table_of(native)
    ordered = keywords.get("ordered", False)
    points = Points(table, find_layout(sample_of(table), columns), options, ordered)
    if len(table) and not len(points.first_rows):
        raise ValueError("no row of the table has a usable id, time and position")
    return points


def _run(native: Any, operation: Operation, keywords: Keywords) -> Any:
    return operation(_points(native, keywords)).result()


_toolbox = Toolbox(_run)
track = _toolbox.track
summary = _toolbox.summary
clean = _toolbox.clean
split = _toolbox.split
resample = _toolbox.resample
simplify = _toolbox.simplify
stops = _toolbox.stops


@dataclass(repr=False)
class Map:
    """A self-contained page and picture. A notebook shows it."""

    html: str
    svg: str

    def save(self, path: str | PathLike[str]) -> None:
        """Writes the page or the picture, by the extension: .html or .svg."""
        texts = {".html": self.html, ".svg": self.svg}
        if Path(path).suffix.lower() not in texts:
            raise ValueError(f"{path}: the name must end in .html or .svg")
        Path(path).write_text(texts[Path(path).suffix.lower()], encoding="utf-8")

    def _repr_svg_(self) -> str:
        return self.svg

    def _repr_html_(self) -> str:
        style = "width:100%;height:600px;border:0"
        page = html.escape(self.html)
        return f'<iframe sandbox="allow-scripts" style="{style}" srcdoc="{page}"></iframe>'


def plot(
    table: Any,
    *,
    color: Literal["track", "speed"] = "track",
    title: str = "",
    **keywords: Unpack[Keywords],
) -> Map:
    """A map of the tracks on a globe."""
    if color not in ("track", "speed"):
        raise ValueError(f"color must be 'track' or 'speed', not {color!r}")
    points = _points(table, keywords)
    names = points.labels(points.layout.id + points.layout.segments)
    return Map(*points.tracks.plot(color == "speed", title, names))
