"""The public declarations of the C and C++ headers, a line each, read from their text."""

import re
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

_SCOPE = re.compile(
    r"(?:template <.*> |typedef )?(namespace|struct|class|enum class|enum) ?([\w:]*)( ?: .*)?"
)


def _code(text: str) -> str:
    text = re.sub(r"//[^\n]*|/\*.*?\*/", "", text, flags=re.S)
    text = re.sub(r"#ifdef __cplusplus.*?#endif", "", text, flags=re.S)
    text = re.sub(r"^#(.*\\\n)*.*", "", text, flags=re.M)
    text = re.sub(r"NVEC_DETAIL_RECORD\(.*?\)|\[\[nodiscard\]\]", "", text, flags=re.S)
    text = re.sub(r"\b(public|private):", r"\1;", text)
    return re.sub(r"\( ", "(", " ".join(text.split()))


def _closing(code: str, opening: int) -> int:
    depth = 0
    for at in range(opening, len(code)):
        depth += (code[at] in "({") - (code[at] in ")}")
        if depth == 0:
            return at
    raise ValueError(f"never closed: {code[opening : opening + 60]}")


def _opens_body(before: str) -> bool:
    """Of a function, and not an initialiser or a requirement."""
    return "(" in before and not re.search(r"(\S|= |requires\([^()]*\) )$", before)


def _statements(code: str) -> Iterator[tuple[str, str | None]]:
    """Each declaration, and what it holds if it opens a scope. Function bodies are dropped."""
    start = at = 0
    while at < len(code):
        mark, head = code[at], code[start:at].strip()
        end = _closing(code, at) if mark in "({" else at
        if mark == "{" and (scope := _SCOPE.fullmatch(head)):
            yield head, code[at + 1 : end]
            end = end if scope[1] == "namespace" else code.index(";", end)
        elif mark == ";" or (mark == "{" and _opens_body(code[start:at])):
            yield re.sub(r"\) : .*", ")", head) if mark == "{" else head, None
        else:
            at = end + 1
            continue
        start = at = end + 1


def _fields(declaration: str) -> list[str]:
    """`double a = 0, b = 0` as `double a = 0` and `double b = 0`."""
    first, *others = re.split(r", (?![^<>]*>)", declaration)
    kind = re.sub(r" \w+(\[\d+\])?(\{\}| = .*)?$", "", first)
    return [first, *(f"{kind} {other}" for other in others)]


def _declarations(code: str, scope: str, in_type: bool = False) -> Iterator[str]:
    public, place = True, 0
    for head, inner in _statements(code):
        if head in ("public", "private"):
            public = head == "public"
        elif not head or not public or " members()" in head:
            continue
        elif inner is not None:
            yield from _scope(head, inner, scope)
        elif in_type and "(" not in head.partition(" = ")[0] and not head.startswith("using"):
            for field in _fields(head):
                if "reserved[" not in field:
                    yield f"{scope} #{place}: {field}"
                place += 1
        else:
            yield f"{scope}: {head}"


def _scope(head: str, inner: str, outer: str) -> Iterator[str]:
    match = _SCOPE.fullmatch(head)
    assert match
    kind, name = match[1], match[2]
    scope = outer + ("::" if " " in outer else " ") + (name or "enum")
    if name == "detail":
        return
    if kind != "namespace" and name:
        yield f"{outer}: {head}"
    if kind.startswith("enum"):
        for place, value in enumerate(filter(None, map(str.strip, inner.split(",")))):
            yield f"{scope} #{place}: {value}"
    else:
        yield from _declarations(inner, scope, in_type=kind != "namespace")


def declarations(name: str, text: str) -> list[str]:
    """Fields and enumerators carry their place, since initialisers and binaries depend on it."""
    lines = [f"{name} includes {other}" for other in re.findall(r'#include "(nvec/.*)"', text)]
    return (lines if name == "nvec/all.h" else []) + list(_declarations(_code(text), name))


def cpp_surface(include: Path) -> list[str]:
    paths = sorted(include.glob("nvec/*.h"))
    return [line for path in paths for line in declarations(f"nvec/{path.name}", path.read_text())]


def c_surface(include: Path) -> list[str]:
    """With the size of each struct, which a compiled caller depends on."""
    text = (include / "nvec.h").read_text()
    prints = [
        f'printf("nvec.h {name}: %zu bytes\\n", sizeof({name}));'
        for name in re.findall(r"typedef struct (\w+)", text)
    ]
    source = f"#include <nvec.h>\n#include <stdio.h>\nint main(void) {{ {''.join(prints)} }}"
    with tempfile.TemporaryDirectory() as folder:
        program = f"{folder}/sizes"
        compile_it = ["cc", "-xc", "-", f"-I{include}", "-o", program]
        subprocess.run(compile_it, input=source, text=True, check=True)
        sizes = subprocess.check_output(program, text=True).splitlines()
    return declarations("nvec.h", text) + sizes
