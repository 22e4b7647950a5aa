// Lights and dims on layers above the picture. Restyling the picture itself would repaint all of it.

/** @typedef {{element?: SVGGElement}} Part */

const SHAPES = "path, polygon, polyline, ellipse, text, use";
/** The outlines that go into one path. Fewer make more elements, and more take longer to paint. */
const BATCH = 40;
/** Above this many lit parts we rather cover the others, if they are fewer. That is quicker, but nicks lit edges. */
const MANY = 2000;

/** @type {(tag: string, attributes: Record<string, unknown>, ...children: Node[]) => SVGElement} */
function shape(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
  element.append(...children);
  return element;
}

/** @type {(root: SVGGElement, name: string) => SVGElement} Returns a group with the coordinates of `root`. */
export function addLayer(root, name) {
  const group = shape("g", { transform: root.getAttribute("transform") });
  root.parentElement?.parentElement?.append(shape("svg", { "data-layer": name, "aria-hidden": true }, group));
  return group;
}

/** @type {(element: SVGGraphicsElement, gap: number) => string} */
function frame(element, gap) {
  const { x, y, width, height } = element.getBBox();
  return `M${x - gap} ${y - gap}h${width + 2 * gap}v${height + 2 * gap}H${x - gap}Z`;
}

/** @param {Element} element */
function outline(element) {
  const get = (/** @type {string} */ name) => element.getAttribute(name);
  if (element instanceof SVGEllipseElement) {
    const half = `a${get("rx")} ${get("ry")} 0 0 0 0 `;
    const height = 2 * Number(get("ry"));
    return `M${get("cx")} ${Number(get("cy")) - height / 2}${half}${height}${half}${-height}`;
  }
  return get("d") ?? (get("points") && `M${get("points")}`);
}

/** @type {(part: Part) => SVGGraphicsElement[]} */
const shapesOf = (part) => /** @type {SVGGraphicsElement[]} */ ([...(part.element?.querySelectorAll(SHAPES) ?? [])]);

/** @type {Map<Part, {look: string, d: string}[]>} */
const holes = new Map();

/** The paths that cover a part, each with the width of its line and what it is filled as. @param {Part} part */
function holesOf(part) {
  const known =
    holes.get(part) ??
    shapesOf(part).map((element) => {
      const d = outline(element);
      const isLine = part.element?.dataset.ends && element.getAttribute("fill") === "none";
      const look = `${isLine ? "fill:none;" : ""}--width:${element.getAttribute("stroke-width") ?? 1}px`;
      return d ? { look, d } : { look: "stroke:none", d: frame(element, 0) };
    });
  holes.set(part, known);
  return known;
}

/**
 * A copy of all but the nodes and edges, which dims those. Returns a function that cuts holes in it for some.
 * @param {SVGGElement} root
 * @param {Part[]} parts
 * @returns {(lit?: Set<Part>) => void}
 */
export function addVeil(root, parts) {
  const { x, y, width, height } = root.getBBox();
  const area = { x: x - 9, y: y - 9, width: width + 18, height: height + 18 };
  const backdrop = root.querySelectorAll(`:is(${SHAPES}):not([data-node] *, [data-ends] *)`);
  // No graph can have taken this id.
  const id = `veil${Math.random()}`;
  const cuts = shape("g", {});
  const veil = shape("g", { mask: `url(#${id})`, display: "none" }, shape("rect", area));
  for (const element of backdrop) veil.append(element.cloneNode(true));
  const mask = shape("mask", { id }, shape("rect", area), cuts);
  addLayer(root, "veil").append(mask, veil);
  // Measured ahead, so that the first choice is as quick as any.
  setTimeout(() => parts.forEach(holesOf), 100);
  return (lit) => {
    veil.setAttribute("display", lit ? "inline" : "none");
    const isInverse = mask.toggleAttribute("data-inverse", (lit?.size ?? 0) > Math.max(MANY, parts.length / 2));
    const cut = parts.filter((part) => lit && lit.has(part) !== isInverse);
    cuts.replaceChildren();
    for (const [style, alike] of Map.groupBy(cut.flatMap(holesOf), (hole) => hole.look)) {
      for (let start = 0; start < alike.length; start += BATCH) {
        const batch = alike.slice(start, start + BATCH);
        cuts.append(shape("path", { style, d: batch.map((hole) => hole.d).join("") }));
      }
    }
  };
}

/** @type {(tone: string, edges: Part[], nodes: Part[]) => Node} Traces edges and frames nodes. */
export function marks(tone, edges, nodes) {
  const frames = nodes.map((node) => node.element && frame(node.element, 4));
  return shape("path", { "data-tone": tone, d: [...edges.flatMap(shapesOf).map(outline), ...frames].join("") });
}
