// `render` and `layout` off the main thread. Calls take turns in one worker, which starts with the first.

import type { Graph } from "./boxes.js";
import { loadInPage, measureOf } from "./fonts.js";
import { finish, type Job } from "./job.js";
import { type Layout, type LayoutOptions, layoutJob } from "./layout.js";
import { type RenderOptions, renderJob } from "./render.js";
import { Thread } from "./thread.js";

export interface Cancellable {
  /** Once it aborts, the call fails with its reason and the work stops, even in the middle of a layout. */
  signal?: AbortSignal;
}

let thread: Thread | undefined;
let lastTurn: Promise<unknown> = Promise.resolve();

/** A worker cannot see the page's fonts. So it stops before the layout and says what to measure, until nothing is left. */
async function work<Result>(job: Job<Result>, signal?: AbortSignal): Promise<Result> {
  const measure = measureOf(job.fonts);
  const widths = new Map<string, number>();
  for (;;) {
    signal?.throwIfAborted();
    if (!thread || thread.isStopped) thread = new Thread();
    const stop = () => thread?.stop(signal?.reason);
    signal?.addEventListener("abort", stop);
    const reply = await thread.ask(job.fields, widths).finally(() => signal?.removeEventListener("abort", stop));
    if (!measure || reply.unmeasured.size === 0) return finish(job, reply.answer);
    if (job.fonts === "page") {
      await Promise.all([...reply.unmeasured.values()].map(({ text, font }) => loadInPage(text, font)));
    }
    for (const [key, { text, font }] of reply.unmeasured) widths.set(key, measure(text, font));
  }
}

function enqueue<Result>(job: Job<Result>, signal?: AbortSignal): Promise<Result> {
  signal?.throwIfAborted();
  const turn = lastTurn.then(() => work(job, signal));
  lastTurn = Promise.allSettled([turn]).then(() => {});
  // A call that is still waiting fails at once too.
  return new Promise((resolve, reject) => {
    const abort = () => reject(signal?.reason);
    signal?.addEventListener("abort", abort);
    turn.finally(() => signal?.removeEventListener("abort", abort)).then(resolve, reject);
  });
}

/** As `render` of the main entry. Under `fonts: "page"` it waits for the web fonts that the labels need. */
export async function render(dot: string, { signal, ...options }: RenderOptions & Cancellable = {}): Promise<string> {
  return enqueue(renderJob(dot, options), signal);
}

/** As `layout` of the main entry. */
export async function layout(graph: Graph, { signal, ...options }: LayoutOptions & Cancellable = {}): Promise<Layout> {
  return enqueue(layoutJob(graph, options), signal);
}
