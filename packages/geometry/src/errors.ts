import { type Message, msg } from "./message.js";

/** Where in the user's data a fault lies. */
export interface Place {
  file?: string;
  /** Counted from 1, as the message counts it. */
  row?: number;
  column?: string;
}

/** Every error that crcp throws on purpose. Its message names the cause and the place. */
export class CrcpError extends Error {
  override name = "CrcpError";
  /** The message, with the options that it mentions as data. */
  readonly text: Message;
  /** Set where a program has reason to tell this fault from others. */
  readonly code: string | undefined;
  readonly place: Place;

  constructor(
    text: string | Message,
    { code, cause, ...place }: Place & { code?: string; cause?: unknown } = {},
  ) {
    super(String(text), cause === undefined ? undefined : { cause });
    this.text = msg`${text}`;
    this.code = code;
    this.place = place;
  }
}

/** The points cannot be indexed. */
export class PointsError extends CrcpError {
  override name = "PointsError";

  /** @param position The input position of the point at fault, if there is one. */
  constructor(
    message: string | Message,
    readonly position?: number,
  ) {
    super(message);
  }
}

/** A box or an anchor is malformed, or has a shape that the structure does not answer. */
export class BoxError extends CrcpError {
  override name = "BoxError";
}

/** An option or a metric has a value outside its range. */
export class OptionError extends CrcpError {
  override name = "OptionError";
}

/** The chosen structure cannot serve this metric, dimension or question. */
export class UnsupportedError extends CrcpError {
  override name = "UnsupportedError";
}

/** The work would pass `maxBytes` or another stated limit. */
export class LimitError extends CrcpError {
  override name = "LimitError";
}

/** A value as an error message shows it: text is quoted, so that "1" and 1 look different. */
export function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 80));
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "a function";
  if (typeof value === "object" && value !== null) return Array.isArray(value) ? "an array" : "an object";
  return String(value);
}
