// The part of the picture that the window shows.

/** In pixels, around what is fitted. */
const MARGIN = 16;
/** Pixels for a point of the drawing: where text can be read, at its natural size, and at most. */
const [LEGIBLE, NATURAL, LARGEST] = [0.8, 4 / 3, 12];
/** With more elements than this, a gesture moves the old pixels, and painting waits for a pause. */
const HEAVY = 3000;
/** A click zooms in only if that makes things this many times as large. */
const WORTHWHILE = 1.5;

export class View {
  /** Where the picture's origin lies in the stage, and the pixels for one of its units. */
  #place = { x: 0, y: 0, scale: 1 };
  #painted = this.#place;
  #timer = 0;
  /** Until the reader moves it, the picture follows the size of the window. */
  #isFitted = true;

  /**
   * @param {HTMLElement} stage
   * @param {HTMLElement} panel covers a part of the stage
   * @param {SVGSVGElement} picture
   * @param {SVGGElement} root
   */
  constructor(stage, panel, picture, root) {
    this.stage = stage;
    this.panel = panel;
    this.sheet = /** @type {HTMLElement} */ (picture.parentElement);
    this.whole = DOMRect.fromRect(picture.viewBox.baseVal);
    this.matrix = DOMMatrix.fromMatrix(root.transform.baseVal.consolidate()?.matrix);
    this.unit = Math.hypot(this.matrix.a, this.matrix.b);
    this.isHeavy = root.getElementsByTagName("*").length > HEAVY;
    for (const line of /** @type {NodeListOf<SVGElement>} */ (
      root.querySelectorAll("[stroke-width]:not([stroke-width='0'])")
    )) {
      line.style.strokeWidth = `max(${line.getAttribute("stroke-width")}px, var(--hairline))`;
    }
    this.fit();
    new ResizeObserver(() => (this.#isFitted ? this.fit() : this.#paint())).observe(stage);
  }

  /** What the panel leaves of the stage. */
  #room() {
    const { clientWidth: width, clientHeight: height } = this.stage;
    const { offsetWidth, offsetHeight } = this.panel;
    return offsetWidth < width ? { width: width - offsetWidth, height } : { width, height: height - offsetHeight };
  }

  /** @param {DOMRect} box */
  #scaleFor(box) {
    const { width, height } = this.#room();
    const fitting = Math.min((width - 2 * MARGIN) / box.width, (height - 2 * MARGIN) / box.height);
    return Math.max(Math.min(fitting, NATURAL / this.unit), 1e-6);
  }

  /** @param {SVGGraphicsElement[]} elements */
  #around(elements) {
    let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
    for (const { x, y, width, height } of elements.map((element) => element.getBBox())) {
      for (const corner of [
        { x, y },
        { x: x + width, y: y + height },
      ]) {
        const at = this.matrix.transformPoint(corner);
        [left, top] = [Math.min(left, at.x), Math.min(top, at.y)];
        [right, bottom] = [Math.max(right, at.x), Math.max(bottom, at.y)];
      }
    }
    return new DOMRect(left, top, right - left, bottom - top);
  }

  /** @param {DOMRect} box */
  #centre(box, scale = this.#scaleFor(box)) {
    const { width, height } = this.#room();
    // Near its rim the picture is off centre, rather than leaving the window half empty.
    const origin = (/** @type {number} */ room, /** @type {number} */ middle, /** @type {number} */ length) => {
      const far = room - MARGIN - length * scale;
      return clamp(room / 2 - middle * scale, Math.min(far, MARGIN), Math.max(far, MARGIN));
    };
    const x = origin(width, box.x + box.width / 2, this.whole.width);
    const y = origin(height, box.y + box.height / 2, this.whole.height);
    this.#place = { x, y, scale };
    this.#isFitted = box === this.whole;
    this.#paint();
  }

  /** @param {SVGGraphicsElement[]} [elements] the whole picture without them */
  fit(elements) {
    this.#centre(elements ? this.#around(elements) : this.whole);
  }

  /**
   * Makes an element legible, with its company if there is room.
   * @param {SVGGraphicsElement} element
   * @param {SVGGraphicsElement[]} company
   */
  show(element, company) {
    const legible = LEGIBLE / this.unit;
    const [own, all] = [this.#around([element]), this.#around([element, ...company])];
    if (this.#place.scale >= legible && this.#shows(all)) return;
    if (this.#scaleFor(all) >= legible) this.#centre(all);
    else this.#centre(own, Math.min(legible, this.#scaleFor(own)));
  }

  /**
   * Leaves the overview for some elements, if they are too small to read or lie under the panel.
   * A view that the reader has set only moves to keep the first of them in sight.
   * @param {SVGGraphicsElement[]} elements
   */
  approach(elements) {
    if (!this.#isFitted) return this.uncover(elements[0]);
    const box = this.#around(elements);
    const isTiny = this.#place.scale < Math.min(LEGIBLE / this.unit, this.#scaleFor(box) / WORTHWHILE);
    if (isTiny || !this.#shows(box)) this.#centre(box);
  }

  /** @param {SVGGraphicsElement} element is brought into sight without zooming */
  uncover(element) {
    const box = this.#around([element]);
    if (!this.#shows(box)) this.#centre(box, this.#place.scale);
  }

  /** @param {DOMRect} box */
  #shows({ left, top, right, bottom }) {
    const { x, y, scale } = this.#place;
    const { width, height } = this.#room();
    return x + left * scale >= 0 && y + top * scale >= 0 && x + right * scale <= width && y + bottom * scale <= height;
  }

  /**
   * Zooms about a point of the stage, and then pans. The picture cannot be lost from sight.
   * @param {{dx?: number, dy?: number, factor?: number, about?: {x: number, y: number}}} step
   */
  move({ dx = 0, dy = 0, factor = 1, about }) {
    const { width, height } = this.#room();
    const old = this.#place;
    const pivot = about ?? { x: width / 2, y: height / 2 };
    const scale = clamp(old.scale * factor, Math.min(old.scale, this.#scaleFor(this.whole) / 2), LARGEST / this.unit);
    const x = clamp(
      pivot.x + ((old.x - pivot.x) * scale) / old.scale + dx,
      MARGIN - this.whole.width * scale,
      width - MARGIN,
    );
    const y = clamp(
      pivot.y + ((old.y - pivot.y) * scale) / old.scale + dy,
      MARGIN - this.whole.height * scale,
      height - MARGIN,
    );
    this.#place = { x, y, scale };
    this.#isFitted = false;
    if (!this.isHeavy) return this.#paint();
    const ratio = scale / this.#painted.scale;
    this.sheet.style.transform = `translate(${x - this.#painted.x * ratio}px,${y - this.#painted.y * ratio}px) scale(${ratio})`;
    this.sheet.style.willChange = "transform";
    clearTimeout(this.#timer);
    this.#timer = window.setTimeout(() => this.#paint(), 200);
  }

  #paint() {
    const { x, y, scale } = this.#place;
    this.#painted = this.#place;
    // Lines keep half a pixel, or a large graph would fade away when it is fitted.
    this.sheet.style.cssText = `--hairline:${0.5 / Math.min(scale * this.unit, 1)}px`;
    const box = [-x, -y, this.stage.clientWidth, this.stage.clientHeight].map((length) => length / scale).join(" ");
    for (const layer of this.sheet.querySelectorAll("svg")) layer.setAttribute("viewBox", box);
  }
}

/** @type {(value: number, least: number, most: number) => number} */
const clamp = (value, least, most) => Math.min(Math.max(value, least), most);
