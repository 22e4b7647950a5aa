// The graph, as the picture's `data-*` attributes give it. A part is the group of a node or an edge.

export const [root] = document.getElementsByTagName("g");
const groups = [...root.getElementsByTagName("g")];
export const nodes = groups.filter((group) => group.dataset.node);
export const edges = groups.filter((group) => group.dataset.ends);
export const byNumber = new Map(nodes.map((node) => [node.dataset.node, node]));

const forward = edges.map((edge) => ({ edge, ends: `${edge.dataset.ends}`.split(" ") }));
const backward = forward.map(({ edge, ends }) => ({ edge, ends: ends.toReversed() }));
const both = [...backward, ...forward].filter(({ edge }) => "both" in edge.dataset);
const sides = "directed" in root.dataset ? [backward.concat(both), forward.concat(both)] : [backward.concat(forward)];
const steps = sides.map((side) => Map.groupBy(side, (step) => step.ends[0]));

/** For each side, the parts on a node's paths. Near ones go on only through invisible nodes. */
export const reach = (/** @type {SVGGElement} */ node, extent = "near") =>
  steps.map((from) => {
    const seen = new Set([`${node.dataset.node}`]);
    const parts = new Set([node]);
    for (const number of seen) {
      for (const { edge, ends } of from.get(number) ?? []) {
        const next = byNumber.get(ends[1]);
        parts.add(edge).add(next ?? node);
        if (!next || extent === "all") seen.add(ends[1]);
      }
    }
    return [...parts].slice(1);
  });

export const label = (/** @type {Element} */ node) => node.children[0].textContent;
const fold = (text = "") => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().trim();

/** Ignores case and accents, and puts exact matches first. */
export function search(text = "") {
  const query = fold(text);
  const names = (/** @type {SVGGElement} */ node) => [label(node), node.dataset.name].map(fold);
  const found = nodes.filter((node) => query && names(node).some((name) => name.includes(query)));
  return [...new Set([...found.filter((node) => names(node).includes(query)), ...found])];
}
