/** parquet-wasm, which encodes and decodes Parquet's pages. It takes and gives Arrow streams. */
import { createRequire } from "node:module";
import type * as ParquetWasm from "parquet-wasm/node";

export type Library = typeof ParquetWasm;

/** WebAssembly never gives memory back, so an instance that has grown past this is not kept. */
const MOST_KEPT = 2 ** 28;

let instance: Library | undefined;

function load(): Library {
  const require = createRequire(import.meta.url);
  const path = require.resolve("#parquet-wasm");
  const library = require(path);
  delete require.cache[path];
  return library;
}

/** A failure may leave an instance in any state, so the next call starts another. */
export function withLibrary<T>(use: (library: Library) => T): T {
  const library = instance ?? load();
  instance = undefined;
  const result = use(library);
  if (library.wasmMemory().buffer.byteLength <= MOST_KEPT) instance = library;
  return result;
}
