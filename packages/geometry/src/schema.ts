/** Each option is described once. The check, the command's flags, their help and Python's keywords come from that. */
import { OptionError, show } from "./errors.js";
import { msg, option } from "./message.js";

const isText = (value: unknown): boolean => typeof value === "string" || typeof value === "number";
const isNumber = (value: unknown): boolean => typeof value === "number" && value >= 0;

/** For each kind of value, its test and its name in an error. */
const KINDS = {
  boolean: [(value) => typeof value === "boolean", "true or false"],
  number: [isNumber, "a number that is not negative"],
  /** After a flag, `all` stands for `Infinity`. */
  count: [
    (value) => value === Infinity || (Number.isInteger(value) && (value as number) > 0),
    "a whole number above 0",
  ],
  /** After a flag it may have a unit, as in `4GB`. */
  bytes: [isNumber, "a number of bytes"],
  /** A name, a column, or a quantity such as `4.5` or `"200m"`. */
  text: [isText, "text or a number"],
  /** After a flag, its items are separated by commas. */
  list: [(value) => Array.isArray(value) || ArrayBuffer.isView(value), "a list"],
  function: [(value) => typeof value === "function", "a function"],
  /** The code that uses it checks it. After a flag it is passed on as the text that was typed. */
  other: [() => true, ""],
} satisfies Record<string, [(value: unknown) => boolean, string]>;

export interface OptionSpec {
  readonly kind: keyof typeof KINDS;
  /** One line without a full stop. An option without it is for programs only, and has no flag. */
  readonly help?: string;
  /** What stands for the value in the help, such as `COLUMN`. */
  readonly placeholder?: string;
  readonly choices?: readonly string[];
  /** It takes one value or a list of them, and its flag may be given several times. */
  readonly repeat?: boolean;
  /** The help of the flag `--no-NAME`, which sets a boolean option to false. */
  readonly negated?: string;
  /** The heading under which the help lists it. */
  readonly group?: string;
}

/** With a type of options, the compiler checks that each of them is described. */
export type Schema<Options = Record<string, unknown>> = { readonly [Name in keyof Options]-?: OptionSpec };

/**
 * Refuses a key that the schema lacks and a value of the wrong kind, since ignoring either would give a wrong answer.
 * @param what The call that takes the options, such as `closestPair`.
 */
export function checkOptions(options: unknown, schema: Schema, what: string): void {
  if (options === undefined) return;
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw new OptionError(`the options of ${what} must be an object, but are ${show(options)}`);
  }
  for (const name in options) {
    const value = (options as Record<string, unknown>)[name];
    if (value === undefined) continue;
    if (!Object.hasOwn(schema, name)) throw unknownOption(name, schema, what);
    const spec = schema[name];
    if (spec.repeat && Array.isArray(value) && !(spec.kind === "list" && value.every(isText))) {
      for (const item of value) checkValue(name, item, spec);
    } else checkValue(name, value, spec);
  }
}

/** `checkOptions` for a call that takes under a microsecond. It finds each key's test without a lookup by name. */
export class OptionsCheck {
  private readonly names: string[];
  private readonly tests: ((value: unknown) => boolean)[];

  constructor(
    private readonly schema: Schema,
    readonly what: string,
  ) {
    this.names = Object.keys(schema).filter((name) => !schema[name].choices);
    this.tests = this.names.map((name) => KINDS[schema[name].kind][0]);
  }

  check(options: unknown): void {
    if (options !== undefined && !this.passes(options)) checkOptions(options, this.schema, this.what);
  }

  private passes(options: unknown): boolean {
    if (typeof options !== "object" || options === null || Array.isArray(options)) return false;
    const { names, tests } = this;
    for (const name in options) {
      const value = (options as Record<string, unknown>)[name];
      if (value === undefined) continue;
      let i = 0;
      while (i < names.length && names[i] !== name) i++;
      if (i === names.length || !tests[i](value)) return false;
    }
    return true;
  }
}

/** The options that the schema describes, to be passed on to the call that it belongs to. */
export function pickOptions<Options>(options: object, schema: Schema<Options>): Options {
  return Object.fromEntries(
    Object.entries(options).filter(([name]) => Object.hasOwn(schema, name)),
  ) as Options;
}

function checkValue(name: string, value: unknown, { kind, choices }: OptionSpec): void {
  if (choices ? choices.includes(value as string) : KINDS[kind][0](value)) return;
  const expected = choices ? `one of ${choices.join(", ")}` : KINDS[kind][1];
  throw new OptionError(msg`${option(name)} must be ${expected}, but is ${show(value)}`);
}

function unknownOption(key: string, schema: Schema, what: string): OptionError {
  const meant = Object.keys(schema).find((name) => resembles(key, name));
  const hint = meant ? msg`; did you mean ${option(meant)}?` : "";
  return new OptionError(msg`${what} has no option ${show(key)}${hint}`, { code: "unknown-option" });
}

/** Whether the key is the name in another case, cut short, or with a slip or two. */
function resembles(key: string, name: string): boolean {
  const typed = key.toLowerCase().replace(/[-_ ]/g, "");
  const meant = name.toLowerCase();
  if (typed === meant) return true;
  // The first word alone, such as "max", could mean anything.
  if (typed.length > Math.max(2, name.search(/[A-Z]/)) && meant.startsWith(typed)) return true;
  return meant.length > 3 && withinEdits(typed, meant, meant.length > 8 ? 2 : 1);
}

/** An edit adds, drops or replaces a letter, or exchanges two neighbors. */
function withinEdits(a: string, b: string, edits: number): boolean {
  if (a === b) return true;
  if (edits === 0) return false;
  let same = 0;
  while (a[same] === b[same]) same++;
  const rest = (i: number, j: number): boolean =>
    withinEdits(a.slice(same + i), b.slice(same + j), edits - 1);
  return (
    rest(1, 0) ||
    rest(0, 1) ||
    rest(1, 1) ||
    (a[same] === b[same + 1] && a[same + 1] === b[same] && rest(2, 2))
  );
}
