/**
 * A caller may change a mask, or what a function returns, between two calls. So whatever is kept for a selection
 * is kept for a *fixed* copy, and the caller's is compared with that copy before each use.
 */
import { maskOf, type Selection } from "@crcp/core/internal";

/** The entries of a mask, and the calls of a function, that take as long to compare as one step of a search. */
const ENTRIES_PER_STEP = 128;
const CALLS_PER_STEP = 8;

export type FixedSelection = (position: number) => boolean;

export class Selections {
  private readonly masks = new WeakMap<Selection, Uint8Array>();
  private readonly copies = new WeakMap<Selection, FixedSelection>();

  constructor(private readonly size: number) {}

  /** The mask behind a fixed selection, or `undefined` for any other. */
  maskOf(selection: Selection): Uint8Array | undefined {
    return this.masks.get(selection);
  }

  /** The selection as it is now. While it stays the same, so does the result. */
  fix(selection: Selection): FixedSelection {
    if (this.masks.has(selection)) return selection as FixedSelection;
    const now = maskOf(selection, this.size);
    const last = this.copies.get(selection);
    if (last && areEqual(now, this.masks.get(last) as Uint8Array)) return last;
    const mask = now === selection ? new Uint8Array(now) : now;
    const fixed = testOf(mask);
    this.masks.set(fixed, mask);
    this.copies.set(selection, fixed);
    return fixed;
  }

  stepsToFix(selection: Selection): number {
    if (this.masks.has(selection)) return 0;
    return this.size / (typeof selection === "function" ? CALLS_PER_STEP : ENTRIES_PER_STEP);
  }
}

function testOf(mask: Uint8Array): FixedSelection {
  return (position) => mask[position] > 0;
}

/** The second mask starts its buffer. */
function areEqual(mask: Uint8Array, other: Uint8Array): boolean {
  const count = mask.byteOffset % 4 === 0 ? mask.length >> 2 : 0;
  const words = new Int32Array(mask.buffer, count && mask.byteOffset, count);
  const otherWords = new Int32Array(other.buffer, 0, count);
  for (let i = 0; i < count; i++) if (words[i] !== otherWords[i]) return false;
  for (let i = 4 * count; i < mask.length; i++) if (mask[i] !== other[i]) return false;
  return true;
}
