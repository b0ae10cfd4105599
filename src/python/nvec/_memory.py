"""Memory for results, reused once a result is dropped.

The C library hands large blocks back to the system when they are freed, and touching fresh pages
then takes longer than most operations do.
"""

import math
from collections import deque
from contextlib import suppress

import numpy as np

from nvec._records import Array

# In doubles. Smaller blocks come back from malloc at no cost.
_SMALLEST = 1 << 15
_MOST_KEPT = 1 << 23
_CACHE_LINE = 8

# Threads share it without a lock, which a fork or a collection could find held.
_spare: deque[Array] = deque()


class _Loan:
    """The base of an array. It takes the memory back when the array and all its views are gone."""

    def __init__(self, block: Array, size: int) -> None:
        self._block, self._spare = block, _spare
        skip = -block.ctypes.data // block.itemsize % _CACHE_LINE
        self.__array_interface__ = block[skip : skip + size].__array_interface__

    def __del__(self) -> None:
        self._spare.append(self._block)
        with suppress(IndexError):
            while sum(map(len, tuple(self._spare))) > _MOST_KEPT:
                self._spare.popleft()


def _block(size: int) -> Array:
    with suppress(IndexError):
        for _ in range(len(_spare)):
            block = _spare.pop()
            if size <= len(block) <= size + size // 4:
                return block
            _spare.appendleft(block)
    return np.empty(size)


def empty(shape: tuple[int, ...], fortran: bool = False) -> Array:
    """As numpy.empty, of float64."""
    size = math.prod(shape)
    if not _SMALLEST <= size <= _MOST_KEPT - _CACHE_LINE:
        return np.empty(shape, order="F" if fortran else "C")
    flat = np.asarray(_Loan(_block(size + _CACHE_LINE), size))
    return flat.reshape(shape, order="F" if fortran else "C")
