// The WebAssembly module travels inside the script, so that no bundler or server has to be told of it.

import { unpack } from "./lzma.js";

/** Node has Brotli built in. A browser gets LZMA, which is a quarter smaller than gzip and has a tiny decoder. */
declare const PACKING: "brotli" | "lzma";
/** In base64, whose cost a server's gzip takes back. */
declare const PACKED_MODULE: string;

let compiled: WebAssembly.Module | undefined;

function fromBase64(base64: string): Uint8Array {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

function unpacked(base64: string): BufferSource {
  if (PACKING === "lzma") return unpack(fromBase64(base64));
  return process.getBuiltinModule("node:zlib").brotliDecompressSync(Buffer.from(base64, "base64")) as BufferSource;
}

/** Unpacks and compiles it at the first call. */
export function compiledModule(): WebAssembly.Module {
  compiled ??= new WebAssembly.Module(unpacked(PACKED_MODULE));
  return compiled;
}
