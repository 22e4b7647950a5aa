// The main entry. Beside its own calls it has those of the packages that it stands in for, so that an override works.

import type { Graph } from "./boxes.js";
import { run } from "./job.js";
import { type Layout, type LayoutOptions, layoutJob } from "./layout.js";
import { type RenderOptions, renderJob } from "./render.js";

export type { Direction, Edge, Graph, Node, Size } from "./boxes.js";
export { type ErrorKind, UlayoutError, type Warning } from "./errors.js";
export type { Font, Fonts, Measure } from "./fonts.js";
export { Graphviz } from "./hpcc.js";
export type { Box, Layout, LayoutOptions, Point, Route } from "./layout.js";
export type { Engine } from "./options.js";
export type { Attributes, Format, Image, RenderOptions } from "./render.js";
export {
  engines,
  formats,
  graphvizVersion,
  instance,
  type MultipleRenderResult,
  type RenderError,
  type RenderResult,
  type Viz,
} from "./viz.js";

/**
 * Draws every graph of a DOT text, as the command does.
 * @throws {UlayoutError} if the text is not DOT, passes a limit, or an option has no usable value
 */
export function render(dot: string, options: RenderOptions = {}): string {
  return run(renderJob(dot, options));
}

/**
 * Places boxes and routes the edges between them, for a program that paints for itself.
 * @throws {UlayoutError} if an id is unknown, a size is missing, or an option has no usable value
 */
export function layout(graph: Graph, options: LayoutOptions = {}): Layout {
  return run(layoutJob(graph, options));
}
