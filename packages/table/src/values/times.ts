/**
 * Dates and times as milliseconds since 1970, UTC unless they carry a zone. A value is cut into date,
 * clock and zone; each distinct date is resolved once, so a long column costs one match a row.
 */

import { type Message, msg, option } from "@crcp/geometry/internal";
import { DateTime, IANAZone } from "luxon";
import { DataError, quote } from "../errors.js";
import type { Cell } from "../table.js";
import { isMissing } from "./numbers.js";

export type DateOrder = "dmy" | "mdy" | "ymd";

/** The start of a date with the day first, the month first and the year first; NaN where it cannot be. */
type Starts = [dmy: number, mdy: number, ymd: number];

const CLOCK = /(?:^|T|,? +(?:at )?|_)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?([ap]m\b)? *(.*)$/i;
const USUAL = /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d[\d:.Z+-]*$/;
/** Other spellings, each brought to date, clock and zone in that order. */
const RESPELLINGS: [RegExp, string][] = [
  [/\s+/g, " "],
  [/(?<=\d ?)([ap])\. ?m\b\.?/i, "$1m"],
  // ISO 8601's basic form, and its times that end at the hour or the minute.
  [/^(\d{4})(\d\d)(\d\d)T/, "$1-$2-$3T"],
  [/(?<=\dT)(\d\d)(\d\d)(\d\d)(?!\d)/, "$1:$2:$3"],
  [/(?<=\dT)(\d\d)(\d\d)(?![\d.,])/, "$1:$2"],
  [/(?<=\dT)(\d\d)(?![\d:.,])/, "$1:00"],
  [/(?<= )(\d\d?) ?([ap]m)\b/i, "$1:00 $2"],
  // C's asctime and the date command put the year last.
  [/^((?:[a-z]+,? )?[a-z]+ \d\d?) (\d\d?:\d\d.*) (\d{4})$/i, "$1 $3 $2"],
  // Web servers and SAS join the clock to the date with a colon.
  [/^(\d\d?)\/?([a-z]{3})\/?(\d{4})(?::|$)/i, "$1 $2 $3 "],
  [/^(\d{4})年(\d\d?)月(\d\d?)日 ?/, "$1-$2-$3 "],
];
const OFFSET = /^(?:UTC|GMT)? ?([+-])(\d\d?):?([0-5]\d)?(?: ?(?:\[.*\]|\(.*\)|[A-Z]{3,5}))?$/;
const NUMERIC = /^(\d\d?)([/.-]) ?(\d\d?)\2 ?(\d\d|\d{4})$/;
const FORMATS = [
  ...["yyyy-M-d", "yyyy/M/d", "yyyy.M.d", "yyyy:M:d", "yyyy-MMM-d", "d-MMM-yy"],
  ...["MMM", "MMMM"].flatMap((month) => [`d ${month} yyyy`, `d-${month}-yyyy`, `${month} d yyyy`]),
];
/** Hours east of UTC. Abbreviations with several meanings (CST, IST, BST) are left out on purpose. */
const ZONES = new Map(
  Object.entries({
    ...{ "": 0, Z: 0, UTC: 0, UT: 0, GMT: 0, WET: 0, WEST: 1, CET: 1, CEST: 2, EET: 2, EEST: 3, JST: 9 },
    ...{ EST: -5, EDT: -4, MST: -7, MDT: -6, PST: -8, PDT: -7, AEST: 10, AEDT: 11, NZST: 12, NZDT: 13 },
  }),
);
const MINUTE = 60_000;
export const DAY = 1440 * MINUTE;
const FIRST = { dmy: "day", mdy: "month", ymd: "year" };

export class TimeReader {
  /** While the order is unknown `read` takes the day first, and this is the value with the month first. */
  monthFirst = NaN;
  /** The first value that depends on the order. */
  doubtful: string | undefined;
  private readonly days = new Map<string, Starts>();
  /** The order that was asked for, as opposed to one that the values show. */
  private readonly given: DateOrder | undefined;

  /** @param clock Whether the values are times of day, which count from midnight. */
  constructor(
    private readonly clock: boolean,
    public order?: DateOrder,
  ) {
    this.given = order;
  }

  /** The value, or NaN if it is missing. */
  read(cell: Cell): number {
    this.monthFirst = NaN;
    if (cell instanceof Date && !this.clock) return cell.getTime();
    if (isMissing(cell)) return NaN;
    const text = respell(String(cell).trim());
    const match = text.length < 100 && typeof cell === "string" ? CLOCK.exec(text) : null;
    const date = match ? text.slice(0, match.index) : text.slice(0, 100);
    const midnight = date === "" ? 0 : NaN;
    const [dmy, mdy, ymd] = this.clock ? [midnight, midnight, midnight] : this.startOf(date);
    const time = match ? sinceMidnight(match, this.clock) : 0;
    if (Number.isNaN(time) || (Number.isNaN(dmy) && Number.isNaN(mdy) && Number.isNaN(ymd))) {
      throw new DataError(`${quote(cell)} is not ${this.clock ? "a time of day" : "a date or time"}`);
    }
    const zone = match?.[6] ?? "";
    if (dmy === mdy && this.order !== "ymd") return toUtc(dmy + time, zone);
    if (Number.isNaN(dmy) && Number.isNaN(mdy) && !this.given) {
      throw new DataError(
        msg`${quote(cell)} may have the year first; settle it with ${option("dateOrder", "ymd")}, or another order`,
      );
    }
    if (Number.isNaN(dmy)) this.order ??= "mdy";
    if (Number.isNaN(mdy)) this.order ??= "dmy";
    if (!this.order) {
      this.doubtful ??= text;
      this.monthFirst = toUtc(mdy + time, zone);
    }
    const { order = "dmy" } = this;
    const start = order === "ymd" ? ymd : order === "mdy" ? mdy : dmy;
    if (Number.isNaN(start)) {
      throw new DataError(
        msg`${quote(cell)} is no date with the ${FIRST[order]} first; mend it, or set ${option("dateOrder")}`,
      );
    }
    return toUtc(start + time, zone);
  }

  /** Throws if dates like 24/01/31 lie closer together with the year first than as they were read. */
  checkYear(): void {
    if (this.given) return;
    const dates = [...this.days].filter(([date]) => NUMERIC.test(date));
    const span = (place: number): number => {
      const starts = Float64Array.from(dates, ([, all]) => all[place]).sort();
      return starts[starts.length - 1] - starts[0];
    };
    const taken = this.order === "mdy" ? 1 : 0;
    if (!(span(2) < span(taken))) return;
    const [[date, starts]] = dates;
    const day = (start: number): string => new Date(start).toISOString().slice(0, 10);
    throw new DataError(
      msg`${quote(date)} could be ${day(starts[taken])}, but the column fits ${day(starts[2])} better; settle it with ${option("dateOrder", "ymd")} or ${option("dateOrder", this.order ?? "dmy")}`,
    );
  }

  /** Throws if some value depends on an order that no value has shown. */
  checkOrder(): void {
    if (this.order || this.doubtful === undefined) return;
    throw new DataError(orderDoubt(this.doubtful));
  }

  private startOf(date: string): Starts {
    let starts = this.days.get(date);
    if (!starts) {
      starts = resolveDate(date, this.given);
      if (this.days.size > 100_000) this.days.clear();
      this.days.set(date, starts);
    }
    return starts;
  }
}

export function orderDoubt(text: string): Message {
  const orders = msg`${option("dateOrder", "dmy")} or ${option("dateOrder", "mdy")}`;
  const year = /^\d\d\D\d\d?\D\d\d(?!\d)/.test(text)
    ? msg`, or ${option("dateOrder", "ymd")} for the year first`
    : "";
  return msg`${quote(text)} could have the day or the month first; settle it with ${orders}${year}`;
}

function respell(text: string): string {
  if (text.length >= 100 || USUAL.test(text)) return text;
  let spelled = text;
  for (const [pattern, replacement] of RESPELLINGS) spelled = spelled.replace(pattern, replacement);
  return spelled.trimEnd();
}

function resolveDate(date: string, given?: DateOrder): Starts {
  const parse = (text: string, format: string): number =>
    DateTime.fromFormat(text, format, { zone: "utc", locale: "en-US" }).toMillis();
  const bare = date
    .replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,]* /i, "")
    .replace(/(?<=\d)(st|nd|rd|th)\b|,|(?<=[a-z])\./gi, "")
    .replace(/\bsept\b/i, "Sep")
    .replace(/ +/g, " ");
  const [, first, separator, second, last] = NUMERIC.exec(bare) ?? [];
  if (separator) {
    const text = `${first}/${second}/${last}`;
    const [dmy, mdy, ymd] = ["d/M/yy", "M/d/yy", "yy/M/d"].map((format) => parse(text, format));
    // Dots come after the day, and hyphens between three short numbers follow no custom.
    if (separator === "." && !given) return [dmy, dmy, ymd];
    if (separator === "." && last.length === 4) return [dmy, mdy, dmy];
    return separator === "-" && last.length === 2 && !given ? [NaN, NaN, ymd] : [dmy, mdy, ymd];
  }
  for (const format of FORMATS) {
    const start = parse(bare, format);
    if (!Number.isNaN(start)) return [start, start, start];
  }
  return [NaN, NaN, NaN];
}

function sinceMidnight([, h, m, s = "0", fraction = "", half]: RegExpExecArray, isClock: boolean): number {
  const hours = half ? (Number(h) % 12) + (half.toLowerCase() === "pm" ? 12 : 0) : Number(h);
  const millis = fraction ? Number(`0.${fraction}e3`) : 0;
  const time = (hours * 60 + Number(m)) * MINUTE + Number(s) * 1000 + millis;
  // 24:00 ends a day, a timetable runs on past it, and second 60 is a leap second.
  const valid = Number(m) < 60 && Number(s) <= 60 && (isClock || time <= DAY) && !(half && Number(h) > 12);
  return valid ? time : NaN;
}

function toUtc(local: number, zone: string): number {
  const hours = ZONES.get(
    zone.length < 3 ? zone.toUpperCase() : zone.replace(/^Z\[.+\]$|^\[UTC\]$/i, "Z").toUpperCase(),
  );
  if (hours !== undefined) return local - hours * 60 * MINUTE;
  const [, sign, h, m = "0"] = OFFSET.exec(zone) ?? [];
  if (sign && Number(h) <= 14) return local - (sign === "-" ? -1 : 1) * (Number(h) * 60 + Number(m)) * MINUTE;
  const place = zone.replace(/^\[(.*)\]$/, "$1");
  if (place.includes("/") && IANAZone.create(place).isValid) {
    return DateTime.fromMillis(local, { zone: "utc" }).setZone(place, { keepLocalTime: true }).toMillis();
  }
  throw new DataError(
    `the time zone ${quote(zone)} is unknown or has several meanings; write it like -06:00`,
  );
}
