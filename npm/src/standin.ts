// What the stand-ins for `@viz-js/viz`, `@hpcc-js/wasm-graphviz` and `@aduh95/viz.js` share.

import { asGraphviz, UlayoutError } from "./errors.js";
import type { Fonts } from "./fonts.js";
import { type Job, run } from "./job.js";
import type { Engine } from "./options.js";
import { formatsJob } from "./render.js";

/** The version that the command claims too. Programs parse it, so it has nothing else. */
export const GRAPHVIZ_VERSION = "2.50.0";

/** The options of `@hpcc-js/wasm-graphviz` and `@aduh95/viz.js`. */
export interface FileOptions {
  images?: { path: string; width: string | number; height: string | number }[];
  /** Only SVG images are of use. */
  files?: { path: string; data: string }[];
  yInvert?: boolean;
  /** As `-n`, under `neato`. */
  nop?: number;
  /** ulayout's own. */
  fonts?: Fonts;
}

export function runAsGraphviz<Result>(job: Job<Result>): Result {
  try {
    return run(job);
  } catch (error) {
    throw error instanceof UlayoutError ? asGraphviz(error) : error;
  }
}

export function renderWithFiles(dot: string, format: string, engine: string, options: FileOptions): string {
  const { images, files, yInvert, nop, fonts } = options;
  const contents = (files ?? []).map(({ path, data }) => [path, data]);
  const sizes = (images ?? []).map((image) => [image.path, image]);
  const keeping = nop === 1 ? "nop" : "nop2";
  const settings = {
    engine: (engine === "neato" && nop ? keeping : engine) as Engine,
    images: Object.fromEntries([...contents, ...sizes]),
    invertY: yInvert,
    fonts,
  };
  return runAsGraphviz(formatsJob(dot, [format], settings, ["firstGraphOnly"]))[0];
}
