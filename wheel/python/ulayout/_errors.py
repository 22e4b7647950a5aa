"""Turns what the command prints into exceptions and warnings."""

from __future__ import annotations

import re
import warnings

# A message runs up to the next one, so it keeps the excerpt of the source beneath it.
_MESSAGE = re.compile(r"^([Ee]rror|Warning): (.*?)\s*(?=^(?:[Ee]rror|Warning): |\Z)", re.MULTILINE | re.DOTALL)
_PLACE = re.compile(r"(?P<file>.+?):(?P<line>\d+)(?::(?P<column>\d+))?: (?P<cause>.*)")


class GraphWarning(UserWarning):
    """The graph was drawn, but not quite as it asks."""


class Error(Exception):
    """Nothing was drawn. `line` and `column` count from 1, and what is unknown of the place is None."""

    def __init__(self, message: str) -> None:
        super().__init__(message)
        place = _PLACE.match(message)
        self.cause: str = place["cause"] if place else message.partition("\n")[0]
        self.file: str | None = place["file"] if place and place["file"] != "<stdin>" else None
        self.line: int | None = int(place["line"]) if place else None
        self.column: int | None = int(place["column"]) if place and place["column"] else None


def report(status: int, printed: str, stacklevel: int) -> None:
    """Issues the warnings of a run, and raises if it failed. `stacklevel` is that of the caller."""
    messages = _MESSAGE.findall(printed)
    for kind, text in messages:
        if kind == "Warning":
            warnings.warn(text, GraphWarning, stacklevel=stacklevel + 1)
    if status != 0:
        errors = "\n".join(text for kind, text in messages if kind != "Warning")
        raise Error(errors or f"ulayout ended with status {status}\n{printed}".strip())
