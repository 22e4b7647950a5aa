// Stands in for `@aduh95/viz.js/sync`.

import { type FileOptions, renderWithFiles } from "./standin.js";

export interface RenderOptions extends FileOptions {
  format?: string;
  engine?: string;
}

export default function renderStringSync(dot: string, options: RenderOptions = {}): string {
  return renderWithFiles(dot, options.format ?? "svg", options.engine ?? "dot", options);
}
