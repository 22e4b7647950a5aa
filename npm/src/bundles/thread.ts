// What runs in the worker.

import { ask } from "../module.js";
import type { Question, Reply } from "../thread.js";

function reply({ module, fields, widths }: Question): Reply {
  const unmeasured: Reply["unmeasured"] = new Map();
  const answer = ask(module, fields, (text, font) => {
    const key = JSON.stringify([text, font]);
    if (!widths.has(key)) unmeasured.set(key, { text, font });
    return widths.get(key) ?? Number.NaN;
  });
  return { answer, unmeasured };
}

const port = globalThis.process?.getBuiltinModule?.("node:worker_threads").parentPort;
if (port) {
  port.on("message", (question) => port.postMessage(reply(question)));
} else {
  self.onmessage = (event) => self.postMessage(reply(event.data));
}
