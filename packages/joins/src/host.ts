/** What whole tables need of the index that they are asked of. */
import type { Context } from "@crcp/core";
import { isPlain, mixedRoles, type PairFilter, Recoloring } from "@crcp/core/internal";
import { type Color, type Pair, type PairColumns, UnsupportedError } from "@crcp/geometry";
import type { Region } from "@crcp/geometry/internal";
import type { KdTree, KdTreeBuilder } from "@crcp/kd-tree/internal";

export interface PointIndex {
  readonly context: Context;
  readonly settings: { structure: string };
  /** The tree of all the points, if there is one, or if `build` is set and it fits. */
  tree(build: boolean): KdTree | undefined;
  /** A new builder with the region's points, recolored. */
  gather(region: Region, recoloring?: Recoloring): KdTreeBuilder;
}

export interface Terms extends PairFilter {
  readonly ordered: boolean;
  readonly tolerant: boolean;
}

export interface Internals {
  readonly whole: PointIndex;
  order(columns: PairColumns, terms: Terms): PairColumns;
}

/** For the tables that pair within one tree. */
export function recoloringOf({ whole }: Internals, terms: Terms): Recoloring | undefined {
  const { colors, labels } = whole.context.points;
  if (mixedRoles(terms, colors, labels.length))
    throw new UnsupportedError("this table cannot take ends that are chosen apart from their colors");
  return isPlain(terms) ? undefined : Recoloring.bySides(terms);
}

export interface NearestOptions {
  maxDistance?: number;
  k?: number;
  inside?: boolean;
}

export interface ColorPair extends Pair {
  colors: [Color, Color];
  count?: number;
}
