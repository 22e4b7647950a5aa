// Lays out a graph of dagre's, and fills in the fields that dagre does.

import type { Direction, Edge, Node } from "./boxes.js";
import { run } from "./job.js";
import { type Layout, type LayoutOptions, layoutJob, type Point } from "./layout.js";
import { oneOf } from "./options.js";

interface EdgeId {
  v: string;
  w: string;
  name?: string;
}

/** As much of graphlib's `Graph` as is used. The labels are the caller's own objects. */
export interface DagreGraph {
  graph(): unknown;
  nodes(): string[];
  node(id: string): unknown;
  parent(id: string): unknown;
  edges(): EdgeId[];
  edge(id: EdgeId): unknown;
}

/** The fields of the graph, its nodes and its edges that are read. */
interface Label {
  width?: number;
  height?: number;
  rankdir?: string;
  nodesep?: number;
  ranksep?: number;
  marginx?: number;
  marginy?: number;
  minlen?: number;
  weight?: number;
}

const DIRECTIONS: Record<string, Direction> = { TB: "down", TD: "down", LR: "right", BT: "up", RL: "left" };
const DEFAULT_GAP = 50;

/** The points taken from each Bézier. They lie on the curve, so both lines and a smoothing through them follow it. */
const SAMPLES = 4;

const labelOf = (label: unknown) => (typeof label === "object" && label !== null ? label : {}) as Label;

/** dagre reads its keys in any case. */
const read = (label: unknown): Label =>
  Object.fromEntries(Object.entries(labelOf(label)).map(([key, value]) => [key.toLowerCase(), value]));

/** Those of dagre's own options that ask for an order, which is not kept here. */
const UNMET = ["customOrder", "constraints"] as const;
/** With those that have no meaning here. */
const IGNORED = ["debugTiming", "disableOptimalOrderHeuristic", ...UNMET] as const;
type DagreOptions = LayoutOptions & Partial<Record<(typeof IGNORED)[number], unknown>>;

function direction(rankdir: string | undefined): Direction | undefined {
  return rankdir ? DIRECTIONS[oneOf(Object.keys(DIRECTIONS), rankdir.toUpperCase(), "rankdir")] : undefined;
}

function readNode(graph: DagreGraph, id: string): Node {
  const { width, height, rankdir } = read(graph.node(id));
  const parent = graph.parent(id) as string | undefined;
  return { id, parent, width: Number(width ?? 0), height: Number(height ?? 0), direction: direction(rankdir) };
}

function readEdge(graph: DagreGraph, id: EdgeId): Edge {
  const { width, height, minlen, weight } = read(graph.edge(id));
  const label = width && height ? { width: Number(width), height: Number(height) } : undefined;
  return { source: id.v, target: id.w, label, minLength: Number(minlen ?? 1), weight: Number(weight ?? 1) };
}

function pointsOn(curve: Point[]): Point[] {
  const points = curve.slice(0, 1);
  for (let start = 0; start + 3 < curve.length; start += 3) {
    for (let sample = 1; sample <= SAMPLES; sample++) {
      const t = sample / SAMPLES;
      const weights = [(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t ** 2 * (1 - t), t ** 3];
      const along = (axis: "x" | "y") => weights.reduce((sum, weight, at) => sum + weight * curve[start + at][axis], 0);
      points.push({ x: along("x"), y: along("y") });
    }
  }
  return points;
}

function fillIn(graph: DagreGraph, nodes: Node[], result: Layout): void {
  const settings = read(graph.graph());
  const margin = { x: Number(settings.marginx ?? 0), y: Number(settings.marginy ?? 0) };
  const moved = ({ x, y }: Point) => ({ x: x + margin.x, y: y + margin.y });
  const clusters = new Set(nodes.map((node) => node.parent));
  for (const [id, box] of Object.entries(result.nodes)) {
    const size = clusters.has(id) ? { width: box.width, height: box.height } : {};
    Object.assign(labelOf(graph.node(id)), moved(box), size);
  }
  for (const [index, id] of graph.edges().entries()) {
    const { curve, label } = result.edges[index];
    Object.assign(labelOf(graph.edge(id)), { points: pointsOn(curve).map(moved) }, label && moved(label));
  }
  Object.assign(labelOf(graph.graph()), { width: result.width + 2 * margin.x, height: result.height + 2 * margin.y });
}

/** `options` are ulayout's own, and win over the graph's. An edge may end at a cluster. */
export function layout<Graph extends DagreGraph>(graph: Graph, options: DagreOptions = {}): Graph {
  const { rankdir, nodesep = DEFAULT_GAP, ranksep = DEFAULT_GAP } = read(graph.graph());
  const nodes = graph.nodes().map((id) => readNode(graph, id));
  const edges = graph.edges().map((id) => readEdge(graph, id));
  const stated = { direction: direction(rankdir), nodeGap: Number(nodesep), levelGap: Number(ranksep) };
  const own = { ...options };
  for (const name of UNMET.filter((name) => options[name] !== undefined))
    options.onWarning?.({ message: `dagre's ${name} is ignored; writtenOrder keeps the order of the nodes as given` });
  for (const name of IGNORED) delete own[name];
  fillIn(graph, nodes, run(layoutJob({ nodes, edges }, { ...stated, ...own })));
  return graph;
}

export default { layout };
