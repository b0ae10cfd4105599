"""The charts of the performance page and the README: panels of bars, as SVG."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from xml.etree import ElementTree

from markup import BACKENDS, count, number
from results import SIMD, Run, present
from targets import CORE, FROM_ECEF, INVERSE, STEPS, TITLES, TO_ECEF

# A chart brings its own background, so it reads the same on a light page and a dark one.
PAPER, EDGE, INK, FAINT, OURS, THEIRS = (
    "#fff",
    "#d0d7de",
    "#1f2328",
    "#59636e",
    "#0969da",
    "#9aa4af",
)
MARGIN, PANEL, LABEL, BAR, LINE = 20, 410, 112, 235, 20


@dataclass
class Bar:
    label: str
    value: float
    text: str
    ours: bool


@dataclass
class Panel:
    title: str
    bars: list[Bar]


def draw(title: str, note: str, panels: Sequence[Panel]) -> str:
    """Two panels abreast, each on a linear scale of its own that starts at 0."""
    svg = ElementTree.Element(
        "svg",
        {
            "xmlns": "http://www.w3.org/2000/svg",
            "role": "img",
            "font-family": "system-ui, Segoe UI, Helvetica, Arial, sans-serif",
            "font-size": "13",
        },
    )

    def add(tag: str, text: str = "", **attributes: object) -> ElementTree.Element:
        named = {key.replace("_", "-"): str(value) for key, value in attributes.items()}
        element = ElementTree.SubElement(svg, tag, named)
        element.text = text
        return element

    add("title", title)
    width = 2 * (PANEL + MARGIN)
    card = add("rect", x=0.5, y=0.5, width=width - 1, rx=8, fill=PAPER, stroke=EDGE)
    add("text", title, x=MARGIN, y=32, fill=INK, font_size=17, font_weight=600)
    top = 66
    for row in (panels[k : k + 2] for k in range(0, len(panels), 2)):
        for column, panel in enumerate(row):
            left, longest = MARGIN + column * PANEL, max(bar.value for bar in panel.bars)
            add("text", panel.title, x=left, y=top, fill=INK, font_weight=600)
            for line, bar in enumerate(panel.bars, 1):
                y, size = top + line * LINE + 2, max(1, round(BAR * bar.value / longest))
                ink, fill = (INK, OURS) if bar.ours else (FAINT, THEIRS)
                add("text", bar.label, x=left + LABEL - 8, y=y, fill=ink, text_anchor="end")
                add("rect", x=left + LABEL, y=y - 12, width=size, height=15, fill=fill)
                add("text", bar.text, x=left + LABEL + size + 6, y=y, fill=ink)
        top += (max(len(panel.bars) for panel in row) + 2) * LINE
    add("text", note, x=MARGIN, y=top - 6, fill=FAINT, font_size=11)
    card.set("height", str(top + 9))
    svg.attrib |= {"width": str(width), "viewBox": f"0 0 {width} {top + 10}"}
    ElementTree.indent(svg, "")
    return ElementTree.tostring(svg, encoding="unicode") + "\n"


def rates(title: str, run: Run, operation: str, threads: int | None) -> Panel:
    """nvec beside the peers that do the same job."""
    others = ("reference", "haversine", "cut", "nvec.nvector", *SIMD)
    results = present([run.find(operation, run.backends()[0], threads)])
    results += [result for result in run.of(operation) if result.contender not in others]
    bars = []
    for result in sorted(results, key=lambda result: result.ns):
        ours, rate = result.contender in SIMD, 1e3 / result.ns
        bars.append(Bar("nvec" if ours else result.contender, rate, number(rate, 2), ours))
    return Panel(title, bars)


def headline(runs: Mapping[str, Run]) -> str:
    kernels, job = runs["kernels"], runs["track"].results[0]
    panels = [
        rates(f"C++: {TITLES[operation]}", kernels, operation, 1)
        for operation in (STEPS, INVERSE, TO_ECEF, FROM_ECEF)
    ]
    panels += [
        rates(f"Python: {TITLES[STEPS]}", runs["python"], STEPS, 1),
        rates(
            f"CSV to CSV: speed and course, {count(job.points)} rows", runs["track"], "track", None
        ),
    ]
    processor, backend = kernels.machine.split(",")[0], BACKENDS[kernels.backends()[0]]
    fewer = [each.contender for each in runs["track"].results if each.points < job.points]
    note = f"{processor}, {backend}. C++ is in cache. One thread, but {job.threads} for CSV"
    note += f", where {' and '.join(fewer)} had fewer rows." if fewer else "."
    return draw("Millions of points a second", note, panels)


def backends(runs: Mapping[str, Run]) -> str:
    run, panels = runs["kernels"], []
    for operation in CORE:
        *results, reference = present(run.find(operation, b) for b in (*SIMD, "reference"))
        gains = {BACKENDS[result.contender]: reference.over(result) for result in results}
        bars = [Bar(name, gain, f"{gain:.1f}×", True) for name, gain in gains.items()]
        panels.append(Panel(operation, [*bars, Bar("scalar", 1, "1×", False)]))
    note = f"{run.machine.split(',')[0]}. One thread, in cache."
    return draw("Speed-up over the scalar reference", note, panels)
