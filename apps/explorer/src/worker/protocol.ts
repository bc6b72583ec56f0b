/** What the page and its worker say to each other. Every request gets exactly one reply. */
import type { Pair } from "@crcp/geometry";
import type { MetricChoice } from "../types.js";

export interface Build {
  readonly coords: Float64Array;
  readonly colors: ArrayLike<number>;
  readonly dims: number;
  readonly metric: MetricChoice;
  readonly epsilon: number;
}

export interface Query {
  readonly box: { readonly min: number[]; readonly max: number[] };
  readonly between?: [number[], number[]];
}

export interface Closest {
  readonly pair: Pair | undefined;
  /** The mean over `runs` runs. */
  readonly milliseconds: number;
  readonly runs: number;
}

/** The requests, by name. */
export interface Service {
  /** Gives the milliseconds that the build took. */
  build(request: Build): number;
  closest(request: Query): Closest;
  topTen(request: Query): Pair[];
}

export type Request = { [Name in keyof Service]: [Name, Parameters<Service[Name]>[0]] }[keyof Service];
export type Reply = { readonly value: unknown } | { readonly error: string };
