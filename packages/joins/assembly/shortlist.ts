/**
 * Chooses each query's nearest target from a shortlist. All values are scaled offsets from a corner of the
 * queries' patch. So their rounding is a share of the patch's extent and of the length itself.
 */
import { BOUNDS, FIRSTS, LANES, LISTED, LISTED_COLUMN, SECONDS, TRIED, WINNERS } from "./layout";
import { below, extend, ROUNDING, TINY, widen } from "./lengths";

/** In WINNERS, for a query with no target within reach, and one whose two nearest are too alike to tell apart. */
const NONE: i32 = -4;
const UNSURE: i32 = -8;

let power: i32 = 2;
let solid: bool = false;
let listed: i32 = 0;
let reach: f32 = 0;
let margin: f32 = 0;
/** The longest length that the last leaf's queries chose. */
let longest: f32 = 0;

/** Starts on a list of `size` targets. The reach is a scaled length; the extent and the slack are scaled distances. */
export function aim(p: i32, measured: i32, size: i32, length: f64, extent: f64, slack: f64): void {
  power = p;
  solid = measured > 2;
  listed = size;
  reach = f32(length);
  margin = f32(extent * ROUNDING + slack + TINY);
  longest = 0;
  for (let at = 0; at < 64; at += 16) v128.store(4 * size + at, f32x4.splat(Infinity), LISTED);
}

/**
 * Fills WINNERS for a leaf whose `size` queries are padded to a multiple of four. Returns the number of targets
 * in TRIED, among which is every query's nearest. If that is 0, WINNERS is left as it was.
 */
export function choose(leaf: usize, size: i32): i32 {
  if (power === 2 && !solid) return inline.always(chooseBy(2, false, leaf, size));
  if (power === 2) return inline.always(chooseBy(2, true, leaf, size));
  if (power === 1) return inline.always(chooseBy(1, true, leaf, size));
  return inline.always(chooseBy(0, true, leaf, size));
}

/** Tries the targets near the leaf's box, and then all others that could still beat a query's choice. */
function chooseBy(p: i32, hasZ: bool, leaf: usize, size: i32): i32 {
  const margins = f32x4.splat(2 * margin);
  const reaches = inline.always(widen(p, f32x4.splat(reach), margins));
  const least = inline.always(bound(p, hasZ, leaf));
  if (!v128.any_true(f32x4.lt(least, reaches))) return 0;
  for (let at = 0; at < 4 * size; at += 16) {
    v128.store(at, f32x4.splat(Infinity), FIRSTS);
    v128.store(at, f32x4.splat(Infinity), SECONDS);
  }
  let tried = 0;
  let lengths = f32x4.pmax(least, f32x4.splat(longest * 0.4));
  for (let round = 0; round < 2; round++) {
    const first = tried;
    tried = inline.always(select(tried, f32x4.pmin(inline.always(widen(p, lengths, margins)), reaches)));
    if (tried > first) lengths = inline.always(sweep(p, hasZ, leaf, size, first, tried));
  }
  longest = f32x4.extract_lane(lengths, 0);
  for (let at = 0; at < 4 * size; at += 16) {
    const firsts = v128.load(at, FIRSTS);
    const sure = f32x4.gt(v128.load(at, SECONDS), inline.always(widen(p, firsts, margins)));
    const winners = v128.bitselect(v128.load(at, WINNERS), i32x4.splat(UNSURE), sure);
    v128.store(at, v128.bitselect(winners, i32x4.splat(NONE), f32x4.lt(firsts, reaches)), WINNERS);
  }
  return tried >> 2;
}

/** Fills BOUNDS, and gives the least in every lane. */
function bound(p: i32, hasZ: bool, leaf: usize): v128 {
  let least = f32x4.splat(Infinity);
  for (let at = 0, end = 4 * ((listed + 15) & -16); at < end; at += 16) {
    let lengths = inline.always(outside(p, f32x4.splat(0), v128.load(at, LISTED), leaf));
    lengths = inline.always(outside(p, lengths, v128.load(at, LISTED + LISTED_COLUMN), leaf + 4));
    if (hasZ)
      lengths = inline.always(outside(p, lengths, v128.load(at, LISTED + 2 * LISTED_COLUMN), leaf + 8));
    v128.store(at, lengths, BOUNDS);
    least = f32x4.pmin(least, lengths);
  }
  least = f32x4.pmin(least, f32x4.shuffle(least, least, 2, 3, 0, 1));
  return f32x4.pmin(least, f32x4.shuffle(least, least, 1, 0, 3, 2));
}

/** Adds to four lengths how far the values lie outside one side of a leaf's box. */
function outside(p: i32, lengths: v128, values: v128, side: usize): v128 {
  const low = v128.load32_splat(side, 4 * LANES);
  const high = v128.load32_splat(side, 4 * LANES + 16);
  return inline.always(extend(p, lengths, values, f32x4.pmin(f32x4.pmax(values, low), high)));
}

/** Adds to TRIED, from the byte `end` on, the targets that are new and whose bounds are below the limit. */
function select(end: i32, limits: v128): i32 {
  let next = end;
  for (let at = 0; at < 4 * listed; at += 64) {
    const a = v128.load(at, BOUNDS);
    const b = v128.load(at, BOUNDS + 16);
    const c = v128.load(at, BOUNDS + 32);
    const d = v128.load(at, BOUNDS + 48);
    for (let left = inline.always(below(a, b, c, d, limits)); left !== 0; left &= left - 1, next += 4) {
      const target = at + 4 * ctz(left);
      store<i32>(next, target, TRIED);
      store<f32>(target, Infinity, BOUNDS);
    }
  }
  return next;
}

/** Tries the targets in these bytes of TRIED for every query, and gives the longest choice in every lane. */
function sweep(p: i32, hasZ: bool, leaf: usize, size: i32, first: i32, end: i32): v128 {
  const far = f32x4.splat(Infinity);
  let most = f32x4.splat(0);
  for (let at = 0; at < 4 * size; at += 16) {
    const x = v128.load(leaf + at);
    const y = v128.load(leaf + at, LANES);
    const z = v128.load(leaf + at, 2 * LANES);
    const tags = v128.load(leaf + at, 3 * LANES);
    let winners = v128.load(at, WINNERS);
    let firsts = v128.load(at, FIRSTS);
    let seconds = v128.load(at, SECONDS);
    for (let next = first; next < end; next += 4) {
      const target = load<i32>(next, TRIED);
      // A target with the query's tag starts at Infinity.
      let lengths = v128.and(far, i32x4.eq(tags, v128.load32_splat(target, LISTED + 3 * LISTED_COLUMN)));
      lengths = inline.always(extend(p, lengths, x, v128.load32_splat(target, LISTED)));
      lengths = inline.always(extend(p, lengths, y, v128.load32_splat(target, LISTED + LISTED_COLUMN)));
      if (hasZ)
        lengths = inline.always(extend(p, lengths, z, v128.load32_splat(target, LISTED + 2 * LISTED_COLUMN)));
      // Lengths are not negative, so their bits order as they do, and whole numbers compare sooner.
      winners = v128.bitselect(v128.load32_splat(next, TRIED), winners, i32x4.gt_s(firsts, lengths));
      seconds = i32x4.min_s(seconds, i32x4.max_s(firsts, lengths));
      firsts = i32x4.min_s(firsts, lengths);
    }
    v128.store(at, winners, WINNERS);
    v128.store(at, firsts, FIRSTS);
    v128.store(at, seconds, SECONDS);
    most = f32x4.pmax(most, firsts);
  }
  most = f32x4.pmax(most, f32x4.shuffle(most, most, 2, 3, 0, 1));
  return f32x4.pmax(most, f32x4.shuffle(most, most, 1, 0, 3, 2));
}
