// Builds `dist/` from `binding/` and `src/`. `npm pack` runs it. ULAYOUT_PROFILE=quick skips most of the optimising.

import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { resolve } from "node:path";
import { brotliCompressSync } from "node:zlib";
import { build } from "esbuild";
import { compress as lzmaCompress } from "lzma1";

process.chdir(import.meta.dirname);

const RUSTFLAGS = [
  // The stack that the command has: the limits on nesting are set for that.
  `-Clink-arg=-zstack-size=${8 << 20}`,
  // Even when it optimises for size, LLVM inlines whatever has `#[inline]` up to a cost of 325.
  "-Cllvm-args=-inlinehint-threshold=75",
  // The messages of panics name source files, and should not name the builder's folders.
  `--remap-path-prefix=${homedir()}=~`,
  `--remap-path-prefix=${resolve("..")}=.`,
];

/** Returns the bytes of the WebAssembly module. */
function compileBinding() {
  const profile = process.env.ULAYOUT_PROFILE ?? "release";
  const flags = ["--locked", "--profile", profile, "--target", "wasm32-unknown-unknown", "--target-dir", "target"];
  const env = { ...process.env, CARGO_ENCODED_RUSTFLAGS: RUSTFLAGS.join("\x1f") };
  execFileSync("cargo", ["build", ...flags], { cwd: "binding", env, stdio: "inherit" });
  return readFileSync(`binding/target/wasm32-unknown-unknown/${profile}/ulayout_binding.wasm`);
}

/**
 * Keeps each source file a module of its own, so that all entry points share one copy of the WebAssembly.
 * @type {import("esbuild").Plugin}
 */
const unbundled = {
  name: "unbundled",
  setup: (build) =>
    build.onResolve({ filter: /^\.\/.*\.js$/ }, ({ path, importer }) =>
      importer.endsWith(".ts") ? { path, external: true } : undefined,
    ),
};

const common = { bundle: true, target: "es2022" };
const thread = await build({ ...common, entryPoints: ["src/bundles/thread.ts"], minify: true, write: false });

/**
 * The values that `binary.ts` and `thread.ts` declare.
 * @param {"brotli" | "lzma"} packing
 * @param {Uint8Array} packed
 */
const constants = (packing, packed) => ({
  PACKING: JSON.stringify(packing),
  PACKED_MODULE: JSON.stringify(Buffer.from(packed).toString("base64")),
  THREAD_SOURCE: JSON.stringify(thread.outputFiles[0].text),
});

/** @param {import("esbuild").BuildOptions & { outdir: string }} options */
async function buildModules(options) {
  await build({ ...common, entryPoints: ["src/*.ts"], plugins: [unbundled], ...options });
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "--outDir", options.outdir], { stdio: "inherit" });
  rmSync(`${options.outdir}/bundles`, { recursive: true });
}

const binary = compileBinding();
rmSync("dist", { recursive: true, force: true });

const forNode = constants("brotli", brotliCompressSync(binary));
await buildModules({ outdir: "dist/node", format: "cjs", platform: "node", define: forNode });
writeFileSync("dist/node/package.json", '{ "type": "commonjs" }\n');
// Callers of `require("@aduh95/viz.js/sync")` expect the function itself.
const itself = "module.exports = Object.assign(module.exports.default, { default: module.exports.default });\n";
writeFileSync("dist/node/sync.js", itself, { flag: "a" });
writeFileSync(
  "dist/node/sync.d.ts",
  `import type { FileOptions } from "./standin.js";
declare function render(dot: string, options?: FileOptions & { format?: string; engine?: string }): string;
export = render;
`,
);

const define = constants("lzma", lzmaCompress(binary, 9));
await buildModules({ outdir: "dist/web", format: "esm", define });
await build({ ...common, define, entryPoints: ["src/bundles/script.ts"], minify: true, outfile: "dist/ulayout.js" });

cpSync("../docs/javascript.md", "README.md");
cpSync("../LICENSE-MIT", "LICENSE-MIT");
cpSync("../LICENSE-APACHE", "LICENSE-APACHE");
