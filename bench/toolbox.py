"""The track commands at two sizes, by way of toolbox.sh."""

from pathlib import Path

import setting
from results import Result, Run

ROWS_A_TRACK = 30


def parse(table: str, threads: int) -> list[Result]:
    results = []
    for line in table.splitlines()[1:]:
        rows, _, *command, seconds, _, _, peak, _ = line.split()
        turns = [float(seconds) / int(rows) * 1e9]
        results.append(
            Result(" ".join(command), "nvec", threads, int(rows), turns, None, float(peak))
        )
    return results


def run(request: setting.Request) -> Run:
    most = request.rows or 30_000_000
    shapes = [f"{rows}x{max(1, rows // ROWS_A_TRACK)}" for rows in (most // 10, most)]
    variables = [f"RUNS={request.rounds or 1}", f"ONLY={request.only or '.'}", "LC_ALL=C"]
    script = Path(__file__).with_name("toolbox.sh")
    table = setting.output_of("env", *variables, script, setting.NVEC, *shapes)
    return Run(setting.machine(), parse(table, setting.threads()))
