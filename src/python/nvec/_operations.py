"""The track operations, from Points to a table. nvec.tracks and the clusters run these."""

import re
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np

from nvec import _core
from nvec._points import Points
from nvec._tables.base import AnyArray, Table


class Operation(Protocol):
    def __call__(self, points: Points) -> Table: ...


def _appended(table: Table, columns: Mapping[str, AnyArray]) -> Table:
    renamed = {}
    for wanted, column in columns.items():
        name, suffix = wanted, 1
        while name in table.names or name in renamed:
            suffix += 1
            name = f"{wanted}_{suffix}"
        if name != wanted:
            warnings.warn(
                f"there is a column {wanted} already, so the new one is {name}", stacklevel=5
            )
        renamed[name] = column
    return table.with_columns(renamed)


# The members of the library's Step, in their order.
_STEP = "distance_m duration_s speed_mps course_deg north_m east_m down_m range_m".split()
_STEP += ["climb_mps", "accel_mps2", "turn_deg"]
_ADDED = [*_STEP[4:8], "total_m", *_STEP[8:]]


class Track:
    def __init__(self, add: str | Sequence[str]) -> None:
        names = (
            _ADDED if add == "all" else re.split(r"\s*,\s*", add) if isinstance(add, str) else add
        )
        for name in names:
            if name not in _STEP + _ADDED:
                raise ValueError(f"cannot add {name!r}; choose from {', '.join(_ADDED)}")
        self.names = [*_STEP[:4], *names]

    def __call__(self, points: Points) -> Table:
        columns = {name: np.empty(len(points.table)) for name in self.names}
        points.tracks.steps([columns.get(name) for name in _STEP])
        if "total_m" in columns:
            points.tracks.total(columns["total_m"])
        if "climb_mps" in columns and not points.layout.height:
            columns["climb_mps"].fill(np.nan)
        return _appended(points.table, columns)


class Summary:
    def __call__(self, points: Points) -> Table:
        count, start, end, *figures = points.tracks.summary()
        names = "duration_s distance_m mean_speed_mps max_speed_mps mean_lat mean_lon".split()
        names += ["south", "west", "north", "east"]
        columns: dict[str, Any] = {
            "points": count.astype(np.int64),
            "start": points.times(start),
            "end": points.times(end),
        }
        return points.per_track(
            np.arange(len(count)), columns | dict(zip(names, figures, strict=True))
        )


@dataclass
class Clean:
    max_speed: float | None
    reasons: bool

    def __call__(self, points: Points) -> Table:
        verdicts = points.tracks.clean(self.max_speed)
        if not self.reasons:
            return points.table.take(np.flatnonzero(verdicts == 0))
        codes = range(1, int(verdicts.max(initial=0)) + 1)
        names = np.array([None, *map(_core.verdict_name, codes)], object)
        return _appended(points.table, {"reason": names[verdicts]})


@dataclass
class Split:
    gap: float | None
    jump: float | None

    def __call__(self, points: Points) -> Table:
        segment = points.tracks.split(self.gap, self.jump)
        unusable = segment == np.iinfo(segment.dtype).max
        return _appended(
            points.table, {"segment": np.ma.MaskedArray(segment.astype(np.int64), unusable)}
        )


@dataclass
class Resample:
    every: float | None
    max_gap: float | None
    max_rows: int | None

    def __call__(self, points: Points) -> Table:
        track, time, lat, lon, height = points.tracks.resample(
            self.every, self.max_gap, self.max_rows
        )
        columns: dict[str, Any] = {"time": points.times(time), "lat": lat, "lon": lon}
        return points.per_track(
            track, columns | ({"height_m": height} if points.layout.height else {})
        )


@dataclass
class Simplify:
    tolerance: float | None
    time_aware: bool

    def __call__(self, points: Points) -> Table:
        return points.table.take(
            np.flatnonzero(points.tracks.simplify(self.tolerance, self.time_aware))
        )


@dataclass
class Stops:
    radius: float | None
    min_duration: float | None

    def __call__(self, points: Points) -> Table:
        track, start, end, duration, lat, lon, count = points.tracks.stops(
            self.radius, self.min_duration
        )
        columns: dict[str, Any] = {
            "start": points.times(start),
            "end": points.times(end),
            "duration_s": duration,
            "lat": lat,
            "lon": lon,
        }
        return points.per_track(track, columns | {"points": count.astype(np.int64)})
