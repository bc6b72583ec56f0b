/**
 * Which pairs count. Each point has a *role*: it may be a pair's first end, its second, either or neither.
 * A pair counts if one point may be first and the other second, their colors pass the color rule, and its
 * length is within the limits. A filter is plain data, so it can go to another thread.
 */
import type { Color } from "@crcp/geometry";

/** The bits of a role. */
export const FIRST = 1;
export const SECOND = 2;
export const EITHER = FIRST | SECOND;

/** Some of the points: a mask with an entry for each, or a test of a position. */
export type Selection = Uint8Array | ((position: number) => boolean);

/** The points that an option chooses: those of some colors, a selection, or all. */
export type Subset = readonly Color[] | Selection | "any";

/** The part of a filter that says which points may pair. A point has the roles that both tables give it. */
export interface Ends {
  /** Each color's role, or `undefined` if colors restrict nothing. */
  readonly colorRoles: Uint8Array | undefined;
  /** Each point's role, by input position, or `undefined` if there is no selection. */
  readonly pointRoles: Uint8Array | undefined;
  /** Whether two points of one color may pair. A point never pairs with itself. */
  readonly sameColor: boolean;
}

/** Lengths are comparable distances, as the kernel gives them. */
export interface PairFilter extends Ends {
  /** The least length that counts. */
  readonly minimum: number;
  /** The least length that is too long. */
  readonly ceiling: number;
}

/** Every pair of different colors. */
export const ALL_PAIRS: PairFilter = Object.freeze({
  colorRoles: undefined,
  pointRoles: undefined,
  sameColor: false,
  minimum: 0,
  ceiling: Infinity,
});

/** Whether the pairs that count are just those of different colors. */
export function isPlain({ colorRoles, pointRoles, sameColor }: Ends): boolean {
  return !colorRoles && !pointRoles && !sameColor;
}

export function roleOf({ colorRoles, pointRoles }: Ends, color: number, position: number): number {
  return (colorRoles ? colorRoles[color] : EITHER) & (pointRoles ? pointRoles[position] : EITHER);
}

/** Whether a point of the one role may be first, and one of the other second. */
export function inOrder(role: number, other: number): boolean {
  return (role & FIRST) !== 0 && (other & SECOND) !== 0;
}

/** Whether a pair that counts must be turned around for `a` to be its first end. */
export function isReversed(ends: Ends, colors: Int32Array, a: number, b: number): boolean {
  return !inOrder(roleOf(ends, colors[a], a), roleOf(ends, colors[b], b));
}
