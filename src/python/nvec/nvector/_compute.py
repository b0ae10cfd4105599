"""Runs nvec's operations on the arrays of the nvector package."""

from typing import NamedTuple, Unpack

import numpy as np
from numpy.typing import ArrayLike

from nvec import _core
from nvec._memory import empty
from nvec._records import Array, Options
from nvec.nvector._axes import flat, into_ours


class NVectors(NamedTuple):
    """A 3 x n array of vectors of any length, in frame E, and their depths."""

    n_E: Array
    depth: Array


def n_vectors(n_E: ArrayLike, R_Ee: ArrayLike | None = None, depth: ArrayLike = 0) -> NVectors:
    return NVectors(into_ours(n_E, R_Ee), flat(depth))


def compute(
    name: str, gives: str, *arguments: NVectors | Array, **options: Unpack[Options]
) -> Array:
    """The results of the operation, a row each. Angles are radians.

    NVectors come first among the arguments, and the other arrays hold an input a row. `gives` has a
    letter an output: x for a number, z for a height that is wanted as a depth, - for none.
    """
    parts = [
        part for each in arguments for part in (each if isinstance(each, NVectors) else [each])
    ]
    inputs = [np.ascontiguousarray(row) for part in parts for row in np.atleast_2d(part)]
    out = empty((len(gives.replace("-", "")), *np.broadcast_shapes(*map(np.shape, inputs))))
    rows = iter(out)
    outputs = [None if letter == "-" else next(rows) for letter in gives]
    count = sum(isinstance(each, NVectors) for each in arguments)
    _core.run_as_nvector(name, {**options, "radians": True}, inputs, count, outputs, "z" in gives)
    return out
