/**
 * One number for each point. Some files spread it over columns: a hemisphere or minutes beside the degrees, or a date
 * beside the time of day.
 */
import type { AxisKind } from "../dataset.js";
import { quote } from "../errors.js";
import type { KnownExport } from "../known-exports.js";
import { fold, matches } from "../names.js";
import type { Batch, Context } from "../table.js";
import { type Angle, signOf } from "../values/angles.js";
import { withRoom } from "../values/columns.js";
import { toLabel } from "../values/labels.js";
import { cellsOf } from "../vectors/cells.js";
import { Coder } from "./coder.js";
import { type Entries, type Read, type Reading, ValueColumn } from "./value-column.js";

const DAY = 86_400_000;
const CLOCK_NAME = /time|hour|clock|zeit|heure|hora|utc|gmt/i;
const DATE_NAME = /^(date|day|datum|fecha|data|jour)(utc|gmt|local)?$/;
const HEMISPHERE_NAMES = {
  latitude:
    /^(gps)?(lat(itude)?)?(n\/?s|s\/?n|north\/?south|hem(i|is|isphere)?)(ind(icator)?)?$|lat(itude)?(dir(ection)?|ref|card(inal)?|ind(icator)?|h)$|^(ns|hem\w*|dir)lat/,
  longitude:
    /^(gps)?(lon(g|gitude)?|lng)?(e\/?w|w\/?e|east\/?west|hem(i|is|isphere)?)(ind(icator)?)?$|(lon(g|gitude)?|lng)(dir(ection)?|ref|card(inal)?|ind(icator)?|h)$|^(ew|hem\w*|dir)lon/,
};

export class Quantity {
  readonly main: ValueColumn;
  /** Whether it is a time of day that was put on the date of another column. */
  dated = false;
  /** The columns that may complete it, by their names. Their values decide. */
  private date: ValueColumn[] = [];
  private fractions: ValueColumn[] = [];
  private hemispheres: number[] = [];
  private readonly sides = new Coder("hemisphere");
  /** The column that holds the value in rows where this one has none. */
  private readonly fallback: ValueColumn | undefined;
  /** For degrees that are stored as whole numbers, as in `latitudeE7`. */
  private readonly divisor: number = 1;
  /** For each value stored before the order of day and month was known: its place, then its shift. */
  private doubts = new Float64Array(0);
  private doubtCount = 0;
  private isStudied = false;

  /** @param taken The columns of the other axes. */
  constructor(
    readonly column: number,
    private readonly reading: Reading,
    private readonly role: Angle | "coordinate" | undefined,
    taken: readonly number[],
    known?: KnownExport,
  ) {
    const { columns } = reading;
    const name = fold(columns[column]);
    const free = columns.map((other, i) => (i === column || taken.includes(i) ? "" : fold(other)));
    const named = (...names: string[]): number[] => names.map((other) => free.indexOf(other));
    const readersOf = (found: number[], role?: "date"): ValueColumn[] =>
      found.filter((i) => i >= 0).map((i) => new ValueColumn(i, reading, role));
    this.main = new ValueColumn(column, reading, role);
    const fallback = known?.fallbacks?.[columns[column]];
    [this.fallback] = readersOf(fallback ? matches(fallback, columns) : []);
    if (role === "longitude" || role === "latitude") {
      this.divisor = 10 ** Number(/(?:itude|lat|lon|lng)e([5-7])$/.exec(name)?.[1] ?? 0);
      const hinted = (other: string, i: number): boolean =>
        HEMISPHERE_NAMES[role].test(other) ||
        (i === column + 1 && /^(\d+|(dir(ection)?|ref|hem\w*)\d?)$/.test(other));
      this.hemispheres = [...free.keys()]
        .filter((i) => hinted(free[i], i))
        .sort((a, b) => Math.abs(a - column - 0.5) - Math.abs(b - column - 0.5));
      const [, stem, unit] = /^(.*?)(degrees|degree|deg|d|)$/.exec(name) ?? [];
      const spellings = unit === "d" ? ["m s"] : ["min sec", "minutes seconds", "minute second"];
      const parts = spellings.map((pair) => named(...pair.split(" ").map((part) => stem + part)));
      // Beside a plain `lat`, `lat_min` is more often the least of some latitudes.
      this.fractions = readersOf(
        parts.find(([minutes, seconds]) => minutes >= 0 && (unit || seconds >= 0)) ?? [],
      );
    } else if (CLOCK_NAME.test(name)) {
      const beside = [column - 1, column + 1].find(
        (i) => /date/.test(free[i] ?? "") && !/birth|updat/.test(free[i]),
      );
      const own = name.includes("time") ? free.indexOf(name.replace("time", "date")) : -1;
      const date = [
        ...named(fold(known?.date ?? "?")),
        own,
        free.findIndex((other) => DATE_NAME.test(other)),
        beside ?? -1,
      ];
      const parts = named("year", "month", "day");
      const whole = date.find((i) => i >= 0 && !(i === parts[2] && parts[0] >= 0));
      this.date =
        whole !== undefined ? readersOf([whole], "date") : parts.includes(-1) ? [] : readersOf(parts);
    }
  }

  /** The readers of all the columns that it may need. */
  get readers(): ValueColumn[] {
    return [this.main, ...this.date, ...this.fractions, ...(this.fallback ? [this.fallback] : [])];
  }

  get columns(): number[] {
    return [...this.readers.map(({ column }) => column), ...this.hemispheres];
  }

  get kind(): AxisKind {
    return this.dated ? "time" : (this.main.kind ?? "number");
  }

  /** Must see each batch before it is read. The first with a value decides on the further columns. */
  async study(sample: readonly Batch[], { notice }: Context): Promise<void> {
    if (this.isStudied) return;
    for (const batch of sample) for (const reader of this.readers) await reader.learn(batch);
    if (!this.main.kind) return;
    this.isStudied = true;
    const { role, reading, date } = this;
    const tell = (part: string, columns: readonly number[]): void =>
      notice(
        `${quote(reading.columns[this.column])} takes its ${part} from ${columns.map((i) => quote(reading.columns[i])).join(", ")}`,
      );
    this.dated =
      this.main.kind === "clock" &&
      date.length > 0 &&
      date.every(({ kind }) => kind === (date.length > 1 ? "number" : "time"));
    if (this.dated)
      tell(
        "date",
        date.map(({ column }) => column),
      );
    else this.date = [];
    if (role !== "longitude" && role !== "latitude") return;
    const fits = (column: number): boolean => {
      const labels = sample
        .flatMap(({ vectors }) => cellsOf(vectors[column], 1000).map(toLabel))
        .filter(Boolean);
      return 2 * labels.filter((label) => signOf(label, role) !== 0).length > labels.length;
    };
    this.hemispheres = this.hemispheres.filter(fits).slice(0, 1);
    if (this.hemispheres.length > 0) tell("hemisphere", this.hemispheres);
    if (this.fractions.length > 0)
      tell(
        "minutes",
        this.fractions.map(({ column }) => column),
      );
    if (this.divisor > 1)
      notice(`${quote(reading.columns[this.column])} holds degrees times ${this.divisor}`);
  }

  read(chosen: Entries): Read {
    const { batch, entries } = chosen;
    const read = this.main.read(chosen);
    const { values } = read;
    const others = this.fallback?.read(chosen).values;
    if (others) for (const i of entries) if (Number.isNaN(values[i])) values[i] = others[i];
    if (this.divisor > 1) for (const i of entries) values[i] /= this.divisor;
    if (this.fractions.length > 0) {
      const [minutes, seconds] = this.fractions.map((reader) => reader.read(chosen).values);
      for (const i of entries) {
        if (!Number.isInteger(values[i])) continue;
        const sign = values[i] < 0 || Object.is(values[i], -0) ? -1 : 1;
        values[i] += sign * (Math.abs(minutes[i] || 0) / 60 + Math.abs(seconds?.[i] || 0) / 3600);
      }
    }
    for (const column of this.hemispheres) {
      const codes = new Int32Array(entries.length);
      this.sides.read(batch.vectors[column], entries, codes);
      const signs = this.sides.labels.map((label) => signOf(label, this.role as Angle));
      for (const [at, i] of entries.entries()) if (signs[codes[at]] < 0) values[i] = -Math.abs(values[i]);
    }
    if (!this.dated) return read;
    const [days, months, dates] = this.date.map((reader) => reader.read(chosen));
    for (const i of entries) {
      const start = months ? Date.UTC(days.values[i], months.values[i] - 1, dates.values[i]) : days.values[i];
      values[i] += Math.floor(start / DAY) * DAY;
    }
    return { values, shifts: days.shifts };
  }

  /** Puts the values of some entries into `stored`, from `start` on and `stride` apart. */
  store(
    { values, shifts }: Read,
    entries: Int32Array,
    stored: Float64Array,
    start: number,
    stride: number,
  ): void {
    for (let i = 0; i < entries.length; i++) stored[start + i * stride] = values[entries[i]];
    if (!shifts) return;
    this.doubts = withRoom(this.doubts, this.doubtCount + 2 * entries.length);
    for (let i = 0; i < entries.length; i++) {
      this.doubts[this.doubtCount++] = start + i * stride;
      this.doubts[this.doubtCount++] = shifts[entries[i]];
    }
  }

  /** After the last row, corrects the values that were stored before the order of day and month was known. */
  settle(stored: Float64Array): void {
    const reader = this.date[0] ?? this.main;
    try {
      reader.times?.checkOrder();
      reader.times?.checkYear();
    } catch (error) {
      throw reader.placed(error);
    }
    if (reader.times?.order !== "mdy") return;
    for (let i = 0; i < this.doubtCount; i += 2) stored[this.doubts[i]] += this.doubts[i + 1];
  }
}
