"""The symbols that the shared library exports."""

import re
import subprocess
from pathlib import Path


def symbols_surface(library: Path) -> list[str]:
    """Compilers differ in weak symbols, so of those only the reference's templates count."""
    listing = subprocess.check_output(
        ["nm", "--dynamic", "--demangle", "--defined-only", library], text=True
    )
    return sorted(
        {
            name.replace(" >", ">")
            for kind, name in re.findall(r"^\w+ (\w) (.*)", listing, re.M)
            if kind == "T" or (kind == "W" and re.search(r" nvec::reference::\w+<", name))
        }
    )
