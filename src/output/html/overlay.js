// Dims and marks on a canvas above the picture, since restyling the picture would repaint all of it.

import { edges, nodes } from "./graph.js";
import { place, zoom } from "./view.js";

/** From this many parts in sight, boxes and hairlines stand in for their shapes. That is far quicker. */
const MANY = 500;

const [canvas] = document.getElementsByTagName("canvas");
const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));

/** @param {SVGPathElement} shape */
function pathOf(shape) {
  const { x, y, width, height } = shape.getBBox();
  const arc = `a${width / 2} ${height / 2} 0 0 0 0 `;
  if (shape.matches("ellipse")) return `M${x + width / 2} ${y}${arc}${height}${arc}${-height}`;
  if (shape.matches("text, use")) return `M${x} ${y}h${width}v${height}H${x}Z`;
  return shape.getAttribute("d") ?? `M${shape.getAttribute("points")}`;
}

/** Only an edge has a line. @param {SVGGElement} part */
function measure(part) {
  const shapes = [.../** @type {NodeListOf<SVGPathElement>} */ (part.querySelectorAll("[stroke], text, use"))];
  const { lines, areas = [] } = Object.groupBy(shapes, (shape) =>
    shape.matches("[data-ends] [fill=none]") ? "lines" : "areas",
  );
  const { x, y, width, height } = part.getBBox();
  const line = part.dataset.ends ? (lines ?? areas).map(pathOf).join("") : "";
  const penWidth = Number(shapes[0]?.getAttribute("stroke-width") ?? 1);
  return { line, areas: areas.map(pathOf), penWidth, x, y, width, height };
}
const measured = new Map([...nodes, ...edges].map((part) => [part, measure(part)]));
const outline = (/** @type {SVGGElement} */ part) => measured.get(part) ?? measure(part);

/** @type {(lit: SVGGElement[], marks: Record<string, SVGGElement[]>) => void} Marks go by their CSS colour. */
export function paint(lit, marks) {
  const style = getComputedStyle(canvas);
  canvas.width = innerWidth * devicePixelRatio;
  canvas.height = innerHeight * devicePixelRatio;
  pen.setTransform(new DOMMatrix().scale(devicePixelRatio).multiply(place));
  const centre = place.inverse().transformPoint({ x: innerWidth / 2, y: innerHeight / 2 });
  const sight = Math.hypot(innerWidth, innerHeight) / 2 / zoom();
  // If nearly all of a large graph is lit, covering the rest is quicker, though it nicks lit edges.
  const spared = new Set(lit);
  const isInverse = spared.size > Math.max(4 * MANY, 0.75 * measured.size);
  const near = (isInverse ? [...measured.keys()].filter((part) => !spared.has(part)) : lit)
    .map(outline)
    .filter((box) => Math.hypot(box.x - centre.x, box.y - centre.y) < sight + box.width + box.height);
  let hairlines = "";
  for (const { line, areas, penWidth, x, y, width, height } of near) {
    if (near.length < MANY) {
      pen.lineWidth = Math.max(penWidth + 1, 1.5 / zoom());
      for (const area of areas) pen.fill(new Path2D(area));
      pen.stroke(new Path2D(areas.join("") + line));
    } else if (line) hairlines += line;
    else pen.fillRect(x - 1, y - 1, width + 2, height + 2);
  }
  pen.lineWidth = 0.99 / zoom() / devicePixelRatio;
  pen.stroke(new Path2D(hairlines));
  pen.globalCompositeOperation = isInverse ? "source-in" : "source-out";
  pen.fillStyle = style.color;
  if (lit.length) pen.fillRect(-1e7, -1e7, 2e7, 2e7);
  pen.globalCompositeOperation = "source-over";
  for (const [tone, parts] of Object.entries(marks)) {
    pen.lineWidth = (parts.length < MANY / 10 ? 2.5 : 0.99) / zoom();
    pen.strokeStyle = style.getPropertyValue(`--${tone}`);
    for (const { line, x, y, width, height } of parts.map(outline)) {
      if (line) pen.stroke(new Path2D(line));
      else if (width) pen.strokeRect(x - 4, y - 4, width + 8, height + 8);
    }
  }
}
