/** Which end of a pair each track may be. */
import { EITHER, type EndOptions, inOrder, readEnds, roleOf } from "@crcp/core/internal";
import { type Color, OptionError } from "@crcp/geometry";
import { show } from "@crcp/geometry/internal";
import type { Fixes } from "./fixes.js";

/** Each track's role. */
export type Sides = Uint8Array;

export function sidesOf(
  { colors, labels }: Fixes,
  colorNumbers: ReadonlyMap<Color, number>,
  options: EndOptions,
): Sides {
  const ends = readEnds(options, { size: colors.length, colorNumbers });
  if (!ends.pointRoles) return ends.colorRoles ?? new Uint8Array(labels.length).fill(EITHER);
  const sides = new Uint8Array(labels.length);
  for (const [fix, track] of colors.entries()) sides[track] = roleOf(ends, track, fix);
  const odd = colors.findIndex((track, fix) => sides[track] !== roleOf(ends, track, fix));
  if (odd < 0) return sides;
  throw new OptionError(
    `a selection chooses whole tracks, but it changes along ${show(labels[colors[odd]])}`,
  );
}

export function mayPair(a: number, b: number): boolean {
  return inOrder(a, b) || inOrder(b, a);
}
