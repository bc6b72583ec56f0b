/** The attributes of a shapefile: a dBase table, whose records are text in fields of fixed width. */
import { isAscii } from "node:buffer";
import { msg, option } from "@crcp/geometry/internal";
import { type Cell, type ColumnType, type Context, counted, DataError, quote, textAt } from "@crcp/table";
import { decoderOf, encodingOf } from "@crcp/text";

const DAMAGED = "the shapefile's .dbf is cut short or damaged";
const SPACE = 32;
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

type Decoder = (field: Buffer) => string;

interface Field {
  type: string;
  start: number;
  length: number;
}

export class Dbf {
  readonly count: number;
  readonly names: string[] = [];
  /** For each field, its type if its cells alone may not show it. */
  readonly types: (ColumnType | undefined)[] = [];
  private readonly fields: Field[] = [];
  private readonly unread = new Set<number>();
  private readonly first: number;
  private readonly width: number;

  /** @param codePage The text of the .cpg. */
  static async open(bytes: Buffer, codePage: string | undefined, context: Context): Promise<Dbf> {
    if (bytes.length < 32) throw new DataError(DAMAGED);
    return new Dbf(bytes, await decoderFor(bytes, codePage, context), context);
  }

  private constructor(
    private readonly bytes: Buffer,
    private readonly decode: Decoder,
    private readonly context: Context,
  ) {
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
      this.names.push(this.text(field, 0, 11));
      const type = String.fromCharCode(field[11]);
      this.fields.push({ type, start, length });
      this.types.push(type === "C" ? "text" : "NF".includes(type) && field[17] > 0 ? "number" : undefined);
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
    const text = this.text(this.bytes, at, at + length);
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

  /** A field is padded with spaces, or ends at a zero. */
  private text(bytes: Buffer, from: number, to: number): string {
    let start = from;
    while (start < to && bytes[start] === SPACE) start++;
    let end = start;
    let bits = 0;
    for (let at = start; at < to && bytes[at] !== 0; at++) {
      bits |= bytes[at];
      if (bytes[at] !== SPACE) end = at + 1;
    }
    if (bits < 128) return textAt(bytes, start, end);
    // The space after it shows that the last character was not cut.
    return this.decode(bytes.subarray(start, bytes[end] === SPACE && end < to ? end + 1 : end)).trim();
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

/** The name that `TextDecoder` has for a code page, if it has one. */
function encodingNamed(name: string): string | undefined {
  const [, iso, page] = /^(?:(?:iso)?[ -]?8859[-_]?(\d+)|(?:ansi|oem|cp)? ?(\d+))$/i.exec(name) ?? [];
  try {
    return new TextDecoder(iso ? `iso-8859-${iso}` : page ? (CODE_PAGES[page] ?? `windows-${page}`) : name)
      .encoding;
  } catch {
    return undefined;
  }
}

/** A field is decoded as the file says, and where that cannot be right, as its bytes suggest. */
async function decoderFor(bytes: Buffer, codePage: string | undefined, context: Context): Promise<Decoder> {
  const { encoding } = context.options;
  const stated = encoding ?? (codePage?.trim() || LANGUAGES[bytes[29]]);
  const named = stated ? encodingNamed(stated) : "utf-8";
  if (encoding !== undefined && !named) decoderOf(encoding);
  const records = bytes.subarray(bytes.readUInt16LE(8));
  const guess = isAscii(records) ? "utf-8" : await encodingOf(records);
  const other = named === "utf-8" && guess === named ? "windows-1252" : guess;
  const [first, second] = [named ?? "utf-8", other].map((name) => {
    const decoder = new TextDecoder(name);
    // As a stream, since some versions of Node otherwise take Windows-1252 for Latin-1.
    return (field: Buffer): string => decoder.decode(field, { stream: true }) + decoder.decode();
  });
  let told = false;
  return (field) => {
    // Bytes that cannot be decoded would make different labels one. But a full field may end within a character.
    const text = first(field);
    if (!/\uFFFD.|^[ -~]*\uFFFD/s.test(text)) return text;
    const cause = named ? `is not ${named.toUpperCase()}` : `has the unknown code page ${quote(stated)}`;
    if (!told)
      context.choice(msg`the .dbf ${cause} and is read as ${other}; ${option("encoding")} names another`);
    told = true;
    return second(field);
  };
}
