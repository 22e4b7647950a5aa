// Boxes in, coordinates out. All lengths are in pixels, and y grows downwards.

import { type Direction, type Graph, inches, nodeName, rankdir, type Size, type Written, writeBoxes } from "./boxes.js";
import { refuse } from "./errors.js";
import type { Job } from "./job.js";
import { type CommonOptions, flagFields, oneOf } from "./options.js";

export interface Point {
  x: number;
  y: number;
}

/** `x` and `y` are its centre. */
export interface Box extends Point, Size {}

export interface Route {
  /** Cubic Béziers from the border of the source to that of the target: a point, and then three for each. */
  curve: Point[];
  /** The same, as the `d` of an SVG path. */
  path: string;
  label?: Box;
}

/** Everything lies between 0,0 and `width`,`height`. */
export interface Layout extends Size {
  /** Nodes and clusters, by their ids. A cluster that asked for room for a title has a `label`. */
  nodes: Record<string, Box & { label?: Box }>;
  /** In the order given. */
  edges: Route[];
}

const EDGE_STYLES = ["spline", "polyline", "ortho", "line", "curved"] as const;

export interface LayoutOptions extends CommonOptions {
  /** Where edges point. The default is `down`. */
  direction?: Direction;
  /** The least room between the nodes of a level, 18 by default. Without levels, that between any two. */
  nodeGap?: number;
  /** The least room between levels. The default is 36. */
  levelGap?: number;
  edgeStyle?: (typeof EDGE_STYLES)[number];
  /** An earlier layout to stay close to. Nodes match by their ids. */
  like?: Pick<Layout, "nodes">;
}

/** What `coordinates.rs` writes. */
interface Coordinates {
  bounds: Box;
  nodes: Box[];
  clusters: { frame: Box | null; label: Box | null }[];
  edges: { curve: Point[]; label: Box | null }[];
}

function positionedDot(earlier: Pick<Layout, "nodes">): string {
  if (!earlier.nodes) refuse("like takes an earlier layout");
  const nodes = Object.entries(earlier.nodes).map(([id, { x, y, width, height }]) => {
    const size = `width=${inches(width, "an earlier width")} height=${inches(height, "an earlier height")}`;
    return `${nodeName(id)} [pos="${x},${-y}" ${size}]`;
  });
  return `digraph { ${nodes.join("\n")} }`;
}

function svgPath(curve: Point[]): string {
  const command = (index: number) => ["M", "C"][index] ?? " ";
  return curve.map(({ x, y }, index) => `${command(index)}${+x.toFixed(2)},${+y.toFixed(2)}`).join("");
}

function readLayout({ bounds, nodes, clusters, edges }: Coordinates, written: Written): Layout {
  const left = bounds.x - bounds.width / 2;
  const top = bounds.y - bounds.height / 2;
  const moved = <Place extends Point>(place: Place) => ({ ...place, x: place.x - left, y: place.y - top });
  const labelled = (label: Box | null) => (label ? { label: moved(label) } : {});
  const boxes = written.leaves.map(({ id }, index) => [id, moved(nodes[index])]);
  const frames = written.clusters.flatMap(({ id }, index) => {
    const { frame, label } = clusters[index];
    return frame ? [[id, { ...moved(frame), ...labelled(label) }]] : [];
  });
  const routes = edges.map((edge) => {
    const curve = edge.curve.map(moved);
    return { curve, path: svgPath(curve), ...labelled(edge.label) };
  });
  const { width, height } = bounds;
  return { width, height, nodes: Object.fromEntries([...boxes, ...frames]), edges: routes };
}

export function layoutJob(graph: Graph, options: LayoutOptions): Job<Layout> {
  const { direction, nodeGap, levelGap, edgeStyle, like, onWarning, ...flags } = options;
  const settings = [];
  if (direction !== undefined) settings.push(`rankdir=${rankdir(direction)}`);
  if (nodeGap !== undefined) settings.push(`nodesep=${inches(nodeGap, "nodeGap")}`);
  if (levelGap !== undefined) settings.push(`ranksep=${inches(levelGap, "levelGap")}`);
  if (edgeStyle !== undefined) settings.push(`splines=${oneOf(EDGE_STYLES, edgeStyle, "edgeStyle")}`);
  // The engines without levels would take the boxes for points.
  if (flags.engine !== undefined && flags.engine !== "dot") {
    settings.push("overlap=false");
    if (nodeGap !== undefined) settings.push(`sep="+${nodeGap / 2}"`);
  }
  const written = writeBoxes(graph, settings);
  if (written.clusters.some((cluster) => cluster.direction)) flags.clusterRankdir ??= true;
  return {
    fields: ["layout", ...flagFields(flags), ...(like ? ["like", positionedDot(like)] : []), "dot", written.dot],
    // The lines are those of a text that the caller never saw.
    onWarning: ({ message }) => onWarning?.({ message: message.replace(/^line \d+: /, "") }),
    read: ([json]) => readLayout(JSON.parse(json), written),
  };
}
