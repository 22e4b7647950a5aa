// The example page, the page's own fonts, and d3-graphviz through an override, in Chromium.

import assert from "node:assert/strict";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { chromium } from "playwright-core";
import { ENDLESS, TANGLE } from "./harness.js";

/** @typedef {typeof import("ulayout") & { worker: typeof import("ulayout/worker") }} Script */

const SCRIPT = "node_modules/ulayout/dist/ulayout.js";

const server = createServer(async (request, response) => {
  const isScript = request.url === `/${SCRIPT}`;
  response.setHeader("content-type", isScript ? "text/javascript" : "text/html");
  response.end(isScript ? await readFile(SCRIPT) : "<!doctype html><div id=graph></div>");
}).listen(0, "127.0.0.1");
await once(server, "listening");
const origin = `http://127.0.0.1:${/** @type {import("node:net").AddressInfo} */ (server.address()).port}`;
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
after(() => Promise.all([browser.close(), server.close()]));

async function open(address = origin) {
  const page = await browser.newPage();
  page.on("pageerror", (error) => assert.fail(error));
  await page.goto(address);
  return page;
}

async function openWithScript() {
  const page = await open();
  await page.addScriptTag({ url: SCRIPT });
  return {
    page,
    script: /** @type {import("playwright-core").JSHandle<Script>} */ (await page.evaluateHandle("ulayout")),
  };
}

test("the example stays steady as one types, and keeps its drawing through an error", async () => {
  const page = await open(pathToFileURL("node_modules/ulayout/example/index.html").href);
  /** @param {string} name */
  const left = async (name) =>
    (await page.locator(`.node:has(title:text-is("${name}"))`).boundingBox())?.x ?? Number.NaN;
  await left("ship");
  await page.fill("#source", "digraph { a -> b a -> c }");
  assert.ok((await left("b")) < (await left("c")));
  await page.fill("#source", "digraph {\n a -> c a -> b a -> }");
  await page.getByText(/^line 2, column 21/).waitFor();
  assert.equal(await page.locator(".node").count(), 3);
  await page.keyboard.press("ArrowLeft");
  await page.keyboard.type("depot");
  await left("depot");
  assert.ok((await left("b")) < (await left("c")));
  assert.equal(await page.textContent("#messages"), "");
  const steady = await page.locator("svg").elementHandle();
  await page.click("#afresh");
  await page.waitForFunction((svg) => !svg?.isConnected, steady);
  assert.ok((await left("c")) < (await left("b")));
});

test("text fits in a web font that the tables know nothing of", async () => {
  const { page, script } = await openWithScript();
  await page.addStyleTag({
    content: '@font-face { font-family: Wide; src: local("Liberation Sans"); size-adjust: 200% }',
  });
  const shares = await script.evaluate(async ({ render, worker }) => {
    const dot = 'digraph { a [shape=box margin=0 fontname=Wide label="A label of some length"] }';
    // The worker comes first, while the font is yet to be loaded.
    return [await worker.render(dot, { fonts: "page" }), render(dot, { fonts: "page" }), render(dot)].map((svg) => {
      document.body.innerHTML = svg;
      const [text, box] = [".node text", ".node polygon"].map(
        (part) => document.querySelector(part)?.getBoundingClientRect().width ?? 0,
      );
      return text / box;
    });
  });
  assert.ok(shares.slice(0, 2).every((share) => Math.abs(share - 1) < 0.03) && shares[2] > 1.5, `${shares}`);
});

test("the page goes on during a layout in the worker, and can cancel it", async () => {
  const { script } = await openWithScript();
  const outcome = await script.evaluate(
    async ({ worker }, { dot, options }) => {
      const error = await worker.render(dot, { ...options, signal: AbortSignal.timeout(500) }).catch((error) => error);
      return [error.name, await worker.render("graph { a }", { format: "canon" })];
    },
    { dot: TANGLE, options: ENDLESS },
  );
  assert.match(outcome.join(" "), /^TimeoutError graph \{/);
});

test("viz-js: an SVG element", async () => {
  const { script } = await openWithScript();
  assert.ok(
    await script.evaluate(
      async ({ instance }) => (await instance()).renderSVGElement("graph { a }") instanceof SVGSVGElement,
    ),
  );
});

for (const useWorker of [false, true]) {
  test(`d3-graphviz draws and animates, ${useWorker ? "with" : "without"} its worker`, async () => {
    const contents = `
      import { graphviz } from "d3-graphviz";
      import { transition } from "d3-transition";
      const renderer = graphviz("#graph", { useWorker: ${useWorker} });
      renderer.renderDot("digraph { a -> b }", () => {
        renderer.transition(() => transition().duration(50)).renderDot("digraph { a -> b -> c }", () => {
          document.title = renderer.graphvizVersion() + " " + Boolean(renderer._worker);
        });
      });`;
    const { outputFiles } = await build({ stdin: { contents, resolveDir: "." }, bundle: true, write: false });
    const page = await open();
    await page.setContent(`<script type="javascript/worker" src="${origin}/${SCRIPT}"></script><div id=graph></div>`);
    await page.addScriptTag({ content: outputFiles[0].text });
    await page.waitForFunction(() => document.title);
    assert.equal(await page.title(), `2.50.0 ${useWorker}`);
    assert.deepEqual(await page.locator(".node text").allTextContents(), ["a", "b", "c"]);
    assert.equal(await page.locator(".edge path").count(), 2);
  });
}
