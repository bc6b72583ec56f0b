/** What the page and its workers say to each other. Every request gets exactly one reply. */
import type { Pair } from "@crcp/geometry";
import type { Points } from "../common/ranges.js";
import type { Region } from "../types.js";

export interface Build {
  readonly points: Points;
  readonly colorCount: number;
  readonly epsilon: number;
  readonly lazy: boolean;
}

export type Between = readonly [readonly number[], readonly number[] | "any"];

export interface Closest {
  readonly pair: Pair | undefined;
  /** Where there is no pair, the number of points of each color in the region, which tells why. */
  readonly counts?: Uint32Array;
  /** The mean over `runs` runs. */
  readonly milliseconds: number;
  readonly runs: number;
}

export type Pairs = readonly Pair[];

export interface ColorTable {
  /** The number of each color's points in the region. */
  readonly counts: Uint32Array;
  /** How many colors the region has. */
  readonly present: number;
  /** The commonest of them, commonest first. */
  readonly colors: readonly number[];
  /** The closest pair of each two of those, closest first. */
  readonly pairs: Pairs;
}

/** The requests, by name. */
export interface Service {
  /** Gives the milliseconds that the build took. */
  build(request: Build): number;
  /** The questions that follow are about the points that lie in all of these. */
  enter(regions: readonly Region[]): void;
  closest(between: Between | undefined): Closest;
  topTen(between: Between | undefined): Pairs;
  table(nothing: undefined): ColorTable;
  everyColor(nothing: undefined): Pairs;
}

export type Request = { [Name in keyof Service]: [Name, Parameters<Service[Name]>[0]] }[keyof Service];
export type Reply = { readonly value: unknown } | { readonly error: string };
