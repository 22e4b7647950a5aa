// Pans and zooms by mouse, wheel and touch.

/** A pointer that strays fewer pixels than this has clicked. */
const SLIP = 5;

/** @param {import("./view.js").View} view */
export function followGestures(view) {
  const { stage } = view;
  /** @type {Map<number, {x: number, y: number}>} */
  const pointers = new Map();
  let travelled = 0;
  const at = (/** @type {MouseEvent} */ event) => ({ x: event.clientX, y: event.clientY - stage.offsetTop });

  stage.addEventListener("pointerdown", (event) => {
    if (event.isPrimary) {
      pointers.clear();
      travelled = 0;
    }
    if (event.button === 0) pointers.set(event.pointerId, at(event));
  });
  stage.addEventListener("pointermove", (event) => {
    const from = pointers.get(event.pointerId);
    if (!from || !event.buttons) return;
    const to = at(event);
    travelled = Math.max(travelled, Math.hypot(to.x - from.x, to.y - from.y));
    if (travelled < SLIP) return;
    stage.setPointerCapture(event.pointerId);
    const other = [...pointers.values()].find((pointer) => pointer !== from);
    pointers.set(event.pointerId, to);
    const span = (/** @type {typeof to} */ end) => (other && Math.hypot(end.x - other.x, end.y - other.y)) || 1;
    const [dx, dy] = [(to.x - from.x) / pointers.size, (to.y - from.y) / pointers.size];
    view.move({
      dx,
      dy,
      factor: span(to) / span(from),
      about: other && { x: (from.x + other.x) / 2, y: (from.y + other.y) / 2 },
    });
  });
  for (const type of /** @type {const} */ (["pointerup", "pointercancel"])) {
    addEventListener(type, (event) => pointers.delete(event.pointerId));
  }
  // A drag ends in a click, which must neither choose nor follow a link.
  stage.addEventListener("click", (event) => event.detail && travelled >= SLIP && event.preventDefault());
  stage.addEventListener("dragstart", (event) => event.preventDefault());
  stage.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      const pixels = event.deltaMode ? 30 : 1;
      // A pinch on a touchpad comes as small steps with the control key.
      const turn = Math.max(-0.5, Math.min(0.5, event.deltaY * pixels * (event.ctrlKey ? 0.01 : 0.0025)));
      view.move({ dx: -event.deltaX * pixels, factor: Math.exp(-turn), about: at(event) });
    },
    { passive: false },
  );
}
