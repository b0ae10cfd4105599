"""The public names of the Python package, with their arguments, defaults and fields."""

import importlib
import inspect
import sys
import typing
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from unittest import mock

# nvec.spark imports these, and its signatures do not depend on them.
_SPARK = ["pyspark.sql.functions", "pyspark.sql.pandas.types"]


def _function(name: str, function: Any) -> Iterator[str]:
    """A new required argument changes the first line, and a new optional one only adds a line."""
    if type(function).__name__ == "nb_func":
        yield name + function.__doc__.partition("\n")[0].removeprefix(function.__name__)
        return
    signature = inspect.signature(function)
    parameters = list(signature.parameters.values())
    required = [
        "*" * (p.kind == p.VAR_POSITIONAL) + p.name + "=" * (p.kind == p.KEYWORD_ONLY)
        for p in parameters
        if p.default is p.empty and p.kind != p.VAR_KEYWORD
    ]
    result = signature.return_annotation
    gives = f" -> {result.__name__}" if hasattr(result, "_fields") else ""
    yield f"{name}({', '.join(required)}){gives}"
    for place, p in enumerate(parameters):
        if p.kind == p.VAR_KEYWORD:
            yield f"{name}: **{(*typing.get_args(p.annotation), Any)[0].__name__}"
        elif p.default is not p.empty:
            where = "" if p.kind == p.KEYWORD_ONLY else f" #{place}"
            default = p.default.__name__ if inspect.isclass(p.default) else repr(p.default)
            yield f"{name}{where}: {p.name}={default}"


def _type(name: str, kind: Any) -> Iterator[str]:
    if typing.is_typeddict(kind):
        yield from (f"{name}: {key}" for key in kind.__annotations__)
        return
    # Callers unpack a record, so even a new last field would break them.
    fields = inspect.signature(kind).parameters.values()
    yield f"{name}({', '.join(str(p.replace(annotation=p.empty)) for p in fields)})"
    for key, member in vars(kind).items():
        if inspect.isfunction(member) and not key.startswith("_"):
            yield from _function(f"{name}.{key}", member)


def describe(name: str, thing: Any) -> Iterator[str]:
    if inspect.ismodule(thing):
        yield name
    elif typing.get_origin(thing) is typing.Literal:
        yield from (f"{name}: {choice!r}" for choice in typing.get_args(thing))
    else:
        yield from (_type if inspect.isclass(thing) else _function)(name, thing)


def _public_modules() -> list[str]:
    root = Path(importlib.import_module("nvec").__path__[0])
    inner = sorted(path.stem for path in root.glob("[a-z]*") if path.name != "py.typed")
    return ["nvec", *(f"nvec.{name}" for name in inner)]


def python_surface() -> list[str]:
    lines: list[str] = []
    sys.modules.update({name: mock.Mock() for name in _SPARK})
    for module in map(importlib.import_module, _public_modules()):
        for name in sorted(module.__all__):
            lines += describe(f"{module.__name__}.{name}", getattr(module, name))
    return lines
