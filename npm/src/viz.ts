// Stands in for `@viz-js/viz`.

import { compiledModule } from "./binary.js";
import { refuse, UlayoutError, type Warning } from "./errors.js";
import type { Fonts } from "./fonts.js";
import { ENGINES, type Engine } from "./options.js";
import { FORMATS, formatsJob, type Attributes as PlainAttributes } from "./render.js";
import { GRAPHVIZ_VERSION, runAsGraphviz } from "./standin.js";
import { type Attributes, type Graph, toDot } from "./viz-graph.js";

export interface VizOptions {
  /** The default is `dot`. */
  format?: string;
  engine?: string;
  yInvert?: boolean;
  /** Ignored, as the command ignores `-x`. */
  reduce?: boolean;
  /** Defaults, which give way to those of the graph. */
  graphAttributes?: Attributes;
  nodeAttributes?: Attributes;
  edgeAttributes?: Attributes;
  images?: { name: string; width: string | number; height: string | number }[];
  /** ulayout's own. */
  fonts?: Fonts;
}

export interface RenderError {
  level?: "error" | "warning";
  message: string;
}

type Result<Output> =
  | { status: "success"; output: Output; errors: RenderError[] }
  | { status: "failure"; output: undefined; errors: RenderError[] };

export type RenderResult = Result<string>;
export type MultipleRenderResult = Result<Record<string, string>>;

export const graphvizVersion: string = GRAPHVIZ_VERSION;
export const formats: string[] = [...FORMATS];
export const engines: string[] = [...ENGINES];

function plain(attributes: Attributes = {}): PlainAttributes {
  const markup = Object.keys(attributes).find((name) => attributes[name] && typeof attributes[name] === "object");
  if (markup) refuse(`the default of ${markup} must be plain text; set HTML in the graph itself`);
  return attributes as PlainAttributes;
}

function draw(dot: string, names: string[], options: VizOptions, onWarning: (warning: Warning) => void): string[] {
  const settings = {
    engine: options.engine as Engine | undefined,
    invertY: options.yInvert,
    graphAttributes: plain(options.graphAttributes),
    nodeAttributes: plain(options.nodeAttributes),
    edgeAttributes: plain(options.edgeAttributes),
    images: Object.fromEntries((options.images ?? []).map((image) => [image.name, image])),
    fonts: options.fonts,
    onWarning,
  };
  const outputs = runAsGraphviz(formatsJob(dot, names, settings, ["firstGraphOnly", "attributesGiveWay"]));
  if (outputs[0] === "") refuse("the input holds no graph");
  return outputs;
}

class Viz {
  get graphvizVersion(): string {
    return GRAPHVIZ_VERSION;
  }

  get formats(): string[] {
    return [...FORMATS];
  }

  get engines(): string[] {
    return [...ENGINES];
  }

  /** Draws the first graph, once for all formats. Bad DOT is a failure, and does not throw. */
  renderFormats(input: string | Graph, names: string[], options: VizOptions = {}): MultipleRenderResult {
    if (typeof input !== "string" && typeof input !== "object") throw new TypeError("input must be a string or object");
    const errors: RenderError[] = [];
    try {
      const dot = typeof input === "string" ? input : toDot(input);
      const outputs = draw(dot, names, options, ({ message }) => errors.push({ level: "warning", message }));
      const output = Object.fromEntries(names.map((name, index) => [name, outputs[index]]));
      return { status: "success", output, errors };
    } catch (error) {
      if (!(error instanceof UlayoutError) || error.kind === "internal") throw error;
      return { status: "failure", output: undefined, errors: [{ level: "error", message: error.message }] };
    }
  }

  render(input: string | Graph, options: VizOptions = {}): RenderResult {
    const format = options.format ?? "dot";
    const result = this.renderFormats(input, [format], options);
    return result.status === "success" ? { ...result, output: result.output[format] } : result;
  }

  renderString(input: string | Graph, options: VizOptions = {}): string {
    const result = this.render(input, options);
    if (result.status === "failure") throw new Error(result.errors[0].message);
    return result.output;
  }

  renderSVGElement(input: string | Graph, options: VizOptions & { trustedTypePolicy?: object } = {}): SVGSVGElement {
    const svg = this.renderString(input, { ...options, format: "svg" });
    const policy = options.trustedTypePolicy as { createHTML(text: string): string } | undefined;
    const parsed = new DOMParser().parseFromString(policy ? policy.createHTML(svg) : svg, "image/svg+xml");
    return parsed.documentElement as unknown as SVGSVGElement;
  }

  renderJSON(input: string | Graph, options: VizOptions = {}): object {
    return JSON.parse(this.renderString(input, { ...options, format: "json" }));
  }
}

export type { Viz };

export async function instance(): Promise<Viz> {
  compiledModule();
  return new Viz();
}
