/**
 * Turns rows into points as they stream by. Memory is linear and flat: 8 bytes a coordinate, 4 each for
 * color and row number, and the ids' own bytes.
 */
import { LimitError } from "@crcp/geometry";
import type { Choice } from "./choose.js";
import type { Dataset, LeftOut } from "./dataset.js";
import { counted, DataError, quote } from "./errors.js";
import type { ColumnFilter } from "./filters.js";
import { limits } from "./limits.js";
import { type Cell, type Row, Skip } from "./table.js";
import { TextColumnBuilder, withRoom } from "./values/columns.js";
import { Dictionary, toLabel } from "./values/labels.js";
import { NumberReader } from "./values/numbers.js";
import type { TimeReader } from "./values/times.js";

const FILTERED = new Skip("not chosen by --where", false);
const OFF_EARTH = new Skip("not on Earth (longitude must be within ±180 and latitude within ±90)", true);

type Collected = Pick<
  Dataset,
  "coords" | "colors" | "dims" | "labels" | "rows" | "ids" | "groups" | "leftOut"
>;

export class Collector {
  readonly colorNames: Dictionary;
  readonly groupNames: Dictionary;
  private readonly ids = new TextColumnBuilder();
  private readonly leftOut = new Map<string, LeftOut>();
  private readonly missing: Skip[] = [];
  private coords = new Float64Array(0);
  private colors = new Int32Array(0);
  private groups = new Int32Array(0);
  private rows = new Int32Array(0);
  /** For dates read before their order was known: a place in `coords`, then its value with the month first. */
  private doubts = new Float64Array(0);
  private doubtCount = 0;
  private hasTimes = false;
  private count = 0;
  private row = 0;

  /** @param readers One for each axis. */
  constructor(
    private readonly columns: readonly string[],
    private readonly choice: Choice,
    readonly readers: (NumberReader | TimeReader)[],
    private readonly filters: readonly ColumnFilter[],
    private readonly strict: boolean,
  ) {
    this.colorNames = new Dictionary(columns[choice.color]);
    this.groupNames = new Dictionary(columns[choice.group ?? 0]);
  }

  add(batch: readonly Row[]): void {
    if (this.row + batch.length > limits.rows) {
      throw new LimitError(`the file has more than ${counted(limits.rows, "row")}`);
    }
    this.hasTimes = this.readers.some((reader) => !(reader instanceof NumberReader));
    const room = this.count + batch.length;
    this.coords = withRoom(this.coords, room * this.readers.length);
    this.colors = withRoom(this.colors, room);
    this.rows = withRoom(this.rows, room);
    if (this.choice.group !== undefined) this.groups = withRoom(this.groups, room);
    for (const row of batch) {
      this.row++;
      const skip = row instanceof Skip ? row : this.addRow(row);
      if (skip) this.leaveOut(skip);
    }
    if (this.count > limits.points) {
      throw new LimitError(
        `the file has more than ${counted(limits.points, "point")}; choose some with --where`,
      );
    }
  }

  finish(): Collected {
    const { count, choice, columns, readers } = this;
    const dims = readers.length;
    readers.forEach((reader, axis) => {
      if (reader instanceof NumberReader) return;
      try {
        reader.checkOrder();
      } catch (error) {
        throw this.placed(error, choice.axes[axis]);
      }
      if (reader.order !== "mdy") return;
      for (let i = 0; i < this.doubtCount; i += 2) {
        if (this.doubts[i] % dims === axis) this.coords[this.doubts[i]] = this.doubts[i + 1];
      }
    });
    const { group } = choice;
    const codes = this.groups.subarray(0, count);
    return {
      coords: this.coords.subarray(0, count * dims),
      colors: this.colors.subarray(0, count),
      dims,
      labels: this.colorNames.labels,
      rows: this.rows.subarray(0, count),
      ids: choice.id === undefined ? undefined : this.ids.finish(),
      groups:
        group === undefined ? undefined : { column: columns[group], codes, labels: this.groupNames.labels },
      leftOut: [...this.leftOut.values()],
    };
  }

  private addRow(row: readonly Cell[]): Skip | undefined {
    const { choice, coords, readers, count } = this;
    let kept = true;
    // Every filter sees every row, so that each knows which of its values occur.
    for (const filter of this.filters) kept = filter.keeps(row) && kept;
    if (!kept) return FILTERED;

    const base = count * readers.length;
    const absent = this.readAxes(row, base);
    if (absent >= 0) return this.missingIn(absent);
    if (choice.geographic && (Math.abs(coords[base]) > 180 || Math.abs(coords[base + 1]) > 90))
      return OFF_EARTH;
    const color = toLabel(row[choice.color]);
    if (color === "") return this.missingIn(choice.color);
    if (choice.group !== undefined) {
      const group = toLabel(row[choice.group]);
      if (group === "") return this.missingIn(choice.group);
      this.groups[count] = this.groupNames.codeOf(group);
    }
    this.colors[count] = this.colorNames.codeOf(color);
    this.rows[count] = this.row;
    if (choice.id !== undefined) this.ids.push(toLabel(row[choice.id]));
    if (this.hasTimes) this.keepDoubts(base);
    this.count++;
    return undefined;
  }

  /** Gives the first column with no value, or -1. Reads on past it, since bad text is always an error. */
  private readAxes(row: readonly Cell[], base: number): number {
    const { coords, readers } = this;
    const { axes } = this.choice;
    let absent = -1;
    let axis = 0;
    try {
      for (; axis < axes.length; axis++) {
        const value = readers[axis].read(row[axes[axis]]);
        coords[base + axis] = value;
        if (absent < 0 && Number.isNaN(value)) absent = axes[axis];
      }
    } catch (error) {
      throw this.placed(error, axes[axis], `row ${this.row}, `);
    }
    return absent;
  }

  private keepDoubts(base: number): void {
    for (let axis = 0; axis < this.readers.length; axis++) {
      const reader = this.readers[axis];
      if (reader instanceof NumberReader || Number.isNaN(reader.monthFirst)) continue;
      this.doubts = withRoom(this.doubts, this.doubtCount + 2);
      this.doubts[this.doubtCount++] = base + axis;
      this.doubts[this.doubtCount++] = reader.monthFirst;
    }
  }

  private missingIn(column: number): Skip {
    this.missing[column] ??= new Skip(`no value in ${quote(this.columns[column])}`, true);
    return this.missing[column];
  }

  private leaveOut({ reason, faulty }: Skip): void {
    if (faulty && this.strict) throw new DataError(`row ${this.row}: ${reason}`);
    const known = this.leftOut.get(reason);
    if (known) known.count++;
    else this.leftOut.set(reason, { reason, faulty, count: 1, firstRow: this.row });
  }

  private placed(error: unknown, column: number, row = ""): unknown {
    if (!(error instanceof DataError)) return error;
    return new DataError(`${row}column ${quote(this.columns[column])}: ${error.message}`);
  }
}
