/** Tells where the records of a JSON document are, by where the coordinates are. */

import { msg, option } from "@crcp/geometry/internal";
import type { Context } from "@crcp/table";
import { coordinateCandidates, DataError, listNames, matches, quote } from "@crcp/table";
import { RecordSplitter } from "@crcp/text";

const LIST_KEYS = [
  "features",
  "data",
  "records",
  "rows",
  "points",
  "items",
  "results",
  "elements",
  "locations",
];

type Fields = Record<string, unknown>;

function isObject(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The names of a record's values. Lists of records are not entered unless `deep`. */
function namesIn(value: unknown, deep: boolean, path: string[] = []): string[] {
  const isList = Array.isArray(value) && (value.length > 16 || (!deep && value.some(isObject)));
  if (typeof value !== "object" || value === null || isList || path.length === 4) return [path.join(".")];
  return Object.entries(value)
    .slice(0, 1000)
    .flatMap(([key, inner]) => namesIn(inner, deep, [...path, key]));
}

function hasCoordinates(record: unknown, { options: { coords } }: Context): boolean {
  if (!isObject(record)) return false;
  const names = namesIn(record, coords !== undefined);
  return coords?.every((name) => matches(name, names).length > 0) ?? coordinateCandidates(names).length > 0;
}

/** The keys under which an object has a list of points. */
function listsIn(object: object, context: Context): string[] {
  return Object.entries(object).flatMap(([key, list]) =>
    Array.isArray(list) && hasCoordinates(list[0], context) ? [key] : [],
  );
}

/** The keys under which a top-level object may hold the records, as far as the start of the text shows. */
export function listKeysOf(head: string, context: Context): string[] {
  // GeoJSON may have members of any name beside its features, and its type may come last.
  const isGeoJson =
    /"type"\s*:\s*"FeatureCollection"|^\{\s*"type"\s*:\s*"Feature"/.test(head) ||
    /"features"\s*:\s*\[\s*\{\s*("geometry"|"type"\s*:\s*"Feature")/.test(head);
  if (isGeoJson) return ["features"];
  const { layer } = context.options;
  const keys = layer === undefined ? LIST_KEYS : [layer];
  if (!head.startsWith("{") || !keys.some((key) => head.includes(`"${key}"`)))
    return isLines(head) ? [] : keys;
  // Of several objects in a row, each may be a record that happens to hold a list, or a page of records.
  const [first, second] = firstObjects(head);
  if (!second) return isLines(head) ? [] : keys;
  if (hasCoordinates(first, context)) return [];
  return listsIn(first, context).some((key) => keys.includes(key)) || !isLines(head) ? keys : [];
}

function isLines(head: string): boolean {
  return /^\{.*\}[ \t]*\n\s*\{/.test(head);
}

function firstObjects(head: string): object[] {
  try {
    return new RecordSplitter(head, []).push(head);
  } catch {
    // The reading proper meets the same fault, and knows its line.
    return [];
  }
}

function severalLists(keys: readonly string[]): DataError {
  return new DataError(
    msg`the JSON has several lists of points; ${option("layer")} chooses among ${listNames(keys)}`,
  );
}

/** After the last record: the objects around them must have held no points of their own. */
export function checkEnvelopes(
  envelopes: readonly object[],
  listKeys: readonly string[],
  context: Context,
): void {
  const [envelope = {}] = envelopes as Fields[];
  if (envelopes.length > 1 && hasCoordinates(envelope, context)) {
    throw new DataError("each object has both coordinates and a list of records; write one point a line");
  }
  if (listKeys.length === 1) return;
  const { features } = envelope as { features?: Fields[] };
  const others = features?.[0]?.geometry ? ["features"] : listsIn(envelope, context);
  const read = listKeys.filter((key) => (envelope[key] as unknown[] | undefined)?.length === 0);
  if (others.length > 0) throw severalLists([...read.slice(0, 1), ...others]);
}

/** A key that an object near the start has twice, with two values. Exports of joined tables do so in every record. */
export function repeatedKey(head: string): string | undefined {
  const open: Map<string, string>[] = [];
  const tokens = /"((?:[^"\\]|\\.)*)"?(?:\s*:\s*(?=("(?:[^"\\]|\\.)*"|[^\s,}]*)))?|[{}]/g;
  for (const [token, key, value] of head.slice(0, 1 << 14).matchAll(tokens)) {
    if (token === "{") open.push(new Map());
    else if (token === "}") open.pop();
    else if (value !== undefined) {
      if ((open.at(-1)?.get(key) ?? value) !== value) return key;
      open.at(-1)?.set(key, value);
    }
  }
  return undefined;
}

/** The records in a document that is one object: under any one key, or by column or by index as pandas writes. */
export function unfold(document: object, context: Context): object[] {
  if (Array.isArray(document) || "geometry" in document || "type" in document) return [document];
  const lists = listsIn(document, context);
  if (lists.length > 1) throw severalLists(lists);
  if (lists.length === 1) {
    context.notice(`read the list ${quote(lists[0])}`);
    return (document as Record<string, object[]>)[lists[0]];
  }
  const entries = Object.entries(document);
  if (entries.length === 0 || !entries.every(([, value]) => isObject(value))) return [document];
  const [[, first]] = entries;
  if (hasCoordinates(first, context)) return entries.map(([id, record]) => ({ id, ...record }));
  const records = Object.keys(first).map((index) =>
    Object.fromEntries(entries.map(([name, column]) => [name, column[index]])),
  );
  const isEven = entries.every(([, column]) => Object.keys(column).length === records.length);
  return isEven && hasCoordinates(records[0], context) ? records : [document];
}

/** The names that pandas writes beside rows that are arrays. */
export function headerIn(envelope: object | undefined): string[] | undefined {
  const { columns } = (envelope ?? {}) as Fields;
  return Array.isArray(columns) && columns.every((name) => typeof name !== "object")
    ? columns.map(String)
    : undefined;
}
