"""From whatever holds numbers to NumPy arrays, without a copy where the memory allows."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nvec import _core
from nvec._records import Array

Mask = NDArray[np.bool_]


class Column(NamedTuple):
    """One array, or the chunks of a long one, and where it is masked or null."""

    chunks: list[NDArray[Any]]
    mask: Mask | None = None

    @property
    def shape(self) -> tuple[int, ...]:
        return self.chunks[0].shape if len(self.chunks) == 1 else (sum(map(len, self.chunks)),)

    def whole(self) -> NDArray[Any]:
        return self.chunks[0] if len(self.chunks) == 1 else np.concatenate(self.chunks)


def _from_arrow(values: object) -> Column:
    chunks = []
    nulls: list[Mask | None] = []
    for data, dtype, validity, offset in _core.arrow_chunks(values):
        chunk = data.view(dtype)
        chunks.append(chunk)
        if validity is None:
            nulls.append(None)
        else:
            nulls.append(np.unpackbits(validity, bitorder="little")[offset:][: len(chunk)] == 0)
    if all(null is None for null in nulls):
        return Column(chunks or [np.empty(0)])
    pairs = zip(chunks, nulls, strict=True)
    return Column(
        chunks, np.concatenate([np.zeros(len(c), bool) if n is None else n for c, n in pairs])
    )


def column_of(values: Any) -> Column:
    if isinstance(values, np.ma.MaskedArray):
        return Column(column_of(values.data).chunks, np.ma.getmaskarray(values))
    # pandas would go through pyarrow for its plain and its nullable arrays, which need none.
    dtype = getattr(values, "dtype", None)
    if hasattr(dtype, "numpy_dtype") and not hasattr(dtype, "pyarrow_dtype"):
        return Column([values.to_numpy(np.float64, na_value=np.nan)], np.asarray(values.isna()))
    if not isinstance(dtype, np.dtype):
        if hasattr(values, "__arrow_c_array__") or hasattr(values, "__arrow_c_stream__"):
            return _from_arrow(values)
    array = np.asarray(values)
    if array.dtype.kind == "O":
        array = array.astype(np.float64)
    if array.dtype.kind not in "fiub":
        raise TypeError(f"expected real numbers, not {array.dtype}")
    return Column([array])


def joint_mask(columns: Sequence[Column], shape: tuple[int, ...]) -> Mask | None:
    joint = None
    for column in columns:
        if column.mask is not None:
            joint = np.zeros(shape, bool) if joint is None else joint
            joint |= column.mask
    return joint


def whole_columns(values: Sequence[object]) -> list[Array]:
    """Flat, contiguous columns of one length or of length 1, less their masked elements."""
    columns = [column_of(each) for each in values]
    shape = np.broadcast_shapes(*(column.shape for column in columns))
    mask = joint_mask(columns, shape)
    arrays = [column.whole() for column in columns]
    if mask is not None:
        arrays = [np.broadcast_to(array, shape)[~mask] for array in arrays]
    else:
        arrays = [array if array.size == 1 else np.broadcast_to(array, shape) for array in arrays]
    return [np.ascontiguousarray(array, np.float64).reshape(-1) for array in arrays]
