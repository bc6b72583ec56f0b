/**
 * The XML parts of a workbook. The library that reads cells holds whole sheets, so their size is checked first.
 * It also knows only some spellings of what ECMA-376 allows, so the others are respelled for it.
 */
import { LimitError } from "@crcp/geometry";
import type { Cell } from "@crcp/table";
import { counted, DataError, limits } from "@crcp/table";
import { unzipSync, zipSync } from "fflate";

const BOOK = "xl/workbook.xml";
const SHEET = /^xl\/worksheets\/[^/]+\.xml$/;

export class Workbook {
  /** Day 0, on which a spreadsheet puts times of day. */
  readonly dayZero: number;
  /** Each part with one character for each byte, which is enough for markup. */
  private readonly parts = new Map<string, string>();
  private readonly sheets = new Map<string, { hidden: boolean; path: string }>();

  constructor(zip: Uint8Array) {
    let size = 0;
    const files = unzipSync(zip, {
      filter: ({ name, originalSize }) => {
        if (!/\.(xml|rels)$/.test(name)) return false;
        size += originalSize;
        if (size <= limits.workbookBytes) return true;
        throw new LimitError(
          `the workbook unpacks to more than ${counted(limits.workbookBytes, "byte")}; save it as CSV`,
        );
      },
    });
    for (const [name, bytes] of Object.entries(files)) {
      const xml = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1");
      if (SHEET.test(name)) checkSpan(xml);
      this.parts.set(name, xml);
    }
    const book = this.parts.get(BOOK);
    if (book === undefined) {
      throw new DataError("the file is a zip archive but no xlsx workbook; unpack it, or save it as CSV");
    }
    const from1904 = tags(book, "workbookPr").some((tag) => isSet(tag, "date1904"));
    this.dayZero = from1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30);
    const links = tags(this.parts.get("xl/_rels/workbook.xml.rels"), "Relationship");
    const targets = new Map(links.map((link) => [attribute(link, "Id"), attribute(link, "Target")]));
    for (const tag of tags(book, "sheet")) {
      this.sheets.set(textOf(attribute(tag, "name")), {
        hidden: /hidden/i.test(attribute(tag, "state")),
        path: (targets.get(attribute(tag, "\\w+:id")) ?? "").replace(/^(\/xl\/)?/, "xl/"),
      });
    }
  }

  /** The workbook again, in the spellings that the library knows. */
  plain(): ArrayBuffer {
    const files = [...this.parts].map(([name, xml]) => [name, Buffer.from(respell(name, xml), "latin1")]);
    return zipSync(Object.fromEntries(files), { level: 0 }).buffer as ArrayBuffer;
  }

  isHidden(sheet: string): boolean {
    return this.sheets.get(sheet)?.hidden ?? false;
  }

  hiddenRows(sheet: string): number {
    return tags(this.xmlOf(sheet), "row").filter((tag) => !tag.endsWith("/>") && isSet(tag, "hidden")).length;
  }

  /** A cell that is merged down a column, as a label often is, stands for each of its rows. */
  fillMerged(sheet: string, rows: Cell[][]): void {
    let room = limits.sheetCells;
    for (const tag of tags(this.xmlOf(sheet), "mergeCell")) {
      const [, letters, top, bottom] = /^([A-Z]+)(\d+):\1(\d+)$/.exec(attribute(tag, "ref")) ?? [];
      if (!letters) continue;
      const column = columnNumber(letters) - 1;
      const value = rows[Number(top) - 1]?.[column];
      if (value === undefined) continue;
      for (let row = Number(top); row < Math.min(Number(bottom), rows.length) && room-- > 0; row++) {
        rows[row][column] = value;
      }
    }
  }

  private xmlOf(sheet: string): string | undefined {
    return this.parts.get(this.sheets.get(sheet)?.path ?? "");
  }
}

function tagPattern(name: string): RegExp {
  return new RegExp(`<(?:\\w+:)?${name}\\s(?:[^<>"']|"[^<"]*"|'[^<']*'){0,1000}>`, "g");
}

function tags(xml: string | undefined, name: string): string[] {
  return xml?.match(tagPattern(name)) ?? [];
}

function attribute(tag: string, name: string): string {
  return new RegExp(`\\s${name}\\s*=\\s*(["'])(.*?)\\1`).exec(tag)?.[2] ?? "";
}

function textOf(value: string): string {
  const named: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };
  return Buffer.from(value, "latin1")
    .toString()
    .replace(/&(amp|lt|gt|quot|apos);|&#(x?)(\w+);/g, (_, name, hex, code) =>
      name ? named[name] : String.fromCodePoint(Number.parseInt(code, hex ? 16 : 10)),
    );
}

/** XML Schema writes truth in two ways. */
function isSet(tag: string, name: string): boolean {
  return tag.includes(name) && ["1", "true"].includes(attribute(tag, name));
}

function respell(name: string, xml: string): string {
  if (name === BOOK) return xml.replace(/(?<=\sdate1904=["'])true/, "1");
  if (name.endsWith("styles.xml")) {
    return xml.replace(tagPattern("numFmt"), (tag) =>
      showsTime(attribute(tag, "formatCode"))
        ? tag.replace(/formatCode=(["']).*?\1/, 'formatCode="yyyy-mm-dd"')
        : tag,
    );
  }
  if (!SHEET.test(name) || !/\st=["']d["']/.test(xml)) return xml;
  // A date in ISO 8601 with no zone would be read in the machine's own. As text, our reader of times gets it.
  return xml.replace(tagPattern("c"), (tag) => tag.replace(/(?<=\st=["'])d(?=["'])/, "str"));
}

/** Whether a number format has codes for dates or times and none for digits, once its literal text is gone. */
function showsTime(code: string): boolean {
  const [bare] = code
    .replaceAll("&quot;", '"')
    .replace(/"[^"]*"|&\w+;|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|(?<=s\]?)[.,]0+/gi, "")
    .split(";");
  return /[ymdhs]/i.test(bare) && !/[0#?@]/.test(bare);
}

function columnNumber(letters: string): number {
  let column = 0;
  for (let i = 0; i < letters.length; i++) column = column * 26 + letters.charCodeAt(i) - 64;
  return column;
}

/** One stray cell in the far corner would be filled up to with billions of empty ones. */
function checkSpan(xml: string): void {
  let rows = 0;
  let columns = 1;
  for (const [, letters, row] of xml.matchAll(/ r=["']([A-Z]*)(\d+)["']/g)) {
    columns = Math.max(columns, columnNumber(letters));
    rows = Math.max(rows, Number(row));
  }
  if (rows * columns > limits.sheetCells || rows > 2 ** 20) {
    throw new LimitError(
      `a sheet spans ${counted(rows, "row")} and ${counted(columns, "column")}, past the limit of ${counted(limits.sheetCells, "cell")} or Excel's own`,
    );
  }
}
