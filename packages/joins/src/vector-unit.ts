/** The WebAssembly of the folder `assembly`, with views of its memory. */
import { type VectorCode, vectorCode } from "@crcp/geometry/internal";
import { VECTOR_BYTES } from "./vector-bytes.js";

/** The addresses and sizes that assembly/layout.ts describes. */
type ForLeaves = "CAPACITY" | "AXES" | "LIMITS" | "HITS" | "BLOCKS" | "COUNTS" | "MOST_COUNTS";
type ForPatches =
  "PATCH_SIZE" | "LEAF" | "LEAVES" | "MOST_LISTED" | "LISTED" | "LISTED_COLUMN" | "TRIED" | "WINNERS";
type Code = VectorCode<ForLeaves | ForPatches, "configure" | "scan" | "count" | "aim" | "choose">;

/** In the plane, 1 or 2 MB of them are written. */
const PAGES = 660;

export class VectorUnit {
  readonly configure: (
    power: number,
    measured: number,
    columns: number,
    scale: number,
    slack: number,
  ) => void;
  readonly scan: (queries: number, size: number, targets: number, later: number, floor: number) => number;
  readonly count: (
    queries: number,
    size: number,
    targets: number,
    sure: number,
    limit: number,
    rows: number,
  ) => number;
  readonly aim: (
    power: number,
    measured: number,
    size: number,
    length: number,
    extent: number,
    slack: number,
  ) => void;
  readonly choose: (leaf: number, size: number) => number;
  readonly doubles: Float64Array;
  readonly singles: Float32Array;
  readonly integers: Int32Array;
  readonly axes: Float64Array;
  readonly limits: Float64Array;
  readonly hits: Uint8Array;
  /** Counts the times that a scan has taken the memory for its own. */
  claims = 0;

  constructor(readonly layout: Code) {
    const { buffer } = layout;
    this.configure = layout.configure;
    this.scan = layout.scan;
    this.count = layout.count;
    this.aim = layout.aim;
    this.choose = layout.choose;
    this.doubles = new Float64Array(buffer);
    this.singles = new Float32Array(buffer);
    this.integers = new Int32Array(buffer);
    this.axes = new Float64Array(buffer, layout.AXES);
    this.limits = new Float64Array(buffer, layout.LIMITS, layout.CAPACITY);
    this.hits = new Uint8Array(buffer, layout.HITS);
  }
}

export const vectorUnit: () => VectorUnit | undefined = vectorCode(
  VECTOR_BYTES,
  PAGES,
  (code: Code) => new VectorUnit(code),
);
