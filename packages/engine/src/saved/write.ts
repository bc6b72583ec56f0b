/** Writes an index as a header, a manifest and its arrays, copying none of them. */

import type { Part } from "@crcp/core";
import { LimitError, OptionError, UnsupportedError } from "@crcp/geometry";
import { encodeMetric, hasCustomNorm, show } from "@crcp/geometry/internal";
import type { PointIndex } from "../point-index.js";
import type { Attachments } from "../types.js";
import * as format from "./format.js";
import { layoutsOf } from "./parts.js";

/** No chunk is longer, so that one write call takes it. */
const LONGEST_CHUNK = 2 ** 30;

export function writeChunks(index: PointIndex, attachments: Attachments): Uint8Array[] {
  const { context, settings } = index;
  format.requireLittleEndian();
  if (settings.anchoredMethod === "sectors")
    throw new UnsupportedError("the sectors are for study, and cannot be saved");
  const { points, epsilon, store } = context;
  const { dims, metric } = points.kernel;
  const groups: [string, Part][] = [
    [format.POINTS, { rows: points.rows, colors: points.colors }],
    ...store.parts,
    [format.ATTACHED, attachments?.arrays ?? {}],
  ];
  const arrays = groups.flatMap(([group, part]) =>
    Object.entries(part).map(([name, array]) => ({ group, name, array })),
  );
  const manifest: format.Manifest = {
    dims,
    metric: encodeMetric(metric),
    probe: hasCustomNorm(metric) ? format.probeNorm(metric, dims) : null,
    epsilon,
    structure: settings.structure,
    coresetMethod: settings.coresetMethod,
    anchoredMethod: typeof settings.anchoredMethod === "object" ? settings.anchoredMethod.name : undefined,
    maxBytes: store.maxBytes === Infinity ? null : store.maxBytes,
    labels: points.labels,
    meta: attachments?.meta,
    layouts: layoutsOf(index),
    arrays: arrays.map(({ group, name, array }) => [group, name, typeOf(array, name), array.length]),
  };
  const text = encode(manifest);
  const sections = [
    text,
    ...arrays.map(({ array }) => (array.byteOffset % 4 === 0 ? array : new Uint8Array(array))),
  ];

  const header = new Uint8Array(format.HEADER_LENGTH);
  const fields = new DataView(header.buffer);
  const length = sections.reduce((sum, section) => sum + format.padded(section.byteLength), header.length);
  header.set(format.MAGIC);
  fields.setUint32(format.VERSION_AT, format.FORMAT_VERSION, true);
  fields.setUint32(format.MANIFEST_LENGTH_AT, text.length, true);
  fields.setBigUint64(format.FILE_LENGTH_AT, BigInt(length), true);
  const checksum = new format.Checksum();
  checksum.add(header.buffer, 0, format.CHECKSUM_AT);
  const chunks: Uint8Array[] = [header];
  for (const { buffer, byteOffset, byteLength } of sections) {
    checksum.add(buffer, byteOffset, byteLength);
    for (let at = 0; at < byteLength; at += LONGEST_CHUNK) {
      chunks.push(new Uint8Array(buffer, byteOffset + at, Math.min(LONGEST_CHUNK, byteLength - at)));
    }
    if (byteLength % 8 !== 0) chunks.push(new Uint8Array(8 - (byteLength % 8)));
  }
  fields.setBigUint64(format.CHECKSUM_AT, checksum.value, true);
  return chunks;
}

export function joinChunks(chunks: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const length = chunks.reduce((sum, chunk) => sum + chunk.length, 0);
  let whole: Uint8Array<ArrayBuffer>;
  try {
    whole = new Uint8Array(length);
  } catch {
    throw new LimitError(`${length} bytes do not fit one buffer here; toChunks has no such limit`);
  }
  let at = 0;
  for (const chunk of chunks) {
    whole.set(chunk, at);
    at += chunk.length;
  }
  return whole;
}

function encode(manifest: format.Manifest): Uint8Array {
  try {
    return new TextEncoder().encode(JSON.stringify(manifest));
  } catch (error) {
    throw new OptionError(
      `the labels and the attached meta cannot be written as JSON: ${(error as Error).message}`,
    );
  }
}

function typeOf(array: unknown, name: string): keyof typeof format.ARRAY_TYPES {
  for (const type of ["u8", "i32", "f64"] as const)
    if (array instanceof format.ARRAY_TYPES[type]) return type;
  throw new OptionError(
    `the attached array ${show(name)} must be a Uint8Array, an Int32Array or a Float64Array`,
  );
}
