"""Makes Python functions of the library's operations.

A signature has a letter for each argument, then ">" and a letter for each part of the result:

    L, N  a LatLon, an NVector           l, n  the same, whose height is ignored or is 0
    k, c  the same as a result, with the height of the argument passed on
    P, p  L or N, l or n, by form        x     a number
    V, A, R, G, C  a Vector3, Attitude, Rotation, Geodesic, Approach
"""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from nvec import _core
from nvec._broadcast import compute
from nvec._records import (
    Approach,
    Attitude,
    Destination,
    Geodesic,
    LatLon,
    NVector,
    Options,
    Out,
    Rotation,
    Vector3,
    WanderPosition,
)

_RECORDS: dict[str, Any] = {
    **dict.fromkeys("Llk", LatLon),
    **dict.fromkeys("Nnc", NVector),
    "V": Vector3,
    "A": Attitude,
    "R": Rotation,
    "G": Geodesic,
    "C": Approach,
}
_IDLE_HEIGHT = "lnkc"


def fields_of(record: Any, letter: str) -> list[Any]:
    """All the fields of an argument, with a missing height filled in."""
    if letter == "x":
        return [record]
    kind = _RECORDS[letter]
    if letter == "R" and not isinstance(record, Rotation) and len(record) == 3:
        record = [cell for row in record for cell in row]
    names = kind._fields
    clash = isinstance(record, (LatLon, NVector)) and kind in (LatLon, NVector)
    size = len(record) if isinstance(record, (Sequence, np.ndarray)) else 0
    if (clash and type(record) is not kind) or not len(names) - len(
        kind._field_defaults
    ) <= size <= len(names):
        raise TypeError(f"expected {kind.__name__}({', '.join(names)}), or a sequence of these")
    return [*record, 0.0][: len(names)]


def _targets(out: Out, letters: str) -> list[Any]:
    """For each output column: an array, None, or ... where a new one is to be made."""
    parts: Any = [out] if len(letters) == 1 else out or [None] * len(letters)
    targets = []
    for letter, part in zip(letters, parts, strict=True):
        count = 1 if letter == "x" else len(_RECORDS[letter]._fields)
        if out is None:
            targets += [...] * (count - 1) + [None if letter in _IDLE_HEIGHT else ...]
        elif letter == "x" or part is None:
            targets += [part] * count
        elif len(part) > count:
            raise ValueError(f"out has {len(part)} arrays, but the result has {count}")
        else:
            targets += [*part] + [None] * (count - len(part))
    return targets


def _on_arrays(
    core: Any, signature: str, arguments: tuple[Any, ...], out: Out, options: Options
) -> tuple[Any, ...]:
    takes, gives = signature.split(">")
    targets = _targets(out, gives)
    values, height = [], 0.0
    for argument, letter in zip(arguments, takes, strict=True):
        values += fields_of(argument, letter)
        if letter in "ln" and gives in "kc":
            height = values[-1]
        if letter in "ln" and not (gives in "kc" and targets[-1] is not None):
            values[-1] = 0.0
    results = compute(partial(core.run, options), values, targets)
    if gives[0] in _IDLE_HEIGHT:
        place = len(_RECORDS[gives[0]]._fields) - 1
        results[place] = height if results[place] is None else results[place]
    return tuple(results)


def function(name: str, signature: str) -> Any:
    """A callable of (arguments, out, options). Plain numbers never leave its compiled part."""
    takes, gives = signature.split(">")
    outer = None if len(gives) == 1 else WanderPosition if "wander" in name else Destination
    kinds = [_RECORDS.get(letter) for letter in takes]
    layout = [
        (kind, len(kind._fields), bool(kind._field_defaults)) if kind else (None, 0, False)
        for kind in kinds
    ]
    fallback = partial(_on_arrays, _core.Operation(name), signature)
    return _core.Function(name, layout, _RECORDS.get(gives[0]), outer, fallback)


class _Choices(dict[Any, Any]):
    def __missing__(self, key: object) -> Any:
        names = ", ".join(getattr(choice, "__name__", repr(choice)) for choice in self)
        raise ValueError(f"expected one of {names}, not {key!r}")


def by_form(name: str, signature: str, frame: str = "") -> _Choices:
    """The function for NVector and for LatLon."""

    def variant(form: str, letter: str) -> Any:
        suffix = "_".join(filter(None, (form, frame)))
        letters = signature.replace("P", letter).replace("p", letter.lower())
        return function(f"{name}/{suffix}" if suffix else name, letters)

    return _Choices({NVector: variant("", "N"), LatLon: variant("lat_lon", "L")})


def by_frame(name: str, takes: str, gives: str) -> dict[type, _Choices]:
    """The function for each form, and in it for each Frame and for an Attitude."""
    frames: dict[Any, _Choices] = {"ecef": by_form(name, f"{takes}>{gives}")}
    frames |= {frame: by_form(name, f"{takes}>{gives}", frame) for frame in ("ned", "enu", "aer")}
    frames[Attitude] = by_form(name, f"{takes}A>{gives}", "body")
    return {
        kind: _Choices({key: each[kind] for key, each in frames.items()})
        for kind in (NVector, LatLon)
    }


def form(position: Any) -> type:
    """Whether a position is a LatLon or an NVector."""
    kind = type(position)
    if kind is LatLon or kind is NVector:
        return kind
    if isinstance(position, (Sequence, np.ndarray)) and len(position) in (2, 4):
        return LatLon if len(position) == 2 else NVector
    raise TypeError(
        "a position must be LatLon(lat, lon, height), NVector(x, y, z, height) or (lat, lon)"
    )
