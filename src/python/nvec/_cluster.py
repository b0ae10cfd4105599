"""What Dask and Spark share: a job that is planned on the client and run on each partition."""

import warnings
from typing import Any

import numpy as np

from nvec._layout import find_layout, stand_in_sample
from nvec._operations import Operation
from nvec._points import Points
from nvec._tables import table_of
from nvec._toolbox import Keywords, sort_out

ROW = "_nvec_row"
"""A row's place in the input. It is added before the shuffle, and settles equal times."""


class Job:
    """Planned from the names and types of the columns alone, so that nothing is computed early."""

    def __init__(self, empty: Any, operation: Operation, keywords: Keywords, threads: int) -> None:
        columns, options = sort_out(keywords)
        table = table_of(empty)
        self.layout = find_layout(stand_in_sample(table), columns)
        if not self.layout.id:
            raise ValueError("found no column that tells the tracks apart; name it with id=")
        counts = self.layout.time_unit and table.values(self.layout.time[0]).dtype.kind in "fiu"
        if counts and not columns.get("time_format"):
            raise ValueError(
                f"{self.layout.time[0]} is a number; give its unit, as in time_format='s'"
            )
        self.options = {"threads": threads} | options
        self.operation = operation
        self.ordered = keywords.get("ordered", False)
        self.shuffles = not keywords.get("partitioned", False)
        self.empty_result = self._run(table)

    def _run(self, table: Any) -> Any:
        return self.operation(Points(table, self.layout, self.options, self.ordered)).result()

    def __call__(self, partition: Any) -> Any:
        """Runs on a pandas DataFrame or an Arrow table that holds whole tracks."""
        table = table_of(partition)
        if ROW in table.names:
            rows = table.take(np.argsort(table.values(ROW), kind="stable")).native
            table = table_of(rows.drop(columns=ROW))
        # The client has given these warnings already.
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            return self._run(table)
