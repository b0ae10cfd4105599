"""One interface to the kinds of table that callers have.

narwhals offers such an interface, but NumPy is to stay the only required dependency. Each adapter
imports its library only when it is given one of its tables.
"""

from collections.abc import Mapping
from typing import Any

from nvec._tables.base import Table


def table_of(native: Any) -> Table:
    libraries = {kind.__module__.partition(".")[0].lstrip("_") for kind in type(native).__mro__}
    if "pandas" in libraries and hasattr(native, "columns"):
        from nvec._tables.pandas import PandasTable

        return PandasTable(native)
    if "polars" in libraries and hasattr(native, "get_column"):
        from nvec._tables.polars import PolarsTable

        return PolarsTable(native)
    if isinstance(native, Mapping):
        from nvec._tables.numpy import NumpyTable

        return NumpyTable(native)
    if hasattr(native, "__arrow_c_stream__"):
        from nvec._tables.arrow import ArrowTable, DuckdbTable

        return DuckdbTable(native) if "duckdb" in libraries else ArrowTable(native)
    raise TypeError(
        "expected a pandas or Polars DataFrame, an Arrow table, a DuckDB relation or a dict of "
        f"arrays, not {type(native).__name__}"
    )
