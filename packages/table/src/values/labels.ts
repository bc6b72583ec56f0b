/** Labels are text. Spaces around them and the way an accent is composed do not count; all else does. */
import { isUtf8 } from "node:buffer";
import { LimitError } from "@crcp/geometry";
import { counted, quote } from "../errors.js";
import { limits } from "../limits.js";
import type { Cell } from "../table.js";

/** Bytes as text. Bytes that are not UTF-8 show in hexadecimal, so that different ones stay different. */
export function bytesToText(bytes: Uint8Array): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  return isUtf8(buffer) ? buffer.toString() : `0x${buffer.toString("hex")}`;
}

/** A cell as a label; empty if it has no value. */
export function toLabel(cell: Cell): string {
  if (typeof cell === "string") return isPlain(cell) ? cell : tidy(cell);
  if (cell === null || cell === undefined || Number.isNaN(cell)) return "";
  if (typeof cell !== "object") return String(cell);
  if (cell instanceof Date) return cell.toJSON() ?? "";
  if (cell instanceof Uint8Array) return tidy(bytesToText(cell));
  return JSON.stringify(cell, (_, value) => (typeof value === "bigint" ? String(value) : value));
}

function isPlain(text: string): boolean {
  for (let i = 0; i < text.length; i++) if (text.charCodeAt(i) > 126) return false;
  return text.charCodeAt(0) > 32 && text.charCodeAt(text.length - 1) > 32;
}

function tidy(text: string): string {
  // Fixed-width exports pad with NULs, and pasted text brings zero-width spaces.
  const padding = /[\s\0\u200b]/;
  let start = 0;
  let end = text.length;
  while (start < end && padding.test(text[start])) start++;
  while (end > start && padding.test(text[end - 1])) end--;
  return text.slice(start, end).normalize("NFC");
}

const GUESSES = 1024;

/** Numbers the distinct labels of a column in order of appearance. */
export class Dictionary {
  readonly labels: string[] = [];
  private readonly codes = new Map<string, number>();
  /** For a few characters of a label, the code of the last label that had them. */
  private readonly guesses = new Int32Array(GUESSES);

  constructor(private readonly column: string) {}

  codeOf(label: string): number {
    // A Map must hash each fresh string in full, which costs several times this guess.
    const { length } = label;
    const slot =
      (label.charCodeAt(0) * 961 +
        label.charCodeAt(length >> 1) * 31 +
        label.charCodeAt(length - 1) * 7 +
        length) &
      (GUESSES - 1);
    if (this.labels[this.guesses[slot]] !== label) this.guesses[slot] = this.lookUp(label);
    return this.guesses[slot];
  }

  private lookUp(label: string): number {
    const known = this.codes.get(label);
    if (known !== undefined) return known;
    if (this.labels.length === limits.labels) {
      throw new LimitError(`column ${quote(this.column)} has more than ${counted(limits.labels, "label")}`);
    }
    // V8 makes a long substring a view that keeps its whole chunk alive, so keep a copy.
    const own = label.length < 13 ? label : Buffer.from(label, "utf16le").toString("utf16le");
    this.codes.set(own, this.labels.length);
    return this.labels.push(own) - 1;
  }
}

/** Two labels that are probably one: they differ only in letter case, spacing, a final period or ".0". */
export function lookalikes(labels: readonly string[]): [string, string] | undefined {
  const changed = new Map<string, string>();
  for (const label of labels) {
    const key = label
      .normalize("NFKC")
      .toLowerCase()
      .replace(/\s+/g, " ")
      .replace(/\.$|(?<=^\d+)\.0$/, "");
    if (key === label) continue;
    const twin = changed.get(key);
    if (twin !== undefined) return [twin, label];
    changed.set(key, label);
  }
  const plain = labels.find((label) => changed.has(label));
  return plain === undefined ? undefined : [plain, changed.get(plain) as string];
}
