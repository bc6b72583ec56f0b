/**
 * Turns rows into points as they stream by. Memory is linear and flat: 8 bytes a coordinate, 4 each for
 * color and row number, and the ids' own bytes.
 */
import { LimitError } from "@crcp/geometry";
import type { Choice } from "./choose.js";
import type { Categories, Dataset, LeftOut } from "./dataset.js";
import { OFF_EARTH } from "./degrees.js";
import { counted, DataError, option, quote } from "./errors.js";
import type { ColumnFilter } from "./filters.js";
import { limits } from "./limits.js";
import { Pooling } from "./review.js";
import type { Row, Several } from "./rows.js";
import { type Cell, Skip } from "./table.js";
import { TextColumnBuilder, withRoom } from "./values/columns.js";
import { Dictionary, toLabel } from "./values/labels.js";
import type { ValueColumn } from "./values/value-column.js";

const FILTERED = new Skip("not chosen by `where`", false);

export function noValueIn(column: string): string {
  return `no value in ${quote(column)}`;
}

type Collected = Pick<
  Dataset,
  "coords" | "colors" | "dims" | "labels" | "rows" | "ids" | "groups" | "kept" | "values" | "leftOut"
>;

/** A column of labels as it grows. */
class Coded {
  readonly names: Dictionary;
  codes = new Int32Array(0);

  constructor(
    readonly column: number,
    private readonly name: string,
  ) {
    this.names = new Dictionary(name);
  }

  finish(count: number): Categories {
    return { column: this.name, codes: this.codes.subarray(0, count), labels: this.names.labels };
  }
}

export class Collector {
  readonly poolings: Pooling[];
  private readonly colors: Coded | undefined;
  private readonly groups: Coded | undefined;
  private readonly kept: Coded[];
  private readonly ids = new TextColumnBuilder();
  private readonly leftOut = new Map<string, LeftOut>();
  private readonly missing: Skip[] = [];
  private readonly values: Float64Array[];
  private coords = new Float64Array(0);
  private rows = new Int32Array(0);
  private hasTimes = false;
  private count = 0;
  private row = 0;

  /** Several columns that may give the colors are all collected, after those that the choice keeps. */
  constructor(
    private readonly columns: readonly string[],
    private readonly choice: Choice,
    private readonly axes: readonly ValueColumn[],
    private readonly keptValues: readonly ValueColumn[],
    private readonly filters: readonly ColumnFilter[],
    private readonly strict: boolean,
  ) {
    const coded = (column: number): Coded => new Coded(column, columns[column]);
    this.colors = choice.colors.length === 1 ? coded(choice.colors[0]) : undefined;
    this.poolings = choice.frames.map((column) => new Pooling(column));
    this.groups = choice.group === undefined ? undefined : coded(choice.group);
    this.kept = [...choice.kept, ...(this.colors ? [] : choice.colors)].map(coded);
    this.values = keptValues.map(() => new Float64Array(0));
  }

  add(batch: readonly Row[]): void {
    if (this.row + batch.length > limits.rows) {
      throw new LimitError(`the file has more than ${counted(limits.rows, "row")}`);
    }
    this.hasTimes = this.axes.some(({ times }) => times);
    let room = this.count + batch.length;
    this.reserve(room);
    for (const row of batch) {
      this.row++;
      if (Array.isArray(row)) this.leaveOut(this.addPoint(row));
      else if (row instanceof Skip) this.leaveOut(row);
      else {
        const { points } = row as Several;
        room += points.length;
        this.reserve(room);
        for (const skip of new Set(points.map((point) => this.addPoint(point)))) this.leaveOut(skip);
      }
    }
    if (this.count > limits.points) {
      throw new LimitError(
        `the file has more than ${counted(limits.points, "point")}; choose some with ${option("where")}`,
      );
    }
  }

  finish(): Collected {
    const { count, choice, axes, keptValues } = this;
    const settle = ({ column, times }: ValueColumn, stored: Float64Array): void => {
      try {
        times?.settle(stored);
      } catch (error) {
        throw this.placed(error, column);
      }
    };
    for (const axis of axes) settle(axis, this.coords);
    const values = keptValues.map((kept, i) => {
      settle(kept, this.values[i]);
      const column = this.columns[kept.column];
      return { column, kind: kept.kind ?? "number", values: this.values[i].subarray(0, count) };
    });
    const colors = this.colors?.finish(count);
    return {
      coords: this.coords.subarray(0, count * axes.length),
      colors: colors?.codes ?? new Int32Array(count),
      dims: axes.length,
      labels: colors?.labels ?? [""],
      rows: this.rows.subarray(0, count),
      ids: choice.id === undefined ? undefined : this.ids.finish(),
      groups: this.groups?.finish(count),
      kept: this.kept.length > 0 ? this.kept.map((kept) => kept.finish(count)) : undefined,
      values: values.length > 0 ? values : undefined,
      leftOut: [...this.leftOut.values()],
    };
  }

  private reserve(points: number): void {
    this.coords = withRoom(this.coords, points * this.axes.length);
    this.rows = withRoom(this.rows, points);
    for (const coded of [this.colors, this.groups, ...this.kept]) {
      if (coded) coded.codes = withRoom(coded.codes, points);
    }
    for (const [i, values] of this.values.entries()) this.values[i] = withRoom(values, points);
  }

  private addPoint(row: readonly Cell[]): Skip | undefined {
    const { choice, coords, axes, colors, groups, poolings, count } = this;
    let chosen = true;
    // Every filter sees every row, so that each knows which of its values occur.
    for (const filter of this.filters) chosen = filter.keeps(row) && chosen;
    if (!chosen) return FILTERED;

    const base = count * axes.length;
    const absent = this.readAxes(row, base);
    if (absent >= 0) return this.missingIn(absent);
    if (choice.unproject) coords.set(choice.unproject(coords[base], coords[base + 1]), base);
    if (choice.geographic && (coords[base] < -180 || coords[base] > 360 || Math.abs(coords[base + 1]) > 90))
      return OFF_EARTH;
    const color = colors ? toLabel(row[colors.column]) : "";
    if (colors && color === "") return this.missingIn(colors.column);
    if (groups) {
      const group = toLabel(row[groups.column]);
      if (group === "") return this.missingIn(groups.column);
      groups.codes[count] = groups.names.codeOf(group);
    }
    if (colors) colors.codes[count] = colors.names.codeOf(color);
    this.rows[count] = this.row;
    if (choice.id !== undefined) this.ids.push(toLabel(row[choice.id]));
    if (this.hasTimes) for (let axis = 0; axis < axes.length; axis++) axes[axis].times?.storedAt(base + axis);
    if (this.kept.length + this.keptValues.length > 0) this.keep(row);
    for (let i = 0; i < poolings.length; i++) poolings[i].see(row, groups ? groups.codes[count] : 0);
    this.count++;
    return undefined;
  }

  /** Gives the first column with no value, or -1. Reads on past it, since bad text is always an error. */
  private readAxes(row: readonly Cell[], base: number): number {
    const { coords, axes } = this;
    let absent = -1;
    let axis = 0;
    try {
      for (; axis < axes.length; axis++) {
        const value = axes[axis].read(row);
        coords[base + axis] = value;
        if (absent < 0 && Number.isNaN(value)) absent = axes[axis].column;
      }
    } catch (error) {
      throw this.placed(error, axes[axis].column, `row ${this.row}, `);
    }
    return absent;
  }

  private keep(row: readonly Cell[]): void {
    const { count, keptValues } = this;
    for (const { codes, names, column } of this.kept) codes[count] = names.codeOf(toLabel(row[column]));
    for (let i = 0; i < keptValues.length; i++) {
      try {
        this.values[i][count] = keptValues[i].read(row);
      } catch (error) {
        throw this.placed(error, keptValues[i].column, `row ${this.row}, `);
      }
      keptValues[i].times?.storedAt(count);
    }
  }

  private missingIn(column: number): Skip {
    this.missing[column] ??= new Skip(noValueIn(this.columns[column]), true);
    return this.missing[column];
  }

  private leaveOut(skip: Skip | undefined): void {
    if (!skip) return;
    const { faulty } = skip;
    const reason = String(skip.reason);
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
