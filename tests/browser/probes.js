// What the tests ask of the browser: pages that raise no error, their pixels, and the findings of axe.

import assert from "node:assert/strict";
import { after, afterEach, before } from "node:test";
import axe from "axe-core";
import { launch, open } from "./harness.js";

/** @typedef {import("playwright-core").Page} Page */

/** Returns a function that opens a page. An error in its script or its console fails the test. */
export function useBrowser() {
  /** @type {import("playwright-core").Browser} */
  let browser;
  /** @type {string[]} */
  const errors = [];
  before(async () => {
    browser = await launch();
  });
  after(() => browser.close());
  afterEach(async () => {
    for (const context of browser.contexts()) await context.close();
    assert.deepEqual(errors.splice(0), []);
  });
  /** @type {(address: string, options?: import("playwright-core").BrowserContextOptions, prepare?: (page: Page) => void) => Promise<Page>} */
  const visit = (address, options, prepare) =>
    open(browser, address, options, (page) => {
      page.on("pageerror", (error) => errors.push(error.message));
      page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
      prepare?.(page);
    });
  return visit;
}

/** @type {(page: Page, points: number[][]) => Promise<number[][]>} Red, green and blue as they are on the screen. */
export async function pixels(page, points) {
  const png = [...(await page.screenshot())];
  return page.evaluate(
    async ({ png, points }) => {
      const picture = await createImageBitmap(new Blob([new Uint8Array(png)]));
      const context = new OffscreenCanvas(picture.width, picture.height).getContext("2d");
      context?.drawImage(picture, 0, 0);
      return points.map(([x, y]) => [...(context?.getImageData(x, y, 1, 1).data.slice(0, 3) ?? [])]);
    },
    { png, points },
  );
}

/** @type {(page: Page, points: number[][]) => Promise<number[]>} From 0 to 255. */
export const brightness = async (page, points) => (await pixels(page, points)).map((rgb) => Math.max(...rgb));

/** @param {Page} page */
export async function assertNoFindings(page) {
  await page.evaluate(axe.source);
  /** @type {axe.AxeResults} */
  const { violations, passes } = await page.evaluate("axe.run()");
  assert.deepEqual(
    violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
    [],
  );
  assert.ok(passes.length > 0);
}
