/** Runs of plain rows, which vector instructions cut several times as fast as `Cutter` does. */
import { type VectorUnit, vectorUnit } from "./vector-unit.js";

/** A shorter block is cut before the module would have loaded. */
const SHORTEST = 1 << 14;

export interface Runs {
  /** For each field of the latest run, the position of the separator or line end after it. */
  readonly ends: Int32Array;
  /** The number of plain rows from `start` on. */
  readonly cut: VectorUnit["cut"];
}

/**
 * Takes a block, until the next call. It gives nothing where vector instructions cannot be had or do not pay.
 * @param openers For each byte, 1 if a plain row may start with it.
 */
export function runsOf(block: Uint8Array, openers: Uint8Array): Runs | undefined {
  const unit = block.length < SHORTEST ? undefined : vectorUnit();
  if (!unit || block.length > unit.CAPACITY) return undefined;
  const bytes = new Uint8Array(unit.buffer);
  bytes.set(openers, unit.OPENERS);
  bytes.set(block, unit.TEXT);
  return { cut: unit.cut, ends: new Int32Array(unit.buffer, unit.ENDS, unit.CAPACITY) };
}
