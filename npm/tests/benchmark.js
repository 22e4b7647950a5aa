// Measures the CPU time from DOT to SVG beside viz.js. It is no test: `node benchmark.js FOLDER`.

import { readFileSync } from "node:fs";
import { instance } from "@viz-js/viz";
import { render } from "ulayout";
import { graphsIn } from "./harness.js";

/** The first round also lets the JIT compiler see all the code. The best of the rounds counts. */
const ROUNDS = 4;
/** In milliseconds. A small graph is drawn again and again for this long, since the clock is coarse. */
const LEAST_TIME = 20;

const viz = await instance();
/** @type {((dot: string) => unknown)[]} */
const contenders = [(dot) => render(dot), (dot) => viz.renderString(dot, { format: "svg" })];

function cpuTime() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** @param {() => unknown} work */
function milliseconds(work) {
  const start = cpuTime();
  let calls = 0;
  for (; cpuTime() - start < LEAST_TIME; calls++) work();
  return (cpuTime() - start) / calls;
}

/** @param {string} dot */
function isDrawnByBoth(dot) {
  try {
    return contenders.every((draw) => draw(dot));
  } catch {
    return false;
  }
}

const texts = graphsIn(process.argv[2]).map((path) => readFileSync(path, "utf8"));
const graphs = texts.filter(isDrawnByBoth);
const best = graphs.map(() => contenders.map(() => Number.POSITIVE_INFINITY));
for (let round = 0; round < ROUNDS; round++) {
  for (const [index, dot] of graphs.entries()) {
    best[index] = contenders.map((draw, which) =>
      Math.min(
        best[index][which],
        milliseconds(() => draw(dot)),
      ),
    );
  }
}

const [ours, theirs] = [0, 1].map((which) => best.reduce((total, times) => total + times[which], 0));
const ratios = best.map(([own, other]) => other / own).sort((a, b) => a - b);
const geometricMean = Math.exp(ratios.reduce((total, ratio) => total + Math.log(ratio), 0) / ratios.length);
console.log(`${graphs.length} of ${texts.length} files are drawn by both`);
console.log(
  `in all: ulayout ${ours.toFixed(0)} ms, viz.js ${theirs.toFixed(0)} ms, ${(theirs / ours).toFixed(2)} times as fast`,
);
console.log(`by file: geometric mean ${geometricMean.toFixed(2)}, median ${ratios[ratios.length >> 1].toFixed(2)},`);
console.log(`  from ${ratios[0].toFixed(2)} to ${ratios[ratios.length - 1].toFixed(2)} times as fast`);
