// Ties the controls, the address and the panel to the picture.

import { hasDragged } from "./gestures.js";
import { byNumber, label, nodes, reach, search } from "./graph.js";
import { paint } from "./overlay.js";
import { fit, isFitted, move, show, stage, uncover } from "./view.js";

const [panel] = document.getElementsByTagName("aside");
const [heading] = panel.getElementsByTagName("h2");
const [field] = document.getElementsByTagName("input");
const [entries, notes] = document.getElementsByTagName("template");

/** @type {SVGGElement | undefined} */
let pointed;
/** @type {SVGGElement[]} The chosen node, and then all on its paths. */
let lit = [];
let matches = search();

function redraw() {
  const [before = [], after = []] = pointed ? reach(pointed) : [];
  paint(lit, { matches, before, after, pointed: pointed ? [pointed] : [], chosen: lit.slice(0, 1) });
}

function refresh() {
  matches = search(field.value);
  const rank = matches.indexOf(lit[0]) + 1;
  const count = rank ? `${rank} of ${matches.length}` : `${matches.length} found`;
  document.querySelector("output")?.replaceChildren(field.value && count);
  redraw();
}

/** @type {(template: HTMLTemplateElement, node: SVGGElement) => Node} */
const copy = (template, node) => template.content.children[Number(node.dataset.node)].cloneNode(true);

/** @param {SVGGElement} [node] */
function choose(node) {
  const paths = node ? reach(node, "all") : [];
  lit = node ? [node].concat(...paths) : [];
  pointed = node;
  refresh();
  panel.hidden = !node;
  if (!node) return;
  heading.textContent = label(node);
  panel.querySelector("section")?.replaceChildren(copy(notes, node));
  for (const [side, parts] of reach(node).entries()) {
    const [near, all] = [parts, paths[side]].map((list) => list.filter((part) => part.hasAttribute("data-node")));
    const total = all.length > near.length ? ` (${all.length} in all)` : "";
    panel.querySelectorAll("span")[side].textContent = `${near.length || "nothing"}${total}`;
    panel.querySelectorAll("ul")[side].replaceChildren(...near.map((other) => copy(entries, other)));
  }
}

const focus = () => (lit[0] ? heading : stage).focus();

/** Steps through a list replace each other in the history. */
function remember(isStep = false) {
  if (!document.activeElement?.closest("search")) focus();
  const hash = lit[0] ? `#${new URLSearchParams({ node: `${lit[0].dataset.name}` })}` : "";
  const address = location.href.split("#")[0] + hash;
  if (address !== location.href) history[isStep ? "replaceState" : "pushState"](null, "", address);
}

/** @param {SVGGElement} [node] */
function visit(node) {
  choose(node);
  if (node) show([node, ...reach(node).flat()], [node]);
}

function followAddress() {
  const name = new URLSearchParams(location.hash.slice(1)).get("node");
  visit(nodes.find((node) => node.dataset.name === name || `#${encodeURI(node.id)}` === location.hash));
}

function step(list = matches, by = 1) {
  const index = list.indexOf(lit[0]);
  visit(list.at(index < 0 ? Math.min(by, 0) : (index + by) % list.length));
  remember(index >= 0);
}

const pan = (x = 0, y = 0) => move(1, { x, y }, { x: 0, y: 0 });
/** @type {Record<string, () => void>} By key, or by the value of a button. */
const actions = {
  next: step,
  previous: () => step(matches, -1),
  n: () => step(nodes),
  p: () => step(nodes, -1),
  f: () => fit(lit),
  0: fit,
  "+": () => move(1.5),
  "=": () => move(1.5),
  "-": () => move(1 / 1.5),
  "/": () => field.select(),
  ArrowLeft: () => pan(-80, 0),
  ArrowRight: () => pan(80, 0),
  ArrowUp: () => pan(0, -80),
  ArrowDown: () => pan(0, 80),
  Escape() {
    if (!lit[0]) field.value = "";
    step([]);
  },
};

window.onkeydown = (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
  if (document.querySelector(/Up|Down/.test(event.key) ? "li :focus" : ":popover-open")) return;
  const inField = { Enter: () => matches[0] && step(matches, event.shiftKey ? -1 : 1), Escape: focus }[event.key];
  const action = event.target === field ? inField : actions[event.key];
  if (action) event.preventDefault();
  action?.();
};

const target = (/** @type {Event} */ event) => /** @type {SVGGElement} */ (event.target);
const nodeAt = (/** @type {Event} */ event) =>
  byNumber.get(target(event).closest("[data-node]")?.getAttribute("data-node") ?? "");

/** @param {Event} event */
function point(event) {
  const old = pointed;
  pointed = nodeAt(event) ?? lit[0];
  if (pointed !== old) redraw();
}

for (const button of document.querySelectorAll("button")) button.onclick = () => actions[button.value]?.();
panel.onclick = (event) => nodeAt(event) && step(nodes.filter((node) => node === nodeAt(event)));
stage.onclick = (event) => {
  const node = nodeAt(event);
  // The first click of two may have moved the picture from under the pointer.
  if ((event.detail && hasDragged) || (event.detail > 1 && node !== lit[0])) return false;
  if (target(event).closest("a[*|href]") && (!node || node === lit[0] || event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  choose(node);
  // Moving repaints the whole picture, so the choice is shown first.
  requestAnimationFrame(() => setTimeout(() => node && (isFitted ? show(lit) : uncover(node)), 50));
  remember();
};
addEventListener("pointermove", point);
addEventListener("focusin", point);
stage.addEventListener("focusin", (event) => target(event).matches("a:focus-visible") && uncover(target(event)));
field.oninput = refresh;
window.onhashchange = followAddress;
window.onresize = () => (isFitted ? fit() : redraw());
addEventListener("move", redraw);
matchMedia("(prefers-color-scheme: dark)").onchange = redraw;
followAddress();
