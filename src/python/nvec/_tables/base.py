"""What the track operations need of a table."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

AnyArray = NDArray[Any]


class Times(NamedTuple):
    """A new column of times: nanoseconds since 1970, marked as UTC or not."""

    nanoseconds: AnyArray
    utc: bool

    def naive(self) -> AnyArray:
        return self.nanoseconds.view("datetime64[ns]")


NewColumns = Mapping[str, AnyArray | Times]
"""NaN, None and masked elements are missing. Arrays of objects hold text."""


class Table(ABC):
    """Wraps a caller's table, and never changes it."""

    names: list[str]

    def __init__(self, native: Any) -> None:
        self.native = native

    def __len__(self) -> int:
        return len(self.native)

    @abstractmethod
    def values(self, name: str) -> AnyArray:
        """Numbers, datetime64 in UTC, or objects. Missing ones are NaN, NaT, None or masked."""

    def has_zone(self, name: str) -> bool:
        return False

    def codes(self, name: str) -> AnyArray:
        """Integers that are equal where the column's values are, masked where it has none."""
        values = self.values(name)
        data, missing = np.ma.getdata(values), np.ma.getmaskarray(values)
        if data.dtype.kind in "iub":
            return np.ma.MaskedArray(data.astype(np.int64, copy=False), missing)
        if data.dtype.kind == "f":
            bits = (data.astype(np.float64) + 0.0).view(np.int64)
            return np.ma.MaskedArray(bits, missing | np.isnan(data))
        return self.text_codes(name)

    def text_codes(self, name: str) -> AnyArray:
        numbers: dict[object, int] = {None: -1, "": -1}
        codes = [
            numbers.setdefault(x, len(numbers)) if x == x else -1
            for x in self.values(name).tolist()
        ]
        return np.ma.masked_less(np.array(codes, np.int64), 0)

    @abstractmethod
    def take(self, rows: AnyArray) -> Self:
        """Some rows, with their index if the table has one."""

    @abstractmethod
    def with_columns(self, columns: NewColumns) -> Self:
        """The table, with more columns at its end."""

    @abstractmethod
    def derive(self, rows: AnyArray, columns: Mapping[str, str | AnyArray | Times]) -> Self:
        """A new table. A column that is given by name is taken from `rows` of this one."""

    def result(self) -> Any:
        return self.native
