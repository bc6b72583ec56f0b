/** Matches cells with the dates and times that a filter names. A date stands for its whole day. */
import type { Message } from "@crcp/geometry/internal";
import { DataError } from "../errors.js";
import { kindOf } from "./axes.js";
import { DAY, type DateOrder, orderDoubt, TimeReader } from "./times.js";

interface Span {
  value: string;
  isClock: boolean;
  /** NaN if the value can be read in two ways. It then matches the cells that start with its text. */
  start: number;
  isDay: boolean;
}

export class TimeMatcher {
  /** The dates that matched a cell with a time of day. */
  readonly wholeDays = new Set<string>();
  private readonly spans: Span[];
  private readonly dates: TimeReader;
  private readonly clocks = new TimeReader(true);
  /** The first cell whose match rests on the day being first, before any cell has shown the order. */
  private doubtful: string | undefined;

  constructor(values: readonly string[], order?: DateOrder) {
    this.dates = new TimeReader(false, order);
    this.spans = values.map((value) => {
      const isClock = kindOf(value) === "clock";
      const reader = new TimeReader(isClock, order);
      const time = attempt(reader, value);
      const isSure = Number.isNaN(reader.monthFirst) && (isClock || order || /\d{4}/.test(value));
      return {
        value,
        isClock,
        start: isSure ? time : NaN,
        isDay: !/\d:\d\d|\dT\d|\d ?[ap]\.?m/i.test(value),
      };
    });
  }

  study(cell: string): void {
    if (kindOf(cell) === "time") attempt(this.dates, cell);
  }

  /** The filter's values that a cell matches, though its text differs. */
  matches(cell: string): string[] {
    const kind = kindOf(cell) ?? "number";
    if (kind === "number") return [];
    const reader = kind === "clock" ? this.clocks : this.dates;
    const time = attempt(reader, cell);
    const found: string[] = [];
    for (const { value, isClock, start, isDay } of this.spans) {
      if (value === cell || isClock !== (kind === "clock")) continue;
      const holds = (at: number): boolean => (isDay ? at >= start && at < start + DAY : at === start);
      const byText =
        Number.isNaN(start) && isDay && cell.startsWith(value) && /[ T,]/.test(cell[value.length]);
      if (!Number.isNaN(reader.monthFirst) && holds(time) !== holds(reader.monthFirst))
        this.doubtful ??= cell;
      if (!byText && !holds(time)) continue;
      found.push(value);
      if (isDay && time !== start) this.wholeDays.add(value);
    }
    return found;
  }

  /** What to say if a row may have been judged with its day and month exchanged. */
  doubt(): Message | undefined {
    return this.doubtful === undefined || this.dates.order === "dmy" ? undefined : orderDoubt(this.doubtful);
  }
}

/** A filter's column may hold any text, so what is no time just does not match. */
function attempt(reader: TimeReader, text: string): number {
  try {
    return reader.read(text);
  } catch (error) {
    if (error instanceof DataError) return NaN;
    throw error;
  }
}
