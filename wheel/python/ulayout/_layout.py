"""Coordinates for a NetworkX graph. They are in points, and y grows upwards, as in Matplotlib."""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ._command import Option, run
from ._dot import INDEX, Graph, to_dot

Point = tuple[float, float]

_POINTS_PER_INCH = 72


@dataclass(frozen=True)
class Route:
    """The way of an edge, from its first node to its second."""

    points: list[Point]
    """Cubic Bézier curves: the start, then two controls and an end for each. Empty if the edge is not drawn."""
    tail_tip: Point | None
    """The tip of an arrow at the first node. The curves stop where an arrow starts."""
    head_tip: Point | None
    label: Point | None
    """The centre of the label."""


@dataclass(frozen=True)
class Layout:
    """Where the nodes and edges of a graph lie."""

    positions: dict[Any, Point]
    """The centre of each node, as `networkx.draw` takes it."""
    sizes: dict[Any, tuple[float, float]]
    """The width and height of each node."""
    routes: dict[tuple[Any, ...], Route]
    """By the items of `graph.edges`: two nodes, and in a multigraph a key."""
    width: float
    height: float


def layout(graph: Graph, *, timeout: float | None = None, **options: Option) -> Layout:
    """Places the nodes of a NetworkX graph and routes its edges. It takes the options of `render`."""
    drawn = json.loads(run(to_dot(graph, indexed=True), "json0", options, timeout))
    nodes = list(graph.nodes)
    edges = list(graph.edges)
    placed = {nodes[int(item[INDEX])]: item for item in drawn.get("objects", [])}
    routed = {edges[int(item[INDEX])]: item for item in drawn.get("edges", [])}
    left, bottom, right, top = map(float, drawn["bb"].split(","))
    return Layout(
        positions={node: _point(placed[node]["pos"]) for node in nodes},
        sizes={node: _size(placed[node]) for node in nodes},
        routes={edge: _route(routed.get(edge, {})) for edge in edges},
        width=right - left,
        height=abs(top - bottom),
    )


def _point(text: str) -> Point:
    x, y = text.rstrip("!").split(",")[:2]
    return float(x), float(y)


def _size(node: Mapping[str, str]) -> tuple[float, float]:
    return float(node["width"]) * _POINTS_PER_INCH, float(node["height"]) * _POINTS_PER_INCH


def _route(edge: Mapping[str, str]) -> Route:
    # Only a `pos` that the graph brought along can hold several lines.
    words = edge.get("pos", "").partition(";")[0].split()
    tips = {word[0]: _point(word[2:]) for word in words if word[0] in "se"}
    return Route(
        points=[_point(word) for word in words if word[0] not in "se"],
        tail_tip=tips.get("s"),
        head_tip=tips.get("e"),
        label=_point(edge["lp"]) if edge.get("lp") else None,
    )
