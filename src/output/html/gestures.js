// Pans and zooms by mouse, wheel and touch.

import { move, stage } from "./view.js";

/** @type {Map<number, PointerEvent>} */
const pointers = new Map();
export let hasDragged = false;

/** @type {(a: MouseEvent, b: MouseEvent) => number} */
const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

stage.onpointerdown = (event) => {
  if (event.isPrimary) pointers.clear();
  pointers.set(event.pointerId, event);
  hasDragged = false;
};
window.onpointerup = (event) => pointers.delete(event.pointerId);
window.onpointermove = (to) => {
  const from = pointers.get(to.pointerId);
  // A click may slip by a few pixels.
  if (!from || to.buttons !== 1 || (!hasDragged && distance(from, to) < 5)) return;
  hasDragged = true;
  const other = [...pointers.values()].find((pointer) => pointer !== from);
  pointers.set(to.pointerId, to);
  if (other) move(distance(to, other) / distance(from, other), other);
  else move(1, from, to);
};
stage.ondragstart = () => false;
stage.onwheel = (event) => {
  event.preventDefault();
  // A pinch on a touchpad comes as small steps with the control key.
  const factor = Math.exp(event.deltaY / (event.ctrlKey ? -100 : -400));
  move(factor, event, { x: event.x - event.deltaX, y: event.y });
};
