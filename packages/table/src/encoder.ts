/** What a format's writer offers to `writeTable`. */

/** Integers have 64 bits, and times are milliseconds in UTC. */
export type ColumnType = "number" | "integer" | "boolean" | "text" | "time" | "binary";

export interface TypedColumn {
  name: string;
  type: ColumnType;
}

export type Value = number | bigint | boolean | string | Date | Uint8Array | null;

/** Each call gives the next bytes of the file. */
export interface Encoder {
  /** @param group At least one row, as an array for each column. */
  add(group: Value[][]): Uint8Array;
  end(): Uint8Array;
}
