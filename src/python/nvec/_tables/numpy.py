"""A dict of arrays as a table."""

from collections.abc import Mapping
from typing import Any, Self

import numpy as np

from nvec._tables.base import AnyArray, NewColumns, Table, Times


class NumpyTable(Table):
    def __init__(self, native: Mapping[str, Any]) -> None:
        super().__init__({name: np.asanyarray(column) for name, column in native.items()})
        self.names = list(native)
        shapes = {column.shape for column in self.native.values()}
        if len(shapes) != 1 or len(shapes.pop()) != 1:
            raise ValueError("the columns must be one-dimensional and of one length")

    def __len__(self) -> int:
        return len(self.native[self.names[0]])

    def values(self, name: str) -> AnyArray:
        column: AnyArray = self.native[name]
        return column

    def take(self, rows: AnyArray) -> Self:
        return type(self)({name: column[rows] for name, column in self.native.items()})

    def with_columns(self, columns: NewColumns) -> Self:
        return type(self)(self.native | {name: _plain(new) for name, new in columns.items()})

    def derive(self, rows: AnyArray, columns: Mapping[str, str | AnyArray | Times]) -> Self:
        return type(self)(
            {
                name: self.native[new][rows] if isinstance(new, str) else _plain(new)
                for name, new in columns.items()
            }
        )


def _plain(column: AnyArray | Times) -> AnyArray:
    return column.naive() if isinstance(column, Times) else column
