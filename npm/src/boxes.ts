// Checks a graph of boxes, and writes it as DOT.

import { refuse } from "./errors.js";
import { oneOf } from "./options.js";

export interface Size {
  width: number;
  height: number;
}

export type Direction = "down" | "right" | "up" | "left";

/** A node that is the `parent` of others is a cluster, whose size follows from them. */
export interface Node extends Partial<Size> {
  id: string;
  parent?: string;
  /** Of a cluster: room to keep for its title. */
  label?: Size;
  /** Of a cluster: where the edges inside it point. */
  direction?: Direction;
}

/** Either end may be a cluster. */
export interface Edge {
  source: string;
  target: string;
  /** Room to keep for a label. */
  label?: Size;
  /** The fewest levels between its ends. The default is 1. */
  minLength?: number;
  /** A heavier edge is shorter and straighter. The default is 1. */
  weight?: number;
}

export interface Graph {
  nodes: Node[];
  edges?: Edge[];
}

/** The DOT, and its nodes and clusters in the order in which it names them. */
export interface Written {
  dot: string;
  leaves: Node[];
  clusters: Node[];
}

const POINTS_PER_INCH = 72;
const RANKDIR = { down: "TB", right: "LR", up: "BT", left: "RL" };

/** JSON escapes quotes and backslashes, so different ids stay different names. */
export const nodeName = (id: string): string => JSON.stringify(id);
const clusterName = (id: string) => JSON.stringify(`cluster ${id}`);

export function rankdir(direction: Direction): string {
  return RANKDIR[oneOf(Object.keys(RANKDIR) as Direction[], direction, "direction")];
}

export function amount(value: unknown, what: string): number {
  if (typeof value === "number" && Number.isFinite(value) && value >= 0) return value;
  return refuse(`${what} is ${value}: expected a number from 0`);
}

export const inches = (points: unknown, what: string): string => `"${amount(points, what) / POINTS_PER_INCH}"`;

function blankLabel(size: Size | undefined, owner: string): string {
  if (!size) return 'label=""';
  const width = Math.ceil(amount(size.width, `the width of the label of ${owner}`));
  const height = Math.ceil(amount(size.height, `the height of the label of ${owner}`));
  const cell = `<TD WIDTH="${width}" HEIGHT="${height}" FIXEDSIZE="TRUE"></TD>`;
  return `label=<<TABLE BORDER="0" CELLSPACING="0" CELLPADDING="0"><TR>${cell}</TR></TABLE>>`;
}

class Writer {
  readonly lines: string[] = [];
  readonly clusters: Node[] = [];
  readonly #nodes = new Map<string, Node>();
  readonly #children = new Map<string | undefined, Node[]>();
  /** The nodes in each cluster that is written, at any depth. */
  readonly #members = new Map<string, Set<string>>();
  readonly #ends = { source: new Map<string, string>(), target: new Map<string, string>() };
  readonly #edges: Edge[];

  constructor({ nodes, edges = [] }: Graph) {
    this.#edges = edges;
    for (const node of nodes) {
      if (typeof node.id !== "string") refuse(`a node has the id ${node.id}: expected a string`);
      if (this.#nodes.has(node.id)) refuse(`two nodes have the id ${nodeName(node.id)}`);
      this.#nodes.set(node.id, node);
    }
    for (const node of nodes) {
      const parent = node.parent ?? undefined;
      if (parent !== undefined) this.#expect(parent, `the parent of ${nodeName(node.id)}`);
      if (!this.#children.has(parent)) this.#children.set(parent, []);
      this.#children.get(parent)?.push(node);
    }
  }

  isCluster(node: Node): boolean {
    return this.#children.has(node.id);
  }

  leaf({ id, width, height }: Node): void {
    const name = nodeName(id);
    const size = `width=${inches(width, `the width of ${name}`)} height=${inches(height, `the height of ${name}`)}`;
    this.lines.push(`${name} [${size}]`);
  }

  allClusters(): void {
    for (const node of this.#children.get(undefined) ?? []) if (this.isCluster(node)) this.#cluster(node);
    const unreached = [...this.#children.keys()].find((id) => id !== undefined && !this.#members.has(id));
    if (unreached !== undefined) refuse(`the parents of ${nodeName(unreached)} form a cycle`);
  }

  edge({ source, target, label, minLength = 1, weight = 1 }: Edge, index: number): void {
    const name = `edge ${index}`;
    this.#expect(source, `the source of ${name}`);
    this.#expect(target, `the target of ${name}`);
    const attributes = [
      blankLabel(label, name),
      `minlen="${amount(minLength, `the minLength of ${name}`)}"`,
      `weight="${amount(weight, `the weight of ${name}`)}"`,
    ];
    if (this.#members.has(source)) attributes.push(`ltail=${clusterName(source)}`);
    if (this.#members.has(target)) attributes.push(`lhead=${clusterName(target)}`);
    const tail = nodeName(this.#end(source, "source"));
    const head = nodeName(this.#end(target, "target"));
    this.lines.push(`${tail} -> ${head} [${attributes.join(" ")}]`);
  }

  #expect(id: string, role: string): void {
    if (!this.#nodes.has(id)) refuse(`${role} is ${nodeName(id)}, and no node has that id`);
  }

  #cluster(cluster: Node): Set<string> {
    const members = new Set<string>();
    this.clusters.push(cluster);
    this.lines.push(`subgraph ${clusterName(cluster.id)} {`, blankLabel(cluster.label, nodeName(cluster.id)));
    if (cluster.direction) this.lines.push(`rankdir=${rankdir(cluster.direction)}`);
    for (const child of this.#children.get(cluster.id) ?? []) {
      if (this.isCluster(child)) {
        for (const member of this.#cluster(child)) members.add(member);
      } else {
        members.add(child.id);
        this.lines.push(nodeName(child.id));
      }
    }
    this.lines.push("}");
    this.#members.set(cluster.id, members);
    return members;
  }

  /** DOT joins only nodes. An edge leaves a cluster from where its flow ends, and enters where that starts. */
  #end(id: string, side: "source" | "target"): string {
    const members = this.#members.get(id);
    if (!members) return id;
    let end = this.#ends[side].get(id);
    if (end === undefined) {
      const inside = this.#edges.filter(({ source, target }) => members.has(source) && members.has(target));
      const taken = new Set(inside.map((edge) => edge[side]));
      const candidates = side === "source" ? [...members].reverse() : [...members];
      end = candidates.find((member) => !taken.has(member)) ?? candidates[0];
      this.#ends[side].set(id, end);
    }
    return end;
  }
}

/** `settings` are attributes of the graph. */
export function writeBoxes(graph: Graph, settings: string[]): Written {
  if (!Array.isArray(graph?.nodes)) throw new TypeError("expected a graph with a list of nodes");
  const writer = new Writer(graph);
  const leaves = graph.nodes.filter((node) => !writer.isCluster(node));
  for (const leaf of leaves) writer.leaf(leaf);
  writer.allClusters();
  for (const [index, edge] of (graph.edges ?? []).entries()) writer.edge(edge, index);
  const defaults = 'compound=true node [shape=box fixedsize=true label=""] edge [dir=none]';
  const dot = `digraph {\n${settings.join(" ")} ${defaults}\n${writer.lines.join("\n")}\n}`;
  return { dot, leaves, clusters: writer.clusters };
}
