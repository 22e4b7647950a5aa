// Boxes in and coordinates out, by our own interface and by dagre's.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Graph } from "@dagrejs/dagre";
import { layout } from "ulayout";
import dagre from "ulayout/dagre";

/** @typedef {import("ulayout").Box} Box */

/** @param {string} id */
const box = (id, more = {}) => ({ id, width: 80, height: 30, ...more });
/** @type {(source: string, target: string) => import("ulayout").Edge} */
const edge = (source, target) => ({ source, target });

/** @type {(actual: number, expected: number) => void} */
const assertNear = (actual, expected) => assert.ok(Math.abs(actual - expected) <= 1, `${actual} is not ${expected}`);

/**
 * How far a point lies outside a box; negative inside.
 * @type {(point: import("ulayout").Point, box: Box) => number}
 */
const beyond = (point, { x, y, width, height }) =>
  Math.max(Math.abs(point.x - x) - width / 2, Math.abs(point.y - y) - height / 2);

test("boxes keep their sizes and gaps, and edges run from border to border", () => {
  const ids = ["__proto__", 'a "b" \\', ""];
  const graph = { nodes: ids.map((id) => box(id)), edges: [edge(ids[0], ids[1]), edge(ids[0], ids[2])] };
  const { nodes, edges, width, height } = layout(graph, {
    direction: "right",
    levelGap: 70,
    nodeGap: 40,
    onWarning: ({ message }) => assert.fail(message),
  });
  const [first, upper, lower] = ids.map((id) => nodes[id]);
  assertNear(first.width, 80);
  assertNear(upper.x - first.x, 150);
  assertNear(Math.abs(lower.y - upper.y), 70);
  assertNear(width, 230);
  assertNear(height, 100);
  assertNear(beyond(edges[1].curve[0], first), 0);
  assertNear(beyond(edges[1].curve[edges[1].curve.length - 1], lower), 0);
  assert.match(edges[0].path, /^M[\d.]+,[\d.]+C[\d.]+,[\d.]+( [\d.]+,[\d.]+)+$/);
});

test("clusters hold their nodes and titles, and edges end at them", () => {
  const nodes = [
    box("a", { parent: "inner" }),
    { id: "inner", parent: "outer" },
    { id: "outer", label: { width: 200, height: 20 } },
    box("b", { parent: "inner" }),
    box("start"),
    box("end"),
  ];
  const edges = [edge("a", "b"), edge("start", "outer"), { ...edge("inner", "end"), label: { width: 50, height: 12 } }];
  const result = layout({ nodes, edges });
  const { a, inner, outer, start, end } = result.nodes;
  assert.ok(beyond(a, inner) < 0 && inner.height < outer.height && outer.width >= 200 && outer.label);
  assert.ok(start.y < outer.y - outer.height / 2 && end.y > outer.y + outer.height / 2);
  assertNear(beyond(result.edges[1].curve[result.edges[1].curve.length - 1], outer), 0);
  assertNear(beyond(result.edges[2].curve[0], inner), 0);
  assertNear(result.edges[2].label?.width ?? 0, 50);
});

test("a cluster has a direction of its own", () => {
  const nodes = [box("a", { parent: "row" }), box("b", { parent: "row" }), box("row", { direction: "left" })];
  const { a, b } = layout({ nodes, edges: [edge("a", "b")] }).nodes;
  assert.ok(a.y === b.y && b.x < a.x);
});

test("like keeps the order of an earlier layout", () => {
  const like = layout({ nodes: ["a", "b", "c"].map((id) => box(id)), edges: [edge("a", "b"), edge("a", "c")] });
  const turned = { nodes: ["a", "c", "b"].map((id) => box(id)), edges: [edge("a", "c"), edge("a", "b")] };
  const orders = [like, layout(turned), layout(turned, { like })].map(({ nodes }) => nodes.b.x < nodes.c.x);
  assert.deepEqual(orders, [true, false, true]);
});

test("boxes do not overlap under the other engines", () => {
  const nodes = [..."abcdef"].map((id) => box(id, { width: 300, height: 300 }));
  const boxes = Object.values(
    layout({ nodes, edges: nodes.slice(1).map(({ id }) => edge("a", id)) }, { engine: "neato" }).nodes,
  );
  for (const [index, one] of boxes.entries())
    for (const other of boxes.slice(0, index)) assert.ok(beyond(one, other) >= 149);
});

test("nodeGap parts the boxes of an engine without levels", () => {
  const nodes = [..."ab"].map((id) => box(id, { width: 100, height: 100 }));
  const { a, b } = layout({ nodes, edges: [edge("a", "b")] }, { engine: "neato", nodeGap: 200 }).nodes;
  assert.ok(Math.max(Math.abs(a.x - b.x), Math.abs(a.y - b.y)) >= 299);
});

test("a faulty graph is refused, with the cause", () => {
  /** @type {[import("ulayout").Graph, RegExp][]} */
  const cases = [
    [{ nodes: [box("a"), box("a")] }, /two nodes have the id "a"/],
    [{ nodes: [{ id: "a" }] }, /the width of "a" is undefined/],
    [{ nodes: [box("a", { height: Number.NaN })] }, /the height of "a" is NaN/],
    [{ nodes: [box("a", { parent: "b" })] }, /the parent of "a" is "b", and no node/],
    [{ nodes: [box("a", { parent: "b" }), box("b", { parent: "a" })] }, /form a cycle/],
    [{ nodes: [box("a")], edges: [edge("a", "b")] }, /the target of edge 0 is "b"/],
  ];
  for (const [graph, message] of cases) assert.throws(() => layout(graph), { kind: "setting", message });
  assert.deepEqual(layout({ nodes: [] }).nodes, {});
});

test("dagre's graph gets dagre's fields", () => {
  const graph = new Graph({ compound: true, multigraph: true });
  graph.setGraph({ rankdir: "lr", marginx: 10, marginy: 20 }).setDefaultEdgeLabel(() => ({}));
  for (const id of ["a", "b", "c"]) graph.setNode(id, { width: 80, height: 30 });
  graph.setNode("group", {}).setParent("c", "group");
  graph.setEdge("a", "b", { width: 40, height: 10 }, "named").setEdge("b", "group");
  dagre.layout(graph);
  const [a, b, c, group] = ["a", "b", "c", "group"].map((id) => graph.node(id));
  assertNear(a.x, 50);
  assert.ok(a.x < b.x && beyond(c, group) < 0 && a.width === 80);
  assertNear(graph.graph().width, group.x + group.width / 2 + 10);
  const labelled = graph.edge("a", "b", "named");
  assert.ok(a.x < labelled.x && labelled.x < b.x && labelled.points.length >= 3);
  assertNear(beyond(labelled.points[0], a), 0);
  assertNear(beyond(graph.edge("b", "group").points.at(-1), group), 0);
});

test("dagre's gaps and minlen count, with its defaults", () => {
  /** @type {(settings: object, minlen: number) => number} */
  const drop = (settings, minlen) => {
    const graph = new Graph()
      .setGraph(settings)
      .setNode("a", box("a"))
      .setNode("b", box("b"))
      .setEdge("a", "b", { minlen });
    return dagre.layout(graph).node("b").y - graph.node("a").y;
  };
  assertNear(drop({}, 1), 80);
  assertNear(drop({ ranksep: 100 }, 1), 130);
  assert.ok(drop({}, 2) >= 130);
});

test("dagre's keys count in any case, and its own options are let pass", () => {
  const graph = new Graph().setGraph({ rankDir: "LR", rankSep: 200 });
  for (const id of ["a", "b"]) graph.setNode(id, { width: 40, height: 20 });
  graph.setEdge("a", "b", {});
  /** @type {string[]} */
  const warnings = [];
  const onWarning = (/** @type {{ message: string }} */ { message }) => warnings.push(message);
  dagre.layout(graph, { disableOptimalOrderHeuristic: true, constraints: [{ left: "a", right: "b" }], onWarning });
  assert.match(warnings.join("|"), /^dagre's constraints is ignored[^|]*$/);
  assert.equal(Math.round(graph.node("b").x - graph.node("a").x), 240);
});
