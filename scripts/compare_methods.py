#!/usr/bin/env python3
"""Print the tables of docs/papers.md, as Markdown, from the figures that `ulayout --stats` gives.

The layering tables are measured on the DAGs in the given files, and the ordering tables on generated graphs.
"""

import argparse
import json
import random
import resource
import subprocess
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, product
from pathlib import Path
from statistics import fmean
from typing import Any

Stats = dict[str, Any]
Row = Sequence[object]

UNIT = "--unit-widths"
# The layering tables need no more than levels.
LEVELS_ONLY = "--ordering barycenter --effort min"
# Past this size, few least widths can be proven in a second.
MOST_NODES_FOR_OPTIMUM = 40


@dataclass(frozen=True)
class Graph:
    name: str
    nodes: int
    edges: Sequence[tuple[int, int]]

    def dot(self, varied: bool = False) -> str:
        """With `varied`, nodes are from 0.5 to 3 inches wide."""
        rng = random.Random(self.name)
        nodes = (f"{node} [width={rng.randint(2, 12) / 4}]" if varied else str(node) for node in range(self.nodes))
        edges = (f"{tail} -> {head}" for tail, head in self.edges)
        return f'digraph {{ node [shape=box, label=""]; {"; ".join([*nodes, *edges])} }}\n'


@dataclass(frozen=True)
class Bench:
    binary: Path

    def call(self, flags: str, dot: str) -> subprocess.CompletedProcess[str]:
        command = [str(self.binary), "--threads", "1", "-q", *flags.split()]
        return subprocess.run(command, input=dot, capture_output=True, text=True, check=False)

    def read(self, path: Path) -> Iterator[Graph]:
        text, at = self.call("-Tdot_json", path.read_text()).stdout, 0
        while (at := text.find("{", at)) >= 0:
            graph, at = json.JSONDecoder().raw_decode(text, at)
            first = graph["_subgraph_cnt"]
            edges = [(edge["tail"] - first, edge["head"] - first) for edge in graph.get("edges", [])]
            yield Graph(graph["name"], len(graph.get("objects", [])) - first, edges)

    def stats(self, flags: str, graphs: Iterable[Graph], varied: bool = False) -> list[Stats]:
        done = self.call(f"--stats -Gsplines=none -Tplain {flags}", "".join(graph.dot(varied) for graph in graphs))
        if done.returncode:
            raise RuntimeError(done.stderr[-500:])
        return [json.loads(line) for line in done.stderr.splitlines()]

    def layered(self, method: str, graphs: Iterable[Graph], varied: bool = False) -> list[Stats]:
        return self.stats(f"{LEVELS_ONLY} {'' if varied else UNIT} --layering {method}", graphs, varied)

    def crossings(self, flags: str, graphs: Iterable[Graph]) -> list[int]:
        return [stats["order_crossings"] for stats in self.stats(flags, graphs)]


def print_table(title: str, heads: Row, rows: Iterable[Row]) -> None:
    print(f"\n{title}\n")
    for row in (heads, ["---"] * len(heads), *rows):
        print("| " + " | ".join(map(str, row)) + " |", flush=True)


def heuristics(bench: Bench, graphs: list[Graph], title: str) -> None:
    def row(method: str) -> Row:
        found = bench.layered(method, graphs)
        keys = ("width", "width_without_dummies", "height", "dummies", "edge_density")
        time = fmean(stats["milliseconds"]["layering"] for stats in found)
        return [f"`{method}`", *(f"{fmean(stats[key] for stats in found):.1f}" for key in keys), f"{time:.2f}"]

    promotable = ("longest-path", "min-width", "stretch-width", "aco")
    methods = ["network-simplex", *map("".join, product(promotable, ("", " --promote"))), "narrow"]
    heads = ["Layering", "Width", "Without dummies", "Height", "Dummies", "Edge density", "ms"]
    print_table(f"Means over the {len(graphs)} graphs of {title}:", heads, map(row, methods))


def optimum(bench: Bench, graphs: list[Graph], title: str) -> None:
    small = [graph for graph in graphs if graph.nodes <= MOST_NODES_FOR_OPTIMUM]
    promotable = ("longest-path", "min-width", "stretch-width")
    methods = ["network-simplex", *map("".join, product(promotable, ("", " --promote"))), "aco", "narrow"]
    methods.append("exact-width --reverse-edges --time-limit 0.2")
    columns = []
    for varied in (False, True):
        least = bench.layered("exact-width --time-limit 1", small, varied)
        proven = [graph for graph, stats in zip(small, least) if stats["proven_optimal"]]
        total = sum(stats["width"] for stats in least if stats["proven_optimal"])
        widths = (sum(stats["width"] for stats in bench.layered(method, proven, varied)) for method in methods)
        columns.append([f"{len(proven)} of {len(small)}", *(f"{width / total:.3f}" for width in widths)])
    names = ["Least width proven within 1 s", *(f"`{method}`" for method in methods)]
    print_table(f"Width over the least width, {title}:", ["", "Unit widths", "Varied widths"], zip(names, *columns))


def solve_bounded(bench: Bench, graph: Graph, share: float, flags: str) -> tuple[str, float]:
    """The outcome and the seconds at 1.2 times the height and `share` times the width of network simplex."""
    (free,) = bench.layered("network-simplex", [graph])
    bounds = f"--max-height {int(1.2 * free['height'])} --max-width {max(1, int(share * free['width']))}"
    started = children_time()
    done = bench.call(f"--stats {LEVELS_ONLY} {UNIT} --layering exact {bounds} {flags}", graph.dot())
    seconds = children_time() - started
    if done.returncode:
        return "infeasible" if "infeasible" in done.stderr else "open", seconds
    stats = json.loads(done.stderr)
    return f"{stats['dummies']} dummies" if stats["proven_optimal"] else "open", seconds


def children_time() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


SOLVERS = {"Default": "", "Cuts alone": "--presolve false", "Neither": "--presolve false --cuts false"}


def hard_cases(bench: Bench, graphs: list[Graph], title: str) -> None:
    def row(graph: Graph, share: float) -> Row:
        runs = [solve_bounded(bench, graph, share, flags) for flags in SOLVERS.values()]
        times = (f"{seconds:.2f}{' (open)' if outcome == 'open' else ''}" for outcome, seconds in runs)
        return [graph.name, share, runs[0][0], *times]

    rows = (row(graph, share) for graph in graphs for share in (0.7, 0.8))
    print_table(f"Seconds of branch and cut, {title}:", ["Graph", "Width", "Outcome", *SOLVERS], rows)


def cuts(bench: Bench, graphs: list[Graph], title: str) -> None:
    sample = graphs[:: max(1, len(graphs) // 40)]

    def row(name: str) -> Row:
        runs = [solve_bounded(bench, graph, 0.8, f"--time-limit 2 {SOLVERS[name]}") for graph in sample]
        return [name, sum(outcome != "open" for outcome, _ in runs), f"{sum(seconds for _, seconds in runs):.1f}"]

    heads = ["", "Decided within 2 s", "Seconds in all"]
    print_table(f"Branch and cut on {len(sample)} graphs of {title}, at width 0.8:", heads, map(row, SOLVERS))


def random_graphs(pairs: Sequence[tuple[int, int]], nodes: int, density: float, count: int) -> list[Graph]:
    rng = random.Random(nodes)
    return [Graph("", nodes, rng.sample(pairs, round(density * len(pairs)))) for _ in range(count)]


def evolution(bench: Bench) -> None:
    def dags(density: float) -> list[Graph]:
        sizes = (15, 20, 25, 30, 40)
        return [g for n in sizes for g in random_graphs(list(combinations(range(n), 2)), n, density, 6)]

    methods = [
        "--layering longest-path --ordering barycenter",
        "--layering longest-path --ordering barycenter --greedy-switch",
        "--layering coffman-graham --ordering barycenter --greedy-switch",
        "--ordering evolutionary",
        "--ordering auto",
        "--effort max",
    ]
    columns = []
    for density in (0.02, 0.05, 0.1):
        totals = [sum(bench.crossings(flags, dags(density))) for flags in methods]
        columns.append([f"{total} ({total / totals[0]:.0%})" if totals[0] else total for total in totals])
    rows = zip((f"`{flags}`" for flags in methods), *columns)
    print_table("Crossings on 30 random DAGs of 15 to 40 nodes:", ["", "2%", "5%", "10%"], rows)


def warfield(dimension: int, seed: int) -> Graph:
    subsets = random.Random(seed).sample(range(1, 2**dimension), 2**dimension - 1)
    edges = [
        (bit, dimension + at) for at, subset in enumerate(subsets) for bit in range(dimension) if subset >> bit & 1
    ]
    return Graph("", dimension + len(subsets), edges)


def stochastic(bench: Bench) -> None:
    methods = ("stochastic", "barycenter", "median", "auto")

    def row(name: str, graphs: list[Graph]) -> Row:
        found = (bench.crossings(f"--layering longest-path --ordering {method}", graphs) for method in methods)
        return [name, *(f"{fmean(crossings):.1f}" for crossings in found)]

    def levels(count: int, width: int, density: float) -> Row:
        pairs = [(a, (a // width + 1) * width + b) for a in range((count - 1) * width) for b in range(width)]
        return row(f"{count} levels of {width}, {density:.0%}", random_graphs(pairs, count * width, density, 20))

    rows = [row(f"Warfield, d = {d}", [warfield(d, seed) for seed in range(20)]) for d in range(3, 8)]
    rows += [levels(2, 20, 0.1), levels(2, 20, 0.3), levels(2, 20, 0.6), levels(5, 12, 0.25)]
    print_table("Mean crossings over 20 graphs:", ["", *(f"`{method}`" for method in methods)], rows)


ON_FILES: dict[str, Callable[[Bench, list[Graph], str], None]] = {
    "heuristics": heuristics,
    "optimum": optimum,
    "cuts": cuts,
}
GENERATED: dict[str, Callable[[Bench], None]] = {"evolution": evolution, "stochastic": stochastic}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", type=Path, nargs="*", help="each holds any number of DAGs")
    parser.add_argument("--hard", type=Path, help="DAGs to time one by one under branch and cut")
    parser.add_argument("--binary", type=Path, default=Path(__file__).parent.parent / "target/release/ulayout")
    parser.add_argument("--only", nargs="+", choices=[*ON_FILES, *GENERATED], default=[*ON_FILES, *GENERATED])
    args = parser.parse_args()

    bench = Bench(args.binary)
    for name, path in product(filter(args.only.__contains__, ON_FILES), args.files):
        ON_FILES[name](bench, list(bench.read(path)), path.name)
    if args.hard:
        hard_cases(bench, list(bench.read(args.hard)), args.hard.name)
    for name in filter(args.only.__contains__, GENERATED):
        GENERATED[name](bench)


if __name__ == "__main__":
    main()
