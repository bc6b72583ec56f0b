/**
 * Turns batches into points as they stream by, a column at a time. Memory is linear and flat: 8 bytes a coordinate,
 * 4 for the row number and for each column of labels, and the ids' own bytes.
 */
import { LimitError } from "@crcp/geometry";
import { msg, option } from "@crcp/geometry/internal";
import type { Categories, Dataset } from "../dataset.js";
import { counted } from "../errors.js";
import { limits } from "../limits.js";
import type { Geometry } from "../spatial.js";
import { type Batch, Skip, type Table } from "../table.js";
import { TextColumnBuilder, withRoom } from "../values/columns.js";
import { toLabel } from "../values/labels.js";
import { cellAt } from "../vectors/cells.js";
import { counting, decoded } from "../vectors/take.js";
import { pickSpans, spansOf, type Vector } from "../vectors/vector.js";
import type { Choice } from "./choose.js";
import { Coder } from "./coder.js";
import { isOnEarth, OFF_EARTH } from "./degrees.js";
import { renumbered } from "./drop-points.js";
import { type Ledger, noValueIn } from "./ledger.js";
import type { Quantity } from "./quantity.js";
import type { ColumnFilter } from "./row-filter.js";

const FILTERED = new Skip(msg`not chosen by ${option("where")}`, false);

/** A column of labels as it grows. */
class Coded {
  codes = new Int32Array(0);
  readonly coder: Coder;

  constructor(readonly name: string) {
    this.coder = new Coder(name);
  }
}

export class Collector {
  rowCount = 0;
  private count = 0;
  private coords = new Float64Array(0);
  private rows = new Int32Array(0);
  private readonly values: Float64Array[];
  private readonly ids = new TextColumnBuilder();
  private readonly shapes: (Geometry | undefined)[] = [];
  /** By column, for all the parts that labels play. */
  private readonly coded = new Map<number, Coded>();
  private readonly flags: Coder | undefined;

  constructor(
    private readonly table: Table,
    private readonly choice: Choice,
    private readonly axes: readonly Quantity[],
    private readonly keptValues: readonly Quantity[],
    private readonly filters: readonly ColumnFilter[],
    private readonly ledger: Ledger,
  ) {
    const { colors, candidates, group, kept, frames, flag } = choice;
    for (const column of [
      ...colors,
      ...candidates,
      group,
      ...kept,
      ...frames.map(({ column }) => column),
      table.hidden?.segments,
    ]) {
      if (column !== undefined) this.coded.set(column, new Coded(table.columns[column] ?? "segment"));
    }
    this.values = keptValues.map(() => new Float64Array(0));
    this.flags = flag && new Coder(table.columns[flag.column]);
    // A count that the file states is believed only as far as that costs no memory.
    if (filters.length === 0) this.reserve(Math.min(table.rowCount ?? 0, 1 << 25));
  }

  add(batch: Batch): void {
    const { choice, axes, ledger } = this;
    const { length, vectors, skips } = batch;
    const rows = this.numberRows(batch);
    let entries = counting(0, length);
    const reasons: (Skip | undefined)[] = [];
    /** Leaves out the entries for which there is a reason. */
    const sift = (reasonOf: (entry: number, at: number) => Skip | false | undefined): void => {
      let kept = 0;
      for (let at = 0; at < entries.length; at++) {
        const reason = reasonOf(entries[at], at);
        if (!reason) entries[kept++] = entries[at];
        else if (reasons.length === 0) Object.assign(reasons, { length, [entries[at]]: reason });
        else reasons[entries[at]] = reason;
      }
      entries = entries.subarray(0, kept);
    };

    if (skips) sift((i) => skips[i]?.faulty === false && skips[i]);
    // Every filter sees every row, so that each knows which of its values occur.
    for (const kept of this.filters.map((filter) => filter.keeps(batch)))
      sift((i) => kept[i] === 0 && FILTERED);
    if (skips) sift((i) => skips[i]);
    const codes = new Int32Array(entries.length);
    if (choice.flag && this.flags) {
      const { column, bad, skip } = choice.flag;
      this.flags.read(vectors[column], entries, codes);
      const isBad = this.flags.labels.map((label) => bad.test(label));
      sift((_, at) => isBad[codes[at]] && skip);
    }

    // All axes are read before a row is left out, since bad text is always an error.
    const read = axes.map((axis) => axis.read({ batch, entries, rows }));
    for (const [axis, { values }] of read.entries()) {
      if (allFinite(values, entries)) continue;
      const missing = noValueIn(this.table.columns[axes[axis].column]);
      // An infinite coordinate is no place, but an axis that only filters may hold any number.
      const onlyFilters = axis >= choice.given.length;
      sift((i) => (onlyFilters ? Number.isNaN(values[i]) : !Number.isFinite(values[i])) && missing);
    }
    if (choice.geographic) {
      const [{ values: x }, { values: y }] = read;
      if (choice.unproject) for (const i of entries) [x[i], y[i]] = choice.unproject(x[i], y[i]);
      sift((i) => !isOnEarth(x[i], y[i]) && OFF_EARTH);
    }

    this.reserve(this.count + entries.length);
    const needed = [...choice.colors, ...(choice.group === undefined ? [] : [choice.group])];
    const before = entries.length;
    for (const column of needed) {
      const { coder, name, codes } = this.code(column, vectors[column], entries);
      const { empty } = coder;
      if (empty < 0) continue;
      const missing = noValueIn(name);
      sift((_, at) => codes[this.count + at] === empty && missing);
    }
    for (const column of this.coded.keys()) {
      if (entries.length < before || !needed.includes(column)) this.code(column, vectors[column], entries);
    }

    const { count } = this;
    for (const [axis, quantity] of axes.entries()) {
      quantity.store(read[axis], entries, this.coords, count * axes.length + axis, axes.length);
    }
    for (const [i, quantity] of this.keptValues.entries()) {
      quantity.store(quantity.read({ batch, entries, rows }), entries, this.values[i], count, 1);
    }
    const ownRows = this.rows;
    for (let at = 0; at < entries.length; at++) ownRows[count + at] = rows[entries[at]];
    if (choice.id !== undefined) this.addIds(decoded(vectors[choice.id]), entries);
    const { shapes } = this.table.hidden ?? {};
    if (shapes !== undefined)
      for (const i of entries) this.shapes.push(cellAt(vectors[shapes], i) as Geometry);
    for (let i = 0; i < reasons.length; i++) {
      const reason = reasons[i];
      if (reason) ledger.leaveOut(reason, rows[i]);
    }
    this.count += entries.length;
    if (this.count > limits.points) {
      throw new LimitError(
        msg`the file has more than ${counted(limits.points, "point")}; choose some with ${option("where")}`,
      );
    }
  }

  /** The labels of a column that was collected, numbered in the order in which the points have them. */
  categories(column: number): Categories {
    const { name, codes, coder } = this.coded.get(column) as Coded;
    return renumbered({ column: name, codes: codes.subarray(0, this.count), labels: coder.labels });
  }

  finish(): Pick<Dataset, "coords" | "dims" | "rows" | "ids" | "values" | "shapes" | "segments"> {
    const { count, choice, axes, table } = this;
    for (const axis of axes) axis.settle(this.coords);
    const values = this.keptValues.map((quantity, i) => {
      quantity.settle(this.values[i]);
      const { column, kind, dated } = quantity;
      return {
        column: table.columns[column],
        kind,
        values: this.values[i].subarray(0, count),
        ...(dated && { dated }),
      };
    });
    const { segments } = table.hidden ?? {};
    return {
      coords: this.coords.subarray(0, count * axes.length),
      dims: axes.length,
      rows: this.rows.subarray(0, count),
      ids: choice.id === undefined ? undefined : this.ids.finish(),
      values: values.length > 0 ? values : undefined,
      shapes: this.shapes.some(Boolean)
        ? this.shapes.map((shape, point) => shape ?? this.pointAt(point))
        : undefined,
      segments: segments === undefined ? undefined : this.categories(segments).codes,
    };
  }

  private pointAt(point: number): Geometry {
    const start = point * this.axes.length;
    return { type: "Point", coordinates: [this.coords[start], this.coords[start + 1]] };
  }

  private numberRows({ length, continues }: Batch): Int32Array {
    if (this.rowCount + length > limits.rows)
      throw new LimitError(`the file has more than ${counted(limits.rows, "row")}`);
    const rows = counting(this.rowCount + 1, this.rowCount + 1 + length);
    if (continues)
      for (let i = 0; i < length; i++) rows[i] = (rows[i - 1] ?? this.rowCount) + 1 - continues[i];
    this.rowCount = rows[length - 1] ?? this.rowCount;
    return rows;
  }

  private reserve(points: number): void {
    this.coords = withRoom(this.coords, points * this.axes.length);
    this.rows = withRoom(this.rows, points);
    for (const coded of this.coded.values()) coded.codes = withRoom(coded.codes, points);
    for (const [i, values] of this.values.entries()) this.values[i] = withRoom(values, points);
  }

  private code(column: number, vector: Vector, entries: Int32Array): Coded {
    const coded = this.coded.get(column) as Coded;
    coded.coder.read(vector, entries, coded.codes.subarray(this.count));
    return coded;
  }

  private addIds(vector: Vector, entries: Int32Array): void {
    const spans = spansOf(vector);
    if (spans && this.ids.pushPlain(entries.length < vector.length ? pickSpans(spans, entries) : spans))
      return;
    for (const entry of entries) this.ids.push(toLabel(cellAt(vector, entry)));
  }
}

function allFinite(values: Float64Array, entries: Int32Array): boolean {
  for (let at = 0; at < entries.length; at++) if (!Number.isFinite(values[entries[at]])) return false;
  return true;
}
