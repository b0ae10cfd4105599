"""Arrow tables and streams, and DuckDB relations, as tables. Both need pyarrow."""

from collections.abc import Mapping
from typing import Any, Self

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from nvec._tables.base import AnyArray, NewColumns, Table, Times


class ArrowTable(Table):
    def __init__(self, native: Any) -> None:
        super().__init__(native if isinstance(native, pa.Table) else pa.table(native))
        self.names = self.native.column_names

    def _column(self, name: str) -> Any:
        column = self.native.column(self.names.index(name))
        return (
            column.cast(column.type.value_type) if pa.types.is_dictionary(column.type) else column
        )

    def values(self, name: str) -> AnyArray:
        column = self._column(name)
        if pa.types.is_integer(column.type) and column.null_count:
            return np.ma.MaskedArray(column.fill_null(0).to_numpy(), column.is_null().to_numpy())
        return np.asarray(column.to_numpy())

    def has_zone(self, name: str) -> bool:
        return getattr(self._column(name).type, "tz", None) is not None

    def codes(self, name: str) -> AnyArray:
        kind = self._column(name).type
        is_text = kind in (pa.string(), pa.large_string(), pa.string_view())
        if not is_text:
            return super().codes(name)
        text = self._column(name).cast(pa.large_string())
        distinct = pc.unique(text)
        codes = pc.index_in(text, distinct.filter(pc.not_equal(distinct, "")))
        return np.ma.masked_less(codes.cast(pa.int64()).fill_null(-1).to_numpy(), 0)

    def take(self, rows: AnyArray) -> Self:
        return type(self)(self.native.take(rows))

    def with_columns(self, columns: NewColumns) -> Self:
        table = self.native
        for name, new in columns.items():
            table = table.append_column(name, _array(new))
        return type(self)(table)

    def derive(self, rows: AnyArray, columns: Mapping[str, str | AnyArray | Times]) -> Self:
        arrays = {
            name: self.native.column(self.names.index(new)).take(rows)
            if isinstance(new, str)
            else _array(new)
            for name, new in columns.items()
        }
        return type(self)(pa.table(arrays))


class DuckdbTable(ArrowTable):
    def result(self) -> Any:
        import duckdb

        return duckdb.from_arrow(self.native)


def _array(column: AnyArray | Times) -> Any:
    if isinstance(column, Times):
        return pa.array(column.naive(), pa.timestamp("ns", "UTC" if column.utc else None))
    return pa.array(column, pa.string() if column.dtype == object else None, from_pandas=True)
