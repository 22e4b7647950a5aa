// Where the picture lies in the window.

import { root } from "./graph.js";

/** Pixels for a point of the drawing: where text can be read, at its natural size, and at most. */
const [LEGIBLE, NATURAL, LARGEST] = [0.8, 4 / 3, 12];
const MARGINS = 32;

export const [stage] = document.getElementsByTagName("main");
const [sheet] = stage.getElementsByTagName("div");
const [picture] = stage.getElementsByTagName("svg");
const whole = DOMRect.fromRect(picture.viewBox.baseVal);
const home = DOMMatrix.fromMatrix(root.transform.baseVal.consolidate()?.matrix);
picture.removeAttribute("viewBox");

/** From the drawing to the window. */
export let place = home;
export let isFitted = true;
let painted = home;
let timer = 0;

export const zoom = () => Math.hypot(place.a, place.b);
/** At this zoom the picture is at most 100 pixels long. */
const smallest = (100 * zoom()) / Math.max(whole.width, whole.height, 200);
const room = () => stage.getBoundingClientRect();
const middle = (box = room()) => ({ x: box.x + box.width / 2, y: box.y + box.height / 2 });
const factorFor = (box = whole) =>
  Math.min((room().width - MARGINS) / box.width, (room().height - MARGINS) / box.height, NATURAL / zoom());

/** @param {Element[]} parts */
function around(parts) {
  const boxes = parts.map((part) => part.getBoundingClientRect()).filter((box) => box.width);
  if (!boxes.length) return root.getBoundingClientRect();
  const all = (/** @type {"x" | "y" | "right" | "bottom"} */ side) => boxes.map((box) => box[side]);
  const [x, y] = [Math.min(...all("x")), Math.min(...all("y"))];
  return new DOMRect(x, y, Math.max(...all("right")) - x, Math.max(...all("bottom")) - y);
}

function repaint() {
  painted = place;
  root.setAttribute("transform", `${place}`);
  sheet.style.cssText = `--pixel:${1 / zoom()}px`;
}

/** Takes one point of the window to another, and zooms about it. Painting waits for a pause. */
export function move(factor = 1, from = middle(), to = from) {
  const scale = Math.min(Math.max(factor, smallest / zoom()), LARGEST / zoom());
  place = new DOMMatrix().translate(to.x, to.y).scale(scale).translate(-from.x, -from.y).multiply(place);
  isFitted = false;
  sheet.style.transform = `${place.multiply(painted.inverse())}`;
  clearTimeout(timer);
  timer = window.setTimeout(repaint, 150);
  dispatchEvent(new Event("move"));
}

/** @param {Element[]} parts none for the whole picture */
export function fit(parts = []) {
  if (!parts.length) place = home;
  const box = parts.length ? around(parts) : whole;
  move(factorFor(box), middle(box), middle());
  repaint();
  isFitted = !parts.length;
}

function isInSight(box = whole) {
  const { y, right, bottom } = room();
  return box.x >= 0 && box.y >= y && box.right <= right && box.bottom <= bottom;
}

/** Unless they can be read already, fits some parts, or the fallback if they would be too small. */
export function show(parts = [root], fallback = parts) {
  const box = around(parts);
  if (zoom() < LEGIBLE || !isInSight(box)) fit(zoom() * factorFor(box) < LEGIBLE ? fallback : parts);
}

export const uncover = (part = root) => isInSight(around([part])) || move(1, middle(around([part])), middle());

document.body.dataset.ready = "";
fit();
