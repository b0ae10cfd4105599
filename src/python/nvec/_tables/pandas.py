"""A pandas DataFrame as a table."""

from collections.abc import Mapping
from typing import Any, Self

import numpy as np
import pandas as pd

from nvec._tables.base import AnyArray, NewColumns, Table, Times


class PandasTable(Table):
    def __init__(self, native: Any) -> None:
        super().__init__(native)
        self.names = [str(name) for name in native.columns]

    def _series(self, name: str) -> Any:
        return self.native.iloc[:, self.names.index(name)]

    def values(self, name: str) -> AnyArray:
        series = self._series(name)
        kind = series.dtype.kind
        if kind == "M":
            series = series.dt.tz_convert(None) if self.has_zone(name) else series
            return np.asarray(series.astype(getattr(series.dtype, "numpy_dtype", series.dtype)))
        if kind not in "fiu":
            return np.asarray(series.to_numpy(object, na_value=None))
        if isinstance(series.dtype, np.dtype):
            return np.asarray(series)
        return np.ma.MaskedArray(
            series.to_numpy(series.dtype.numpy_dtype, na_value=0), series.isna()
        )

    def has_zone(self, name: str) -> bool:
        dtype = self._series(name).dtype
        return getattr(getattr(dtype, "pyarrow_dtype", dtype), "tz", None) is not None

    def text_codes(self, name: str) -> AnyArray:
        codes, distinct = pd.factorize(self._series(name))
        blank = np.flatnonzero(np.asarray(distinct, object) == "")
        return np.ma.MaskedArray(
            codes.astype(np.int64, copy=False), (codes < 0) | np.isin(codes, blank)
        )

    def take(self, rows: AnyArray) -> Self:
        return type(self)(self.native.take(rows))

    def with_columns(self, columns: NewColumns) -> Self:
        frame = self.native.copy(deep=False)
        for name, new in columns.items():
            frame[name] = _array(new)
        return type(self)(frame)

    def derive(self, rows: AnyArray, columns: Mapping[str, str | AnyArray | Times]) -> Self:
        arrays = {
            name: self._series(new).array.take(rows) if isinstance(new, str) else _array(new)
            for name, new in columns.items()
        }
        return type(self)(pd.DataFrame(arrays))


def _array(column: AnyArray | Times) -> Any:
    if isinstance(column, Times):
        return pd.DatetimeIndex(column.naive(), tz="UTC" if column.utc else None).array
    if isinstance(column, np.ma.MaskedArray):
        return pd.arrays.IntegerArray(column.data, np.ma.getmaskarray(column))
    return pd.array(column, "string") if column.dtype == object else column
