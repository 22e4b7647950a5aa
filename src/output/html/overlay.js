// Lights and dims on layers above the picture. Restyling the picture itself would repaint all of it.

const SHAPES = "path, polygon, polyline, ellipse, text, use";
const PAINT = ["fill", "fill-opacity", "stroke", "stroke-opacity", "stroke-width", "stroke-dasharray", "style"];

/**
 * @param {string} tag
 * @param {Record<string, unknown>} attributes
 */
function shape(tag, attributes) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) if (value) element.setAttribute(name, `${value}`);
  return element;
}

/**
 * Adds a layer with the coordinates of `root`, and returns a function that sets its content.
 * @param {SVGGElement} root
 * @param {string} name
 */
export function addLayer(root, name) {
  const layer = shape("svg", { "data-layer": name, "aria-hidden": true });
  const group = layer.appendChild(shape("g", { transform: root.getAttribute("transform") }));
  root.ownerSVGElement?.parentElement?.append(layer);
  return (/** @type {Node[]} */ content = []) => {
    group.replaceChildren();
    for (const element of content) group.append(element);
  };
}

/** @param {Element[]} parts */
const shapesOf = (parts) =>
  parts.flatMap((part) => (part.matches(SHAPES) ? [part] : [...part.querySelectorAll(SHAPES)]));

export const copies = (/** @type {Element[]} */ parts) => shapesOf(parts).map((element) => element.cloneNode(true));

/**
 * All but the nodes and edges, so that a lit node keeps the colour behind it.
 * @param {SVGGElement} root
 */
export function veil(root) {
  const { x, y, width, height } = root.getBBox();
  return [
    shape("rect", { x, y, width, height }),
    ...copies([...root.querySelectorAll(":scope > :not([data-node], [data-ends])")]),
  ];
}

/** @param {Element} element */
function outline(element) {
  const points = element.getAttribute("points");
  return points ? `M${points}${element.tagName === "polygon" ? "Z" : ""}` : element.getAttribute("d");
}

/**
 * Copies of edges. Lines that look alike become one path.
 * @param {Element[]} edges
 */
export function mergedCopies(edges) {
  /** @type {Map<string, {d: string, like: Element}>} */
  const looks = new Map();
  const others = [];
  for (const element of shapesOf(edges)) {
    const d = outline(element);
    const key = PAINT.map((name) => element.getAttribute(name)).join();
    const look = looks.get(key);
    if (!d) others.push(element);
    else if (look) look.d += d;
    else looks.set(key, { d, like: element });
  }
  const paths = [...looks.values()].map(({ d, like }) =>
    shape("path", { ...Object.fromEntries(PAINT.map((name) => [name, like.getAttribute(name)])), d }),
  );
  return [...paths, ...copies(others)];
}

/**
 * Traces edges and rings nodes, in a colour of the style sheet.
 * @param {string} tone
 * @param {Element[]} edges
 * @param {SVGGraphicsElement[]} nodes
 */
export function marks(tone, edges, nodes) {
  const rings = nodes.map((node) => {
    const { x, y, width, height } = node.getBBox();
    return `M${x} ${y - 4}h${width}q4 0 4 4v${height}q0 4-4 4h${-width}q-4 0-4-4v${-height}q0-4 4-4Z`;
  });
  return shape("path", { "data-tone": tone, d: [...shapesOf(edges).map(outline), ...rings].join("") });
}
