// SVG in a browser: themes, CSS colours, embedded images and what a screen reader gets.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { CHECKOUT, draw, render, save } from "./harness.js";
import { assertNoFindings, brightness, pixels, useBrowser } from "./probes.js";

const visit = useBrowser();
const sample = (/** @type {string} */ name) => readFileSync(join(CHECKOUT, "testdata", name), "utf8");
const within = (/** @type {string} */ content) =>
  save(`<!doctype html><html lang="en"><title>Host</title><body style="margin:0"><main>${content}<h1>Host</h1></main>`);

test("one SVG follows the reader's setting, alone, as an image and inline", async () => {
  const graph = "digraph { a [shape=point, width=1] }";
  const file = draw(graph, "-Tsvg", "--theme", "auto");
  for (const address of [
    file,
    within(`<img src="${file}">`),
    within(render(graph, "-Tsvg_inline", "--theme", "auto")),
  ]) {
    for (const colorScheme of /** @type {const} */ (["light", "dark"])) {
      const [background, point] = await brightness(await visit(address, { colorScheme }), [
        [2, 2],
        [50, 50],
      ]);
      assert.deepEqual([background < 60, point > 200], [colorScheme === "dark", colorScheme === "dark"]);
    }
  }
});

/** @param {number[]} rgb */
function luminance(rgb) {
  const [red, green, blue] = rgb.map((value) =>
    value <= 10 ? value / 3294.6 : ((value / 255 + 0.055) / 1.055) ** 2.4,
  );
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

for (const theme of ["dark", "auto"]) {
  test(`under --theme ${theme}, all text has a contrast of 4.5 on the pixels behind it`, async () => {
    const graphs = Object.fromEntries(["styles.gv", "tables.gv", "bookshop.gv"].map((name) => [name, sample(name)]));
    // Its own background is light, and stays so.
    graphs["styles.gv on dark"] = graphs["styles.gv"].replace(/bgcolor=".*"/, "bgcolor=white");
    for (const [name, graph] of Object.entries(graphs)) {
      const page = await visit(draw(graph, "-Tsvg", "--theme", theme), { colorScheme: "dark" });
      await page.setViewportSize(
        await page.evaluate(() => {
          const { width, height } = document.documentElement.getBoundingClientRect();
          return { width: Math.ceil(width), height: Math.ceil(height) };
        }),
      );
      const texts = await page.evaluate(() => {
        const all = [...document.querySelectorAll("text:not(:has(tspan)), tspan")].filter((text) =>
          text.textContent?.trim(),
        );
        const found = all.map((text) => {
          const { x, y, width, height } = text.getBoundingClientRect();
          const rgb = getComputedStyle(text).fill.match(/\d+/g)?.map(Number) ?? [];
          return { words: text.textContent, rgb, at: [x + width / 2, y + height / 2] };
        });
        // Only fills count as background, not a line that happens to pass.
        for (const element of document.querySelectorAll("g")) element.style.setProperty("stroke-opacity", "0");
        for (const text of document.querySelectorAll("text")) text.style.visibility = "hidden";
        return found;
      });
      assert.ok(texts.length > 10);
      for (const [index, behind] of (
        await pixels(
          page,
          texts.map((text) => text.at),
        )
      ).entries()) {
        const [low, high] = [texts[index].rgb, behind].map((rgb) => luminance(rgb) + 0.05).sort((a, b) => a - b);
        assert.ok(high / low >= 4.5, `${name}: "${texts[index].words}" in ${texts[index].rgb} on ${behind}`);
      }
    }
  });
}

test("a page sets currentColor and variables, and fallbacks count without it", async () => {
  const svg = render(
    `digraph { a [style=filled, color=currentColor, fillcolor="var(--accent, #010203)"] }`,
    "-Tsvg_inline",
  );
  const page = await visit(within(`<p style="color:#040506; --accent:#070809">${svg}</p>${svg}`));
  const paints = await page
    .locator("ellipse")
    .evaluateAll((all) => all.map((shape) => getComputedStyle(shape)).map(({ fill, stroke }) => [fill, stroke]));
  assert.deepEqual(paints, [
    ["rgb(7, 8, 9)", "rgb(4, 5, 6)"],
    ["rgb(1, 2, 3)", "rgb(0, 0, 0)"],
  ]);
});

test("an embedded image shows where the linked one does, far from its file", async () => {
  const graph = (/** @type {string} */ image) =>
    `digraph { node [image="${image}", imagescale=both, width=2, label=""]; a -> b }`;
  const points = Array.from({ length: 400 }, (_, i) => [10 * (i % 20), 8 * Math.floor(i / 20)]);
  const linked = await pixels(await visit(draw(graph(join(CHECKOUT, "testdata/cases/web/icon.png")), "-Tsvg")), points);
  const embedded = await pixels(
    await visit(within(`<img src="${draw(graph("icon.png"), "-Tsvg", "--embed-images")}">`)),
    points,
  );
  const isColoured = (/** @type {number[]} */ rgb) => Math.max(...rgb) - Math.min(...rgb) > 60;
  assert.ok(linked.filter(isColoured).length > 50);
  assert.deepEqual(embedded.map(isColoured), linked.map(isColoured));
});

test("a screen reader gets names in the order of the flow, and axe finds nothing", async () => {
  const page = await visit(within(render(sample("cases/web/svg-accessible.gv"), "-Tsvg_inline", "--accessible")));
  const session = await page.context().newCDPSession(page);
  const { nodes } = await session.send("Accessibility.getFullAXTree");
  /** @type {(id: string) => string[]} */
  const heard = (id) => {
    const node = nodes.find((node) => node.nodeId === id);
    const isSpoken = ["graphics-document", "image", "group", "link"].includes(node?.role?.value) && node?.name?.value;
    return [
      ...(isSpoken ? [`${node.role?.value}: ${node.name?.value}`] : []),
      ...(node?.childIds ?? []).flatMap(heard),
    ];
  };
  assert.deepEqual(heard(nodes[0].nodeId), [
    "graphics-document: How a parcel travels",
    "image: Sender",
    "group: Sorting office",
    "link: Sorting office",
    "image: Sender to Sorting office: van",
    "image: Door",
    "image: Sorting office to Door: bicycle",
  ]);
  await assertNoFindings(page);
});
