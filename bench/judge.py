"""The worst error of results that were not computed in C++, from nvec_judge."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from setting import BUILD, output_of

JUDGED_ROWS = 50_000


def worst_error(entry: str, columns: Sequence[Any], radians: bool = False) -> float:
    """In metres, over the first rows. The columns are the catalogue's inputs and then its outputs,
    as arrays or numbers."""
    first = [np.asarray(c, float)[:JUDGED_ROWS] if np.ndim(c) else float(c) for c in columns]
    table = np.array(np.broadcast_arrays(*map(np.atleast_1d, first)))
    unit = "radians" if radians else "degrees"
    return float(output_of(BUILD / "nvec_judge", entry, table.shape[1], unit, feed=table.tobytes()))
