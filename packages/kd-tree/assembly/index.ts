/**
 * Builds the tree of a few thousand points, in AssemblyScript. `pnpm assemble` compiles it into src/vector-bytes.ts.
 * It halves nodes as src/halving.ts does, but moves only the points' numbers, and each point once, into its leaf.
 */

/** The most points, and the most numbers in their rows. */
export const MOST_POINTS: i32 = 1 << 14;
export const MOST_NUMBERS: i32 = 1 << 16;
/** A leaf has this many points or more, and below the free levels neither child gets less than one such share. */
const SHARES = 5;
/** So far down, a cut at the middle may be lopsided. It keeps clusters whole, and their sparse edges apart. */
const FREE_LEVELS = 16;
const MOST_NODES: i32 = MOST_POINTS / 2;
const MIXED = -1;

// Where things lie in the memory, in bytes. They are as in a `KdPart`, but the points come in and go out apart.
export const SCALES: i32 = 0;
export const ROWS: i32 = 512;
export const COLORS: i32 = ROWS + 8 * MOST_NUMBERS;
export const IDS: i32 = COLORS + 4 * MOST_POINTS;
export const NEW_ROWS: i32 = IDS + 4 * MOST_POINTS;
export const NEW_COLORS: i32 = NEW_ROWS + 8 * MOST_NUMBERS;
export const NEW_IDS: i32 = NEW_COLORS + 4 * MOST_POINTS;
export const BOXES: i32 = NEW_IDS + 4 * MOST_POINTS;
export const NODES: i32 = BOXES + 8 * MOST_NUMBERS;
export const LEAST_IDS: i32 = NODES + 16 * MOST_NODES;
/** Four times the number of the point at each place, and room for as many more. */
const ORDER: i32 = LEAST_IDS + 4 * MOST_NODES;
const SPARE: i32 = ORDER + 4 * MOST_POINTS;

/** The bytes in a row, and the offsets of the first and the last axis that may be cut. */
let rowBytes = 0;
let firstCut = 0;
let lastCut = 0;
let leafSize = 0;
let firstPlace = 0;
let nodeShift = 0;
let nodeCount = 0;

/**
 * Gives the number of nodes, of which the first is the root. A row has two numbers or more.
 * @param start The place in the whole tree of the first point.
 * @param firstNode The number in the whole tree of the root's first child.
 */
export function build(count: i32, stride: i32, leaf: i32, start: i32, firstNode: i32): i32 {
  rowBytes = 8 * stride;
  leafSize = leaf;
  firstPlace = start;
  nodeShift = firstNode - 1;
  nodeCount = 1;
  firstCut = 0;
  lastCut = rowBytes - 8;
  while (firstCut < lastCut && load<f64>(firstCut, SCALES) === 0) firstCut += 8;
  while (firstCut < lastCut && load<f64>(lastCut, SCALES) === 0) lastCut -= 8;
  for (let at = 0; at < 4 * count; at += 4) store<i32>(at, at, ORDER);
  grow(0, 0, 4 * count, 0);
  return nodeCount;
}

/** Here and below, places are counted in bytes of ORDER. */
function grow(node: i32, start: i32, end: i32, level: i32): void {
  const box = 2 * rowBytes * node;
  store<i32>(16 * node, firstPlace + (start >> 2), NODES);
  store<i32>(16 * node, firstPlace + (end >> 2), NODES + 4);
  if (end - start <= 4 * leafSize) {
    fit(box, start, end, 0, rowBytes - 8);
    finishLeaf(node, start, end);
    return;
  }
  fit(box, start, end, firstCut, lastCut);
  const cut = split(box, start, end, level < FREE_LEVELS);
  const child = nodeCount;
  nodeCount += 2;
  grow(child, start, cut, level + 1);
  grow(child + 1, cut, end, level + 1);
  join(node, child);
}

function rowOf(point: i32): i32 {
  return (point >> 2) * rowBytes;
}

/** Fits the sides from `first` to `last`, two at a time. */
function fit(box: i32, start: i32, end: i32, first: i32, last: i32): void {
  for (let next = first; next <= last; next += 16) {
    const axis = min(next, rowBytes - 16);
    let low = f64x2.splat(Infinity);
    let high = f64x2.splat(-Infinity);
    // With the last point taken twice if need be, two are tested at once.
    for (let at = start; at < end; at += 8) {
      const one = v128.load(rowOf(load<i32>(at, ORDER)) + axis, ROWS);
      const other = v128.load(rowOf(load<i32>(min(at + 4, end - 4), ORDER)) + axis, ROWS);
      low = f64x2.pmin(low, f64x2.pmin(one, other));
      high = f64x2.pmax(high, f64x2.pmax(one, other));
    }
    v128.store(box + axis, low, BOXES);
    v128.store(box + rowBytes + axis, high, BOXES);
  }
}

/** Parts the points at the middle of the widest side or, if that is lopsided, at a point's coordinate. */
function split(box: i32, start: i32, end: i32, isFree: bool): i32 {
  const middle = start + (((end - start) >> 3) << 2);
  let axis = firstCut;
  let widest: f64 = 0;
  for (let side = firstCut; side <= lastCut; side += 8) {
    const extent = load<f64>(box + rowBytes + side, BOXES) - load<f64>(box + side, BOXES);
    const width = extent * load<f64>(side, SCALES);
    if (width > widest) axis = side;
    widest = max(width, widest);
  }
  if (widest === 0) return middle;
  let pivot = (load<f64>(box + axis, BOXES) + load<f64>(box + rowBytes + axis, BOXES)) / 2;
  let low = start;
  let high = end;
  let seed: u32 = 0;
  while (true) {
    const below = inline.always(partition(low, high, axis, pivot, false));
    if (isBalanced(below, start, end)) return below;
    if (isFree && seed === 0 && min(below - start, end - below) >= 4 * SHARES) return below;
    if (below > middle) high = below;
    else {
      // Equal coordinates stay together if they can, and are otherwise split by place.
      low = inline.always(partition(below, high, axis, pivot, true));
      if (isBalanced(low, start, end)) return low;
      if (low > middle) return middle;
    }
    seed += 2_654_435_769;
    const place = low + 4 * i32((u64(seed) * u64((high - low) >> 2)) >> 32);
    pivot = load<f64>(rowOf(load<i32>(place, ORDER)) + axis, ROWS);
  }
}

function isBalanced(cut: i32, start: i32, end: i32): bool {
  return SHARES * min(cut - start, end - cut) >= end - start;
}

/** Puts the points below the pivot first, keeping their order and with no branch, and gives their end. */
function partition(start: i32, end: i32, axis: i32, pivot: f64, orEqual: bool): i32 {
  let low = start;
  for (let at = start; at < end; at += 4) {
    const point = load<i32>(at, ORDER);
    const value = load<f64>(rowOf(point) + axis, ROWS);
    store<i32>(low, point, ORDER);
    store<i32>(at - low, point, SPARE);
    low += i32(orEqual ? value <= pivot : value < pivot) << 2;
  }
  for (let at = low; at < end; at += 4) store<i32>(at, load<i32>(at - low, SPARE), ORDER);
  return low;
}

function finishLeaf(node: i32, start: i32, end: i32): void {
  const color = load<i32>(load<i32>(start, ORDER), COLORS);
  let differences = 0;
  let leastId = i32.MAX_VALUE;
  for (let at = start; at < end; at += 4) {
    const point = load<i32>(at, ORDER);
    // An odd row takes a number of the next with it, which is then written over.
    for (let axis = 0; axis < rowBytes; axis += 16)
      v128.store(rowOf(at) + axis, v128.load(rowOf(point) + axis, ROWS), NEW_ROWS);
    store<i32>(at, load<i32>(point, COLORS), NEW_COLORS);
    store<i32>(at, load<i32>(point, IDS), NEW_IDS);
    differences |= load<i32>(point, COLORS) ^ color;
    leastId = min(leastId, load<i32>(point, IDS));
  }
  store<i32>(16 * node, 0, NODES + 8);
  store<i32>(16 * node, differences === 0 ? color : MIXED, NODES + 12);
  store<i32>(4 * node, leastId, LEAST_IDS);
}

function join(node: i32, child: i32): void {
  const to = 2 * rowBytes * node;
  const first = 2 * rowBytes * child;
  const second = first + 2 * rowBytes;
  for (let next = 0; next < rowBytes; next += 16) {
    const low = min(next, rowBytes - 16);
    const high = low + rowBytes;
    v128.store(to + low, f64x2.pmin(v128.load(first + low, BOXES), v128.load(second + low, BOXES)), BOXES);
    v128.store(to + high, f64x2.pmax(v128.load(first + high, BOXES), v128.load(second + high, BOXES)), BOXES);
  }
  const color = load<i32>(16 * child, NODES + 12);
  store<i32>(16 * node, child + nodeShift, NODES + 8);
  store<i32>(16 * node, color === load<i32>(16 * child, NODES + 28) ? color : MIXED, NODES + 12);
  store<i32>(4 * node, min(load<i32>(4 * child, LEAST_IDS), load<i32>(4 * child, LEAST_IDS + 4)), LEAST_IDS);
}
