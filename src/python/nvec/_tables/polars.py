"""A Polars DataFrame as a table."""

from collections.abc import Mapping
from typing import Any, Self

import numpy as np
import polars as pl

from nvec._tables.base import AnyArray, NewColumns, Table, Times


class PolarsTable(Table):
    def __init__(self, native: Any) -> None:
        super().__init__(native)
        self.names = native.columns

    def values(self, name: str) -> AnyArray:
        series = self.native[name]
        if series.dtype.is_integer() and series.has_nulls():
            return np.ma.MaskedArray(series.fill_null(0).to_numpy(), series.is_null().to_numpy())
        return np.asarray(series.to_numpy())

    def has_zone(self, name: str) -> bool:
        return getattr(self.native[name].dtype, "time_zone", None) is not None

    def text_codes(self, name: str) -> AnyArray:
        text = self.native[name].cast(pl.String).replace("", None)
        codes = text.cast(pl.Enum(text.drop_nulls().unique())).to_physical().cast(pl.Int64)
        return np.ma.masked_less(codes.fill_null(-1).to_numpy(), 0)

    def take(self, rows: AnyArray) -> Self:
        return type(self)(self.native[rows])

    def with_columns(self, columns: NewColumns) -> Self:
        return type(self)(
            self.native.with_columns(_series(new).alias(name) for name, new in columns.items())
        )

    def derive(self, rows: AnyArray, columns: Mapping[str, str | AnyArray | Times]) -> Self:
        series = {
            name: self.native[new].gather(rows) if isinstance(new, str) else _series(new)
            for name, new in columns.items()
        }
        return type(self)(pl.DataFrame(series))


def _series(column: AnyArray | Times) -> pl.Series:
    if isinstance(column, Times):
        return pl.Series(column.naive()).dt.replace_time_zone("UTC" if column.utc else None)
    if isinstance(column, np.ma.MaskedArray):
        return pl.Series(column.data).scatter(np.flatnonzero(np.ma.getmaskarray(column)), None)
    if column.dtype == object:
        return pl.Series(column.tolist(), dtype=pl.String)
    return pl.Series(column, nan_to_null=True)
