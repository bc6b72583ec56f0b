/** What a format's writer offers to `writeTable`. */

import type { ColumnType } from "./vectors/build.js";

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
