#!/usr/bin/env python3
"""Draw one graph with Graphviz and with ulayout, each on a page of the same size, as one SVG.

The README's picture:  scripts/side_by_side.py testdata/bookshop.gv > docs/images/side-by-side.svg
"""

import argparse
import json
import re
import subprocess
from dataclasses import dataclass
from itertools import combinations, pairwise
from pathlib import Path

PAGE_WIDTH, PAGE_HEIGHT = 6.5 * 72, 6 * 72
MARGIN, CAPTION = 14, 30
STEPS = 9


@dataclass
class Picture:
    name: str
    svg: str
    crossings: int


def draw(command: list[str], graph: Path, form: str) -> str:
    return subprocess.run([*command, f"-T{form}", str(graph)], capture_output=True, text=True, check=True).stdout


def flatten(position: str) -> list[complex]:
    """The `pos` of an edge as straight pieces."""
    controls = [complex(*map(float, word.split(","))) for word in position.split() if word[0] not in "se"]
    line = controls[:1]
    for start in range(0, len(controls) - 1, 3):
        a, b, c, d = controls[start : start + 4]
        shares = (step / STEPS for step in range(1, STEPS + 1))
        line += [a * (1 - t) ** 3 + 3 * b * t * (1 - t) ** 2 + 3 * c * t**2 * (1 - t) + d * t**3 for t in shares]
    return line


def straddles(piece: tuple[complex, complex], other: tuple[complex, complex]) -> bool:
    first, second = (((piece[1] - piece[0]).conjugate() * (end - piece[0])).imag for end in other)
    return (first > 0) != (second > 0)


def picture(name: str, command: list[str], graph: Path) -> Picture:
    lines = [list(pairwise(flatten(edge["pos"]))) for edge in json.loads(draw(command, graph, "json"))["edges"]]
    pairs = ((a, b) for one, other in combinations(lines, 2) for a in one for b in other)
    return Picture(name, draw(command, graph, "svg"), sum(straddles(a, b) and straddles(b, a) for a, b in pairs))


def page(shown: Picture, left: float) -> str:
    found = re.search(r'viewBox="[\d.]+ [\d.]+ ([\d.]+) ([\d.]+)"[^>]*>(.*)</svg>', shown.svg, re.DOTALL)
    if not found:
        raise SystemExit(f"{shown.name} wrote no SVG")
    box = f'x="{left}" y="{CAPTION}" width="{PAGE_WIDTH}" height="{PAGE_HEIGHT}"'
    content = re.sub(r' id="[^"]*"|<!--.*?-->\n', "", found[3])
    return (
        f'<text x="{left}" y="{CAPTION - 9}" font-family="sans-serif" font-size="14">'
        f"{shown.name}: {shown.crossings} crossings</text>\n"
        f'<svg {box} viewBox="0 0 {found[1]} {found[2]}">{content}</svg>\n<rect {box} fill="none" stroke="#bbb"/>\n'
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("graph", type=Path)
    parser.add_argument("--dot", default="dot", help="the Graphviz command")
    parser.add_argument("--ulayout", default="target/release/ulayout")
    args = parser.parse_args()

    fit = ["--fit", f"{PAGE_WIDTH / 72:g}x{PAGE_HEIGHT / 72:g}"]
    pictures = [
        picture("dot", [args.dot], args.graph),
        picture(f"ulayout {' '.join(fit)}", [args.ulayout, *fit], args.graph),
    ]
    width, height = 2 * PAGE_WIDTH + 3 * MARGIN, PAGE_HEIGHT + CAPTION + MARGIN
    print(f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:g}" height="{height:g}">')
    print('<rect width="100%" height="100%" fill="white"/>')
    for place, shown in enumerate(pictures):
        print(page(shown, MARGIN + place * (PAGE_WIDTH + MARGIN)), end="")
    print("</svg>")


if __name__ == "__main__":
    main()
