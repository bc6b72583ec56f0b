/** Small operations on typed arrays. */

/** A longer copy. */
export function grown<Numbers extends Float64Array | Int32Array>(array: Numbers, length: number): Numbers {
  const larger = new (array.constructor as new (length: number) => Numbers)(length);
  larger.set(array);
  return larger;
}

/** From this many values, a pivot is chosen from a sample. */
const SAMPLED_FROM = 600;

/** The median of the first `size` values. It leaves no greater one before `size >> 1`, and no lesser one after. */
export function medianOf(values: Float64Array, size: number): number {
  return select(values, 0, size, size >> 1);
}

/** Floyd and Rivest's selection, with a sort should its pivots keep failing. */
function select(values: Float64Array, start: number, end: number, rank: number): number {
  for (let low = start, high = end, rounds = 64; high - low > 1; rounds--) {
    if (rounds === 0) return values.subarray(low, high).sort()[rank - low];
    const pivot = high - low < SAMPLED_FROM ? values[(low + high) >>> 1] : pivotFor(values, low, high, rank);
    const cut = moveToFront(values, low, high, pivot, 0);
    if (rank < cut) high = cut;
    else if (cut > low) low = cut;
    else {
      // The pivot is the least, and may have many equals.
      low = moveToFront(values, low, high, pivot, 1);
      if (rank < low) break;
    }
  }
  return values[rank];
}

/** Selects in a sample, a little toward the middle, so that the rank likely falls just inside the smaller part. */
function pivotFor(values: Float64Array, low: number, high: number, rank: number): number {
  const share = (rank - low) / (high - low);
  const size = (Math.cbrt(high - low) ** 2) >> 1;
  const first = low + Math.floor(share * (high - low - size));
  const shift = share < 0.5 ? Math.sqrt(size) : -Math.sqrt(size);
  return select(values, first, first + size, first + Math.floor(share * size + shift));
}

/** Puts the values below the pivot first, and with `orEqual` its equals too. It has no branch, and gives their end. */
function moveToFront(
  values: Float64Array,
  start: number,
  end: number,
  pivot: number,
  orEqual: number,
): number {
  let cut = start;
  for (let i = start; i < end; i++) {
    const value = values[i];
    values[i] = values[cut];
    values[cut] = value;
    cut = (cut + (orEqual ? +(value <= pivot) : +(value < pivot))) | 0;
  }
  return cut;
}

export function invert(permutation: Int32Array): Int32Array {
  const inverse = new Int32Array(permutation.length);
  for (let i = 0; i < permutation.length; i++) inverse[permutation[i]] = i;
  return inverse;
}

/** `values[positions[i]]` for each `i`. */
export function pick(values: Int32Array, positions: Int32Array): Int32Array {
  const picked = new Int32Array(positions.length);
  for (let i = 0; i < positions.length; i++) picked[i] = values[positions[i]];
  return picked;
}

/** The first position in `[start, end)` of a rising list whose entry is at least `value`. */
export function lowerBound(list: Int32Array, start: number, end: number, value: number): number {
  let low = start;
  let count = end - start;
  while (count > 0) {
    const before = +(list[low + (count >> 1)] < value);
    low += ((count >> 1) + 1) & -before;
    count = (count - before) >> 1;
  }
  return low;
}
