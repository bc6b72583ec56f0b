/**
 * A filter as new colors, so that no search needs to know of filters. The points that may only be first become
 * one color, those that may only be second another, those that may be either stay apart, and the rest are dropped.
 * Every pair that counts is then bichromatic.
 *
 * The converse fails only if two points of one color have different roles. `layersOf` covers such a filter
 * with O(log c) filters for which it holds, for c colors.
 */
import { countOnes } from "./bits.js";
import { EITHER, type Ends, FIRST, roleOf, SECOND } from "./pair-filter.js";
import { type Restriction, roleAt } from "./read-ends.js";

/** The new color of a point that takes no part. */
export const DROPPED = -2;
const ONLY_FIRST = 0;
const ONLY_SECOND = 1;
/** A point that may be either end gets this plus its color, or with `sameColor` plus its position. */
const IN_BOTH = 2;

export class Recoloring {
  private readonly ends: Ends;

  /** @param unread Further selections, which are read only at the points that a search meets. */
  constructor(
    { colorRoles, pointRoles, sameColor }: Ends,
    private readonly unread?: readonly Restriction[],
  ) {
    this.ends = { colorRoles, pointRoles, sameColor };
  }

  roleOf(color: number, position: number): number {
    const role = roleOf(this.ends, color, position);
    return this.unread && role !== 0 ? role & roleAt(this.unread, position) : role;
  }

  /** The new color of the point at an input position. */
  of(color: number, position: number): number {
    const role = this.roleOf(color, position);
    if (role === 0) return DROPPED;
    if (role !== EITHER) return role === FIRST ? ONLY_FIRST : ONLY_SECOND;
    return IN_BOTH + (this.ends.sameColor ? position : color);
  }

  /** True only if every point of this color is dropped. */
  drops(color: number): boolean {
    const { colorRoles } = this.ends;
    return colorRoles !== undefined && colorRoles[color] === 0;
  }
}

/** For each color, the roles that its points have together, or `undefined` if the recoloring is exact. */
export function mixedRoles(ends: Ends, colors: Int32Array, colorCount: number): Uint8Array | undefined {
  if (ends.sameColor || !ends.pointRoles) return undefined;
  const together = new Uint8Array(colorCount);
  let mixed = false;
  for (let i = 0; i < colors.length; i++) {
    const role = roleOf(ends, colors[i], i);
    mixed ||= role !== 0 && together[colors[i]] !== 0 && together[colors[i]] !== role;
    together[colors[i]] |= role;
  }
  return mixed ? together : undefined;
}

/**
 * Tables of color roles in which no color is on both ends, and in one of which any two different colors face
 * each other, either way round. Each color that is on both ends gets a word with half of its bits set, and is
 * first in the layers of those bits. No such word holds another.
 */
export function layersOf(colorRoles: Uint8Array): Uint8Array[] {
  const shared = colorRoles.reduce((count, role) => count + +(role === EITHER), 0);
  let bits = 2;
  for (let words = 2; words < shared; bits++) words = (words * (bits + 1)) / ((bits + 2) >> 1);
  const layers = Array.from({ length: bits }, () => colorRoles.slice());
  for (let color = 0, word = 0; color < colorRoles.length; color++) {
    if (colorRoles[color] !== EITHER) continue;
    do word++;
    while (countOnes(word) !== bits >> 1);
    for (let bit = 0; bit < bits; bit++) layers[bit][color] = (word >> bit) & 1 ? FIRST : SECOND;
  }
  return layers;
}
