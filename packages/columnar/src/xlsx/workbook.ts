/** The parts of a workbook (ECMA-376) that its sheets share: their names, the texts, and which styles show times. */
import { posix } from "node:path";
import { LimitError } from "@crcp/geometry";
import { counted, DataError, limits, quote } from "@crcp/table";
import { SaxesParser } from "saxes";
import type { Packed } from "../archive.js";

export interface Sheet {
  name: string;
  hidden: boolean;
  part: Packed;
}

export interface Workbook {
  sheets: Sheet[];
  texts: string[];
  /** By a cell's style, whether its number is a date or a time. */
  showsTime: boolean[];
  from1904: boolean;
}

export type Attributes = Record<string, string | undefined>;

/** Names come without their prefixes. */
export interface Visitor {
  open(name: string, attributes: Attributes): void;
  close?(name: string): void;
  text?(text: string): void;
  /** Asked now and then, to stop early. */
  done?(): boolean;
}

/** The formats of dates and times that a workbook need not spell out, East Asian and Thai ones among them. */
const TIME_FORMATS = [
  [14, 22],
  [27, 36],
  [45, 47],
  [50, 58],
  [71, 81],
];

export async function visit(part: Packed | undefined, visitor: Visitor): Promise<void> {
  if (!part) return;
  if (part.size > limits.workbookBytes) {
    throw new LimitError(
      `a part of the workbook unpacks to more than ${counted(limits.workbookBytes, "byte")}; save it as CSV`,
    );
  }
  const local = (name: string): string => name.slice(name.indexOf(":") + 1);
  const parser = new SaxesParser();
  parser.on("opentag", ({ name, attributes }) => visitor.open(local(name), attributes));
  parser.on("closetag", ({ name }) => visitor.close?.(local(name)));
  for (const event of ["text", "cdata"] as const) parser.on(event, (text) => visitor.text?.(text));
  parser.on("error", ({ message }) => {
    throw new DataError(`the workbook is damaged: ${quote(part.path)} is not XML at ${message}`);
  });
  const decoder = new TextDecoder();
  for await (const chunk of part.chunks()) {
    parser.write(decoder.decode(chunk, { stream: true }));
    if (visitor.done?.()) return;
  }
  parser.close();
}

/** XML Schema writes truth in two ways. */
export function isSet(value: string | undefined): boolean {
  return value === "1" || value === "true";
}

/** Collects the text of `t` and `v` elements, but for the pronunciations in East Asian text. */
export class TextRun {
  private text = "";
  private inside = false;
  private phonetic = false;

  mark(name: string, opens: boolean): void {
    if (name === "rPh") this.phonetic = opens;
    else if (name === "t" || name === "v") this.inside = opens && !this.phonetic;
  }

  add(text: string): void {
    if (this.inside) this.text += text;
  }

  /** Characters that XML lacks are written as `_x000D_`. */
  take(): string {
    const { text } = this;
    this.text = "";
    if (!text.includes("_x")) return text;
    return text.replace(/_x([\da-fA-F]{4})_/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
  }
}

export async function readWorkbook(files: readonly Packed[]): Promise<Workbook> {
  const find = (pattern: RegExp): Packed | undefined => files.find(({ path }) => pattern.test(path));
  const links = new Map<string | undefined, Packed | undefined>();
  await visit(find(/^xl\/_rels\/workbook\d*\.xml\.rels$/i), {
    open(_, { Id, Type = "", Target = "" }) {
      const path = posix.resolve("/xl", Target).slice(1).toLowerCase();
      const [part, kind] = [files.find((file) => file.path.toLowerCase() === path), posix.basename(Type)];
      // A sheet that is only a chart has no cells.
      if (kind === "worksheet" && !part)
        throw new DataError(`the workbook is damaged: ${quote(path)} is missing`);
      links.set(kind === "worksheet" ? Id : `/${kind}`, part);
    },
  });
  const sheets: Sheet[] = [];
  let from1904 = false;
  await visit(find(/^xl\/workbook\d*\.xml$/i), {
    open(element, { name = "", state = "visible", date1904, ...others }) {
      if (element === "workbookPr") from1904 ||= isSet(date1904);
      const part = links.get(Object.entries(others).find(([key]) => key.endsWith(":id"))?.[1] ?? "");
      if (element === "sheet" && part) sheets.push({ name, hidden: state !== "visible", part });
    },
  });
  const texts = await readTexts(links.get("/sharedStrings") ?? find(/^xl\/sharedStrings\.xml$/i));
  return { sheets, from1904, texts, showsTime: await readStyles(links.get("/styles")) };
}

async function readTexts(part: Packed | undefined): Promise<string[]> {
  const texts: string[] = [];
  const run = new TextRun();
  await visit(part, {
    open: (name) => run.mark(name, true),
    text: (text) => run.add(text),
    close: (name) => (name === "si" ? texts.push(run.take()) : run.mark(name, false)),
  });
  return texts;
}

async function readStyles(part: Packed | undefined): Promise<boolean[]> {
  const codes = new Map<number, string>();
  const formats: number[] = [];
  let list = "";
  await visit(part, {
    open(name, { numFmtId = "0", formatCode = "" }) {
      if (name === "numFmts" || name === "cellXfs") list = name;
      else if (name === "numFmt" && list === "numFmts") codes.set(Number(numFmtId), formatCode);
      else if (name === "xf" && list === "cellXfs") formats.push(Number(numFmtId));
    },
    close(name) {
      if (name === list) list = "";
    },
  });
  return formats.map((id) => {
    const code = codes.get(id);
    return code === undefined
      ? TIME_FORMATS.some(([first, last]) => id >= first && id <= last)
      : isTimeFormat(code);
  });
}

/** Whether a number format has codes for dates or times and none for digits, once its literal text is gone. */
function isTimeFormat(code: string): boolean {
  const [bare] = code
    .replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|(?<=s\]?)[.,]0+/gi, "")
    .split(";");
  return /[ymdhs]/i.test(bare) && !/[0#?@]/.test(bare);
}
