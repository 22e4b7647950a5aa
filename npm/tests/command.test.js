// The package gives the bytes that the command does.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { test } from "node:test";
import { engines, formats, render } from "ulayout";
import { command, graphsIn, setting } from "./harness.js";

const SAMPLES = setting("ULAYOUT_SAMPLES");
const BOOKSHOP = readFileSync(join(SAMPLES, "bookshop.gv"), "utf8");

/** @param {() => string} draw */
function outcome(draw) {
  try {
    return draw();
  } catch (error) {
    if (
      error instanceof Error &&
      ("status" in error ? error.status === 1 : "kind" in error && error.kind !== "internal")
    )
      return "refused";
    throw error;
  }
}

test("every sample gives the command's SVG", () => {
  const paths = graphsIn(SAMPLES);
  const differing = paths.filter((path) => {
    const dot = readFileSync(path, "utf8");
    return outcome(() => render(dot)) !== outcome(() => command(dot, "-Tsvg"));
  });
  assert.ok(paths.length > 100);
  assert.deepEqual(
    differing.map((path) => relative(SAMPLES, path)),
    [],
  );
});

test("so does every format", () => {
  for (const format of /** @type {import("ulayout").Format[]} */ (formats)) {
    assert.equal(render(BOOKSHOP, { format }), command(BOOKSHOP, `-T${format}`), format);
  }
});

test("so does every engine", () => {
  const positioned = render(BOOKSHOP, { format: "dot", engine: "circo" });
  for (const engine of /** @type {import("ulayout").Engine[]} */ (engines)) {
    const dot = engine.startsWith("nop") ? positioned : BOOKSHOP;
    assert.equal(render(dot, { engine }), command(dot, "-Tsvg", `-K${engine}`), engine);
  }
});

test("each option is its flag, and changes the output", () => {
  const dot = 'digraph { node [shape=box] a -> {b c d e} -> f a -> f g [label="some words to wrap"] }';
  /** @type {[import("ulayout").RenderOptions, string][]} */
  const cases = [
    [
      { layering: "exact", unitWidths: true, maxWidth: 3, dummyWidth: 0.25, presolve: false },
      "--layering=exact --unit-widths --max-width=3 --dummy-width=0.25 --presolve=false",
    ],
    [{ fit: "1x9" }, "--fit=1x9"],
    [{ wrap: 0.5 }, "--wrap=0.5"],
    [{ theme: "dark" }, "--theme=dark"],
    [{ accessible: true }, "--accessible"],
    [{ reduce: true }, "--reduce"],
    [{ graphAttributes: { rankdir: "LR" } }, "-Grankdir=LR"],
    [{ nodeAttributes: { shape: "star" } }, "-Nshape=star"],
    [{ edgeAttributes: { penwidth: 3 } }, "-Epenwidth=3"],
    [{ invertY: true, format: "plain" }, "-y"],
  ];
  for (const [options, flags] of cases) {
    const { format = "svg" } = options;
    assert.equal(render(dot, options), command(dot, `-T${format}`, ...flags.split(" ")), flags);
    assert.notEqual(render(dot, options), render(dot, { format }), flags);
  }
});

test("like is --like, from SVG and from DOT", () => {
  const edited = "digraph { a -> d a -> c a -> b }";
  for (const format of /** @type {const} */ (["svg", "dot"])) {
    const like = render("digraph { a -> b a -> c }", { format });
    writeFileSync("earlier", like);
    assert.equal(render(edited, { like }), command(edited, "-Tsvg", "--like=earlier"));
    assert.notEqual(render(edited, { like }), render(edited));
  }
});

test("the package has the command's version", () => {
  const { version } = JSON.parse(readFileSync("node_modules/ulayout/package.json", "utf8"));
  assert.ok(command("graph {}", "-Tsvg").includes(`ulayout version ${version}\n`));
});
