"""The operations of nvec.tracks on a Dask DataFrame, lazily. Needs the extra nvec[dask].

Rows are shuffled once by id, unless `partitioned=True`, and each partition is one call of nvec on
one thread. Equal times keep the order of the input: by partition, then by row.
"""

from typing import Any

import numpy as np

from nvec._cluster import ROW, Job
from nvec._operations import Operation
from nvec._toolbox import Keywords, Toolbox

__all__ = ["clean", "resample", "simplify", "split", "stops", "summary", "track"]


def _numbered(partition: Any, partition_info: Any = None) -> Any:
    first = (partition_info["number"] if partition_info else 0) << 32
    return partition.assign(**{ROW: np.arange(first, first + len(partition), dtype=np.int64)})


def _run(frame: Any, operation: Operation, keywords: Keywords) -> Any:
    job = Job(frame._meta, operation, keywords, threads=1)
    if job.shuffles:
        numbered = frame.map_partitions(_numbered, meta=_numbered(frame._meta))
        frame = numbered.shuffle(on=job.layout.id)
    return frame.map_partitions(
        job, meta=job.empty_result, clear_divisions=True, enforce_metadata=False
    )


_toolbox = Toolbox(_run)
track = _toolbox.track
summary = _toolbox.summary
clean = _toolbox.clean
split = _toolbox.split
resample = _toolbox.resample
simplify = _toolbox.simplify
stops = _toolbox.stops
