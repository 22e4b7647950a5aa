// Measures text with the fonts that will paint it.

import { refuse } from "./errors.js";

export interface Font {
  /** As `font-family` has it in the SVG. It may be a list with commas. */
  family: string;
  /** In the units of the drawing. */
  size: number;
  bold: boolean;
  italic: boolean;
  condensed: boolean;
}

/** The width of one stretch of text, in the unit of the font's size. */
export type Measure = (text: string, font: Font) => number;

/** `builtin` takes widths from tables, the same everywhere. `page` asks the browser. */
export type Fonts = "builtin" | "page" | Measure;

let context: OffscreenCanvasRenderingContext2D | null | undefined;

function shorthand({ italic, bold, condensed, size }: Font, family: string): string {
  return `${italic ? "italic " : ""}${bold ? "bold " : ""}${condensed ? "condensed " : ""}${size}px ${family}`;
}

function measureInPage(text: string, font: Font): number {
  context ??= globalThis.OffscreenCanvas && new OffscreenCanvas(1, 1).getContext("2d");
  if (!context) refuse('fonts: "page" needs a browser; elsewhere, give a function that measures');
  // Widths that are fitted to pixels would hold at one zoom only.
  context.textRendering = "geometricPrecision";
  // A family that is not valid CSS is ignored, here as in SVG, where the text then inherits that of the page.
  const body = globalThis.document?.body;
  if (body && !CSS.supports("font-family", font.family)) {
    context.font = shorthand(font, getComputedStyle(body).fontFamily);
  } else {
    context.font = shorthand(font, font.family);
  }
  return context.measureText(text).width;
}

/** `undefined` leaves it to the built-in tables. */
export function measureOf(fonts: Fonts = "builtin"): Measure | undefined {
  if (fonts === "builtin") return undefined;
  if (fonts === "page") return measureInPage;
  if (typeof fonts !== "function") refuse(`"${fonts}" is no value for fonts: expected builtin, page or a function`);
  return (text, font) => {
    const width = fonts(text, font);
    if (!(Number.isFinite(width) && width >= 0)) refuse(`fonts gave ${width} for "${text}": expected a width`);
    return width;
  };
}

/** A page fetches a web font only once some text needs it. One that fails to load has a stand-in, which is measured. */
export async function loadInPage(text: string, font: Font): Promise<void> {
  await globalThis.document?.fonts.load(shorthand(font, font.family), text).catch(() => {});
}
