// Ties the controls, the address and the panel to the picture. Text from the graph is only ever set as text.

import { followGestures } from "./gestures.js";
import { neighbours, reach, readGraph, SIDES, search } from "./graph.js";
import { addLayer, addVeil, marks } from "./overlay.js";
import { View } from "./view.js";

/** @typedef {import("./graph.js").Vertex} Vertex */

/** @type {<Tag extends keyof HTMLElementTagNameMap>(tag: Tag) => HTMLElementTagNameMap[Tag]} */
const the = (tag) => document.getElementsByTagName(tag)[0];
/** @type {<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, text?: string) => HTMLElementTagNameMap[Tag]} */
const make = (tag, text = "") => Object.assign(document.createElement(tag), { textContent: text });
const elements = (/** @type {{element?: SVGGElement}[]} */ parts) => parts.flatMap((part) => part.element ?? []);

const [stage, panel, field] = [the("main"), the("aside"), the("input")];
const [heading, details, counter, help] = [the("h2"), the("section"), the("output"), the("details")];
const picture = document.getElementsByTagName("svg")[0];
const root = picture.getElementsByTagName("g")[0];
const { byElement, edges } = readGraph(root);
const nodes = [...byElement.values()];
const isDirected = root.hasAttribute("data-directed");
/** @type {[string, import("./graph.js").Side[]][]} */
const directions = isDirected
  ? [
      ["Comes from", ["in"]],
      ["Leads to", ["out"]],
    ]
  : [["Joined to", SIDES]];
const light = addVeil(root, [...nodes, ...edges]);
const [found, marked, pointed] = ["found", "marked", "pointed"].map((name) => addLayer(root, name));
document.body.dataset.ready = "";
the("header").hidden = false;
const view = new View(stage, panel, picture, root);
followGestures(view);
const byLabel = Map.groupBy(nodes, (node) => node.label);

/** @type {Vertex | undefined} */
let chosen;
/** @type {Vertex[]} */
let matches = [];
/** @type {Vertex[]} */
let lit = [];

/** @param {Vertex} node */
function surroundings(node) {
  const sides = directions.map(([, sides]) => {
    const near = neighbours(node, sides);
    return marks(sides[0], near.edges, near.nodes);
  });
  return [...sides, marks("self", [], [node])];
}

const point = (/** @type {Vertex | undefined} */ node) => pointed.replaceChildren(...(node ? surroundings(node) : []));

/** @param {Vertex} node */
function describe(node) {
  const anchors = [...(node.element?.querySelectorAll("a") ?? [])];
  const notes = new Set([node.label, node.name, ...anchors.map((anchor) => anchor.getAttribute("xlink:title") ?? "")]);
  /** @type {HTMLElement[]} */
  const parts = [...notes]
    .slice(1)
    .filter((note) => note.replace(/\s+/g, " ") !== node.label)
    .map((note) => make("p", note));
  for (const [href, anchor] of new Map(anchors.map((anchor) => [anchor.getAttribute("xlink:href"), anchor]))) {
    if (href) parts.push(Object.assign(make("a", href), { href, target: anchor.getAttribute("target") ?? "" }));
  }
  for (const [title, sides] of directions) {
    const near = neighbours(node, sides).nodes;
    const all = reach(node, sides).nodes.length;
    const caption = make("h3", `${title} ${near.length || "nothing"}${all > near.length ? ` (${all} in all)` : ""}`);
    caption.dataset.tone = sides[0];
    const list = make("ul");
    for (const other of near) {
      const button = list
        .appendChild(make("li"))
        .appendChild(make("button", other.label.replace(/(?<=^.{99}).{2,}/u, "…")));
      if (byLabel.get(other.label)?.length !== 1) button.append(make("small", other.name));
      button.onpointerenter = button.onfocus = () => pointed.replaceChildren(marks("offer", [], [other]));
      button.onclick = () => {
        visit(other);
        heading.focus();
      };
    }
    parts.push(caption, list);
  }
  heading.textContent = node.label;
  details.replaceChildren(...parts);
}

/** @param {Vertex} [node] */
function choose(node) {
  chosen = node;
  panel.scrollTop = 0;
  if (!node && panel.contains(document.activeElement)) stage.focus();
  const reached = node ? directions.map(([, sides]) => reach(node, sides)) : [];
  lit = node ? [node, ...reached.flatMap((part) => part.nodes)] : [];
  marked.replaceChildren(...(node ? surroundings(node) : []));
  light(node && new Set([...lit, ...reached.flatMap((part) => part.edges)]));
  point(undefined);
  panel.hidden = !node;
  if (node) describe(node);
  count();
}

/** @param {"pushState" | "replaceState"} how */
function remember(how = "pushState") {
  const address = location.href.split("#")[0] + (chosen ? `#node=${encodeURIComponent(chosen.name)}` : "");
  try {
    if (address !== location.href) history[how](null, "", address);
  } catch {
    // A frame without an address of its own, as in a notebook, has no history to keep.
  }
}

function showChosen() {
  if (chosen?.element) view.show(chosen.element, elements(neighbours(chosen, SIDES).nodes));
}

/**
 * @param {Vertex} [node]
 * @param {"replaceState"} [how]
 */
function visit(node, how) {
  choose(node);
  remember(how);
  showChosen();
}

/** The address names a node, or else the id that a link within the graph leads to. */
function followAddress() {
  const [[key, name] = []] = new URLSearchParams(location.hash.slice(1));
  choose(nodes.find((node) => (key === "node" && node.name === name) || node.element?.id === key));
  showChosen();
}

/** @type {(list: Vertex[], by: number) => void} */
function step(list, by) {
  const place = chosen ? list.indexOf(chosen) : -1;
  const next = list.at(place < 0 ? Math.min(by, 0) : (place + by) % list.length);
  if (next) visit(next, place < 0 ? undefined : "replaceState");
}

function findMatches() {
  matches = search(nodes, field.value);
  found.replaceChildren(marks("match", [], matches));
  count();
}

function count() {
  const place = chosen ? matches.indexOf(chosen) + 1 : 0;
  counter.value = field.value && (place ? `${place} of ${matches.length}` : `${matches.length} found`);
  for (const button of field.parentElement?.querySelectorAll("button") ?? []) button.disabled = !matches.length;
}

/** By the key, or by the `data-do` of a button. @type {Record<string, () => void>} */
const actions = {
  next: () => step(matches, 1),
  previous: () => step(matches, -1),
  n: () => step(nodes, 1),
  p: () => step(nodes, -1),
  f: () => view.fit(chosen && elements(lit)),
  0: () => view.fit(),
  "+": () => view.move({ factor: 1.5 }),
  "=": () => actions["+"](),
  "-": () => view.move({ factor: 1 / 1.5 }),
  "/": () => field.select(),
  ArrowLeft: () => view.move({ dx: 80 }),
  ArrowRight: () => view.move({ dx: -80 }),
  ArrowUp: () => view.move({ dy: 80 }),
  ArrowDown: () => view.move({ dy: -80 }),
  Escape() {
    if (help.open) return help.removeAttribute("open");
    if (!chosen) field.value = "";
    findMatches();
    visit();
  },
};

for (const button of document.querySelectorAll("button")) button.onclick = actions[button.dataset.do ?? ""];
addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
  if (event.target === field) {
    if (event.key === "Enter") step(matches, event.shiftKey ? -1 : 1);
    if (event.key === "Escape") {
      event.preventDefault();
      stage.focus();
    }
    return;
  }
  const scrollsPanel = /^Arrow(Up|Down)/.test(event.key) && panel.contains(document.activeElement);
  if (scrollsPanel || !actions[event.key]) return;
  event.preventDefault();
  actions[event.key]();
});
field.oninput = findMatches;

const target = (/** @type {Event} */ event) => /** @type {SVGGraphicsElement} */ (event.target);
const nodeAt = (/** @type {Event} */ event) => byElement.get(target(event).closest("[data-node]"));
/** @type {Vertex | undefined} */
let underPointer;
// Only a pointer that moves points, and not one that the picture has slid under.
stage.onpointermove = stage.onpointerleave = (event) => {
  const node = event.buttons ? undefined : nodeAt(event);
  if (node !== underPointer) point(node);
  underPointer = node;
};
panel.onpointerleave = () => point(undefined);
stage.addEventListener("focusin", (event) => target(event).matches("a:focus-visible") && view.uncover(target(event)));
stage.addEventListener("click", (event) => {
  const node = nodeAt(event);
  // The first click of two may have moved the picture from under the pointer.
  if (event.detail > 1 && chosen && node !== chosen) event.preventDefault();
  const isLink =
    target(event).closest("a[*|href]") &&
    (!node || node === chosen || event.ctrlKey || event.metaKey || event.shiftKey);
  if (event.defaultPrevented || isLink) return;
  event.preventDefault();
  choose(node);
  remember();
  // Moving repaints the whole picture, so the choice is shown first.
  requestAnimationFrame(() => setTimeout(() => chosen && view.approach(elements(lit))));
});
// The panel lists the links of a node, which spares the keyboard a stop at each.
for (const anchor of root.querySelectorAll("[data-node] a[*|href]")) anchor.setAttribute("tabindex", "-1");
addEventListener("hashchange", followAddress);
followAddress();
