/** Counts, for each query of a block, the targets of another that are surely within a limit, by their tags. */
import { measured, move, power, scale } from "./blocks";
import { COLUMN, HITS, LANES, MOVED, TAGS, VALUES } from "./layout";
import { below, extend, narrow, widen } from "./lengths";

/**
 * Adds to the row of each target's tag, from `rows` on. Lists the pairs that are neither surely below `sure`
 * nor surely beyond `limit`, and returns their number, or −1 as `scan` does. There must be no gaps.
 */
export function count(queries: usize, size: i32, targets: usize, sure: f64, limit: f64, rows: usize): i32 {
  const margin = inline.always(move(queries, targets));
  if (margin < 0) return -1;
  if (power === 2) return inline.always(countBy(2, queries, size, targets, sure, limit, rows, margin));
  if (power === 1) return inline.always(countBy(1, queries, size, targets, sure, limit, rows, margin));
  return inline.always(countBy(0, queries, size, targets, sure, limit, rows, margin));
}

function countBy(
  p: i32,
  queries: usize,
  size: i32,
  targets: usize,
  sure: f64,
  limit: f64,
  rows: usize,
  margin: f32,
): i32 {
  const inner = inline.always(narrow(p, f32x4.splat(f32(sure * scale)), f32x4.splat(margin)));
  const outer = inline.always(widen(p, f32x4.splat(f32(limit * scale)), f32x4.splat(margin)));
  let hit = HITS;
  for (let left = inline.always(facing(p, queries, targets, outer)); left !== 0; left &= left - 1) {
    const j = ctz(left);
    const target = targets + 4 * j;
    const row = rows + LANES * load<i32>(target);
    let unsure = inline.always(countSixteen(p, 0, target, row, inner, outer));
    if (size > 16) unsure |= inline.always(countSixteen(p, 64, target, row, inner, outer)) << 16;
    for (; unsure !== 0; unsure &= unsure - 1, hit += 2) store<u16>(hit, ctz(unsure) | (j << 8));
  }
  return i32(hit - HITS) >> 1;
}

/** A bit for each target that has the queries' box within the limit. */
function facing(p: i32, queries: usize, targets: usize, limits: v128): i32 {
  let bits = 0;
  for (let j = 0; j < 32; j += 4) {
    let lengths = f32x4.splat(0);
    for (let axis = 0, at: usize = 0; axis < measured; axis++, at += COLUMN) {
      const low = v128.load32_splat(at, MOVED + 4);
      const high = f32x4.add(low, v128.load32_splat(queries + at, TAGS + 8));
      const values = v128.load(targets + at + 4 * j, TAGS + VALUES);
      lengths = inline.always(extend(p, lengths, values, f32x4.pmin(f32x4.pmax(values, low), high)));
    }
    bits |= i32x4.bitmask(f32x4.lt(lengths, limits)) << j;
  }
  return bits;
}

/** Counts one target for 16 queries, and gives a bit for each of which it is unsure. */
function countSixteen(p: i32, lane: usize, target: usize, row: usize, inner: v128, outer: v128): i32 {
  let a = f32x4.splat(0);
  let b = a;
  let c = a;
  let d = a;
  for (let axis = 0, at: usize = 0; axis < measured; axis++, at += COLUMN) {
    const value = v128.load32_splat(target + at, TAGS + VALUES);
    a = inline.always(extend(p, a, value, v128.load(at + lane, MOVED + VALUES)));
    b = inline.always(extend(p, b, value, v128.load(at + lane, MOVED + VALUES + 16)));
    c = inline.always(extend(p, c, value, v128.load(at + lane, MOVED + VALUES + 32)));
    d = inline.always(extend(p, d, value, v128.load(at + lane, MOVED + VALUES + 48)));
  }
  a = inline.always(take(row + lane, a, inner));
  b = inline.always(take(row + lane + 16, b, inner));
  c = inline.always(take(row + lane + 32, c, inner));
  d = inline.always(take(row + lane + 48, d, inner));
  return inline.always(below(a, b, c, d, outer));
}

/** Counts the lengths below the limit, and turns them into NaN. A comparison that holds gives −1. */
function take(counts: usize, lengths: v128, limits: v128): v128 {
  const within = f32x4.lt(lengths, limits);
  v128.store(counts, i32x4.sub(v128.load(counts), within));
  return v128.or(lengths, within);
}
