"""The shared library exports what the headers declare, and nothing else.

Usage: check_exports.py SHARED_LIBRARY STATIC_LIBRARY INCLUDE_FOLDER
"""

import re
import subprocess
import sys
from pathlib import Path

shared, static, include = sys.argv[1:]
headers = "".join(path.read_text() for path in Path(include).rglob("*.h"))
scopes = set(
    re.findall(r"\w+", " ".join(re.findall(r"(?:namespace|class|struct) ([\w:]+)", headers)))
)
functions = set(re.findall(r"(\w+)\(", re.sub(r"//.*", "", headers)))


def symbols(kinds, *arguments):
    listing = subprocess.check_output(["nm", "--demangle", "--defined-only", *arguments], text=True)
    return set(re.findall(rf"^[0-9a-f]+ [{kinds}] (.*)", listing, re.M))


def is_public(symbol):
    name = re.sub(r"\[abi:\w+\]", "", symbol.partition("(")[0])
    while (shorter := re.sub("<[^<>]*>", "", name)) != name:
        name = shorter
    name = name.split()[-1]
    *outer, last = name.split("::")
    return set(outer) <= scopes and last.lstrip("~") in functions


exported = symbols("A-Za-z", "--dynamic", shared)
leaked = [symbol for symbol in exported if not is_public(symbol)]
missing = [symbol for symbol in symbols("T", static) - exported if is_public(symbol)]
assert any("reference::delta<" in symbol for symbol in exported)
assert not leaked, leaked
assert not missing, missing
print(len(exported), "symbols are exported")
