#!/usr/bin/env bash
# Draws the pictures of docs/algorithms.md, docs/engines.md and docs/control.md, and prints the measures of the first.
# Takes the binary, or uses the release build.
set -euo pipefail
root=$(dirname "$0")/..
ulayout=${1:-$root/target/release/ulayout}

draw() {
    "$ulayout" --builtin-fonts --stats -Tsvg -o "$root/docs/images/bakery-$1.svg" "${@:2}" "$root/testdata/bakery.gv"
}

draw auto
draw longest-path --layering longest-path
draw evolutionary --ordering evolutionary
draw min-width --layering min-width --promote
draw aco --layering aco
draw narrow --layering narrow --max-height 11

for engine in neato twopi circo; do
    "$ulayout" --builtin-fonts -K$engine -Tsvg -o "$root/docs/images/ferries-$engine.svg" "$root/testdata/ferries.gv"
done

for sample in "$root"/testdata/control/*.gv; do
    "$ulayout" --builtin-fonts -Tsvg -o "$root/docs/images/control-$(basename "$sample" .gv).svg" "$sample"
done
"$ulayout" --builtin-fonts -Tsvg --like "$root/docs/images/control-before.svg" -o "$root/docs/images/control-like.svg" \
    "$root/testdata/control/after.gv"
