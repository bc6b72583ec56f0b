/** What whole tables need of the index that they are asked of. */
import type { Context } from "@crcp/core";
import type { Recoloring } from "@crcp/core/internal";
import type { Color, Pair, PairColumns } from "@crcp/geometry";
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

export interface Terms {
  ceiling: number;
  minimum: number;
  filter: { recoloring: Recoloring } | undefined;
}

export interface Internals {
  readonly whole: PointIndex;
  readonly filters: {
    get(lists: readonly [readonly Color[], readonly Color[] | "any"]): { recoloring: Recoloring };
    numberOf(color: unknown, name: string): number | undefined;
  };
  finish(pair: Pair, index: PointIndex, terms: Terms): Pair;
  order(columns: PairColumns, terms: Terms): PairColumns;
}

export interface NearestOptions {
  maxDistance?: number;
  from?: readonly Color[];
  to?: readonly Color[];
  k?: number;
  inside?: boolean;
}

export interface ColorPair extends Pair {
  colors: [Color, Color];
  count?: number;
}
