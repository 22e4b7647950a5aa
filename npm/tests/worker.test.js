// The worker, in Node. That this file ends shows that an idle one keeps no process alive.

import assert from "node:assert/strict";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { layout, render } from "ulayout";
import * as worker from "ulayout/worker";
import { ENDLESS, TANGLE } from "./harness.js";

const SMALL = "digraph { a -> b }";

test("calls at once each get their own answer, error and warnings", async () => {
  const graph = { nodes: [{ id: "a", width: 10, height: 20 }] };
  let warnings = 0;
  const [svg, failure, boxes] = await Promise.all([
    worker.render(SMALL),
    worker.render("digraph {\n-").catch((error) => error),
    worker.layout(graph),
    worker.render("graph { a [color=rde] }", { onWarning: () => warnings++ }),
  ]);
  assert.deepEqual([svg, failure.line, boxes, warnings], [render(SMALL), 2, layout(graph), 1]);
});

test("an endless layout can be cancelled, and the calls behind it go on", async () => {
  const [running, waiting] = [new AbortController(), new AbortController()];
  const endless = worker.render(TANGLE, { ...ENDLESS, signal: running.signal });
  const dropped = worker.render(TANGLE, { ...ENDLESS, signal: waiting.signal });
  const behind = worker.render(SMALL);
  await setTimeout(200);
  waiting.abort();
  await assert.rejects(dropped, { name: "AbortError" });
  running.abort(new Error("enough"));
  await assert.rejects(endless, /enough/);
  assert.equal(await behind, render(SMALL));
  await assert.rejects(worker.render(SMALL, { signal: running.signal }), /enough/);
});

test("text is measured on the caller's thread, even where it wraps", async () => {
  const dot = 'digraph { a [label="one two three four five six"] a -> b [label=<x <b>y</b>>] }';
  /** @type {import("ulayout").RenderOptions} */
  const options = { wrap: 2, fonts: (text, font) => text.length * (font.bold ? 30 : 15) };
  assert.equal(await worker.render(dot, options), render(dot, options));
  assert.notEqual(render(dot, options), render(dot, { wrap: 2 }));
});
