/** The layout of a saved index, which docs/saved-index.md describes. All numbers are little-endian. */
import type { AnchoredOptions } from "@crcp/anchored";
import { type Color, CrcpError, distance, type Metric } from "@crcp/geometry";

/** The buffer is not a whole, unaltered index that this version can read. */
export class SavedIndexError extends CrcpError {
  override name = "SavedIndexError";
}

/** As in PNG, the first and last bytes catch a file that was treated as text. */
export const MAGIC = Uint8Array.of(0x89, 0x43, 0x52, 0x43, 0x50, 0x0d, 0x0a, 0x1a);
/** Each part records its own layout, so only a change to the header, the manifest or the points needs a new version. */
export const FORMAT_VERSION = 2;

export const VERSION_AT = 8;
export const MANIFEST_LENGTH_AT = 12;
export const FILE_LENGTH_AT = 16;
export const CHECKSUM_AT = 24;
export const HEADER_LENGTH = 32;

/** The groups of arrays that are not parts. */
export const POINTS = "points";
export const ATTACHED = "attached";

export const ARRAY_TYPES = { u8: Uint8Array, i32: Int32Array, f64: Float64Array };

export interface Manifest {
  dims: number;
  /** The metric's description, itself JSON text, with `"Infinity"` for that number. */
  metric: string;
  /** With a custom norm, the length of (√2, √3, …), to recognize it. */
  probe: number | null;
  epsilon: number;
  structure: string;
  /** How the coresets that are still missing get built. Default `"sweep"`. */
  coresetMethod?: AnchoredOptions["coresetMethod"];
  /** The name of an anchored method of the caller's own. */
  anchoredMethod?: string;
  /** `null` for no limit. */
  maxBytes: number | null;
  labels: readonly Color[];
  meta?: unknown;
  /** By the name of each part. Version 1 has none. */
  layouts?: Record<string, string>;
  /** In the order of the file. */
  arrays: [group: string, name: string, type: keyof typeof ARRAY_TYPES, length: number][];
}

/** Whether these bytes begin as a saved index does. Eight are enough. */
export function isSavedIndex(bytes: Uint8Array): boolean {
  return MAGIC.every((byte, i) => bytes[i] === byte);
}

/** Every section starts at a multiple of 8, so that typed arrays can look straight into the buffer. */
export function padded(length: number): number {
  return Math.ceil(length / 8) * 8;
}

export function probeNorm(metric: Metric, dims: number): number {
  if (metric.kind === "within-gaps" || metric.kind === "periodic") return probeNorm(metric.metric, dims);
  return distance(
    new Float64Array(dims),
    Array.from({ length: dims }, (_, i) => Math.sqrt(i + 2)),
    metric,
  );
}

export function requireLittleEndian(): void {
  if (new Uint8Array(Uint16Array.of(1).buffer)[0] === 1) return;
  throw new SavedIndexError("saving and loading need a little-endian machine");
}

/**
 * Two lanes of multiply and rotate over alternate 32-bit words. Each step is one-to-one, so any
 * change within one word shows, and other changes slip through about once in 2³² or less.
 */
export class Checksum {
  private even = 1;
  private odd = 2;

  /** Adds a section, as if padded with zeros. It must start at a multiple of 4 in its buffer. */
  add(buffer: ArrayBufferLike, offset: number, length: number): void {
    const whole = length - (length % 8);
    for (let at = 0; at < whole; at += 2 ** 24) {
      this.mix(new Int32Array(buffer, offset + at, Math.min(2 ** 24, whole - at) / 4));
    }
    if (whole === length) return;
    const tail = new Uint8Array(8);
    tail.set(new Uint8Array(buffer, offset + whole, length - whole));
    this.mix(new Int32Array(tail.buffer));
  }

  get value(): bigint {
    return (BigInt(this.odd >>> 0) << 32n) | BigInt(this.even >>> 0);
  }

  private mix(words: Int32Array): void {
    let even = this.even | 0;
    let odd = this.odd | 0;
    for (let i = 0; i < words.length; i += 2) {
      const first = Math.imul(even ^ words[i], 0x9e3779b1);
      const second = Math.imul(odd ^ words[i + 1], 0x85ebca77);
      even = (first << 13) | (first >>> 19);
      odd = (second << 13) | (second >>> 19);
    }
    this.even = even;
    this.odd = odd;
  }
}
