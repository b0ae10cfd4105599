"""The arguments of the track operations, stated once for one process, Dask and Spark."""

import operator
from collections.abc import Callable, Sequence
from typing import Any, Unpack

from nvec import _core
from nvec import _operations as operations
from nvec._layout import Columns
from nvec._operations import Operation
from nvec._quantities import Duration, Quantity, metres, seconds, speed
from nvec._records import Options


class Keywords(Columns, Options, total=False):
    """The keyword arguments of every track operation. Angles are always degrees."""

    ordered: bool
    """The rows are in order of travel and need no time, as in GPX and NMEA."""
    partitioned: bool
    """On a cluster: no track is in more than one partition, so nothing is shuffled."""


def sort_out(keywords: Keywords) -> tuple[dict[str, Any], dict[str, Any]]:
    """The choice of columns, and the library's options."""
    for key in keywords:
        if key not in Keywords.__annotations__ or key == "radians":
            raise TypeError(f"unexpected keyword argument {key!r}")
    columns = {key: value for key, value in keywords.items() if key in Columns.__annotations__}
    options = {
        key: value
        for key, value in keywords.items()
        if key in Options.__annotations__ and value is not None
    }
    _core.check_options(options)
    return columns, options


class Toolbox:
    """The operations on the tables that `run` can handle. Each gives the same kind of table."""

    def __init__(self, run: Callable[[Any, Operation, Keywords], Any]) -> None:
        self._run = run

    def track(
        self, table: Any, *, add: str | Sequence[str] = (), **keywords: Unpack[Keywords]
    ) -> Any:
        """Appends distance_m, duration_s, speed_mps and course_deg: the step to each point.

        `add` names more of north_m, east_m, down_m, range_m, total_m, climb_mps, accel_mps2 and
        turn_deg, or is "all". Rows may come in any order, and equal times keep the table's.
        """
        return self._run(table, operations.Track(add), keywords)

    def summary(self, table: Any, **keywords: Unpack[Keywords]) -> Any:
        """A row a track: its points, times, distance, speeds, mean position and bounding box."""
        return self._run(table, operations.Summary(), keywords)

    def clean(
        self,
        table: Any,
        *,
        max_speed: Quantity = None,
        reasons: bool = False,
        **keywords: Unpack[Keywords],
    ) -> Any:
        """Drops unusable rows, repeated times and impossible jumps.

        With `reasons`, every row stays, and a column `reason` says why it would be dropped.
        """
        return self._run(table, operations.Clean(speed(max_speed), reasons), keywords)

    def split(
        self,
        table: Any,
        *,
        gap: Duration = None,
        jump: Quantity = None,
        **keywords: Unpack[Keywords],
    ) -> Any:
        """Appends `segment`, which later operations treat as part of a track's identity."""
        return self._run(table, operations.Split(seconds(gap), metres(jump)), keywords)

    def resample(
        self,
        table: Any,
        *,
        every: Duration = None,
        max_gap: Duration = None,
        max_rows: int | None = None,
        **keywords: Unpack[Keywords],
    ) -> Any:
        """Positions at whole multiples of `every`, along the geodesics, never across `max_gap`."""
        if max_rows is not None and operator.index(max_rows) < 0:
            raise ValueError("max_rows must be 0 or more")
        return self._run(
            table, operations.Resample(seconds(every), seconds(max_gap), max_rows), keywords
        )

    def simplify(
        self,
        table: Any,
        *,
        tolerance: Quantity = None,
        time_aware: bool = False,
        **keywords: Unpack[Keywords],
    ) -> Any:
        """The rows that keep each track within `tolerance` of all its points."""
        return self._run(table, operations.Simplify(metres(tolerance), time_aware), keywords)

    def stops(
        self,
        table: Any,
        *,
        radius: Quantity = None,
        min_duration: Duration = None,
        **keywords: Unpack[Keywords],
    ) -> Any:
        """A row for each stay of at least `min_duration` within `radius`."""
        return self._run(table, operations.Stops(metres(radius), seconds(min_duration)), keywords)
