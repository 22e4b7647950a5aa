// Stands in for the string interface of `@hpcc-js/wasm-graphviz`, which is also `@hpcc-js/wasm/graphviz`.

import { compiledModule } from "./binary.js";
import { type FileOptions, GRAPHVIZ_VERSION, renderWithFiles, runAsGraphviz } from "./standin.js";

/** Returns the new graph, and what the filter found. */
function filter(name: string, dot: string, ...parameters: string[]): { graph: string; findings: string[] } {
  if (!dot.trim()) return { graph: "", findings: [] };
  return runAsGraphviz({
    fields: [name, "dot", dot, ...parameters],
    read: (outputs) => ({ graph: outputs[outputs.length - 1], findings: outputs.slice(0, -1) }),
  });
}

/** A whole number that fits the module's 32 bits. */
const count = (value: number) => String(Math.max(0, Math.min(value, 2 ** 31 - 1) | 0));

export class Graphviz {
  private constructor() {}

  static async load(): Promise<Graphviz> {
    compiledModule();
    return new Graphviz();
  }

  /** There is nothing to free: no call leaves anything behind. */
  static unload(): void {}

  dispose(): void {}

  version(): string {
    return GRAPHVIZ_VERSION;
  }

  /** Draws the first graph. Input without one gives an empty string. */
  layout(dot: string, format = "svg", engine = "dot", options: FileOptions = {}): string {
    return dot ? renderWithFiles(dot, format, engine, options) : "";
  }

  /** As in the original, `acyclic` is true if a cycle was found. */
  acyclic(dot: string, writes = false, _verbose = false): { acyclic: boolean; num_rev: number; outFile: string } {
    const { graph, findings } = filter("acyclic", dot);
    const reversed = Number(findings[0] ?? 0);
    return { acyclic: reversed > 0, num_rev: reversed, outFile: writes ? graph : "" };
  }

  tred(dot: string, _verbose = false, listsRemoved = false): { out: string; err: string } {
    const { graph, findings } = filter("tred", dot);
    const ends = listsRemoved ? findings.map((name) => JSON.stringify(name)) : [];
    const lines = ends.map((end, index) => (index % 2 ? ` -> ${end}\n` : `removed edge: ${end}`));
    return { out: graph, err: lines.join("") };
  }

  unflatten(dot: string, stagger = 0, fans = false, chain = 0): string {
    return filter("unflatten", dot, count(stagger), String(fans), count(chain)).graph;
  }

  circo(dot: string, format?: string, options?: FileOptions): string {
    return this.layout(dot, format, "circo", options);
  }

  dot(dot: string, format?: string, options?: FileOptions): string {
    return this.layout(dot, format, "dot", options);
  }

  fdp(dot: string, format?: string, options?: FileOptions): string {
    return this.layout(dot, format, "fdp", options);
  }

  neato(dot: string, format?: string, options?: FileOptions): string {
    return this.layout(dot, format, "neato", options);
  }

  nop(dot: string, format?: string, options?: FileOptions): string {
    return this.layout(dot, format, "nop", options);
  }

  nop2(dot: string, format?: string, options?: FileOptions): string {
    return this.layout(dot, format, "nop2", options);
  }

  osage(dot: string, format?: string, options?: FileOptions): string {
    return this.layout(dot, format, "osage", options);
  }

  patchwork(dot: string, format?: string, options?: FileOptions): string {
    return this.layout(dot, format, "patchwork", options);
  }

  sfdp(dot: string, format?: string, options?: FileOptions): string {
    return this.layout(dot, format, "sfdp", options);
  }

  twopi(dot: string, format?: string, options?: FileOptions): string {
    return this.layout(dot, format, "twopi", options);
  }
}
