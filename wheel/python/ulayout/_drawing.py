"""Pictures, as bytes and in a notebook."""

from __future__ import annotations

import html
import os
from pathlib import Path
from typing import Union

from ._command import Option, run
from ._dot import Graph, to_dot

Source = Union[str, "os.PathLike[str]", Graph]


def render(source: Source, format: str = "svg", *, timeout: float | None = None, **options: Option) -> bytes:
    """Draws DOT text, the file at a `Path` or a NetworkX graph in any format of the command.

    Options are its long flags, as in `engine="neato"` or `max_width=5`, and the dictionaries `graph_attr`,
    `node_attr` and `edge_attr`. `timeout` is in seconds.
    """
    return run(_input(source), format, options, timeout)


class Drawing:
    """A picture that shows itself in a notebook: as SVG, or with `explore` as the page of `-Thtml`.

    It takes what `render` takes, and is drawn at once.
    """

    def __init__(
        self, source: Source, *, explore: bool = False, timeout: float | None = None, **options: Option
    ) -> None:
        self._source = _input(source)
        self._options = options
        self._timeout = timeout
        self._explore = explore
        # A notebook cannot load the images from where they lie.
        shown = run(self._source, "html" if explore else "svg", {"embed_images": True, **options}, timeout)
        self._shown = shown.decode()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a file in the format that its suffix names."""
        file = Path(path)
        if not file.suffix:
            raise ValueError(f"{file} names no format: add a suffix such as .svg")
        file.write_bytes(run(self._source, file.suffix[1:].lower(), self._options, self._timeout))

    def _repr_mimebundle_(self, include: object = None, exclude: object = None) -> dict[str, str]:
        if not self._explore:
            return {"image/svg+xml": self._shown}
        # The sandbox keeps the graph's links away from the notebook.
        frame = 'title="Graph" sandbox="allow-scripts allow-popups" style="width:100%;height:32em;border:0"'
        return {"text/html": f'<iframe {frame} srcdoc="{html.escape(self._shown)}"></iframe>'}


def _input(source: Source) -> str | Path:
    if isinstance(source, str):
        return source
    return Path(source) if isinstance(source, os.PathLike) else to_dot(source)
