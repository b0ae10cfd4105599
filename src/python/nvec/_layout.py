"""Which columns of a table hold its points, found by the command's own reader."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypedDict

import numpy as np

from nvec import _core
from nvec._messages import in_python_terms, pass_on
from nvec._tables.base import AnyArray, Table

_SAMPLE_ROWS = 1000


class Columns(TypedDict, total=False):
    """Which columns to use, by name or by number from 1. The rest is found as the command does."""

    id: str | int | Sequence[str] | Literal[False] | None
    """One name or several, or False for a table that is one track."""
    time: str | int | Sequence[str] | Literal[False] | None
    """One name, a date and a time of day, or False to take the rows in order."""
    lat: str | int | None
    lon: str | int | None
    height: str | int | Literal[False] | None
    height_unit: str | None
    pair: Literal["lat,lon", "lon,lat"] | None
    """The order of the coordinates, where one cell holds both."""
    time_format: str | None
    day_first: bool | None


_NAMED = ("id", "time", "lat", "lon", "height")


@dataclass(frozen=True)
class Layout:
    id: list[str]
    segments: list[str]
    time: list[str]
    time_unit: int
    """Nanoseconds in one unit of a time that is a count since 1970, else 0."""
    position: list[str]
    """Latitude, longitude, and any columns that complete them."""
    in_degrees: bool
    largest_lon: float
    refuses_181: bool
    height: list[str]
    height_unit: float
    request: dict[str, Any]


def request_of(columns: Mapping[str, Any]) -> dict[str, Any]:
    """The arguments as the command's flags would have them."""
    request = dict(columns)
    for key in _NAMED:
        value = request.get(key)
        if value is False:
            request[key] = "none"
        elif isinstance(value, int):
            request[key] = str(value)
        elif value is not None and not isinstance(value, str):
            request[key] = ",".join(map(str, value))
    return request


def cells_of(values: AnyArray) -> list[Any]:
    """Values as the csv module writes them in a form that the reader takes back exactly."""
    if values.dtype.kind == "M":
        return list(np.where(np.isnat(values), "", np.datetime_as_string(values)))
    return list(values.tolist())


def csv_of(columns: Mapping[str, Iterable[Any]]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(columns)
    writer.writerows(zip(*columns.values(), strict=False))
    return text.getvalue().encode(errors="replace")


def sample_of(table: Table) -> dict[str, list[Any]]:
    head = table.take(np.arange(min(len(table), _SAMPLE_ROWS)))
    if len(head) == 0:
        return stand_in_sample(head)
    sample = {name: cells_of(head.values(name)) for name in table.names}
    # Bytes and nested values say nothing of a point, and may be huge.
    return {
        name: ["" if isinstance(x, (bytes, dict, np.ndarray)) else x for x in cells]
        for name, cells in sample.items()
    }


def stand_in_sample(table: Table) -> dict[str, list[Any]]:
    """Rows that fit the types of a table's columns, so that their names alone decide."""

    def cells(name: str) -> list[Any]:
        kind = table.values(name).dtype.kind
        named_time = re.search("time|date", name, re.IGNORECASE) is not None
        if kind == "M" or (named_time and kind not in "fiu"):
            return [f"2020-01-13T10:0{k}:00" for k in range(4)]
        if named_time:
            return [1_600_000_000 + k for k in range(4)]
        return [10.5 + k / 64 for k in range(4)] if kind == "f" else [7] * 4

    return {name: cells(name) for name in table.names}


def find_layout(sample: Mapping[str, list[Any]], columns: Mapping[str, Any]) -> Layout:
    request = request_of(columns)
    try:
        found = _core.find_columns(csv_of(sample), request)
    except _core.ReadError as error:
        raise ValueError(in_python_terms(str(error))) from None
    pass_on(found.pop("notices"))
    month_first = found.pop("month_first")
    if month_first is not None:
        request["day_first"] = not month_first
    names = list(sample)
    for key in ("id", "time", "position", "height"):
        found[key] = [names[k] for k in found[key]]
    segments = [name for name in found["id"] if re.fullmatch(r"segment(_\d+)?|track_seg_id", name)]
    found["id"] = [name for name in found["id"] if name not in segments]
    return Layout(**found, segments=segments, request=request)
