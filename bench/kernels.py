"""Runs nvec_bench and prints its times as ratios: kernels.py NVEC_BENCH [OPERATION_REGEX].

In cache, the contenders take turns in random order, so that they share whatever else the machine
is doing. Each figure is the median of its turns.
"""

import json
import subprocess
import sys
from collections import defaultdict
from statistics import median

SIMD = ("avx512", "avx2", "neon", "sse2")
LARGE = 8_000_000
Times = dict[str, dict[tuple[str, int], float]]  # operation, (contender, threads): ns a point


def measure(program: str, pattern: str, *flags: str) -> Times:
    command = [program, f"--benchmark_filter={pattern}", "--benchmark_format=json", *flags]
    turns: dict[tuple[str, str, int], list[float]] = defaultdict(list)
    for run in json.loads(subprocess.check_output(command))["benchmarks"]:
        if run.get("error_occurred"):
            sys.exit(f"{run['name']}: {run['error_message']}")
        if run["run_type"] == "iteration":
            operation, contender, threads, _ = run["name"].split("|")
            turns[operation, contender, int(threads)].append(1e9 / run["items_per_second"])
    times: Times = defaultdict(dict)
    for (operation, contender, count), values in sorted(turns.items()):
        times[operation][contender, count] = median(values)
    return times


def print_table(header: list[str], rows: list[list[str]]) -> None:
    for cells in [header, ["---"] * len(header), *rows]:
        print("| " + " | ".join(cells) + " |")
    print(flush=True)


def print_in_cache(times: Times, longer: Times) -> None:
    backends = [name for name in SIMD if (name, 1) in next(iter(times.values()))]
    rows = []
    for operation, of in times.items():
        reference, best = of["reference", 1], of[backends[0], 1]
        ours = [f"{of[name, 1]:.1f} ({reference / of[name, 1]:.1f}×)" for name in backends]
        peers = [
            f"{name} {time:.0f} ({time / best:.1f}×)"
            for (name, _), time in of.items()
            if name not in (*SIMD, "reference")
        ]
        time = longer[operation][backends[0], 1]
        ours.append(f"{time:.1f} ({longer[operation]['reference', 1] / time:.1f}×)")
        rows.append([f"`{operation}`", f"{reference:.0f}", *ours, ", ".join(peers)])
    print("In cache, one thread: ns a point, and the speed-up over the reference or the peer.\n")
    print_table(
        ["Operation", "reference", *backends, f"{backends[0]}, 4,096 points", "Peers"], rows
    )


def print_in_memory(times: Times) -> None:
    rows = []
    for operation, of in times.items():
        best = next(name for name in SIMD if (name, 1) in of)
        threads = max(count for _, count in of)
        one, many, copy = of[best, 1], of[best, threads], of["copy", threads]
        figures = [f"{one:.1f}", f"{many:.1f} ({one / many:.2f}×)", f"{copy:.1f}"]
        rows.append([f"`{operation}`", *figures, f"{many / copy:.2f}"])
    print("8 M points, fastest back end: ns a point.\n")
    print_table(["Operation", "1 thread", "All threads", "Copy", "Time over the copy's"], rows)


def main() -> None:
    program, operations = sys.argv[1], f"^({sys.argv[2] if len(sys.argv) > 2 else '.*'})"
    in_turns = ["--benchmark_enable_random_interleaving=true", "--benchmark_repetitions=15"]
    sizes = [operations + rf"\|.*\|{points}/" for points in ("[0-9]{1,3}", "4096")]
    print_in_cache(
        *(measure(program, size, "--benchmark_min_time=0.002", *in_turns) for size in sizes)
    )
    names = subprocess.check_output([program, "--benchmark_list_tests"], text=True)
    best = next(name for name in SIMD if f"|{name}|" in names)
    large = operations + rf"\|({best}|copy)\|.*\|{LARGE}/"
    print_in_memory(
        measure(program, large, "--benchmark_min_time=0.001", "--benchmark_repetitions=3")
    )


if __name__ == "__main__":
    main()
