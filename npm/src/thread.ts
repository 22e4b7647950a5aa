// A worker of the browser or of Node, behind one interface. `bundles/thread.ts` runs in it.

import { compiledModule } from "./binary.js";
import type { Font } from "./fonts.js";
import type { Answer, Field } from "./module.js";

/** The script of the worker travels as text, so that no bundler has to be told of it. */
declare const THREAD_SOURCE: string;

export interface Question {
  module: WebAssembly.Module;
  fields: Field[];
  /** The widths of texts, by the keys that earlier replies gave them. */
  widths: Map<string, number>;
}

export interface Reply {
  /** It counts only if nothing is unmeasured. */
  answer: Answer;
  unmeasured: Map<string, { text: string; font: Font }>;
}

export class Thread {
  #pending: { resolve(reply: Reply): void; reject(reason: unknown): void } | undefined;
  readonly #worker: { postMessage(question: Question): void; terminate(): unknown; ref?(): void; unref?(): void };
  #isStopped = false;

  constructor() {
    const answered = (reply: Reply) => {
      // An idle worker must not keep Node from ending.
      this.#worker.unref?.();
      this.#pending?.resolve(reply);
    };
    const threads = globalThis.process?.getBuiltinModule?.("node:worker_threads");
    if (threads) {
      const worker = new threads.Worker(THREAD_SOURCE, { eval: true, execArgv: [] });
      this.#worker = worker.on("message", answered).on("error", (error) => this.stop(error));
    } else {
      const address = URL.createObjectURL(new Blob([THREAD_SOURCE], { type: "text/javascript" }));
      const worker = new Worker(address);
      URL.revokeObjectURL(address);
      worker.onmessage = (event) => answered(event.data);
      worker.onerror = (event) => this.stop(new Error(event.message ?? "the page may not start a worker from blob:"));
      this.#worker = worker;
    }
  }

  get isStopped(): boolean {
    return this.#isStopped;
  }

  /** One question at a time. */
  ask(fields: Field[], widths: Map<string, number>): Promise<Reply> {
    return new Promise((resolve, reject) => {
      this.#pending = { resolve, reject };
      this.#worker.postMessage({ module: compiledModule(), fields, widths });
      this.#worker.ref?.();
    });
  }

  /** Ends the worker at once, and fails the open question. */
  stop(reason: unknown): void {
    this.#isStopped = true;
    this.#worker.terminate();
    this.#pending?.reject(reason);
  }
}
