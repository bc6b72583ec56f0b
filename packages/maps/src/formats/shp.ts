/** The geometries of a shapefile: records in the .shp, whose places the .shx lists. */

import { counted, DataError, withRoom } from "@crcp/table";
import { type Geometry, measureRing, type Position, type Ring } from "../shapes/geometry.js";

const HEADER = 100;
const DAMAGED = "the shapefile is cut short or damaged";
/** By the last digit of a type's code. From 11 the types have a z, and from 21 only a measure. */
const TYPES: Record<number, string> = {
  1: "Point",
  3: "MultiLineString",
  5: "MultiPolygon",
  8: "MultiPoint",
};

/** The type of geometry for a code, which byte 32 of the file gives for all its shapes. */
export function shapeType(code: number): string {
  return code === 31 ? "MultiPatch" : (TYPES[code % 10] ?? "");
}

export class Shp {
  readonly count: number = 0;
  /** Where each record starts. */
  private offsets = new Float64Array(0);

  /** @param index The .shx, which alone finds the records of a file that was edited in place. */
  constructor(
    private readonly bytes: Buffer,
    index: Buffer | undefined,
  ) {
    const size = statedSize(bytes, "shp");
    if (index) {
      this.count = Math.floor((statedSize(index, "shx") - HEADER) / 8);
      this.offsets = new Float64Array(this.count).map((_, i) => 2 * index.readUInt32BE(HEADER + 8 * i));
      return;
    }
    for (let at = HEADER; at + 8 <= size; at += 8 + 2 * bytes.readUInt32BE(at + 4)) {
      this.offsets = withRoom(this.offsets, this.count + 1);
      this.offsets[this.count++] = at;
    }
  }

  at(record: number): Geometry | undefined {
    const start = this.offsets[record] + 8;
    try {
      const end = start + 2 * this.bytes.readUInt32BE(start - 4);
      if (start < HEADER || end > this.bytes.length) throw new RangeError();
      return readShape(this.bytes.subarray(start, end));
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      throw new DataError(`${DAMAGED}, at shape ${record + 1}`);
    }
  }
}

function statedSize(bytes: Buffer, extension: string): number {
  const size = bytes.length < HEADER ? HEADER : Math.max(HEADER, 2 * bytes.readUInt32BE(24));
  if (size <= bytes.length) return size;
  throw new DataError(`${DAMAGED}: its .${extension} has ${bytes.length} of ${counted(size, "byte")}`);
}

/** Throws a RangeError if the record does not hold what it says. */
function readShape(record: Buffer): Geometry | undefined {
  const code = record.readUInt32LE(0);
  if (code === 0) return undefined;
  const type = shapeType(code);
  if (code > 31 || type === "") throw new RangeError();
  const hasZ = code > 10 && code < 20;
  const position = (at: number, zAt: number): Position => {
    const [x, y] = [record.readDoubleLE(at), record.readDoubleLE(at + 8)];
    // A number below -1e38 stands for no value.
    if (!(x > -1e38 && y > -1e38)) return [];
    return hasZ ? [x, y, record.readDoubleLE(zAt)] : [x, y];
  };
  const positions = (start: number, count: number): Position[] => {
    if (start + 16 * count > record.length) throw new RangeError();
    // The range of the z values stands before them.
    return Array.from({ length: count }, (_, i) => position(start + 16 * i, start + 16 * count + 16 + 8 * i));
  };
  if (type === "Point") return { type, coordinates: position(4, 20) };
  if (type === "MultiPoint") return { type, coordinates: positions(40, record.readUInt32LE(36)) };
  if (type === "MultiPatch") return { type };
  const parts = record.readUInt32LE(36);
  const corners = positions(44 + 4 * parts, record.readUInt32LE(40));
  const paths = Array.from({ length: parts }, (_, i) => {
    const [first, end] = [
      record.readUInt32LE(44 + 4 * i),
      i + 1 < parts ? record.readUInt32LE(48 + 4 * i) : corners.length,
    ];
    if (first > end || end > corners.length) throw new RangeError();
    return corners.slice(first, end);
  }).filter(({ length }) => length > 0);
  const members = type === "MultiPolygon" ? toPolygons(paths) : paths;
  // The format has one type for a shape of one part and of several.
  return members.length === 1
    ? { type: type.replace("Multi", ""), coordinates: members[0] }
    : { type, coordinates: members };
}

/**
 * Rings come in any order, so a hole goes to the smallest ring around it. Holes should run against the largest ring,
 * which can be none. Where a writer turned no ring around, their nesting alone tells.
 */
function toPolygons(rings: Ring[]): Ring[][] {
  if (rings.length === 1) return [rings];
  const parts = rings.map((ring) => ({
    ring,
    area: measureRing(ring).area,
    box: boxOf(ring),
    polygon: [ring],
    isHole: false,
  }));
  const bySize = [...parts].sort((a, b) => Math.abs(b.area) - Math.abs(a.area));
  const isTurned = ({ area }: { area: number }): boolean => area * bySize[0].area < 0;
  const anyTurned = parts.some(isTurned);
  for (const [rank, part] of bySize.entries()) {
    const [west, south, east, north] = part.box;
    for (let i = anyTurned && !isTurned(part) ? -1 : rank - 1; i >= 0; i--) {
      const { box, ring, isHole, polygon } = bySize[i];
      if (box[0] > west || box[1] > south || box[2] < east || box[3] < north) continue;
      if ((anyTurned && isHole) || !surrounds(ring, part.ring)) continue;
      part.isHole = !isHole;
      if (part.isHole) polygon.push(part.ring);
      break;
    }
  }
  return parts.filter(({ isHole }) => !isHole).map(({ polygon }) => polygon);
}

function boxOf(ring: Ring): number[] {
  return ring.reduce(
    (box, [x, y]) => [Math.min(box[0], x), Math.min(box[1], y), Math.max(box[2], x), Math.max(box[3], y)],
    [Infinity, Infinity, -Infinity, -Infinity],
  );
}

/** A hole may touch its outer ring at a corner, which may be repeated, so the middle of an edge is tested. */
function surrounds(outer: Ring, ring: Ring): boolean {
  const [a] = ring;
  const b = ring.find((corner) => corner[0] !== a[0] || corner[1] !== a[1]) ?? a;
  const [x, y] = [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
  let inside = false;
  for (let i = 0, j = outer.length - 1; i < outer.length; j = i++) {
    const [p, q] = [outer[i], outer[j]];
    if (p[1] > y !== q[1] > y && x < p[0] + ((y - p[1]) * (q[0] - p[0])) / (q[1] - p[1])) inside = !inside;
  }
  return inside;
}
