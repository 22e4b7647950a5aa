"""Writes a NetworkX graph as DOT, without importing NetworkX."""

from __future__ import annotations

import numbers
import re
from collections.abc import Mapping
from typing import Any, Protocol, Union

Value = Union[str, int, float, bool]

# Holds a node's or an edge's place in the graph's own order. Names cannot serve, since edges have none.
INDEX = "python_index"


class Graph(Protocol):
    """What is used of a NetworkX graph."""

    @property
    def graph(self) -> Mapping[str, Any]: ...
    @property
    def nodes(self) -> Any: ...
    @property
    def edges(self) -> Any: ...
    def is_directed(self) -> bool: ...
    def is_multigraph(self) -> bool: ...


def spell(value: object) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


def to_dot(graph: Graph, *, indexed: bool = False) -> str:
    if not hasattr(graph, "is_multigraph"):
        raise TypeError(f"expected a NetworkX graph, found a {type(graph).__name__}")
    lines = ["digraph {" if graph.is_directed() else "graph {"]
    for kind in ["graph", "node", "edge"]:
        defaults = graph.graph.get(kind)
        if isinstance(defaults, Mapping):
            lines.append(f"{kind} [{_attributes(defaults)}]")
    names: dict[object, str] = {}
    taken: set[str] = set()
    for index, (node, data) in enumerate(graph.nodes(data=True)):
        text = name = str(node).replace("\\", "\\\\")
        # The nodes 1 and "1" are two, and look alike.
        while name in taken:
            name += f"#{index}"
        taken.add(name)
        names[node] = _quote(name)
        label = {"label": text} if name != text else {}
        lines.append(f"{names[node]} [{_attributes({**label, **data, INDEX: index if indexed else None})}]")
    arrow = "->" if graph.is_directed() else "--"
    for index, (tail, head, data) in enumerate(graph.edges(data=True)):
        # DOT would merge edges that have the same `key`.
        attributes = _attributes({**data, "key": None, INDEX: index if indexed else None})
        lines.append(f"{names[tail]} {arrow} {names[head]} [{attributes}]")
    return "\n".join([*lines, "}"])


def _attributes(data: Mapping[Any, object]) -> str:
    """Only text and numbers can be attributes. A graph may hold any other data."""
    plain = {str(name): spell(value) for name, value in data.items() if isinstance(value, (str, numbers.Real))}
    return " ".join(f"{_quote(name)}={text if _is_html(name, text) else _quote(text)}" for name, text in plain.items())


def _is_html(name: str, text: str) -> bool:
    """Whether it is a label of tags within one pair of angle brackets. `<init>` and `<<include>>` are plain text."""
    has_tags = re.fullmatch(r"<[^<>]*(<[^<>]*>[^<>]*)+>", text) is not None
    return name.endswith("label") and has_tags and re.search(r"</|/>|<br\b", text, re.IGNORECASE) is not None


def _quote(text: str) -> str:
    r"""Keeps escapes such as `\l`, and doubles a backslash that would swallow a quote or a line end."""
    escaped = re.sub(r'\\[^"\n]|(["\\])', lambda found: "\\" + found[1] if found[1] else found[0], text)
    return f'"{escaped}"'
