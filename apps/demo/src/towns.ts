/** Towns as colored points, with their country as the color. */
import type { City } from "@crcp/bench";
import { type Box, type ColoredPoints, type Pair, pointsFrom } from "@crcp/engine";

/** A named box of longitudes and latitudes: west, south, east, north. */
export type Window = readonly [name: string, sides: readonly [number, number, number, number]];

export type Projection = (longitude: number, latitude: number) => [number, number];

export const EUROPE: Window = ["Europe", [-10, 35, 30, 60]];

export const inDegrees: Projection = (longitude, latitude) => [longitude, latitude];

export function pointsOf(towns: readonly City[], project: Projection): ColoredPoints {
  return pointsFrom(towns, {
    coords: ({ longitude, latitude }) => project(longitude, latitude),
    color: ({ country }) => country,
  });
}

export function boxOf([, [west, south, east, north]]: Window, project: Projection): Box {
  return { min: project(west, south), max: project(east, north) };
}

export function pairText(towns: readonly City[], pair: Pair | undefined): string {
  if (!pair) return "no pair";
  const [a, b] = [towns[pair.a], towns[pair.b]].map(({ name, country }) => `${name} (${country})`);
  return `${a} – ${b}, ${pair.distance.toLocaleString("en-US", { maximumFractionDigits: 3 })} m`;
}
