/** Lists the pairs of two blocks that may be within their limits. */
import { columns, measured, move, power, scale } from "./blocks";
import { COLUMN, HITS, LIMITS, MOVED, TAGS, VALUES, WIDENED } from "./layout";
import { below, extend, widen } from "./lengths";

/**
 * Lists pairs of different tags, and returns their number, or −1 if no one image of a periodic cell serves
 * all pairs. `later` leaves out each query's own place and those before it. A query whose nearest target
 * is at least `floor` away lists only that and what may tie with it.
 */
export function scan(queries: usize, count: i32, targets: usize, later: bool, floor: f64): i32 {
  const margin = inline.always(move(queries, targets));
  if (margin < 0) return -1;
  if (power === 2) return inline.always(scanBy(2, queries, count, targets, later, floor, margin));
  if (power === 1) return inline.always(scanBy(1, queries, count, targets, later, floor, margin));
  return inline.always(scanBy(0, queries, count, targets, later, floor, margin));
}

function scanBy(
  p: i32,
  queries: usize,
  count: i32,
  targets: usize,
  later: bool,
  floor: f64,
  margin: f32,
): i32 {
  const margins = f32x4.splat(margin);
  const floors =
    floor === 0 ? f32x4.splat(0) : inline.always(widen(p, f32x4.splat(f32(floor * scale)), margins));
  let hit = HITS;
  for (let left = inline.always(reaching(p, count, targets, margins)); left !== 0; left &= left - 1) {
    const i = ctz(left);
    let found = inline.always(partners(p, queries, i, targets, floors, f32x4.add(margins, margins)));
    if (later) found &= -2 << i;
    // Most queries have few hits, so three are written at a time, whether they are there or not.
    const end = hit + 2 * popcnt(found);
    do {
      store<u16>(hit, i | (ctz(found) << 8));
      found &= found - 1;
      store<u16>(hit, i | (ctz(found) << 8), 2);
      found &= found - 1;
      store<u16>(hit, i | (ctz(found) << 8), 4);
      found &= found - 1;
      hit += 6;
    } while (found !== 0);
    hit = end;
  }
  return i32(hit - HITS) >> 1;
}

/** Sets all bits of the lengths that break a gap. That is NaN, which is below no limit. */
function restrict(lengths: v128, from: v128, to: v128, gap: v128): v128 {
  return v128.or(lengths, f32x4.gt(f32x4.abs(f32x4.sub(from, to)), gap));
}

/** Fills WIDENED, and gives a bit for each query that has the targets' box within its limit. */
function reaching(p: i32, count: i32, targets: usize, margins: v128): i32 {
  const zero = f32x4.splat(0);
  const scales = f64x2.splat(scale);
  let bits = 0;
  for (let i = 0; i < count; i += 4) {
    const low = f32x4.demote_f64x2_zero(f64x2.mul(v128.load(LIMITS + 8 * i), scales));
    const high = f32x4.demote_f64x2_zero(f64x2.mul(v128.load(LIMITS + 8 * i, 16), scales));
    const limits = inline.always(widen(p, f64x2.shuffle(low, high, 0, 2), margins));
    v128.store(WIDENED + 4 * i, limits);
    let lengths = zero;
    for (let axis = 0, at: usize = 0; axis < columns; axis++, at += COLUMN) {
      const values = v128.load(at + 4 * i, MOVED + VALUES);
      const inside = f32x4.pmin(f32x4.pmax(values, zero), v128.load32_splat(targets + at, TAGS + 8));
      if (axis < measured) lengths = inline.always(extend(p, lengths, values, inside));
      else lengths = inline.always(restrict(lengths, values, inside, v128.load32_splat(at, MOVED)));
    }
    bits |= i32x4.bitmask(f32x4.lt(lengths, limits)) << i;
  }
  return bits;
}

/** A bit for each target that query `i` may want. The lengths to all of them stay in eight registers. */
function partners(p: i32, queries: usize, i: i32, targets: usize, floors: v128, margins: v128): i32 {
  // A target with the query's tag starts at Infinity.
  const tag = v128.load32_splat(queries + 4 * i);
  const far = f32x4.splat(Infinity);
  let a = v128.and(far, i32x4.eq(tag, v128.load(targets, 0)));
  let b = v128.and(far, i32x4.eq(tag, v128.load(targets, 16)));
  let c = v128.and(far, i32x4.eq(tag, v128.load(targets, 32)));
  let d = v128.and(far, i32x4.eq(tag, v128.load(targets, 48)));
  let e = v128.and(far, i32x4.eq(tag, v128.load(targets, 64)));
  let f = v128.and(far, i32x4.eq(tag, v128.load(targets, 80)));
  let g = v128.and(far, i32x4.eq(tag, v128.load(targets, 96)));
  let h = v128.and(far, i32x4.eq(tag, v128.load(targets, 112)));
  let from = MOVED + VALUES + 4 * i;
  let to = targets + TAGS + VALUES;
  let axis = 0;
  do {
    const value = v128.load32_splat(from);
    a = inline.always(extend(p, a, value, v128.load(to, 0)));
    b = inline.always(extend(p, b, value, v128.load(to, 16)));
    c = inline.always(extend(p, c, value, v128.load(to, 32)));
    d = inline.always(extend(p, d, value, v128.load(to, 48)));
    e = inline.always(extend(p, e, value, v128.load(to, 64)));
    f = inline.always(extend(p, f, value, v128.load(to, 80)));
    g = inline.always(extend(p, g, value, v128.load(to, 96)));
    h = inline.always(extend(p, h, value, v128.load(to, 112)));
    from += COLUMN;
    to += COLUMN;
  } while (++axis < measured);
  for (; axis < columns; axis++, from += COLUMN, to += COLUMN) {
    const value = v128.load32_splat(from);
    const gap = v128.load32_splat(MOVED + COLUMN * axis);
    a = inline.always(restrict(a, value, v128.load(to, 0), gap));
    b = inline.always(restrict(b, value, v128.load(to, 16), gap));
    c = inline.always(restrict(c, value, v128.load(to, 32), gap));
    d = inline.always(restrict(d, value, v128.load(to, 48), gap));
    e = inline.always(restrict(e, value, v128.load(to, 64), gap));
    f = inline.always(restrict(f, value, v128.load(to, 80), gap));
    g = inline.always(restrict(g, value, v128.load(to, 96), gap));
    h = inline.always(restrict(h, value, v128.load(to, 112), gap));
  }
  let limits = v128.load32_splat(WIDENED + 4 * i);
  if (f32x4.extract_lane(floors, 0) < Infinity) {
    let least = f32x4.pmin(inline.always(leastOf(a, b, c, d)), inline.always(leastOf(e, f, g, h)));
    least = f32x4.pmin(least, f32x4.shuffle(least, least, 2, 3, 0, 1));
    least = f32x4.pmin(least, f32x4.shuffle(least, least, 1, 0, 3, 2));
    // Below the floor this is NaN, which `pmin` passes over as its second operand.
    limits = f32x4.pmin(limits, v128.or(inline.always(widen(p, least, margins)), f32x4.lt(least, floors)));
  }
  return inline.always(below(a, b, c, d, limits)) | (inline.always(below(e, f, g, h, limits)) << 16);
}

function leastOf(a: v128, b: v128, c: v128, d: v128): v128 {
  return f32x4.pmin(f32x4.pmin(a, b), f32x4.pmin(c, d));
}
