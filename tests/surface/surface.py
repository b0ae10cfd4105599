"""Compares the public surface with its record: surface.py BUILD_FOLDER [--record].

--record adds what is new to the record. It never takes a line out.
"""

import sys
from pathlib import Path

from command import command_surface
from headers import c_surface, cpp_surface
from library import symbols_surface
from package import python_surface

RECORD = Path(__file__).resolve().parent / "record"
INCLUDE = RECORD.parents[2] / "include"


def current(build: Path) -> dict[str, list[str]]:
    sys.path.insert(0, str(build / "python"))
    return {
        "c": c_surface(INCLUDE),
        "cpp": cpp_surface(INCLUDE),
        "symbols": symbols_surface(build / "libnvec.so"),
        "python": python_surface(),
        "command": command_surface(build / "nvec"),
    }


def compare(record: Path, lines: list[str], add: bool = False) -> list[str]:
    """What is wrong, as lines of a report."""
    recorded = record.read_text().splitlines()
    gone = sorted(set(recorded) - set(lines))
    new = sorted(set(lines) - set(recorded))
    if gone:
        return [
            f"{record.name}: these were removed or changed, which breaks users. Put them back:",
            *(f"- {line}" for line in gone),
            *(f"+ {line}" for line in new),
        ]
    if new and add:
        record.write_text("".join(f"{line}\n" for line in dict.fromkeys(lines)))
    elif new:
        return [
            f"{record.name}: these are new. If they are to be public for good, run",
            "  build/venv/bin/python tests/surface/surface.py build/release --record",
            *(f"+ {line}" for line in new),
        ]
    return []


def main() -> int:
    build, *flags = sys.argv[1:]
    report = [
        line
        for part, lines in current(Path(build).resolve()).items()
        for line in compare(RECORD / f"{part}.txt", lines, add=flags == ["--record"])
    ]
    print("\n".join(report) or "The public surface is as recorded.")
    return 1 if report else 0


if __name__ == "__main__":
    sys.exit(main())
