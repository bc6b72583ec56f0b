/**
 * A Parquet file is a row of column chunks, and a footer that says where they lie. A chunk means the same in any
 * file, so files are taken apart and put together here without decoding a value.
 */
import { deserializeTCompactProtocol } from "hyparquet/src/thrift.js";
import { ByteWriter } from "hyparquet-writer/src/bytewriter.js";
import { serializeTCompactProtocol, ThriftStruct } from "hyparquet-writer/src/thrift.js";

/** A struct of parquet.thrift, whose fields go by their numbers. */
type Struct = ReturnType<typeof deserializeTCompactProtocol>;

/** A top-level column. */
export interface StoredColumn {
  /** Its own `SchemaElement`, and then those inside it. */
  elements: Struct[];
  /** For each leaf, the `ColumnOrder` of its statistics. */
  orders: (Struct | undefined)[];
}

/** The pages of one leaf in one row group. */
export interface Chunk {
  start: number;
  length: number;
  /** Its `ColumnMetaData`. */
  described: Struct;
}

export interface RowGroup {
  rowCount: number;
  /** For each top-level column, the chunks of its leaves. */
  chunks: Chunk[][];
}

export interface Footer {
  columns: StoredColumn[];
  groups: RowGroup[];
  metadata: Map<string, string>;
  /** Readers work around the known faults of a writer by its name. */
  writer?: Uint8Array;
}

export const MAGIC = Buffer.from("PAR1");
/** A file ends with its footer's length and the magic number. */
export const TAIL = 8;
/** Thrift's types, for fields whose type the value does not show. */
const [TRUE, FALSE, BYTE, STRUCT] = [1, 2, 3, 12] as const;

const textOf = (bytes: Uint8Array | undefined): string => Buffer.from(bytes ?? []).toString();

/** @param bytes The footer, and perhaps more after it. */
export function decodeFooter(bytes: Uint8Array): Footer {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const file = deserializeTCompactProtocol({ view, offset: 0 });
  const columns = columnsOf(file.field_2, file.field_7 ?? []);
  const groups = (file.field_4 as Struct[]).map(({ field_1: leaves, field_3: rowCount }) => {
    let leaf = 0;
    const chunks = columns.map(({ orders }) => orders.map(() => chunkOf(leaves[leaf++])));
    return { rowCount: Number(rowCount), chunks };
  });
  const pairs: Struct[] = file.field_5 ?? [];
  return {
    columns,
    groups: groups.filter(({ rowCount }) => rowCount !== 0),
    metadata: new Map(pairs.map((pair) => [textOf(pair.field_1), textOf(pair.field_2)])),
    writer: file.field_6,
  };
}

function columnsOf([, ...elements]: Struct[], orders: Struct[]): StoredColumn[] {
  const columns: StoredColumn[] = [];
  let [awaited, leaf] = [0, 0];
  for (const element of elements) {
    if (awaited === 0) columns.push({ elements: [], orders: [] });
    const column = columns[columns.length - 1];
    awaited = Math.max(awaited - 1, 0) + (element.field_5 ?? 0);
    column.elements.push(element);
    if (!element.field_5 && element.field_1 !== undefined) column.orders.push(orders[leaf++]);
  }
  return columns;
}

function chunkOf({ field_3: described }: Struct): Chunk {
  const [data, dictionary] = [Number(described.field_9), Number(described.field_11)];
  const start = dictionary > 0 && dictionary < data ? dictionary : data;
  return { start, length: Number(described.field_7), described };
}

export function unpackedSize({ described }: Chunk): number {
  return Number(described.field_6);
}

/** Whether a chunk's `PageEncodingStats` show that all its pages of data hold codes of a dictionary. */
export function isCoded({ described }: Chunk): boolean {
  const [DICTIONARY_PAGE, PLAIN_DICTIONARY, RLE_DICTIONARY] = [2, 2, 8];
  return described.field_13?.every(
    ({ field_1: page, field_2: encoding }: Struct) =>
      page === DICTIONARY_PAGE || encoding === PLAIN_DICTIONARY || encoding === RLE_DICTIONARY,
  );
}

export function isInt96({ elements }: StoredColumn): boolean {
  return elements[0].field_1 === 3;
}

/** What Parquet's types GEOMETRY and GEOGRAPHY say of a column. */
export function geometryType({ elements }: StoredColumn): { crs: string; spherical: boolean } | undefined {
  const { field_17: planar, field_18: spherical } = elements[0].field_10 ?? {};
  return (planar ?? spherical) && { crs: textOf((planar ?? spherical).field_1), spherical: !planar };
}

/** Gives chunks their places in a new file. The caller writes `MAGIC`, the chunks in this order, and `footer()`. */
export class Layout {
  private readonly groups: Struct[] = [];
  private size = MAGIC.length;

  addGroup(rowCount: number, chunks: readonly Chunk[]): void {
    const start = this.size;
    this.groups.push({
      field_1: chunks.map((chunk) => this.place(chunk)),
      field_2: BigInt(chunks.reduce((sum, chunk) => sum + unpackedSize(chunk), 0)),
      field_3: BigInt(rowCount),
      field_5: BigInt(start),
      field_6: BigInt(this.size - start),
    });
  }

  /** Page indexes and Bloom filters lie outside a chunk, and are left behind. */
  private place({ start, length, described }: Chunk): Struct {
    const { field_1, field_2, field_3, field_4, field_5, field_6, field_7, field_12, field_13 } = described;
    const shift = BigInt(this.size - start);
    const field_9 = described.field_9 + shift;
    const field_11 = Number(described.field_11) === start ? BigInt(this.size) : undefined;
    this.size += length;
    const kept = { field_1, field_2, field_3, field_4, field_5, field_6, field_7 };
    return { field_2: 0n, field_3: { ...kept, field_9, field_11, field_12, field_13 } };
  }

  footer({ columns, metadata, writer }: Omit<Footer, "groups">): Uint8Array {
    const orders = columns.flatMap((column) => column.orders);
    const root = { field_4: "schema", field_5: columns.length };
    const head = {
      field_1: 2,
      field_2: [root, ...columns.flatMap(({ elements }) => elements.map(withBytes))],
      field_3: this.groups.reduce((sum, group) => sum + group.field_3, 0n),
      field_4: this.groups,
    };
    const bytes = serialize({
      ...head,
      field_5:
        metadata.size > 0 ? [...metadata].map(([field_1, field_2]) => ({ field_1, field_2 })) : undefined,
      field_6: writer,
      field_7: orders.length > 0 && !orders.includes(undefined) ? orders : undefined,
    });
    // The library takes a list's type from its items. Readers check it even if there are none.
    if (this.groups.length === 0) bytes.view.setUint8(serialize(head).offset - 2, STRUCT);
    bytes.appendUint32(bytes.offset);
    bytes.appendBytes(MAGIC);
    return bytes.getBytes();
  }
}

function serialize(struct: Struct): ByteWriter {
  const bytes = new ByteWriter();
  serializeTCompactProtocol(bytes, struct);
  return bytes;
}

/** An integer's width and a variant's version are single bytes, which the library would write as 32 bits. */
function withBytes(element: Struct): Struct {
  const { field_10: integer, field_16: variant } = element.field_10 ?? {};
  if (variant) return { ...element, field_10: { field_16: new ThriftStruct([[1, BYTE, variant.field_1]]) } };
  if (!integer) return element;
  const fields = new ThriftStruct([
    [1, BYTE, integer.field_1],
    [2, integer.field_2 ? TRUE : FALSE, integer.field_2],
  ]);
  return { ...element, field_10: { field_10: fields } };
}
