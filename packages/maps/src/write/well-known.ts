/** Geometries as well-known text and binary, in their ISO forms. */
import { GEOMETRY_TYPES } from "../shapes/wkb.js";
import type { Nested, Shape } from "./shape.js";

const TAGS = ["", "", "", " Z", " ZM"];
const CODES = [0, 0, 0, 1000, 3000];

/** All the positions of one geometry have the same number of values, so those that lack a height get NaN. */
function widthOf(part: Shape | Nested): number {
  const items = Array.isArray(part) ? part : "geometries" in part ? part.geometries : part.coordinates;
  if (typeof items[0] === "number") return items.length;
  return (items as (Shape | Nested)[]).reduce((most: number, item) => Math.max(most, widthOf(item)), 2);
}

export function toWkt(shape: Shape, width = widthOf(shape)): string {
  const list = (items: string[]): string => (items.length > 0 ? `(${items.join(", ")})` : "EMPTY");
  const text = (nested: Nested): string => {
    if (typeof nested[0] !== "number") return list((nested as Nested[]).map(text));
    const position = Array.from({ length: width }, (_, i) => nested[i] ?? Number.NaN).join(" ");
    return shape.type.endsWith("Point") ? `(${position})` : position;
  };
  const body =
    "geometries" in shape
      ? list(shape.geometries.map((part) => toWkt(part, width)))
      : text(shape.coordinates);
  return `${shape.type.toUpperCase()}${TAGS[width]} ${body}`;
}

export function toWkb(whole: Shape): Uint8Array {
  const width = widthOf(whole);
  // The first pass only measures.
  let bytes: Buffer | undefined;
  let at = 0;
  const integer = (value: number): void => {
    at = bytes?.writeUInt32LE(value, at) ?? at + 4;
  };
  const nested = (items: Nested, depth: number): void => {
    if (depth > 0) {
      integer(items.length);
      for (const item of items) nested(item as Nested, depth - 1);
    } else
      for (let i = 0; i < width; i++)
        at = bytes?.writeDoubleLE((items[i] as number) ?? Number.NaN, at) ?? at + 8;
  };
  const geometry = (shape: Shape): void => {
    const code = GEOMETRY_TYPES.indexOf(shape.type) + 1;
    at = bytes?.writeUInt8(1, at) ?? at + 1;
    integer(code + CODES[width]);
    // A point, a line and a polygon have the codes 1 to 3, and lie in one list less than that.
    if ("coordinates" in shape && code <= 3) {
      nested(shape.coordinates, code - 1);
      return;
    }
    const type = shape.type.replace("Multi", "");
    const members =
      "geometries" in shape
        ? shape.geometries
        : (shape.coordinates as Nested[]).map((coordinates) => ({ type, coordinates }));
    integer(members.length);
    members.forEach(geometry);
  };
  geometry(whole);
  [bytes, at] = [Buffer.allocUnsafe(at), 0];
  geometry(whole);
  return bytes;
}
