// Errors, warnings, images, fonts and memory.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { render, UlayoutError } from "ulayout";

// The package hides its memory, so the tests watch the instances that it makes.
/** @type {WebAssembly.Memory[]} */
const memories = [];
WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
  construct(original, [module, imports]) {
    const instance = new original(module, imports);
    memories.push(/** @type {WebAssembly.Memory} */ (instance.exports.memory));
    return instance;
  },
});

const SMALL = "digraph { a -> b }";

/** @type {(dot: string, options?: import("ulayout").RenderOptions) => number} */
const pointsWide = (dot, options) => 72 * JSON.parse(render(dot, { ...options, format: "json0" })).objects[0].width;

test("an error has its kind, line and column", () => {
  assert.throws(() => render("digraph {\n  ä -> ;\n}"), UlayoutError);
  assert.throws(() => render("digraph {\n  ä -> ;\n}"), {
    kind: "syntax",
    line: 2,
    column: 8,
    message: /^line 2, column 8: /,
  });
  assert.throws(() => render("digraph { a -> b -> c }", { layering: "exact", maxHeight: 2 }), { kind: "layout" });
});

test("a wrong option is named", () => {
  /** @type {[object, RegExp][]} */
  const cases = [
    [{ format: "png" }, /"png" is no value for format: expected one of canon/],
    [{ format: "svgz" }, /"svgz" is no value for format/],
    [{ engine: "dto" }, /"dto" is no value for engine/],
    [{ efort: "max" }, /no layout option `efort`/],
    [{ ants: 0 }, /`0` is no value for ants/],
    [{ like: "digraph { a }" }, /neither positioned DOT nor the SVG/],
    [{ fonts: "page" }, /needs a browser/],
    [{ fonts: () => Number.NaN }, /fonts gave NaN for "a"/],
  ];
  for (const [options, message] of cases) assert.throws(() => render(SMALL, options), { kind: "setting", message });
});

test("warnings reach the caller, with their lines", () => {
  /** @type {import("ulayout").Warning[]} */
  const warnings = [];
  const dot = 'digraph { imagepath="x:y" fontpath="x:y"\n a [color=rde]\n b [image="no.png"] }';
  render(dot, { onWarning: (warning) => warnings.push(warning) });
  assert.deepEqual(
    warnings.map((warning) => warning.line),
    [2, 3],
  );
  assert.match(warnings[1].message, /"no.png" is left out: there are no files here/);
});

test("an image is its content, or its size", () => {
  const dot = 'digraph { a [image=i label="" shape=none margin=0] }';
  const svg = '<svg xmlns="http://www.w3.org/2000/svg" width="300pt" height="50pt"/>';
  for (const i of [svg, new TextEncoder().encode(svg), { width: 300, height: 50 }, { width: "400px", height: "1in" }]) {
    assert.ok(Math.abs(pointsWide(dot, { images: { i } }) - 300) < 5);
  }
  assert.match(render(dot, { images: { i: svg }, embedImages: true }), /data:image\/svg\+xml;base64/);
});

test("a function can measure the text", () => {
  /** @type {unknown[]} */
  const asked = [];
  /** @type {import("ulayout").Measure} */
  const fonts = (text, font) => {
    asked.push([text, font]);
    return 500;
  };
  assert.equal(Math.round(pointsWide('digraph { é [shape=plain fontname="Inter Bold" fontsize=20] }', { fonts })), 500);
  assert.deepEqual(asked[0], ["é", { family: "Inter", size: 20, bold: true, italic: false, condensed: false }]);
});

test("a call that is torn off leaves the next one working", () => {
  const expected = render(SMALL);
  const fonts = () => assert.fail("torn");
  // Each would leave its frames on the module's stack, if the instance were kept.
  for (let call = 0; call < 20; call++) assert.throws(() => render(SMALL, { fonts }), /torn/);
  const before = memories.length;
  assert.equal(render(SMALL), expected);
  assert.equal(memories.length, before + 1);
});

test("the deepest nesting is drawn, and any deeper refused", () => {
  /** @param {number} depth */
  const nested = (depth) => `digraph { ${"subgraph cluster { ".repeat(depth)} a -> b ${"}".repeat(depth)} }`;
  assert.equal(render(nested(1000)).match(/class="cluster"/g)?.length, 1000);
  assert.throws(() => render(nested(1001)), { kind: "limit" });
});

test("memory does not grow over 10,000 calls", () => {
  /** @param {number} calls */
  const sizeAfter = (calls) => {
    for (let call = 0; call < calls; call += 2) {
      render(`digraph { a -> n${call} [label=${call} fontname=f${call}] a -> c }`);
      assert.throws(() => render(`digraph { n${call} -> }`));
    }
    return [memories.length, memories.at(-1)?.buffer.byteLength];
  };
  assert.deepEqual(sizeAfter(200), sizeAfter(10_000));
});

test("the modules for the web hold the same program", async () => {
  /** @type {typeof import("ulayout")} */
  const web = await import(pathToFileURL("node_modules/ulayout/dist/web/index.js").href);
  assert.equal(web.render(SMALL), render(SMALL));
});

test("the script with everything in it is at most 850 kB gzipped", () => {
  const { length } = gzipSync(readFileSync("node_modules/ulayout/dist/ulayout.js"));
  assert.ok(length <= 850_000, `${length} bytes`);
});
