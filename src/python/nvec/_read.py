"""Reading track files into a table."""

import os
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import Any, Literal, Unpack

import numpy as np

from nvec import _core
from nvec._layout import Columns, request_of
from nvec._messages import in_python_terms, pass_on
from nvec._tables import table_of
from nvec._tables.base import Times

File = str | os.PathLike[str]
Kind = Literal["numpy", "pandas", "polars", "arrow"]
_MAKERS = {
    "pandas": ("pandas", "DataFrame"),
    "polars": ("polars", "DataFrame"),
    "arrow": ("pyarrow", "table"),
}
_SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "pipe": "|", "space": " "}
_DECIMAL_MARKS = {"point": ".", "comma": ","}


class Arrays(dict[str, Any]):
    """A dict of NumPy arrays that remembers the keywords with which nvec.tracks should take it."""

    keywords: dict[str, Any]


def _mark(keyword: str, given: str | None, marks: dict[str, str]) -> str | None:
    """A character, given as itself or by the name that the command has for it."""
    if given is None or given in marks.values():
        return given
    if given not in marks:
        raise ValueError(f"{keyword} must be one of {', '.join(marks)}, not {given!r}")
    return marks[given]


def _is_parquet(path: Path) -> bool:
    if not path.is_file():
        return path.is_dir()
    with path.open("rb") as file:
        return file.read(4) == b"PAR1"


def _columns_of(points: dict[str, Any]) -> dict[str, Any]:
    ids = [text.decode(errors="replace").replace("\x1f", "/") for text in points["ids"]]
    columns: dict[str, Any] = {
        "id": np.array([*ids, None], object)[np.minimum(points["track"], len(ids))]
    }
    if len(points["time"]):
        columns["time"] = Times(points["time"], utc=True)
    columns |= {"lat": points["lat"], "lon": points["lon"]}
    if len(points["height"]):
        columns["height_m"] = points["height"]
    for name, values in points["others"]:
        while name in columns:
            name += "_2"
        columns[name] = (
            values
            if isinstance(values, np.ndarray)
            else np.array([x or None for x in values], object)
        )
    return columns


def read(
    files: File | Sequence[File],
    *,
    kind: Kind = "numpy",
    others: bool = True,
    separator: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    threads: int = 0,
    **columns: Unpack[Columns],
) -> Any:
    """Reads all that the command reads, and Parquet and GeoParquet points if pyarrow is installed.

    The result is a dict of NumPy arrays, or the table that `kind` names. It has id, time, lat, lon
    and height_m as far as the files do, and then their other columns unless `others` is False. In a
    row that cannot be used the first five are missing. Parquet keeps its own columns.
    """
    paths = [Path(each) for each in ([files] if isinstance(files, (str, os.PathLike)) else files)]
    if unknown := columns.keys() - Columns.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {unknown.pop()!r}")
    if not paths or (kind != "numpy" and kind not in _MAKERS):
        raise ValueError("expected at least one file, and a kind of numpy, pandas, polars or arrow")
    _core.check_options({"threads": threads})
    for path in paths:
        path.stat()
    if all(map(_is_parquet, paths)):
        from nvec._parquet import read_parquet

        return read_parquet(paths, kind)
    request = request_of(columns) | {
        "separator": _mark("separator", separator, _SEPARATORS),
        "decimal": _mark("decimal", decimal, _DECIMAL_MARKS),
        "encoding": encoding,
    }
    try:
        points = _core.read_files(list(map(str, paths)), request, others, threads or 0)
    except _core.ReadError as error:
        raise ValueError(in_python_terms(str(error))) from None
    pass_on(points["notices"])
    empty: Any = {"id": []}
    if kind != "numpy":
        library, maker = _MAKERS[kind]
        empty = getattr(import_module(library), maker)(empty)
    table = table_of(empty).derive(np.empty(0, np.int64), _columns_of(points)).result()
    if kind == "numpy":
        table = Arrays(table)
        table.keywords = {"id": "id", "lat": "lat", "lon": "lon", "ordered": points["ordered"]}
        table.keywords["time"] = "time" if len(points["time"]) else False
        table.keywords["height"] = "height_m" if len(points["height"]) else False
    return table
