// The graph, as the picture's `data-*` attributes give it.

/**
 * @typedef {"in" | "out"} Side
 * @typedef {{element: SVGGElement, in: Vertex, out: Vertex}} Edge
 * @typedef {{element?: SVGGElement, name: string, label: string, in: Edge[], out: Edge[]}} Vertex
 * An invisible node has no element, but paths still lead through it.
 */

/** @type {Side[]} */
export const SIDES = ["in", "out"];

/**
 * The visible nodes by their elements, in reading order, and the edges.
 * @param {SVGGElement} root
 */
export function readGraph(root) {
  /** @type {Vertex[]} */
  const numbered = [];
  const vertex = (/** @type {string} */ number) => (numbered[+number] ??= { name: "", label: "", in: [], out: [] });
  /** @type {Map<Element | null, Vertex>} */
  const byElement = new Map();
  const edges = [];
  for (const element of root.querySelectorAll("g")) {
    const { node, name, ends } = element.dataset;
    if (node) {
      const label = element.firstElementChild?.textContent;
      byElement.set(element, Object.assign(vertex(node), { element, name, label }));
    } else if (ends) {
      const [from, to] = ends.split(" ").map(vertex);
      const edge = { element, in: from, out: to };
      edges.push(edge);
      from.out.push(edge);
      to.in.push(edge);
    }
  }
  return { byElement, edges };
}

/**
 * A node and all that paths on some of its sides reach.
 * @param {Vertex} start
 * @param {Side[]} sides
 * @param {(node: Vertex) => boolean} passes
 */
export function reach(start, sides, passes = () => true) {
  const nodes = new Set([start]);
  /** @type {Set<Edge>} */
  const edges = new Set();
  for (const node of nodes) {
    for (const side of node === start || passes(node) ? sides : []) {
      for (const edge of node[side]) {
        edges.add(edge);
        nodes.add(edge[side]);
      }
    }
  }
  return { nodes: [...nodes].filter((node) => node.element && node !== start), edges: [...edges] };
}

/** @type {(start: Vertex, sides: Side[]) => ReturnType<typeof reach>} */
export const neighbours = (start, sides) => reach(start, sides, (node) => !node.element);

const fold = (/** @type {string} */ text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().trim();

/**
 * Ignores case and accents, and puts exact matches first.
 * @param {Vertex[]} nodes
 * @param {string} text
 */
export function search(nodes, text) {
  const query = fold(text);
  const names = (/** @type {Vertex} */ node) => [node.label, node.name].map(fold);
  const found = nodes.filter((node) => query && names(node).some((name) => name.includes(query)));
  return [...new Set([...found.filter((node) => names(node).includes(query)), ...found])];
}
