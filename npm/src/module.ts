// Passes one request to the WebAssembly module, and collects its replies. `../binding` is the other side.

import type { ErrorKind, Failure, Warning } from "./errors.js";
import type { Font, Measure } from "./fonts.js";

export type Field = string | Uint8Array;

/** Plain data, so that a worker can post it. */
export interface Answer {
  outputs: string[];
  warnings: Warning[];
  failure?: Failure;
}

interface Exports {
  memory: WebAssembly.Memory;
  reserve(length: number): number;
  answer(): void;
}

/** The kinds of `Reply` in `boundary.rs`. */
const [OUTPUT, WARNING, ERROR] = [0, 1, 2];

/** WebAssembly never hands memory back, so an instance that has grown beyond this many bytes is dropped. */
const MOST_KEPT_MEMORY = 128 << 20;

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

class Instance {
  readonly #exports: Exports;
  #answer: Answer = { outputs: [], warnings: [] };
  #measure: Measure | undefined;

  constructor(module: WebAssembly.Module) {
    const host = { now: () => performance.now(), reply: this.#reply.bind(this), measure: this.#width.bind(this) };
    this.#exports = new WebAssembly.Instance(module, { host }).exports as unknown as Exports;
  }

  get isWorthKeeping(): boolean {
    return this.#answer.failure?.kind !== "internal" && this.#exports.memory.buffer.byteLength <= MOST_KEPT_MEMORY;
  }

  ask(fields: Field[], measure?: Measure): Answer {
    this.#answer = { outputs: [], warnings: [] };
    this.#measure = measure;
    try {
      this.#write(fields.map((field) => (typeof field === "string" ? encoder.encode(field) : field)));
      this.#exports.answer();
    } catch (error) {
      if (!(error instanceof WebAssembly.RuntimeError)) throw error;
      // A panic has told its cause by now. What traps without a word is a failure to allocate.
      this.#answer.failure ??= {
        kind: "internal",
        message: `the layout stopped, most likely out of memory (${error})`,
      };
    }
    return this.#answer;
  }

  #write(fields: Uint8Array[]): void {
    let at = this.#exports.reserve(fields.reduce((total, field) => total + 4 + field.length, 0)) >>> 0;
    const bytes = new Uint8Array(this.#exports.memory.buffer);
    const view = new DataView(bytes.buffer);
    for (const field of fields) {
      view.setUint32(at, field.length, true);
      bytes.set(field, at + 4);
      at += 4 + field.length;
    }
  }

  #text(start: number, length: number): string {
    return decoder.decode(new Uint8Array(this.#exports.memory.buffer, start >>> 0, length >>> 0));
  }

  #reply(kind: number, start: number, length: number): void {
    const text = this.#text(start, length);
    if (kind === OUTPUT) {
      this.#answer.outputs.push(text);
    } else if (kind === WARNING) {
      const [line, ...words] = text.split(" ");
      this.#answer.warnings.push({ message: words.join(" "), line: Number(line) || undefined });
    } else if (kind === ERROR) {
      const [cause, line, column, ...words] = text.split(" ");
      const place = { line: Number(line) || undefined, column: Number(column) || undefined };
      this.#answer.failure = { kind: cause as ErrorKind, message: words.join(" "), ...place };
    } else {
      this.#answer.failure = { kind: "internal", message: `this is a bug in ulayout: ${text}` };
    }
  }

  #width(text: number, length: number, family: number, familyLength: number, size: number, style: number): number {
    const font: Font = {
      family: this.#text(family, familyLength),
      size,
      bold: (style & 1) > 0,
      italic: (style & 2) > 0,
      condensed: (style & 4) > 0,
    };
    return this.#measure?.(this.#text(text, length), font) ?? Number.NaN;
  }
}

let idle: Instance | undefined;

/** An instance that traps or throws is left in no known state, so the next call gets a new one. */
export function ask(module: WebAssembly.Module, fields: Field[], measure?: Measure): Answer {
  const instance = idle ?? new Instance(module);
  idle = undefined;
  const answer = instance.ask(fields, measure);
  if (instance.isWorthKeeping) idle = instance;
  return answer;
}
