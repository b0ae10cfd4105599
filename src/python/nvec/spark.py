"""The operations of nvec.tracks on a Spark DataFrame, lazily. Needs the extra nvec[spark].

Rows are shuffled once by id, unless `partitioned=True`, and each partition is one call of nvec on
`spark.task.cpus` threads. Equal times keep the order of the input: by partition, then by row.
"""

from collections.abc import Iterator
from functools import partial
from typing import Any

import pyarrow as pa
from pyspark.sql.functions import monotonically_increasing_id
from pyspark.sql.pandas.types import from_arrow_schema

from nvec._cluster import ROW, Job
from nvec._operations import Operation, Resample
from nvec._toolbox import Keywords, Toolbox

__all__ = ["clean", "resample", "simplify", "split", "stops", "summary", "track"]

_ROWS_A_BATCH = 1 << 16


def _in_microseconds(table: Any) -> Any:
    """Spark's timestamps go no finer."""
    fields = [
        field.with_type(pa.timestamp("us", field.type.tz))
        if pa.types.is_timestamp(field.type)
        else field
        for field in table.schema
    ]
    return table.cast(pa.schema(fields), safe=False)


def _on_partition(job: Job, batches: Iterator[Any]) -> Iterator[Any]:
    if received := list(batches):
        table = pa.Table.from_batches(received).combine_chunks()
        received.clear()
        yield from _in_microseconds(job(table)).to_batches(_ROWS_A_BATCH)


def _run(frame: Any, operation: Operation, keywords: Keywords) -> Any:
    if isinstance(operation, Resample) and round((operation.every or 0) * 1e9) % 1000:
        raise ValueError("Spark's timestamps need an interval of whole microseconds")
    threads = int(frame.sparkSession.conf.get("spark.task.cpus", "1"))
    job = Job(frame.limit(0).toArrow(), operation, keywords, threads)
    if job.shuffles:
        frame = frame.withColumn(ROW, monotonically_increasing_id())
        frame = frame.repartition(*("`" + name.replace("`", "``") + "`" for name in job.layout.id))
    schema = from_arrow_schema(_in_microseconds(job.empty_result).schema, prefer_timestamp_ntz=True)
    return frame.mapInArrow(partial(_on_partition, job), schema)


_toolbox = Toolbox(_run)
track = _toolbox.track
summary = _toolbox.summary
clean = _toolbox.clean
split = _toolbox.split
resample = _toolbox.resample
simplify = _toolbox.simplify
stops = _toolbox.stops
