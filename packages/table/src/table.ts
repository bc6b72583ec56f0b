/** What every format's reader gives: named columns, and a stream of batches that hold a vector for each. */
import { type Message, msg, type Notice } from "@crcp/geometry/internal";
import type { Field, Schema } from "@uwdata/flechette";
import type { Dataset, FileCell, FrameKind } from "./dataset.js";
import type { ReadOptions } from "./options.js";
import type { ReferenceSystem } from "./reference-system.js";
import type { Geometry, System } from "./spatial.js";
import type { ColumnType } from "./vectors/build.js";
import type { Cell, Spans, Vector } from "./vectors/vector.js";

export type { Cell };

/** Stands for a row that gives no point, so that later rows keep their numbers. */
export class Skip {
  /** @param faulty Whether the row is at fault, as opposed to left out by choice. */
  constructor(
    readonly reason: string | Message,
    readonly faulty: boolean,
  ) {}
}

export interface Batch {
  length: number;
  /** By column. Only the wanted ones are set. */
  vectors: Vector[];
  /** By entry, the reason why it gives no point. */
  skips?: (Skip | undefined)[];
  /** By entry, 1 for a further point of the row before it, as in a MultiPoint. A `raw` context has none. */
  continues?: Uint8Array;
  /** Each row as a line for the output, if the table `copiesLines` and no column is wanted. */
  lines?: Spans;
}

/** Columns to be written after a table's own. */
export interface Added {
  fields: Field[];
  /** Their values for the rows from `start` up to `end`. */
  slice(start: number, end: number): Vector[];
}

/** A column of geometries. */
export interface Shapes {
  column: number;
  /** Gives nothing for an empty cell. */
  read(cell: Cell): Geometry | undefined;
  system: System;
  /** Whether the cells are well-known binary, whose points may then be taken straight from the bytes. */
  isWkb?: boolean;
  /** Whether it is an ordinary column too, as one of WKT is. */
  visible?: boolean;
  /** Whether the file says that edges follow great circles. */
  spherical?: boolean;
}

export interface Table {
  format: string;
  columns: string[];
  /** Set if the format declares its types. Its fields are in the order of `columns`. Otherwise the vectors are loose. */
  schema?: Schema;
  rowCount?: number;
  /** The names in further header rows, which help to tell what wrote the file. */
  otherNames?: string[];
  /** By column, what a row of units below the header says. */
  units?: string[];
  /** By column, the type that the file declares, where cells alone may not show it. */
  types?: (ColumnType | undefined)[];
  /** The columns that the format itself gives a meaning, and what it says of their values. */
  native?: {
    coords: number[];
    /** The columns that tell a place and so give no colors; by default `coords`. */
    places?: number[];
    geographic: boolean;
    color?: number;
    id?: number;
    unit?: string;
    /** This and `cells` are read after the last row, so a reader may fill them as it goes. */
    crs?: ReferenceSystem;
    cells?: FileCell[];
    /** Copied to the dataset after the last row. */
    extra?: Partial<Dataset>;
  };
  shapes?: Shapes;
  /** Columns that the reader added and that say nothing new. This and `geometries` are read after the last row. */
  derived?: number[];
  /** Set once `shapes` have become coordinates. In a `raw` context each row then ends in one more cell, its geometry. */
  geometries?: Dataset["geometries"];
  /** A key that the format gives each row. It is never the color, and the id only if no other column is. */
  serial?: number;
  /** Set if its owner looks ids up by their rows. Their column is then chosen, but not read. */
  holdsIds?: boolean;
  /** The columns that the format itself says part the points. */
  frames?: { column: number; kind: FrameKind }[];
  /** The numbers, past those of `columns`, of vectors that give each point its segment or its whole geometry. */
  hidden?: { segments?: number; shapes?: number };
  /** Whether its batches can give `lines` with the separator that the context names. */
  copiesLines?: boolean;
  /** Whether `batches` may be called again, as for a file that is read by columns. */
  rereadable?: boolean;
  /** Whether a lone `1,234` has a decimal comma, as in files separated by semicolons. */
  prefersComma?: boolean;
  /** Only the `wanted` columns are decoded. */
  batches(wanted: readonly number[]): AsyncIterable<Batch>;
  /** The whole file in `format`, with the `kept` columns copied undecoded; or nothing, if the reader cannot do that. */
  append?(format: string, added: Added, kept: readonly number[]): AsyncIterable<Uint8Array> | undefined;
}

/** For each column of JSON, the keys that lead to its value. */
export type KeyPaths = Map<string, string[]>;

export interface Context {
  options: ReadOptions;
  /** A table of bare numbers is welcome without `header: false`. */
  headerOptional?: boolean;
  /** The file is read for its regions, so geometries come before columns named like coordinates. */
  regions?: boolean;
  /** The rows are wanted for themselves, so one that gives no point should still carry its cells. */
  raw?: boolean;
  /** The separator of the delimited text that the rows will be written to. */
  lines?: string;
  /** The keys of JSON. If it is empty, reading the rows fills it. Either way few records need be held to find them. */
  keys?: KeyPaths;
  /** Says what was assumed. */
  notice(text: string | Message, code?: string): void;
  /** Says which default changes the answer. */
  choice(text: string | Message, code?: string): void;
  /** Says what may be wrong with the data. */
  warn(text: string | Message, code?: string): void;
}

/** A context that adds what it is told to `remarks`. */
export function contextOf(options: ReadOptions, remarks: Notice[] = []): Context {
  const teller =
    (level: Notice["level"]): Context["notice"] =>
    (text, code) => {
      remarks.push({ level, text: msg`${text}`, ...(code && { code }) });
    };
  return { options, notice: teller("info"), choice: teller("choice"), warn: teller("doubt") };
}

/** Remarks, and the same as the two lists of text that results have. */
export function remarked(remarks: Notice[]): Pick<Dataset, "remarks" | "notices" | "warnings"> {
  const texts = (doubts: boolean): string[] =>
    remarks.filter(({ level }) => (level === "doubt") === doubts).map(({ text }) => String(text));
  return { remarks, notices: texts(false), warnings: texts(true) };
}

/** Reads ahead until `enough` says so. Gives what it read, and the whole stream again. */
export async function peek<T>(
  stream: AsyncIterable<T>,
  enough: (latest: T) => boolean,
): Promise<{ seen: T[]; ended: boolean; all: AsyncIterable<T> }> {
  const iterator = stream[Symbol.asyncIterator]();
  const seen: T[] = [];
  let next = await iterator.next();
  for (; !next.done; next = await iterator.next()) {
    seen.push(next.value);
    if (enough(next.value)) break;
  }
  async function* all(): AsyncGenerator<T> {
    yield* seen;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return { seen, ended: next.done === true, all: all() };
}

/** Reads ahead by at least `count` rows or characters, if there are so many. */
export function peekAtLeast<T extends { length: number }>(
  stream: AsyncIterable<T>,
  count: number,
): ReturnType<typeof peek<T>> {
  let size = 0;
  return peek(stream, ({ length }) => {
    size += length;
    return size >= count;
  });
}
