"""Writes the kept results into docs/performance.md and docs/charts."""

from collections.abc import Mapping
from pathlib import Path

import charts
import sections
from markup import fill
from results import Run

# These are measured by default. They share the table of targets and one line about the hardware.
MAIN_PARTS = ("kernels", "memory", "python", "track")


def blocks_of(part: str, run: Run) -> dict[str, str]:
    return {name: make(run) for name, make in sections.BLOCKS[part].items()}


def write(runs: Mapping[str, Run], docs: Path) -> str:
    """Returns what there is to say. Figures of different machines never share a hardware line."""
    main = {part: runs[part] for part in MAIN_PARTS if part in runs}
    blocks = blocks_of("toolbox", runs["toolbox"]) if "toolbox" in runs else {}
    pictures, page = {}, docs / "performance.md"
    if missing := [part for part in MAIN_PARTS if part not in main]:
        news = f"The main tables of {page} are unchanged; they also need: {' '.join(missing)}"
    elif len({run.machine for run in main.values()}) > 1:
        news = f"The main tables of {page} are unchanged; the parts ran on different machines."
    else:
        news = f"Wrote {page} and its charts."
        blocks |= {"hardware": sections.hardware(main), "targets": sections.targets(main)}
        for part, run in main.items():
            blocks |= blocks_of(part, run)
        pictures = {"headline": charts.headline(main), "backends": charts.backends(main)}
    page.write_text(fill(page.read_text(encoding="utf-8"), blocks), encoding="utf-8")
    for name, svg in pictures.items():
        (docs / "charts").mkdir(exist_ok=True)
        (docs / "charts" / f"{name}.svg").write_text(svg, encoding="utf-8")
    return news
