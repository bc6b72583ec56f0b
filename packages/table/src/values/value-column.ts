/** A column of numbers or times. Its first value tells which. */

import type { AxisKind } from "../dataset.js";
import { cellsOfRow, type Row } from "../rows.js";
import type { Cell } from "../table.js";
import { kindOf, timeReader } from "./axes.js";
import { isMissing, type NumberReader } from "./numbers.js";
import type { DateOrder, TimeReader } from "./times.js";

export class ValueColumn {
  kind: AxisKind | undefined;
  /** Set if the column holds times. */
  times: TimeReader | undefined;

  constructor(
    readonly column: number,
    private readonly numbers: NumberReader,
    private readonly dateOrder?: DateOrder,
  ) {}

  /** Must see each batch before its cells are read. */
  async learn(batch: readonly Row[]): Promise<void> {
    if (this.kind) return;
    const first = batch.find((row) => !isMissing(cellsOfRow(row)[this.column]));
    this.kind = first && kindOf(cellsOfRow(first)[this.column]);
    if (this.kind && this.kind !== "number") this.times = await timeReader(this.kind, this.dateOrder);
  }

  /** The value, or NaN if it is missing. */
  read(row: readonly Cell[]): number {
    const cell = row[this.column];
    return this.times ? this.times.read(cell) : this.numbers.read(cell);
  }
}
