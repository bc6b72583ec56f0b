/** Labels are text. Spaces around them and the way an accent is composed do not count; all else does. */
import type { Cell } from "../vectors/vector.js";

const SHORT = 12;
const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });

/** Bytes as text. Bytes that are not UTF-8 show in hexadecimal, so that different ones stay different. */
export function bytesToText(bytes: Uint8Array): string {
  const text = utf8.decode(bytes);
  const isUtf8 = !text.includes("\ufffd") || new TextEncoder().encode(text).join() === bytes.join();
  return isUtf8 ? text : `0x${Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("")}`;
}

/** UTF-8 as text. */
export function textAt(bytes: Uint8Array, start: number, end: number): string {
  // A decoder takes longer to start than this loop takes over a short value in ASCII.
  let text = "";
  for (let at = start; at < end; at++) {
    if (bytes[at] > 127 || end - start > SHORT) return bytesToText(bytes.subarray(start, end));
    text += String.fromCharCode(bytes[at]);
  }
  return text;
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
