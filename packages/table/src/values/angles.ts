/** Longitudes and latitudes as people write them: `48°51'24"N`, `W 2 21.5`, `2.35 W`. */
import { DataError, quote } from "../errors.js";

export type Angle = "longitude" | "latitude";

const SIDE = "[NSEW]|north|south|east|west";
const PART = String.raw`(\d+(?:[.,]\d+)?)`;
const DEGREES = String.raw`\s*(?:[°º˚:*d]|deg\b)`;
const FORM = new RegExp(
  String.raw`^(${SIDE})?\s*([-+−])?\s*${PART}(?:(?:${DEGREES}\s*|[\s-]+)${PART}` +
    String.raw`(?:(?:\s*['′’´:m]\s*|[\s-]+)${PART}\s*(?:["″”]|['′’´]{2}|(?<=m.*)s)?|\s*['′’´m])?|${DEGREES})?\s*(${SIDE})?$`,
  "i",
);

/** 1 or −1 for a hemisphere of this angle, by its letter or its name, and 0 for any other text. */
export function signOf(text: string, angle: Angle): number {
  const [plus, minus] =
    angle === "latitude"
      ? [/^n(orth(ern)?)?$/i, /^s(outh(ern)?)?$/i]
      : [/^e(ast(ern)?)?$/i, /^w(est(ern)?)?$/i];
  return plus.test(text) ? 1 : minus.test(text) ? -1 : 0;
}

/** The angle in degrees, or nothing if the text is none. */
export function readAngle(text: string, angle: Angle): number | undefined {
  const match = text.length < 60 ? FORM.exec(text.trim()) : null;
  if (!match) return undefined;
  const [, before, sign, degrees, minutes, seconds, after] = match;
  const parts = [degrees, minutes, seconds].filter((part) => part !== undefined);
  const [d, m = 0, s = 0] = parts.map((part) => Number(part.replace(",", ".")));
  if ((before && after) || m >= 60 || s > 60 || parts.slice(0, -1).some((part) => /\D/.test(part)))
    return undefined;
  const isNegative = sign !== undefined && sign !== "+";
  const side = before ?? after;
  const hemisphere = side === undefined ? (isNegative ? -1 : 1) : signOf(side, angle);
  if (hemisphere === 0)
    throw new DataError(`${quote(text)} is no ${angle}; the two columns may be exchanged`);
  if (hemisphere > 0 && isNegative) throw new DataError(`${quote(text)} has a sign against its hemisphere`);
  return hemisphere * (parts.length === 1 ? d : (d * 3600 + m * 60 + s) / 3600);
}
