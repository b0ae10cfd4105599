"""Parquet, and GeoParquet files of points, through pyarrow."""

import json
import struct
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from nvec._tables.arrow import ArrowTable

# Well-known binary: the type of a point, and of one with a height, each with or without a measure.
_POINT, _POINT_Z = (1, 2001), (1001, 3001)


def _wkb_points(cells: list[bytes | None], path: Path) -> dict[str, Any]:
    points = np.full((3, len(cells)), np.nan)
    for row, cell in enumerate(cells):
        if cell is None:
            continue
        order = "<" if cell[:1] == b"\x01" else ">"
        kind = struct.unpack_from(order + "I", cell, 1)[0] if len(cell) >= 21 else 0
        count = 3 if kind in _POINT_Z else 2
        if kind not in _POINT + _POINT_Z or len(cell) < 5 + 8 * count:
            raise ValueError(f"{path}: row {row + 1}: the geometry is not a point")
        points[:count, row] = struct.unpack_from(f"{order}{count}d", cell, 5)
    axes = dict(zip("xyz", points, strict=True))
    return {name: axis for name, axis in axes.items() if name != "z" or not np.isnan(axis).all()}


def _with_points(table: Any, path: Path) -> Any:
    """Replaces a GeoParquet geometry by lat, lon and height_m."""
    metadata = (table.schema.metadata or {}).get(b"geo")
    if metadata is None:
        return table
    name = json.loads(metadata)["primary_column"]
    column = json.loads(metadata)["columns"][name]
    crs = column.get("crs")
    if crs and not str(crs.get("type")).startswith("Geographic"):
        raise ValueError(f"{path}: the coordinates are in {crs.get('name')}, not in degrees")
    if column["encoding"] == "WKB":
        axes = _wkb_points(table[name].to_pylist(), path)
    elif column["encoding"] == "point":
        points = table[name].combine_chunks()
        points = getattr(points, "storage", points)
        axes = dict(zip((field.name for field in points.type), points.flatten(), strict=True))
    else:
        raise ValueError(f"{path}: the geometry is {column['encoding']}, not points")
    table = table.replace_schema_metadata(None)
    for new, axis in (("lat", "y"), ("lon", "x"), ("height_m", "z")):
        if axis in axes:
            table = table.rename_columns(
                [f"{old}_2" if old == new else old for old in table.column_names]
            )
            table = table.append_column(new, pa.array(axes[axis]))
    return table.drop_columns(name)


def read_parquet(paths: Sequence[Path], kind: str) -> Any:
    tables = [_with_points(pq.read_table(path), path) for path in paths]
    table = pa.concat_tables(tables, promote_options="permissive")
    if kind == "pandas":
        return table.to_pandas()
    if kind == "polars":
        import polars

        return polars.from_arrow(table)
    return (
        table
        if kind == "arrow"
        else {name: ArrowTable(table).values(name) for name in table.column_names}
    )
