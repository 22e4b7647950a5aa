// Writes the graph objects of `@viz-js/viz` as DOT.

export type Attributes = Record<string, string | number | boolean | { html: string } | undefined>;

export interface Subgraph {
  name?: string;
  graphAttributes?: Attributes;
  nodeAttributes?: Attributes;
  edgeAttributes?: Attributes;
  nodes?: { name: string; attributes?: Attributes }[];
  edges?: { tail: string; head: string; attributes?: Attributes }[];
  subgraphs?: Subgraph[];
}

export interface Graph extends Subgraph {
  strict?: boolean;
  directed?: boolean;
}

/** Escapes such as `\n` stay. A lone backslash must not swallow a quote, a line end or the closing quote. */
function quoted(value: unknown): string {
  const escaped = String(value).replace(/\\[^\r\n]|\\|"/g, (match) => (match.length === 1 ? `\\${match}` : match));
  return `"${escaped}"`;
}

/** An angle bracket that belongs to no tag would end the label, or swallow what follows it. */
function markup(html: string): string {
  return `<${html.replace(/<[^<>]*>|[<>]/g, (match) => ({ "<": "&lt;", ">": "&gt;" })[match] ?? match)}>`;
}

function list(attributes: Attributes = {}): string {
  const given = Object.entries(attributes).filter(([, value]) => value !== undefined && value !== null);
  const written = (value: Attributes[string]) => (typeof value === "object" ? markup(value.html) : quoted(value));
  return `[${given.map(([name, value]) => `${quoted(name)}=${written(value)}`).join(" ")}]`;
}

function body(graph: Subgraph, arrow: string): string {
  const statements = [
    `graph ${list(graph.graphAttributes)} node ${list(graph.nodeAttributes)} edge ${list(graph.edgeAttributes)}`,
    ...(graph.nodes ?? []).map(({ name, attributes }) => `${quoted(name)} ${list(attributes)}`),
    // A node takes the defaults of the place where it is first named, so subgraphs come before edges.
    ...(graph.subgraphs ?? []).map((subgraph) => `subgraph ${body(subgraph, arrow)}`),
    ...(graph.edges ?? []).map((edge) => `${quoted(edge.tail)} ${arrow} ${quoted(edge.head)} ${list(edge.attributes)}`),
  ];
  return `${graph.name ? quoted(graph.name) : ""} {\n${statements.join("\n")}\n}`;
}

export function toDot(graph: Graph): string {
  const { strict = false, directed = true } = graph;
  return `${strict ? "strict " : ""}${directed ? "digraph" : "graph"} ${body(graph, directed ? "->" : "--")}`;
}
