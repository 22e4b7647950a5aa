// Measures how soon a choice shows on a graph of 5,000 edges. It is no test: `node benchmark.js`.

import { draw, launch, open } from "./harness.js";

const [LEVELS, WIDTH, EDGES] = [40, 50, 5000];

/** A graph in levels in which one root reaches everything, which is the most that a choice can light. */
function graph() {
  const edges = [];
  for (let node = 0; node < WIDTH; node++) edges.push(`root -> n${node}`);
  for (let count = 0; edges.length < EDGES; count++) {
    const tail = count % ((LEVELS - 1) * WIDTH);
    const round = Math.floor(count / ((LEVELS - 1) * WIDTH));
    const across = (tail + round * (1 + (tail % 3))) % WIDTH;
    edges.push(`n${tail} -> n${tail - (tail % WIDTH) + WIDTH + across}`);
  }
  return `digraph { ${edges.join("\n")} }`;
}

const browser = await launch();
const page = await open(browser, draw(graph(), "-Thtml", "--effort", "min"));
// Event Timing runs from the input to the frame on the screen, in steps of 8 ms.
const durations = await page.evaluateHandle(() => {
  /** @type {number[]} */
  const all = [];
  const observer = new PerformanceObserver((list) =>
    all.push(...list.getEntriesByName("click").map((entry) => entry.duration)),
  );
  observer.observe(/** @type {PerformanceObserverInit} */ ({ type: "event", durationThreshold: 16 }));
  return all;
});
for (const name of ["root", "n1025", "n1990"]) {
  const times = [];
  for (let run = 0; run < 7; run++) {
    await page.locator(`[data-name="${name}"]`).hover();
    await page.waitForTimeout(500);
    await durations.evaluate((all) => all.splice(0));
    await page.mouse.down();
    await page.mouse.up();
    await page.waitForFunction((all) => all.length, durations, { polling: 500 });
    times.push(await durations.evaluate((all) => all[0]));
    if (run === 0) console.log(name, await page.locator("h3").allTextContents());
    await page.keyboard.press("Escape");
    await page.keyboard.press("0");
  }
  console.log(`  median ${times.toSorted((a, b) => a - b)[3]} ms of ${times.join(", ")}`);
}
await browser.close();
