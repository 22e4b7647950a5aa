// Draws graphs with the command, and opens the files in Chromium.

import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

export const CHECKOUT = fileURLToPath(new URL("../..", import.meta.url));
const COMMAND = process.env.ULAYOUT ?? join(CHECKOUT, "target/debug/ulayout");

const folder = mkdtempSync(join(tmpdir(), "ulayout-browser-"));
process.on("exit", () => rmSync(folder, { recursive: true }));
let files = 0;

/**
 * Returns the address of a new file, in a folder far from any image.
 * @param {string} content
 */
export function save(content) {
  const path = join(folder, `${++files}.${content.startsWith("<?xml") ? "svg" : "html"}`);
  writeFileSync(path, content);
  return pathToFileURL(path).href;
}

/**
 * @param {string} dot
 * @param {string[]} flags
 */
export function render(dot, ...flags) {
  const cwd = join(CHECKOUT, "testdata/cases/web");
  return execFileSync(COMMAND, ["-q", "--builtin-fonts", ...flags], {
    input: dot,
    cwd,
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
}

/** @type {(dot: string, ...flags: string[]) => string} */
export const draw = (dot, ...flags) => save(render(dot, ...flags));

export const launch = () => chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });

/**
 * @param {import("playwright-core").Browser} browser
 * @param {string} address
 * @param {import("playwright-core").BrowserContextOptions} options
 * @param {(page: import("playwright-core").Page) => void} prepare runs before anything is loaded
 */
export async function open(browser, address, options = {}, prepare = () => {}) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, ...options });
  prepare(page);
  await page.goto(address);
  return page;
}
