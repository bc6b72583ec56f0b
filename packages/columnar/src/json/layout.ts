/** Tells where the records of a JSON document are, by where the coordinates are. */

import type { Context } from "@crcp/table";
import { coordinateCandidates, DataError, matches, quote } from "@crcp/table";
import { LIST_KEYS, RecordSplitter } from "@crcp/text";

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

/**
 * Of several objects in a row, each may be a record that happens to hold a list, or a page of records.
 * Gives nothing if the start of the text does not show which.
 */
export function arePages(head: string, context: Context): boolean | undefined {
  if (!head.startsWith("{") || !LIST_KEYS.some((key) => head.includes(`"${key}"`))) return undefined;
  let objects: object[];
  try {
    objects = new RecordSplitter(head, false).push(head);
  } catch {
    // The reading proper meets the same fault, and knows its line.
    return undefined;
  }
  if (objects.length < 2) return undefined;
  if (hasCoordinates(objects[0], context)) return false;
  return listsIn(objects[0], context).some((key) => LIST_KEYS.includes(key)) || undefined;
}

/** After the last record: the objects around them must have held no points of their own. */
export function checkEnvelopes(envelopes: readonly object[], context: Context): void {
  if (envelopes.length > 1 && hasCoordinates(envelopes[0], context)) {
    throw new DataError("each object has both coordinates and a list of records; write one point a line");
  }
  const { features } = (envelopes[0] ?? {}) as { features?: Fields[] };
  const [other] = features?.[0]?.geometry ? ["features"] : listsIn(envelopes[0] ?? {}, context);
  if (other) context.warn(`the list ${quote(other)} seems to hold points too, and is not read`);
}

/** JSON leaves open which value of a repeated key counts. Exports of joined tables repeat theirs in every record. */
export function checkKeys(head: string, { warn }: Context): void {
  const open: Set<string>[] = [];
  for (const [token, key, colon] of head.slice(0, 1 << 14).matchAll(/"((?:[^"\\]|\\.)*)"?(\s*:)?|[{}]/g)) {
    if (token === "{") open.push(new Set());
    else if (token === "}") open.pop();
    else if (colon && open.at(-1)?.has(key)) {
      warn(`an object has the key ${quote(key)} twice, and the last value is read`);
      return;
    } else if (colon) open.at(-1)?.add(key);
  }
}

/** The records in a document that is one object: under any one key, or by column or by index as pandas writes. */
export function unfold(document: object, context: Context): object[] {
  if (Array.isArray(document) || "geometry" in document || "type" in document) return [document];
  const lists = listsIn(document, context);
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
