/** Loads the WebAssembly of the folder `assembly`, once for each thread. */
import { VECTOR_BYTES } from "./vector-bytes.js";

/** The addresses and sizes that assembly/layout.ts describes. */
const LAYOUT = [
  ...(["CAPACITY", "AXES", "LIMITS", "HITS", "BLOCKS", "COUNTS", "MOST_COUNTS"] as const),
  ...([
    "PATCH_SIZE",
    "LEAF",
    "LEAVES",
    "MOST_LISTED",
    "LISTED",
    "LISTED_COLUMN",
    "TRIED",
    "WINNERS",
  ] as const),
];
type Layout = Record<(typeof LAYOUT)[number], number>;

interface Exports extends Record<keyof Layout, { value: number }> {
  configure(power: number, measured: number, columns: number, scale: number, slack: number): void;
  scan(queries: number, size: number, targets: number, later: number, floor: number): number;
  count(queries: number, size: number, targets: number, sure: number, limit: number, rows: number): number;
  aim(power: number, measured: number, size: number, length: number, extent: number, slack: number): void;
  choose(leaf: number, size: number): number;
}

declare const atob: (text: string) => string;
declare const WebAssembly: {
  Memory: new (pages: { initial: number; maximum: number }) => { buffer: ArrayBuffer };
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Exports };
};

/** Pages of 64 KiB. The system backs only those that are written, which in the plane are 1 or 2 MB. */
const PAGES = 660;

export class VectorUnit {
  readonly configure: Exports["configure"];
  readonly scan: Exports["scan"];
  readonly count: Exports["count"];
  readonly aim: Exports["aim"];
  readonly choose: Exports["choose"];
  readonly layout: Layout;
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
      Uint8Array.from(atob(VECTOR_BYTES), (letter) => letter.charCodeAt(0)),
    );
    const { exports } = new WebAssembly.Instance(module, { env: { memory } });
    const { buffer } = memory;
    this.configure = exports.configure;
    this.scan = exports.scan;
    this.count = exports.count;
    this.aim = exports.aim;
    this.choose = exports.choose;
    this.layout = Object.fromEntries(LAYOUT.map((name) => [name, exports[name].value])) as Layout;
    this.doubles = new Float64Array(buffer);
    this.singles = new Float32Array(buffer);
    this.integers = new Int32Array(buffer);
    this.axes = new Float64Array(buffer, exports.AXES.value);
    this.limits = new Float64Array(buffer, exports.LIMITS.value, exports.CAPACITY.value);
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
