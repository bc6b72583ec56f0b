/**
 * A block is a leaf: CAPACITY tags and then its columns, first those that measure, and then those with a gap.
 * A column has its least value as a float64 origin, its width, and at VALUES each point's offset from the
 * origin, or Infinity for an empty place. Widths and offsets are scaled. Since they are small beside the
 * coordinates, the rounding is a share of the two blocks' extent, wherever those lie.
 */
import { AXES, COLUMN, MOVED, TAGS, VALUES } from "./layout";
import { ROUNDING, STRETCH, TINY } from "./lengths";

/** The power, or 0 for L∞. */
export let power: i32 = 2;
export let measured: i32 = 0;
export let columns: i32 = 0;
/** Turns a comparable distance into a length here. */
export let scale: f64 = 1;
/** The scaled distance by which the kernel's own arithmetic may differ from the exact one. */
export let slack: f64 = 0;

export function configure(p: i32, measuring: i32, all: i32, lengthScale: f64, kernelSlack: f64): void {
  power = p;
  measured = measuring;
  columns = all;
  scale = lengthScale;
  slack = kernelSlack;
}

/** Fills MOVED. Returns the most by which a distance may be off, or −1. */
export function move(queries: usize, targets: usize): f32 {
  let margin = slack + TINY;
  for (let axis = 0; axis < columns; axis++) {
    const from = queries + TAGS + COLUMN * axis;
    const to = targets + TAGS + COLUMN * axis;
    const moved = MOVED + COLUMN * axis;
    const factor = load<f64>(AXES + 32 * axis);
    const period = load<f64>(AXES + 32 * axis, 8);
    let shift = load<f64>(from) - load<f64>(to);
    if (period < Infinity) shift -= period * nearest(shift / period);
    shift *= factor;
    const extent = abs(shift) + f64(load<f32>(from, 8)) + f64(load<f32>(to, 8));
    if (extent > 0.499 * period * factor) return -1;
    if (axis < measured) margin += extent * ROUNDING;
    else store<f32>(moved, f32(load<f64>(AXES + 32 * axis, 16) + extent * ROUNDING + TINY) * STRETCH);
    store<f32>(moved, f32(shift), 4);
    const shifts = f32x4.splat(f32(shift));
    for (let at = VALUES; at < COLUMN; at += 32) {
      v128.store(moved + at, f32x4.add(v128.load(from + at), shifts));
      v128.store(moved + at, f32x4.add(v128.load(from + at, 16), shifts), 16);
    }
  }
  return f32(margin);
}
