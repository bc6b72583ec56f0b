/** The attributes of a shapefile: a dBase table, whose records are text in fields of fixed width. */
import { isAscii, isUtf8 } from "node:buffer";
import { OptionError } from "@crcp/geometry";
import type { Cell, Context } from "@crcp/table";
import { counted, DataError, option, quote } from "@crcp/table";

const DAMAGED = "the shapefile's .dbf is cut short or damaged";
/** Code pages by the header's language byte, for a file with no .cpg. */
const LANGUAGES: Record<number, string> = {
  3: "1252",
  19: "932",
  38: "866",
  77: "936",
  78: "949",
  79: "950",
  80: "874",
  101: "866",
  120: "950",
  121: "949",
  122: "936",
  123: "932",
  124: "874",
  125: "1255",
  126: "1256",
  200: "1250",
  201: "1251",
  202: "1254",
  203: "1253",
  204: "1257",
};
const CODE_PAGES: Record<string, string> = {
  65001: "utf-8",
  866: "ibm866",
  932: "shift_jis",
  936: "gbk",
  949: "euc-kr",
  950: "big5",
};
/** The types of field that are binary, or only point into a file of memos. */
const UNREAD = "BGIMOPTY@+";

interface Field {
  type: string;
  start: number;
  length: number;
}

export class Dbf {
  readonly count: number;
  readonly names: string[] = [];
  /** For each field, whether it holds numbers with decimals. */
  readonly hasDecimals: boolean[] = [];
  private readonly fields: Field[] = [];
  private readonly unread = new Set<number>();
  private readonly first: number;
  private readonly width: number;
  private readonly decode: (bytes: Buffer) => string;

  /** @param codePage The text of the .cpg. */
  constructor(
    private readonly bytes: Buffer,
    codePage: string | undefined,
    private readonly context: Context,
  ) {
    if (bytes.length < 32) throw new DataError(DAMAGED);
    if ((bytes[0] & 7) === 4) {
      throw new DataError("the shapefile's .dbf is of dBase 7; save it as dBase III or IV");
    }
    [this.count, this.first, this.width] = [
      bytes.readUInt32LE(4),
      bytes.readUInt16LE(8),
      bytes.readUInt16LE(10),
    ];
    const size = this.first + this.count * this.width;
    if (size > bytes.length)
      throw new DataError(`${DAMAGED}: it has ${bytes.length} of ${counted(size, "byte")}`);
    this.decode = decoderOf(codePage?.trim() || LANGUAGES[bytes[29]], context);
    const descriptors: Buffer[] = [];
    for (let at = 32; at + 32 <= this.first && bytes[at] !== 0x0d; at += 32) {
      descriptors.push(bytes.subarray(at, at + 32));
    }
    // Some writers let the length of a text run on into the count of decimals. The rows' width shows it.
    const long = (field: Buffer): number => (field[11] === 0x43 ? field.readUInt16LE(16) : field[16]);
    const areLong = descriptors.reduce((sum, field) => sum + long(field), 1) === this.width;
    // A record starts with its mark of deletion.
    let start = 1;
    for (const field of descriptors) {
      const length = areLong ? long(field) : field[16];
      this.names.push(this.text(field.subarray(0, 11)));
      const type = String.fromCharCode(field[11]);
      this.fields.push({ type, start, length });
      this.hasDecimals.push("NF".includes(type) && field[17] > 0);
      start += length;
    }
    if (start > this.width) throw new DataError(`${DAMAGED}: its fields are wider than its rows`);
  }

  isDeleted(row: number): boolean {
    return this.bytes[this.first + row * this.width] === 0x2a;
  }

  cell(row: number, column: number): Cell {
    const { type, start, length } = this.fields[column];
    const at = this.first + row * this.width + start;
    if (UNREAD.includes(type)) return this.leaveEmpty(column);
    const text = this.text(this.bytes.subarray(at, at + length));
    if (text === "") return null;
    if (type === "N" || type === "F") {
      if (text[0] === "*") return null;
      // Long whole numbers are ids, and stay text so that no digit is lost.
      return /^-?\d{16,}$/.test(text) || Number.isNaN(Number(text)) ? text : Number(text);
    }
    if (type === "L") return text === "?" ? null : /[TY]/i.test(text);
    if (type !== "D" || !/^\d{8}$/.test(text)) return text;
    const date = new Date(`${text.slice(0, 4)}-${text.slice(4, 6)}-${text.slice(6)}`);
    return Number.isNaN(date.getTime()) ? null : date;
  }

  private text(field: Buffer): string {
    return this.decode(field.includes(0) ? field.subarray(0, field.indexOf(0)) : field).trim();
  }

  private leaveEmpty(column: number): null {
    if (!this.unread.has(column)) {
      this.context.warn(
        `column ${quote(this.names[column])} of the .dbf is binary or a memo, and is left empty`,
      );
    }
    this.unread.add(column);
    return null;
  }
}

function textDecoder(name: string): InstanceType<typeof TextDecoder> | undefined {
  const [, iso, page] = /^(?:(?:iso)?[ -]?8859[-_]?(\d+)|(?:ansi|oem|cp)? ?(\d+))$/i.exec(name) ?? [];
  try {
    return new TextDecoder(iso ? `iso-8859-${iso}` : page ? (CODE_PAGES[page] ?? `windows-${page}`) : name);
  } catch {
    return undefined;
  }
}

function decoderOf(stated: string | undefined, context: Context): (bytes: Buffer) => string {
  const { encoding } = context.options;
  const named = (encoding ?? stated) && textDecoder(encoding ?? stated ?? "");
  if (encoding !== undefined && !named) {
    throw new OptionError(
      `${option("encoding")} ${quote(encoding)} is not known; try utf-8, windows-1250 or shift_jis`,
    );
  }
  let legacy: ReturnType<typeof textDecoder>;
  return (bytes) => {
    if (isAscii(bytes)) return bytes.toString("latin1");
    if ((!named || named.encoding === "utf-8") && isUtf8(bytes)) return bytes.toString();
    // Bytes that cannot be decoded would make different labels one. But a full field may end within a character.
    const text = named ? decodeWith(named, bytes) : "\uFFFD";
    if (!/\uFFFD.|^[ -~]*\uFFFD/s.test(text)) return text;
    if (!legacy) {
      const cause =
        stated && !named
          ? `has the unknown code page ${quote(stated)}`
          : `is not ${named ? named.encoding.toUpperCase() : "UTF-8"}`;
      context.notice(`the .dbf ${cause} and is read as Windows-1252; ${option("encoding")} names another`);
    }
    legacy ??= textDecoder("1252");
    return decodeWith(legacy, bytes);
  };
}

/** As a stream, since some versions of Node otherwise take Windows-1252 for Latin-1. */
function decodeWith(decoder: ReturnType<typeof textDecoder>, bytes: Buffer): string {
  return decoder ? decoder.decode(bytes, { stream: true }) + decoder.decode() : bytes.toString();
}
