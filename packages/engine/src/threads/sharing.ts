/** Puts an index's arrays in shared memory, and takes them up again on another thread. */

import type { Part } from "@crcp/core";
import { contextOf } from "@crcp/core/internal";
import { DistanceKernel, decodeMetric, encodeMetric, hasCustomNorm, PointSet } from "@crcp/geometry/internal";
import { allocate } from "@crcp/joins/internal";
import { PointIndex } from "../point-index.js";
import type { Settings } from "../settings.js";
import { type Definition, definitionOf } from "../structures.js";

/** All that a worker needs to stand in for an index. Sending it copies no array. */
export interface SharedIndex {
  metric: string;
  dims: number;
  epsilon: number;
  maxBytes: number;
  settings: Omit<Settings, "definition">;
  /** The module that exports a structure of the user's. */
  module: string | undefined;
  points: { rows: Float64Array; colors: Int32Array; positions?: Int32Array };
  parts: Map<string, Part>;
}

type Numbers = Part[string];

export function share<Kind extends Numbers>(array: Kind): Kind {
  if (array.buffer instanceof SharedArrayBuffer) return array;
  const shared = allocate<Kind>(array.constructor as never, array.length, true);
  shared.set(array);
  return shared;
}

export function sharePart(part: Part): Part {
  return Object.fromEntries(Object.entries(part).map(([name, array]) => [name, share(array)]));
}

/** A function cannot be sent to a thread, and sectors are built as queries come. */
export function canShare({ context, settings }: PointIndex): boolean {
  const { definition, structure, anchoredMethod } = settings;
  if (definition && !definition.module && !definitionOf(structure)) return false;
  return anchoredMethod === "walk" && !hasCustomNorm(context.points.kernel.metric);
}

/** Moves what is not yet shared, once. The index then uses the shared arrays too, and the old ones are freed. */
export function shareIndex(index: PointIndex): SharedIndex {
  const { points, epsilon, store } = index.context;
  const { kernel, labels } = points;
  const arrays = [points.rows, ...[...store.parts.values()].flatMap((part) => Object.values(part))];
  if (!arrays.every(({ buffer }) => buffer instanceof SharedArrayBuffer)) {
    for (const [name, part] of store.parts) store.put(name, sharePart(part));
    index.move({
      points: new PointSet(kernel, share(points.rows), share(points.colors), labels),
      epsilon,
      store,
    });
  }
  const { rows, colors } = index.context.points;
  const { definition, ...settings } = index.settings;
  return {
    metric: encodeMetric(kernel.metric),
    dims: kernel.dims,
    epsilon,
    maxBytes: store.maxBytes,
    settings,
    module: definition?.module,
    points: { rows, colors, positions: index.positions && share(index.positions) },
    parts: store.parts,
  };
}

export async function adoptIndex({
  metric,
  dims,
  epsilon,
  maxBytes,
  settings,
  module,
  points,
  parts,
}: SharedIndex): Promise<PointIndex> {
  const definition = module
    ? await importDefinition(module, settings.structure)
    : definitionOf(settings.structure);
  const kernel = new DistanceKernel(decodeMetric(metric), dims);
  const context = contextOf(new PointSet(kernel, points.rows, points.colors, []), epsilon, maxBytes);
  for (const [name, part] of parts) context.store.put(name, part);
  return new PointIndex(context, { ...settings, definition }, points.positions);
}

async function importDefinition(module: string, name: string): Promise<Definition> {
  const exported: Partial<Definition>[] = Object.values(await import(module));
  const definition = exported.find((each) => each?.name === name && typeof each.create === "function");
  if (definition) return definition as Definition;
  throw new Error(`${module} does not export the structure ${name}`);
}

/** A copy of plain data with its typed arrays in shared memory. An array that occurs twice is copied once. */
export function shareArrays<Data>(data: Data, copies = new Map<unknown, Numbers>()): Data {
  if (typeof data !== "object" || data === null) return data;
  if (!ArrayBuffer.isView(data)) {
    return Object.fromEntries(
      Object.entries(data).map(([name, value]) => [name, shareArrays(value, copies)]),
    ) as Data;
  }
  if (!copies.has(data)) copies.set(data, share(data as unknown as Numbers));
  return copies.get(data) as Data;
}
