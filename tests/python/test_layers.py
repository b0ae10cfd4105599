"""The folders depend on each other as the table in docs/architecture.md says, and so one way."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
CONFINED = {"xsimd", "tbb"}  # libraries that only the rows which name them may use
ROWS = re.findall(
    r"^\| `((?:src|include)/(\w+)/)` \|[^|]*\|([^|]*)\|$",
    (ROOT / "docs/architecture.md").read_text().split("\n## ")[0],
    re.M,
)
ALLOWED = {name: set(re.findall("`(.*?)`", uses)) for _, name, uses in ROWS}


def strays(name: str, source: str) -> list[str]:
    """The includes that a source in this folder must not have."""
    return [
        header
        for header, folder in re.findall(r'#\s*include [<"](?:oneapi/)?(([\w.]+)/.*)[>"]', source)
        if folder in {*ALLOWED, *CONFINED, ".."} and not {header, folder} & {name, *ALLOWED[name]}
    ]


def test_every_folder_has_a_row():
    folders = [*ROOT.glob("src/*/"), *ROOT.glob("include/*/")]
    assert {path.name for path in folders} == set(ALLOWED)


def test_rows_name_only_rows_above():
    above = set(CONFINED)
    for name, uses in ALLOWED.items():
        assert {use.partition("/")[0] for use in uses} <= above
        above.add(name)


@pytest.mark.parametrize(("folder", "name"), [row[:2] for row in ROWS])
def test_sources_keep_to_their_row(folder, name):
    sources = [*(ROOT / folder).glob("*.h"), *(ROOT / folder).glob("*.cpp")]
    assert sources
    assert [(path.name, h) for path in sources for h in strays(name, path.read_text())] == []


@pytest.mark.parametrize(
    ("name", "header"),
    [
        ("kernels", '"engine/call.h"'),
        ("io", '"nvec/geodesic.h"'),
        ("cli", '"tracks/map.h"'),
        ("tracks", '"../io/text.h"'),
        ("nvec", "<xsimd/xsimd.hpp>"),
        ("tracks", "<oneapi/tbb/parallel_for.h>"),
    ],
)
def test_a_stray_include_is_seen(name, header):
    assert len(strays(name, f"#include {header}")) == 1
