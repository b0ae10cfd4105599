"""Writes a generated C++ header, or checks that the one in the tree is current."""

import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def publish(name: str, text: str) -> None:
    """Write `text` to the header `name`; with --check, fail if that would change it."""
    path = ROOT / name
    formatted = subprocess.run(
        ["clang-format", f"--assume-filename={path}"],
        input=text,
        capture_output=True,
        text=True,
        check=True,
    ).stdout
    if "--check" not in sys.argv:
        path.write_text(formatted)
    elif path.read_text() != formatted:
        sys.exit(f"{name} is out of date: run {sys.argv[0]}")
