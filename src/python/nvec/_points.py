"""The points of a table, as the library's tracks."""

from collections.abc import Mapping
from itertools import repeat
from typing import Any

import numpy as np

from nvec import _core
from nvec._layout import Layout, cells_of, csv_of
from nvec._messages import in_python_terms
from nvec._tables.base import AnyArray, Table, Times

NO_TIME = np.iinfo(np.int64).min
_LATEST = np.iinfo(np.int64).max
_TIME_FORMATS = {10**9: "s", 10**6: "ms", 10**3: "us", 1: "ns"}


def _scaled(counts: AnyArray, unit: int) -> AnyArray:
    """Nanoseconds. Counts that are masked, NaT or out of range give NO_TIME."""
    data = np.ma.getdata(counts)
    bad = np.ma.getmaskarray(counts) | (data > _LATEST // unit) | (data < -(_LATEST // unit))
    times: AnyArray = data.astype(np.int64, copy=False)
    times = times * unit if unit != 1 else times
    return np.where(bad, NO_TIME, times) if bad.any() else np.ascontiguousarray(times)


def _floats(values: AnyArray) -> AnyArray:
    return np.ascontiguousarray(np.ma.filled(values.astype(np.float64, copy=False), np.nan))


class Points:
    """Numbers and timestamps are used as they are. The rest goes through the reader as text."""

    def __init__(
        self, table: Table, layout: Layout, options: Mapping[str, Any], ordered: bool = False
    ) -> None:
        self.table, self.layout = table, layout
        self._threads = options.get("threads", 0)
        lat, lon = self._positions()
        time = self._times()
        usable = (np.abs(lat) <= 90) & (np.abs(lon) <= layout.largest_lon)
        if layout.refuses_181:
            usable &= lon != 181
        if layout.time and not ordered:
            usable &= time != NO_TIME
        track, self.first_rows = self._tracks(usable)
        keep_order = np.ones(len(self.first_rows) if ordered else 0, np.uint8)
        self.tracks = _core.TrackSet(
            track, time, lat, lon, self._heights(), keep_order, dict(options)
        )

    def _read(self, names: list[str], wanted: str, request: Mapping[str, Any]) -> dict[str, Any]:
        columns: dict[str, Any] = {name: cells_of(self.table.values(name)) for name in names}
        rows = len(self.table)
        if not any(cell == cell and cell not in (None, "") for cell in columns[names[0]]):
            return dict.fromkeys(("lat", "lon", "height"), np.full(rows, np.nan)) | {
                "time": np.full(rows, NO_TIME)
            }
        # A filler keeps a row whose cells are all missing from being passed over as empty.
        columns |= {"nvec_lat": repeat(1), "nvec_lon": repeat(1)}
        nothing = {
            "id": "none",
            "time": "none",
            "height": "none",
            "lat": "nvec_lat",
            "lon": "nvec_lon",
            "pair": self.layout.request.get("pair"),
        }
        try:
            points = _core.read_text(csv_of(columns), nothing | dict(request), self._threads)
        except _core.ReadError as error:
            raise ValueError(in_python_terms(str(error))) from None
        if len(points[wanted]) != rows:
            raise ValueError(
                f"{', '.join(names)}: some rows hold units, comments or headings; drop those, "
                "or open the file with nvec.read"
            )
        return points

    def _positions(self) -> tuple[AnyArray, AnyArray]:
        names = self.layout.position
        if self.layout.in_degrees and len(names) == 2:
            lat, lon = map(self.table.values, names)
            if lat.dtype.kind in "fiu" and lon.dtype.kind in "fiu":
                return _floats(lat), _floats(lon)
        points = self._read(names, "lat", {"lat": names[0], "lon": names[1]})
        return points["lat"], points["lon"]

    def _times(self) -> AnyArray:
        layout = self.layout
        self._utc = True
        if not layout.time:
            return np.empty(0, np.int64)
        if len(layout.time) == 1:
            values = self.table.values(layout.time[0])
            if values.dtype.kind == "M":
                self._utc = self.table.has_zone(layout.time[0])
                if np.datetime_data(values.dtype) not in [
                    (unit, 1) for unit in _TIME_FORMATS.values()
                ]:
                    values = values.astype("datetime64[us]")
                tick = np.timedelta64(1, np.datetime_data(values.dtype)[0])  # type: ignore[call-overload]
                return _scaled(values.view(np.int64), int(tick / np.timedelta64(1, "ns")))
            if values.dtype.kind in "iu" and layout.time_unit:
                return _scaled(values, layout.time_unit)
        request = {key: layout.request.get(key) for key in ("time", "time_format", "day_first")}
        request["time"] = layout.time[0] if len(layout.time) == 1 else request["time"]
        request["time_format"] = request["time_format"] or _TIME_FORMATS.get(layout.time_unit)
        times: AnyArray = self._read(layout.time, "time", request)["time"]
        return times

    def _heights(self) -> AnyArray:
        layout = self.layout
        if not layout.height:
            return np.zeros(1)
        name = layout.height[0]
        values = self.table.values(name)
        if values.dtype.kind in "fiu":
            return (
                _floats(values) * layout.height_unit if layout.height_unit != 1 else _floats(values)
            )
        unit = {1: "m", 0.3048: "ft", 1000: "km"}.get(layout.height_unit)
        request = {"height": name, "height_unit": unit}
        if name in layout.position:
            request = {"lat": name, "lon": name, "height": None, "height_unit": unit}
        heights: AnyArray = self._read([name], "height", request)["height"]
        return heights

    def _tracks(self, usable: AnyArray) -> tuple[AnyArray, AnyArray]:
        """A row is in no track if every part of its id is missing."""
        parts = [self.table.codes(name) for name in self.layout.id + self.layout.segments]
        if not parts:
            return _core.number_tracks(np.zeros(len(usable), np.int64), usable)
        usable &= ~np.logical_and.reduce([np.ma.getmaskarray(part) for part in parts])
        if len(parts) == 1:
            return _core.number_tracks(np.ma.getdata(parts[0]), usable)
        joint = np.zeros(len(usable), np.int64)
        for part in parts:
            numbers, _ = _core.number_tracks(
                np.ma.getdata(part), usable & ~np.ma.getmaskarray(part)
            )
            track, first_rows = _core.number_tracks(joint << 32 | numbers, usable)
            joint = track.astype(np.int64)
        return track, first_rows

    def times(self, nanoseconds: AnyArray) -> Times:
        """A new column of times, which has a zone unless the table's own timestamps have none."""
        return Times(nanoseconds, self._utc)

    def labels(self, names: list[str]) -> list[str]:
        """For each track, the values of some columns with slashes between them."""
        first = self.table.take(self.first_rows)
        parts = [first.values(name).tolist() for name in names]
        return [
            "/".join("" if x is None else str(x) for x in row) for row in zip(*parts, strict=True)
        ]

    def per_track(self, track: AnyArray, columns: Mapping[str, AnyArray | Times]) -> Table:
        """A new table of the tracks' ids, then `columns`, then their segments."""
        ids, segments = self.layout.id, self.layout.segments
        label: str | AnyArray = np.zeros(len(track), np.int64)
        if ids:
            label = ids[0] if len(ids) == 1 else np.array(self.labels(ids), object)[track]
        return self.table.derive(
            self.first_rows[track], {"id": label, **columns, **{name: name for name in segments}}
        )
