"""The check tells changes that break users from those that do not."""

import shutil
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import pytest
from command import flags
from headers import c_surface, cpp_surface
from package import describe
from surface import INCLUDE, compare


@pytest.fixture
def verdict(tmp_path: Path) -> Callable[[Any, Any], str]:
    def judge(before: Any, after: Any) -> str:
        record, lines = tmp_path / "record.txt", list(after)
        record.write_text("\n".join(before))
        if not compare(record, lines):
            return "same"
        # Recording must settle an addition, and nothing else.
        compare(record, lines, add=True)
        return "breaks" if compare(record, lines) else "adds"

    return judge


@pytest.mark.parametrize(
    ("header", "old", "new", "expected"),
    [
        ("nvec/position.h", "inline NVector normalize", "inline NVector normalise", "breaks"),
        ("nvec/position.h", "template <Position P = NVector>", "template <Position P>", "breaks"),
        ("nvec/position.h", "NVector n_E;", "NVector n_E{};  // a body changes", "same"),
        ("nvec/records.h", "lat{}, lon{}", "lon{}, lat{}", "breaks"),
        ("nvec/column.h", "bool wanted()", "bool is_wanted()", "breaks"),
        ("nvec/column.h", "wanted_", "is_wanted_", "same"),
        ("nvec/column.h", "std::size_t n)", "std::size_t count)", "same"),
        ("nvec/accuracy.h", "geodesic = 15e-9", "geodesic = 20e-9", "breaks"),
        ("nvec/options.h", "automatic, reference", "automatic, sve, reference", "breaks"),
        ("nvec/options.h", "neon }", "neon, sve }", "adds"),
        ("nvec/toolbox.h", "radius = 100;", "radius = 50;", "breaks"),
        ("nvec/toolbox.h", "min_duration = 600;", "min_duration = 600; int more = 0;", "adds"),
        ("nvec/all.h", '#include "nvec/gade.h"', "", "breaks"),
        ("nvec.h", "NVEC_FRAME_AER = 3", "NVEC_FRAME_AER = 4", "breaks"),
        ("nvec.h", "time, distance;", "time, distance, bearing;", "breaks"),
        ("nvec.h", "size_t reserved[8];", "size_t more; size_t reserved[7];", "adds"),
    ],
)
def test_headers(
    header: str, old: str, new: str, expected: str, verdict: Any, tmp_path: Path
) -> None:
    changed = Path(shutil.copytree(INCLUDE, tmp_path / "include"))
    text = (changed / header).read_text()
    assert old in text
    (changed / header).write_text(text.replace(old, new))
    surface = c_surface if header == "nvec.h" else cpp_surface
    assert verdict(surface(INCLUDE), surface(changed)) == expected


@pytest.mark.parametrize(
    ("changed", "expected"),
    [
        (lambda a, b=1, *, c=2: 0, "same"),
        (lambda a, b=1, *, d=3, c=2: 0, "adds"),
        (lambda a, b=1, *, c=2, d: 0, "breaks"),
        (lambda x, b=1, *, c=2: 0, "breaks"),
        (lambda a, b=0, *, c=2: 0, "breaks"),
        (lambda a, d=3, b=1, *, c=2: 0, "breaks"),
        (lambda a, b=1: 0, "breaks"),
    ],
)
def test_python_functions(changed: Any, expected: str, verdict: Any) -> None:
    assert verdict(describe("f", lambda a, b=1, *, c=2: 0), describe("f", changed)) == expected


def test_a_python_record_cannot_grow(verdict: Any) -> None:
    class Pair(NamedTuple):
        x: float
        y: float

    class Triple(NamedTuple):
        x: float
        y: float
        z: float = 0

    assert verdict(describe("R", Pair), describe("R", Triple)) == "breaks"


@pytest.mark.parametrize(
    ("changed", "expected"),
    [
        ("  -o,--output FILE  Other words", "same"),
        ("  -o,--out,--output FILE  Write here", "adds"),
        ("  --output FILE  Write here", "breaks"),
        ("  -o,--output  Write here", "breaks"),
        ("  -o,--output FILE REQUIRED  Write here", "breaks"),
    ],
)
def test_flags(changed: str, expected: str, verdict: Any) -> None:
    assert verdict(flags("c", "  -o,--output FILE  Write here"), flags("c", changed)) == expected
