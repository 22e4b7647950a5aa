// From DOT to a text format.

import { refuse } from "./errors.js";
import type { Fonts } from "./fonts.js";
import type { Job } from "./job.js";
import type { Field } from "./module.js";
import { type CommonOptions, flagFields, oneOf } from "./options.js";

export const FORMATS = [
  "canon",
  "cmapx",
  "cmapx_np",
  "dot",
  "dot_json",
  "gv",
  "html",
  "imap",
  "imap_np",
  "json",
  "json0",
  "plain",
  "plain-ext",
  "svg",
  "svg_inline",
  "xdot",
  "xdot1.2",
  "xdot1.4",
  "xdot_json",
] as const;

export type Format = (typeof FORMATS)[number];

export type Attributes = Record<string, string | number | boolean>;

/** The content of a PNG, JPEG, GIF or SVG file, or only its size: in points, or with a unit such as `px`. */
export type Image = Uint8Array | string | { width: number | string; height: number | string };

export interface RenderOptions extends CommonOptions {
  /** The default is `svg`. */
  format?: Format;
  /** An earlier drawing to stay close to: SVG, or positioned DOT. */
  like?: string;
  /** What text is measured with. The default is `builtin`. */
  fonts?: Fonts;
  /** By the names that the graph calls them. No file is ever read. */
  images?: Record<string, Image>;
  /** As `-G`, `-N` and `-E`: they win over the defaults at the top of the graph. */
  graphAttributes?: Attributes;
  nodeAttributes?: Attributes;
  edgeAttributes?: Attributes;
  /** As `-y`. */
  invertY?: boolean;
  /** Leaves out the edges that longer paths imply. */
  reduce?: boolean;
  /** For graphs from strangers: drops scripts and stylesheets, and caps the work that attributes can ask for. */
  untrusted?: boolean;
  /** Breaks labels into lines of at most this many inches. */
  wrap?: number;
  theme?: "light" | "dark" | "auto";
  embedImages?: boolean;
  accessible?: boolean;
}

/** How the packages that this one stands in for differ from the command. */
export type Habit = "firstGraphOnly" | "attributesGiveWay";

function attributeFields(target: string, attributes: Attributes = {}): string[] {
  const given = Object.entries(attributes).filter(([, value]) => value !== undefined && value !== null);
  return given.flatMap(([name, value]) => [target, name, String(value)]);
}

/** An empty SVG file stands for a size. */
function content(image: Image): Field {
  if (typeof image === "string") return image;
  if (ArrayBuffer.isView(image)) return image;
  const length = (side: number | string) => (Number.isNaN(Number(side)) ? side : `${side}pt`);
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${length(image.width)}" height="${length(image.height)}"/>`;
}

/** One layout, and an output for each of `formats`. */
export function formatsJob(
  dot: string,
  formats: string[],
  options: Omit<RenderOptions, "format">,
  habits: Habit[] = [],
): Job<string[]> {
  if (typeof dot !== "string") throw new TypeError(`expected DOT as a string, found ${typeof dot}`);
  const { like, fonts, images, invertY, reduce, untrusted, onWarning, ...rest } = options;
  const { graphAttributes, nodeAttributes, edgeAttributes, ...flags } = rest;
  if (like && typeof like !== "string") refuse("like takes the text of an earlier drawing");
  const switches = Object.entries({ invertY, reduce, untrusted, measure: fonts && fonts !== "builtin" });
  const fields = [
    "render",
    // As with `-T`, a renderer after a colon is ignored.
    ...formats.flatMap((format) => ["format", oneOf(FORMATS, format.split(":")[0].toLowerCase(), "format")]),
    ...flagFields(flags),
    ...attributeFields("graph", graphAttributes),
    ...attributeFields("node", nodeAttributes),
    ...attributeFields("edge", edgeAttributes),
    ...Object.entries(images ?? {}).flatMap(([name, image]) => ["image", name, content(image)]),
    ...(like ? ["like", like] : []),
    ...switches.filter(([, isOn]) => isOn).map(([name]) => name),
    ...habits,
    "dot",
    dot,
  ];
  return { fields, fonts, onWarning, read: (outputs) => outputs };
}

export function renderJob(dot: string, { format = "svg", ...options }: RenderOptions): Job<string> {
  return { ...formatsJob(dot, [format], options), read: ([output]) => output };
}
