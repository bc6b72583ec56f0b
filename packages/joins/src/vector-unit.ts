/** Loads the WebAssembly of the leaf scan, once for each thread. */
import { SCAN_BYTES } from "./scan-bytes.js";

type Constant = { value: number };

/** What assembly/scan.ts exports. */
interface Exports extends Record<"CAPACITY" | "AXES" | "LIMITS" | "HITS" | "BLOCKS", Constant> {
  configure(power: number, measured: number, columns: number, scale: number, slack: number): void;
  scan(queries: number, count: number, targets: number, later: number, floor: number): number;
}

declare const atob: (text: string) => string;
declare const WebAssembly: {
  Memory: new (pages: { initial: number; maximum: number }) => { buffer: ArrayBuffer };
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Exports };
};

/** Pages of 64 KiB. The system backs only those that are written, which in the plane are 1 or 2 MB. */
const PAGES = 640;

export class VectorUnit {
  readonly configure: Exports["configure"];
  readonly scan: Exports["scan"];
  readonly capacity: number;
  /** The byte at which blocks may start. */
  readonly blocks: number;
  readonly doubles: Float64Array;
  readonly singles: Float32Array;
  readonly integers: Int32Array;
  readonly axes: Float64Array;
  readonly limits: Float64Array;
  readonly hits: Uint8Array;
  /** Counts the times that a scan has taken the memory for its own. */
  claims = 0;

  constructor() {
    const memory = new WebAssembly.Memory({ initial: PAGES, maximum: PAGES });
    const module = new WebAssembly.Module(
      Uint8Array.from(atob(SCAN_BYTES), (letter) => letter.charCodeAt(0)),
    );
    const { exports } = new WebAssembly.Instance(module, { env: { memory } });
    const { buffer } = memory;
    this.configure = exports.configure;
    this.scan = exports.scan;
    this.capacity = exports.CAPACITY.value;
    this.blocks = exports.BLOCKS.value;
    this.doubles = new Float64Array(buffer);
    this.singles = new Float32Array(buffer);
    this.integers = new Int32Array(buffer);
    this.axes = new Float64Array(buffer, exports.AXES.value);
    this.limits = new Float64Array(buffer, exports.LIMITS.value, this.capacity);
    this.hits = new Uint8Array(buffer, exports.HITS.value);
  }
}

let unit: VectorUnit | null | undefined;

/** Nothing where WebAssembly or its vectors are missing, or a page's policy bars them. */
export function vectorUnit(): VectorUnit | undefined {
  if (unit === undefined) {
    try {
      unit = new VectorUnit();
    } catch {
      unit = null;
    }
  }
  return unit ?? undefined;
}
