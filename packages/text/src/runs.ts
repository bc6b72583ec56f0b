/** Runs of plain rows, which vector instructions cut several times as fast as `Cutter` does. */
import { VECTOR_BYTES } from "./vector-bytes.js";

type Cut = (...numbers: number[]) => number;
type Exports = Record<"OPENERS" | "TEXT" | "CAPACITY" | "ENDS" | "SIZE", { value: number }> & { cut: Cut };

/** Node's types leave WebAssembly out. */
declare const WebAssembly: {
  Memory: new (limits: { initial: number }) => { buffer: ArrayBuffer; grow(pages: number): void };
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Exports };
};

/** A shorter block is cut before the module would have loaded. */
const SHORTEST = 1 << 14;

export class Runs {
  /** For each field of the latest run, the position of the separator or line end after it. */
  readonly ends: Int32Array;
  /** The number of plain rows from `start` on. Its parameters are described in the folder `assembly`. */
  readonly cut: Cut;
  private readonly openers: Uint8Array;
  private readonly text: Uint8Array;
  private static shared: Runs | null | undefined;

  private constructor() {
    const memory = new WebAssembly.Memory({ initial: 0 });
    const module = new WebAssembly.Module(Buffer.from(VECTOR_BYTES, "base64"));
    const { OPENERS, TEXT, CAPACITY, ENDS, SIZE, cut } = new WebAssembly.Instance(module, { env: { memory } })
      .exports;
    memory.grow(Math.ceil(SIZE.value / 2 ** 16));
    this.cut = cut;
    this.openers = new Uint8Array(memory.buffer, OPENERS.value, 256);
    this.text = new Uint8Array(memory.buffer, TEXT.value, CAPACITY.value);
    this.ends = new Int32Array(memory.buffer, ENDS.value, CAPACITY.value);
  }

  /**
   * Takes a block, until the next call. It gives nothing where vector instructions cannot be had or do not pay.
   * @param openers For each byte, 1 if a plain row may start with it.
   */
  static of(block: Uint8Array, openers: Uint8Array): Runs | undefined {
    if (block.length < SHORTEST) return undefined;
    try {
      if (Runs.shared === undefined) Runs.shared = new Runs();
    } catch {
      Runs.shared = null;
    }
    const runs = Runs.shared;
    if (!runs || block.length > runs.text.length) return undefined;
    runs.openers.set(openers);
    runs.text.set(block);
    return runs;
  }
}
