"""The messages of the command's reader, for someone who calls it from Python."""

import re
import warnings
from collections.abc import Iterable

_FLAG = re.compile(r"(?<![^ (])--(?P<name>[a-z-]+)(?: (?P<value>(?:\d+|none|\w+,\w+)\b))?")


def in_python_terms(message: str) -> str:
    """A message of the reader, with arguments in the place of flags."""

    def argument(flag: re.Match[str]) -> str:
        name, value = flag["name"].replace("-", "_"), flag["value"] or ""
        if name in ("day_first", "month_first"):
            return f"day_first={name == 'day_first'}"
        if flag.string.startswith(":", flag.end()):
            return name
        return f"{name}={'False' if value == 'none' else repr(value) if ',' in value else value}"

    return _FLAG.sub(argument, message)


def pass_on(notices: Iterable[str]) -> None:
    for notice in notices:
        warnings.warn(in_python_terms(notice), stacklevel=4)
