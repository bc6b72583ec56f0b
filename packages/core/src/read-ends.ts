/** From the options that choose a pair's ends to the roles of a filter. */
import { type Color, OptionError } from "@crcp/geometry";
import { type Message, msg, option, type Schema, show } from "@crcp/geometry/internal";
import { EITHER, type Ends, FIRST, SECOND, type Selection, type Subset } from "./pair-filter.js";

export interface EndOptions {
  /** One end of a pair is among the first points, and the other among the second. The two may overlap. */
  between?: readonly [Subset, Subset];
  /** The points that take part. By default, all. */
  only?: Subset;
  /** Whether two points of one color count too. */
  sameColor?: boolean;
}

/** In place of `between`, for the questions that list points with their neighbors. */
export interface DirectedOptions {
  /** The points that are listed. By default, all. */
  from?: Subset;
  /** The points that may be neighbors. It sets the default of `sameColor` to true. */
  to?: Subset;
}

export const END_OPTIONS: Schema<EndOptions> = {
  between: { kind: "other" },
  only: { kind: "other" },
  sameColor: { kind: "boolean", help: "count two points of one color too" },
};

/** The points that ends are chosen among. */
export interface Candidates {
  readonly size: number;
  /** Each color's number. */
  readonly colorNumbers: ReadonlyMap<Color, number>;
}

/** The options in one form. Lists of colors and selections are checked by `readRoles`. */
export interface EndChoices {
  first: Subset;
  second: Subset;
  only: Subset;
  sameColor: boolean;
  /** Whether `first` and `second` were given as `from` and `to`. */
  directed: boolean;
}

/** A selection, and the roles that it takes from the points outside it. */
export interface Restriction {
  readonly selection: Selection;
  readonly roles: number;
}

export function readEnds(options: EndOptions & DirectedOptions, among: Candidates): Ends {
  const choices = choicesOf(options);
  const { colorRoles, restrictions } = readRoles(choices, among);
  return { colorRoles, pointRoles: pointRolesOf(restrictions, among.size), sameColor: choices.sameColor };
}

export function choicesOf(options: EndOptions & DirectedOptions): EndChoices {
  const { between, from = "any", to = "any", only = "any", sameColor = options.to !== undefined } = options;
  if (between === undefined) return { first: from, second: to, only, sameColor, directed: true };
  if (options.from !== undefined || options.to !== undefined)
    throw new OptionError(msg`${option("between")} cannot go with ${option("from")} or ${option("to")}`);
  if (!Array.isArray(between) || between.length !== 2) {
    throw new OptionError(
      msg`${option("between")} must be two lists of colors or selections, such as [["red"], ["blue", "green"]]`,
    );
  }
  return { first: between[0], second: between[1], only, sameColor, directed: false };
}

/** Checks the choices, and turns those that list colors into roles. It reads no selection. */
export function readRoles(
  { first, second, only, directed }: EndChoices,
  among: Candidates,
): { colorRoles: Uint8Array | undefined; restrictions: Restriction[] } {
  let colorRoles: Uint8Array | undefined;
  const restrictions: Restriction[] = [];
  const read = (choice: Subset, roles: number, name: Message): void => {
    if (choice === "any") return;
    if (!Array.isArray(choice)) {
      restrictions.push({ selection: asSelection(choice, among.size, name), roles });
      return;
    }
    const { colorNumbers } = among;
    const allowed = new Uint8Array(colorNumbers.size).fill(EITHER ^ roles);
    for (const [i, label] of choice.entries()) {
      if (typeof label !== "string" && !Number.isFinite(label)) {
        const hint = typeof label === "boolean" ? "; a mask must be a Uint8Array" : "";
        throw new OptionError(msg`entry ${i} of ${name} must be a color, but is ${show(label)}${hint}`);
      }
      const color = colorNumbers.get(label);
      if (color !== undefined) allowed[color] = EITHER;
    }
    colorRoles = colorRoles?.map((role, color) => role & allowed[color]) ?? allowed;
  };
  read(first, FIRST, directed ? option("from") : msg`the first end of ${option("between")}`);
  read(second, SECOND, directed ? option("to") : msg`the second end of ${option("between")}`);
  read(only, EITHER, option("only"));
  return { colorRoles, restrictions };
}

export function asSelection(
  value: unknown,
  size: number,
  name: Message | string,
  takesColors: boolean = true,
): Selection {
  // The tag, unlike instanceof, also knows the arrays of another realm.
  const tag: unknown = (value as Uint8Array | undefined)?.[Symbol.toStringTag];
  if (tag === "AsyncFunction")
    throw new OptionError(msg`${name} must give a boolean, but is an async function`);
  if (typeof value === "function") return value as Selection;
  if (tag !== "Uint8Array") {
    const kinds = `${takesColors ? "a list of colors, " : ""}a Uint8Array or a function of a position`;
    throw new OptionError(msg`${name} must be ${kinds}, but is ${show(value)}`);
  }
  const mask = value as Uint8Array;
  if (mask.length === size) return mask;
  throw new OptionError(msg`${name} is a mask of ${mask.length} entries, but there are ${size} points`);
}

/** The role that the selections leave one point. */
export function roleAt(restrictions: readonly Restriction[], position: number): number {
  let role = EITHER;
  for (let i = 0; i < restrictions.length; i++) {
    const { selection, roles } = restrictions[i];
    if (!(typeof selection === "function" ? selection(position) : selection[position])) role &= ~roles;
  }
  return role;
}

export function pointRolesOf(restrictions: readonly Restriction[], size: number): Uint8Array | undefined {
  if (restrictions.length === 0) return undefined;
  const pointRoles = new Uint8Array(size).fill(EITHER);
  for (const { selection, roles } of restrictions) {
    const mask = maskOf(selection, size);
    for (let i = 0; i < size; i++) pointRoles[i] &= ~(roles * +(mask[i] === 0));
  }
  return pointRoles;
}

/** A mask as it is, or a function's value at every position. */
export function maskOf(selection: Selection, size: number): Uint8Array {
  if (typeof selection !== "function") return selection;
  const mask = new Uint8Array(size);
  for (let i = 0; i < size; i++) mask[i] = +Boolean(selection(i));
  return mask;
}
