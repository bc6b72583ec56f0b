/** Loads the WebAssembly of the folder `assembly`, which describes its functions and its memory. */
import { VECTOR_BYTES } from "./vector-bytes.js";

type Addresses = Record<"OPENERS" | "TEXT" | "CAPACITY" | "ENDS" | "FREE", { value: number }>;
type Functions = Record<"cut" | "spell" | "join", (...numbers: number[]) => number>;

export interface VectorUnit extends Addresses, Functions {
  buffer: ArrayBuffer;
}

/** Node's types leave WebAssembly out. */
declare const WebAssembly: {
  Memory: new (pages: { initial: number; maximum: number }) => { buffer: ArrayBuffer };
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Addresses & Functions };
};

/**
 * Pages of 64 KiB, of which the system backs only those that are written. Growing would detach the buffer, after
 * which V8 checks each use of any typed array, and all loops take an eighth longer.
 */
const PAGES = 640;

let unit: VectorUnit | null | undefined;

/** Nothing where WebAssembly or its vectors are missing. */
export function vectorUnit(): VectorUnit | undefined {
  if (unit !== undefined) return unit ?? undefined;
  try {
    const memory = new WebAssembly.Memory({ initial: PAGES, maximum: PAGES });
    const module = new WebAssembly.Module(Buffer.from(VECTOR_BYTES, "base64"));
    unit = { ...new WebAssembly.Instance(module, { env: { memory } }).exports, buffer: memory.buffer };
  } catch {
    unit = null;
  }
  return vectorUnit();
}
