// Draws the graph as it is typed. Each drawing is made like the one before, so a small edit is a small change.

const { worker, UlayoutError } = /** @type {typeof import("ulayout") & { worker: typeof import("ulayout/worker") }} */ (
  Reflect.get(globalThis, "ulayout")
);

const source = /** @type {HTMLTextAreaElement} */ (document.getElementById("source"));
const steady = /** @type {HTMLInputElement} */ (document.getElementById("steady"));
const messages = /** @type {HTMLElement} */ (document.getElementById("messages"));
const drawing = /** @type {HTMLElement} */ (document.getElementById("drawing"));

let shown = "";
let running = new AbortController();

/** @param {boolean} staysClose */
async function draw(staysClose) {
  running.abort();
  running = new AbortController();
  const { signal } = running;
  /** @type {string[]} */
  const notes = [];
  try {
    shown = await worker.render(source.value, {
      format: "svg_inline",
      like: staysClose ? shown : undefined,
      fonts: "page",
      theme: "auto",
      untrusted: true,
      signal,
      onWarning: ({ message }) => notes.push(message),
    });
    drawing.innerHTML = shown;
  } catch (error) {
    if (signal.aborted) return;
    // Half-typed text is no reason to take the last drawing away.
    notes.push(error instanceof UlayoutError ? error.message : String(error));
  }
  messages.textContent = notes.join("\n");
}

source.addEventListener("input", () => draw(steady.checked));
document.getElementById("afresh")?.addEventListener("click", () => draw(false));
draw(false);
