/** JSON arrays, JSON Lines and GeoJSON. The keys of the first records are the columns; nested ones are `a.b`. */
import { LimitError } from "@crcp/geometry";
import { emptyGeoJson, geoJsonTable, isFeature, propertiesOf } from "@crcp/maps/internal";
import {
  type Cell,
  type Context,
  counted,
  DataError,
  fold,
  fromRows,
  type KeyPaths,
  limits,
  namedColumns,
  peek,
  quote,
  type Row,
  type Table,
} from "@crcp/table";
import { openGrid, RecordSplitter } from "@crcp/text";
import { checkEnvelopes, headerIn, listKeysOf, repeatedKey, unfold } from "./layout.js";
import { checkLateSystem, esriPoints, isElement, withCenter } from "./services.js";

/** Keys are collected from this many records, and from up to 100 times more for one that an option names, or for raw rows. */
const SAMPLE = 1000;

export async function openJson(text: AsyncIterable<string>, start: string, context: Context): Promise<Table> {
  // A JSON text sequence starts each record with this character.
  const head = start.replaceAll("\x1e", "");
  const listKeys = listKeysOf(head, context);
  const splitter = new RecordSplitter(head, listKeys);
  let isLone = false;
  async function* split(): AsyncGenerator<object[]> {
    // The first record waits for a second, since alone it may be the whole table.
    let waiting: object[] | undefined = [];
    for await (const piece of text) {
      const records: object[] = waiting ? [...waiting, ...splitter.push(piece)] : splitter.push(piece);
      waiting = waiting && records.length < 2 ? records : undefined;
      if (!waiting) yield records;
    }
    splitter.end();
    const isDocument = waiting?.length === 1 && splitter.envelopes.length === 0 && !head.startsWith("[");
    if (waiting) yield isDocument ? unfold(waiting[0], context) : waiting;
    isLone = isDocument;
    checkEnvelopes(splitter.envelopes, listKeys, context);
  }
  const learnsAll = context.keys?.size === 0;
  const keys = new Keys(context.keys);
  const named = namedColumns(context.options).map(fold);
  const hasEnough = (): boolean =>
    context.raw ? context.keys !== undefined : named.every((name) => keys.folded.has(name));
  let first: object | undefined;
  let count = 0;
  let sampling = true;
  async function* studied(): AsyncGenerator<object[]> {
    for await (const records of split()) {
      first ??= records[0];
      const batch = isElement(first) ? records.map(withCenter) : records;
      if (sampling || learnsAll) {
        for (const record of batch) keys.add(isFeature(first, context) ? propertiesOf(record) : record);
      }
      yield batch;
    }
  }
  const { seen, all } = await peek(studied(), (batch) => {
    count += batch.length;
    return count >= 100 * SAMPLE || (count >= SAMPLE && hasEnough());
  });
  sampling = false;
  if (!first && splitter.envelopes.some((envelope) => "features" in envelope)) return emptyGeoJson(context);
  if (!first) throw new DataError("the JSON holds no records");
  const envelope = splitter.envelopes[0] ?? splitter.openEnvelope();
  if (Array.isArray(first)) {
    return openGrid("JSON", onlyArrays(all, headerIn(envelope)), context, "warn");
  }
  const names = [...keys.paths.keys()];
  const paths = [...keys.paths.values()];
  // JSON leaves open which value of a repeated key counts.
  const repeated = context.raw ? undefined : repeatedKey(head);
  const twice = repeated && `an object has the key ${quote(repeated)} twice, with different values`;
  if (twice) context.choice(`${twice}, and the last is kept`);
  const checkUse = (wanted: readonly number[], offset: number): void => {
    if (twice && wanted.some((column) => paths[column - offset].at(-1) === repeated)) {
      throw new DataError(`${twice}; rename one of them, or use another column`);
    }
  };

  if (!isFeature(first, context)) {
    if (
      isLone &&
      count === 1 &&
      Object.values(first).some((value) => typeof value === "object" && value !== null)
    ) {
      throw new DataError(
        "type" in first && ("coordinates" in first || "geometries" in first)
          ? "the GeoJSON is one geometry, which can be a region; points need features, whose properties give their colors"
          : 'the JSON is one object, not a list of records like [{"x": 1, "y": 2, "label": "a"}, …]',
      );
    }
    const native = esriPoints(names, first, envelope);
    async function* rows(wanted: readonly number[]): AsyncGenerator<Row[]> {
      checkUse(wanted, 0);
      for await (const batch of all) yield batch.map((record) => fill([], record, wanted, paths, 0));
      if (!native) checkLateSystem(splitter.envelopes[0], names);
    }
    return { format: "JSON", columns: names, native, batches: fromRows(rows) };
  }

  const cellsOf = (properties: unknown, wanted: readonly number[]): Cell[] => {
    checkUse(wanted, 1);
    return fill([undefined], properties, wanted, paths, 1);
  };
  return geoJsonTable({ all, sample: seen.flat(), names, cellsOf, splitter }, context);
}

function fill(
  row: Cell[],
  record: unknown,
  wanted: readonly number[],
  paths: string[][],
  offset: number,
): Cell[] {
  for (const column of wanted) {
    let value = record;
    for (const key of paths[column - offset]) {
      const holds = typeof value === "object" && value !== null && Object.hasOwn(value, key);
      value = holds ? (value as Record<string, unknown>)[key] : undefined;
    }
    row[column] = value as Cell;
  }
  return row;
}

async function* onlyArrays(records: AsyncIterable<object[]>, header?: string[]): AsyncGenerator<Cell[][]> {
  if (header) yield [header];
  for await (const batch of records) {
    if (!batch.every(Array.isArray)) throw new DataError("the JSON mixes arrays and objects as records");
    yield batch as Cell[][];
  }
}

/** The paths to the plain values of records. Arrays count only if they are short, like a position. */
class Keys {
  readonly folded = new Set<string>();

  constructor(readonly paths: KeyPaths = new Map()) {}

  add(value: unknown, path: string[] = []): void {
    const nested = typeof value === "object" && value !== null;
    if (nested && path.length < 4 && !(Array.isArray(value) && value.length > limits.axes)) {
      for (const [key, inner] of Object.entries(value)) this.add(inner, [...path, key]);
      return;
    }
    const name = path.join(".").trim();
    if (name === "" || this.paths.has(name)) return;
    if (this.paths.size === limits.columns) {
      throw new LimitError(`the records have more than ${counted(limits.columns, "key")}`);
    }
    this.paths.set(name, path);
    this.folded.add(fold(name));
  }
}
