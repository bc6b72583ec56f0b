/** Opens a saved index. Its arrays are views of the buffer. */

import type { AnchoredMethodDefinition, AnchoredOptions } from "@crcp/anchored";
import type { Part, StructureDefinition } from "@crcp/core";
import { contextOf } from "@crcp/core/internal";
import { CrcpError, type Metric, OptionError } from "@crcp/geometry";
import {
  asFactor,
  checkOptions,
  DistanceKernel,
  decodeMetric,
  encodeMetric,
  msg,
  option,
  PointSet,
  type Schema,
  show,
} from "@crcp/geometry/internal";
import { Engine } from "../engine.js";
import { PointIndex } from "../point-index.js";
import { CREATE_INDEX_OPTIONS } from "../schemas.js";
import { settingsOf } from "../settings.js";
import { type Definition, type StructureName, structureNames } from "../structures.js";
import type { CrcpIndex } from "../types.js";
import * as format from "./format.js";
import { SavedIndexError } from "./format.js";
import { restoreParts, version1Layout } from "./parts.js";

export interface LoadOptions<Name extends string = never> {
  /** The metric that the index was built with. Needed only if it holds a custom norm. */
  metric?: Metric;
  /** The definition that the index was built with. Needed only for a structure of your own. */
  structure?: StructureDefinition<Name, AnchoredOptions>;
  /** The anchored method that the index was built with. Needed only for one of your own. */
  anchoredMethod?: AnchoredMethodDefinition;
  /** The most memory that the index may hold, in place of the limit that it was saved with. */
  maxBytes?: number;
}

const { metric, structure, anchoredMethod, maxBytes } = CREATE_INDEX_OPTIONS;
const LOAD_OPTIONS: Schema<LoadOptions> = { metric, structure, anchoredMethod, maxBytes };

/**
 * Opens what `toBuffer` wrote. The index keeps using the buffer, which must not change afterwards.
 * Only a view that does not start at a multiple of 8 bytes is copied.
 */
export function loadIndex<Name extends string = never>(
  source: ArrayBufferLike | ArrayBufferView,
  options: LoadOptions<Name> = {},
): CrcpIndex<Name> {
  checkOptions(options, LOAD_OPTIONS, "loadIndex");
  format.requireLittleEndian();
  const file = alignedView(source);
  const manifestLength = checkFile(file);
  try {
    const text = new Uint8Array(file.buffer, file.byteOffset + format.HEADER_LENGTH, manifestLength);
    // A decoder refuses shared memory, hence the copy.
    const manifest: format.Manifest = JSON.parse(new TextDecoder().decode(text.slice()));
    return assemble(
      manifest,
      readGroups(manifest, file, format.HEADER_LENGTH + format.padded(manifestLength)),
      options,
    );
  } catch (error) {
    if (error instanceof CrcpError) throw error;
    throw new SavedIndexError(`the saved index has a malformed manifest: ${(error as Error).message}`);
  }
}

function alignedView(source: ArrayBufferLike | ArrayBufferView): DataView {
  if (ArrayBuffer.isView(source)) {
    const { buffer, byteOffset, byteLength } = source;
    if (byteOffset % 8 === 0) return new DataView(buffer, byteOffset, byteLength);
    return new DataView(buffer.slice(byteOffset, byteOffset + byteLength));
  }
  try {
    return new DataView(source);
  } catch {
    throw new SavedIndexError(`loadIndex takes a buffer, but got ${show(source)}`);
  }
}

/** Returns the length of the manifest. */
function checkFile(file: DataView): number {
  const { buffer, byteOffset, byteLength } = file;
  if (!format.isSavedIndex(new Uint8Array(buffer, byteOffset, Math.min(byteLength, format.MAGIC.length)))) {
    throw new SavedIndexError("this is not a saved crcp index: it does not begin with the magic number");
  }
  if (byteLength < format.HEADER_LENGTH)
    throw new SavedIndexError("the saved index is cut short, within its header");
  const version = file.getUint32(format.VERSION_AT, true);
  if (version > format.FORMAT_VERSION) {
    throw new SavedIndexError(
      `the saved index has format version ${version}, newer than the ${format.FORMAT_VERSION} that this crcp reads; upgrade crcp`,
    );
  }
  const length = Number(file.getBigUint64(format.FILE_LENGTH_AT, true));
  if (length !== byteLength) {
    const fault = byteLength < length ? "cut short" : "altered";
    throw new SavedIndexError(
      `the saved index is ${fault}: it has ${byteLength} bytes, but its header says ${length}`,
    );
  }
  const checksum = new format.Checksum();
  checksum.add(buffer, byteOffset, format.CHECKSUM_AT);
  checksum.add(buffer, byteOffset + format.HEADER_LENGTH, byteLength - format.HEADER_LENGTH);
  if (checksum.value !== file.getBigUint64(format.CHECKSUM_AT, true)) {
    throw new SavedIndexError("the saved index is altered or damaged: its checksum does not match");
  }
  return file.getUint32(format.MANIFEST_LENGTH_AT, true);
}

function readGroups(manifest: format.Manifest, file: DataView, start: number): Map<string, Part> {
  const groups = new Map<string, Part>();
  let at = start;
  for (const [group, name, type, length] of manifest.arrays) {
    const array = new format.ARRAY_TYPES[type](file.buffer as ArrayBuffer, file.byteOffset + at, length);
    groups.set(group, { ...groups.get(group), [name]: array });
    at += format.padded(array.byteLength);
  }
  if (at !== file.byteLength) throw new SavedIndexError("the saved index's arrays do not fill it exactly");
  return groups;
}

function assemble<Name extends string>(
  manifest: format.Manifest,
  groups: Map<string, Part>,
  options: LoadOptions<Name> | undefined,
): CrcpIndex<Name> {
  const kernel = new DistanceKernel(metricOf(manifest, options?.metric), manifest.dims);
  const { rows, colors } = groups.get(format.POINTS) as Part;
  if (
    !(rows instanceof Float64Array && colors instanceof Int32Array) ||
    rows.length !== colors.length * kernel.stride
  ) {
    throw new SavedIndexError("the saved index's points do not match its axes");
  }
  const points = new PointSet(kernel, rows, colors, manifest.labels);
  const context = contextOf(
    points,
    asFactor(manifest.epsilon, "epsilon"),
    options?.maxBytes ?? manifest.maxBytes ?? Infinity,
  );
  const index = new PointIndex(
    context,
    settingsOf({
      structure: structureOf(manifest, options?.structure),
      anchoredMethod: anchoredMethodOf(manifest, options?.anchoredMethod),
      coresetMethod: manifest.coresetMethod,
      lazy: true,
    }),
  );
  const { layouts } = manifest;
  restoreParts(index, groups, (name) => (layouts ? layouts[name] : version1Layout(name, points)));
  return new Engine<Name>(index, { meta: manifest.meta, arrays: groups.get(format.ATTACHED) ?? {} });
}

function structureOf(
  { structure }: format.Manifest,
  given: Definition | undefined,
): StructureName | Definition {
  if (structureNames.includes(structure as StructureName)) return structure as StructureName;
  if (given?.name === structure) return given;
  throw new OptionError(
    msg`the index was saved with the structure ${show(structure)}: pass its definition as ${option("structure")}`,
  );
}

function anchoredMethodOf(
  { anchoredMethod }: format.Manifest,
  given: AnchoredMethodDefinition | undefined,
): AnchoredMethodDefinition | undefined {
  if (anchoredMethod === undefined) return undefined;
  if (given?.name === anchoredMethod) return given;
  throw new OptionError(
    msg`the index was saved with the anchored method ${show(anchoredMethod)}: pass its definition as ${option("anchoredMethod")}`,
  );
}

function metricOf({ metric, probe, dims }: format.Manifest, given: Metric | undefined): Metric {
  if (given === undefined) return decodeMetric(metric);
  if (encodeMetric(given) !== metric) {
    throw new OptionError(`the index was saved with the metric ${metric}, not ${encodeMetric(given)}`);
  }
  if (probe !== null && !(Math.abs(format.probeNorm(given, dims) - probe) <= 1e-12 * probe)) {
    throw new OptionError("the custom norm is not the one that the index was saved with");
  }
  return given;
}
