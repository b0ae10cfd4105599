"""Lengths, durations and speeds, given as numbers or as text with a unit."""

from collections.abc import Callable
from datetime import timedelta
from typing import SupportsFloat, TypeAlias

import numpy as np

from nvec import _core

Quantity: TypeAlias = float | str | None
"""Metres or metres a second, or text with a unit such as "5km" or "12kn". None is the default."""
Duration: TypeAlias = float | str | timedelta | np.timedelta64 | None
"""Seconds, text with a unit such as "30min", or a time difference. None is the default."""


def _quantity(value: Quantity, kind: str, parse: Callable[[str], float]) -> float | None:
    if value is None:
        return None
    if not isinstance(value, str):
        if not isinstance(value, SupportsFloat):
            raise TypeError(f"{value!r} is not {kind}")
        return float(value)
    parsed = parse(value)
    if np.isnan(parsed):
        raise ValueError(f"{value!r} is not {kind}")
    return parsed


def seconds(value: Duration) -> float | None:
    if isinstance(value, (timedelta, np.timedelta64)):
        return float(np.timedelta64(value) / np.timedelta64(1, "s"))
    return _quantity(value, "a duration such as '30s' or '2h'", _core.parse_duration)


def metres(value: Quantity) -> float | None:
    return _quantity(value, "a length such as '50m' or '2nmi'", _core.parse_length)


def speed(value: Quantity) -> float | None:
    return _quantity(value, "a speed such as '60kn' or '200km/h'", _core.parse_speed)
