// What the tests share. They run in a folder of their own, in which `.ci/npm` has installed the packed package.

import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";

/** @param {string} name */
export function setting(name) {
  const value = process.env[name];
  if (!value) throw new Error(`${name} is not set; .ci/npm runs these tests`);
  return value;
}

/**
 * What the command writes, in a folder without images.
 * @param {string} dot
 * @param {string[]} flags
 */
export function command(dot, ...flags) {
  const options = { input: dot, maxBuffer: 1 << 28, stdio: /** @type {const} */ ("pipe") };
  return execFileSync(setting("ULAYOUT"), ["-q", "--builtin-fonts", ...flags], options).toString();
}

/**
 * The paths of the DOT files in a folder, at any depth.
 * @param {string} folder
 */
export function graphsIn(folder) {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" });
  return names
    .filter((name) => name.endsWith(".gv"))
    .sort()
    .map((name) => join(folder, name));
}

/** Two levels with many crossings. With `ENDLESS` as options, its layout takes hours. */
export const TANGLE = `digraph { ${Array.from({ length: 600 }, (_, n) => `a${n % 97} -> b${(n * n) % 89}`).join(" ")} }`;

/** @type {import("ulayout").RenderOptions} */
export const ENDLESS = {
  layering: "aco",
  ants: 1000,
  tours: 100_000,
  ordering: "evolutionary",
  islands: 256,
  population: 1000,
  generations: 1e6,
};
