"""Runs an operation of the library over arrays, with NumPy's broadcasting."""

from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nvec._columns import Column, column_of, joint_mask
from nvec._memory import empty
from nvec._records import Array

Run = Callable[[Sequence[Array], Sequence[Array | None]], None]

# Elements converted at a time: enough for several threads, and few enough to stay in cache.
_BLOCK = 1 << 16


def _is_plain(array: NDArray[Any], shape: tuple[int, ...], order: str) -> bool:
    return array.shape == shape and array.dtype == np.float64 and array.flags[order]  # type: ignore[index]


def _run_arrays(run: Run, inputs: list[NDArray[Any]], outputs: list[Array | None]) -> None:
    wanted = [array for array in outputs if array is not None]
    varying = [array for array in inputs if array.size != 1]
    constants = [
        array.astype(np.float64).reshape(1) if array.size == 1 else None for array in inputs
    ]

    def call(flat: Sequence[Any]) -> None:
        each = iter(flat)
        run(
            [next(each) if constant is None else constant for constant in constants],
            [None if array is None else next(each) for array in outputs],
        )

    operands = varying + wanted
    for order in ("C", "F"):
        if all(_is_plain(array, wanted[0].shape, order) for array in operands):
            return call([array.ravel(order) for array in operands])
    access = ["contig", "aligned", "overlap_assume_elementwise"]
    modes: Any = [["readonly", *access]] * len(varying) + [["writeonly", *access]] * len(wanted)
    with np.nditer(
        operands,
        flags=["external_loop", "buffered", "grow_inner", "zerosize_ok", "copy_if_overlap"],
        op_flags=modes,
        op_dtypes=[np.float64] * len(operands),
        casting="same_kind",
        buffersize=_BLOCK,
    ) as blocks:
        for block in blocks:
            call(block if len(operands) > 1 else [block])


def _run_chunks(run: Run, columns: list[Column], outputs: list[Array | None], rows: int) -> None:
    """Calls once for each stretch in which no column changes its chunk."""
    starts = [list(accumulate(map(np.size, column.chunks), initial=0)) for column in columns]
    cuts = sorted({0, rows}.union(*(each for each in starts if each[-1] == rows)))
    for begin, end in pairwise(cuts):
        inputs = []
        for column, offsets in zip(columns, starts, strict=True):
            if offsets[-1] == rows and column.shape:
                k = int(np.searchsorted(offsets, begin, side="right")) - 1
                inputs.append(column.chunks[k][begin - offsets[k] : end - offsets[k]])
            else:
                inputs.append(column.whole())
        _run_arrays(run, inputs, [None if out is None else out[begin:end] for out in outputs])


def _checked(target: object, shape: tuple[int, ...]) -> Array:
    if not isinstance(target, np.ndarray) or target.dtype != np.float64:
        raise TypeError("out must hold NumPy arrays of float64")
    if target.shape != shape or not target.flags.writeable:
        raise ValueError(f"out must hold writable arrays of shape {shape}")
    return np.asarray(target)


def compute(run: Run, values: Sequence[object], targets: Sequence[Any]) -> list[Any]:
    """One result a target. A target is an array to fill, None for none, or ... for a new one."""
    columns = [column_of(each) for each in values]
    given = [np.shape(target) for target in targets if target is not None and target is not ...]
    shape = np.broadcast_shapes(*(column.shape for column in columns), *given)
    full = [column.chunks[0] for column in columns if column.shape == shape]
    fortran = bool(full) and all(array.flags.fnc for array in full)
    outputs = [
        None
        if target is None
        else empty(shape, fortran)
        if target is ...
        else _checked(target, shape)
        for target in targets
    ]
    if all(output is None for output in outputs):
        return outputs
    if len(shape) == 1 and any(len(column.chunks) > 1 for column in columns):
        _run_chunks(run, columns, outputs, shape[0])
    else:
        _run_arrays(run, [column.whole() for column in columns], outputs)

    mask = joint_mask(columns, shape)
    results = []
    for output, target in zip(outputs, targets, strict=True):
        if output is not None and mask is not None:
            output[mask] = np.nan
        if isinstance(target, np.ma.MaskedArray):
            target.mask = False if mask is None else mask
        if target is not ...:
            results.append(target)
        else:
            results.append(output if mask is None else np.ma.MaskedArray(output, mask.copy()))
    return results
