import { CrcpError, OptionError } from "@crcp/geometry";
import { type Message, msg } from "@crcp/geometry/internal";

/** A file cannot be read, or could be read in two ways. */
export class DataError extends CrcpError {
  override name = "DataError";
}

/** The coordinates or the colors were not named, and the columns' names do not settle them. */
export class ChoiceError extends OptionError {
  /** @param example An option that settles the choice. */
  constructor(
    message: string | Message,
    readonly format: string,
    readonly columns: readonly string[],
    readonly example?: Message,
  ) {
    super(example ? msg`${message}; for example, add ${example}` : message);
  }
}

/** Text from a file as a message shows it: quoted, escaped and cut short. */
export function quote(value: unknown): string {
  const text = String(value);
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}

/** A number with its noun: "1 row", "1,200 rows". */
export function counted(count: number, noun: string): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${noun}${count === 1 ? "" : "s"}`;
}

/** Gives a failure inside a library or the system as our own error, and passes ours through. */
export function asDataError(error: unknown, context: string): CrcpError {
  if (error instanceof CrcpError) return error;
  return new DataError(`${context}: ${error instanceof Error ? error.message : String(error)}`);
}

/** Puts the name of the file before the message of an error of ours. */
export function inFile(file: string, error: unknown): unknown {
  if (!(error instanceof CrcpError) || error.place.file !== undefined) return error;
  const text = msg`${file}: ${error.text}`;
  return Object.assign(error, { text, message: String(text), place: { ...error.place, file } });
}
