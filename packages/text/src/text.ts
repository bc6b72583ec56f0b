/** Bytes to text as a stream: the encoding is found, and every kind of line end becomes "\n". */
import { isAscii, isUtf8 } from "node:buffer";
import { LimitError, OptionError } from "@crcp/geometry";
import type { Context, Input } from "@crcp/table";
import { counted, DataError, limits, option, quote } from "@crcp/table";

/** Decodes the next chunk; no chunk means the end. */
type Decode = (chunk?: Uint8Array) => string;

export async function* readText(input: Input, context: Context): AsyncGenerator<string> {
  const encoding = context.options.encoding ?? wideEncoding(input.head);
  const decode = encoding ? namedDecoder(encoding) : narrowDecoder(context);
  let first = true;
  let afterReturn = false;
  const tidy = (decoded: string): string => {
    if (decoded === "") return "";
    const skip = (first && decoded[0] === "\uFEFF") || (afterReturn && decoded[0] === "\n");
    const text = skip ? decoded.slice(1) : decoded;
    first = false;
    afterReturn = decoded.endsWith("\r");
    return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
  };
  for await (const chunk of input.chunks()) yield tidy(decode(chunk));
  yield tidy(decode());
}

/** UTF-16 shows by its byte-order mark, or by a zero in every other byte. */
function wideEncoding(head: Buffer): string | undefined {
  const mark = head.toString("hex", 0, 4);
  if (mark === "fffe0000" || mark === "0000feff") throw new DataError("the file is UTF-32; save it as UTF-8");
  if (mark.startsWith("fffe")) return "utf-16le";
  if (mark.startsWith("feff")) return "utf-16be";
  const start = head.subarray(0, 2048);
  const zeros = [0, 0];
  let controls = 0;
  start.forEach((byte, i) => {
    if (byte === 0) zeros[i & 1]++;
    else if (byte < 9) controls++;
  });
  if (zeros[1] > start.length / 4 && zeros[0] < zeros[1] / 8) return "utf-16le";
  if (zeros[0] > start.length / 4 && zeros[1] < zeros[0] / 8) return "utf-16be";
  if (controls > 2 && controls > start.length / 100) {
    throw new DataError("the file is binary, and not Parquet, xlsx or gzip");
  }
  return undefined;
}

function namedDecoder(encoding: string): Decode {
  let decoder: InstanceType<typeof TextDecoder>;
  try {
    decoder = new TextDecoder(encoding, { fatal: true });
  } catch {
    throw new OptionError(
      `${option("encoding")} ${quote(encoding)} is not known; try utf-8, windows-1250 or shift_jis`,
    );
  }
  return (chunk) => {
    try {
      return decoder.decode(chunk, { stream: chunk !== undefined });
    } catch {
      throw new DataError(`the file is not valid ${encoding}; name its encoding with ${option("encoding")}`);
    }
  };
}

/** UTF-8 or Windows-1252: the first chunk that is not plain ASCII decides. */
function narrowDecoder(context: Context): Decode {
  let held = Buffer.alloc(0);
  let sawUtf8 = false;
  let legacy: Decode | undefined;
  return (chunk) => {
    const all = Buffer.concat(chunk ? [held, chunk] : [held]);
    // Hold back what may be the start of a character that the next chunk completes.
    const tail = Math.max(all.length - 3, 0);
    const lead = chunk ? all.subarray(tail).findLastIndex((byte) => byte >= 0xc0) : -1;
    const bytes = all.subarray(0, lead < 0 ? all.length : tail + lead);
    held = all.subarray(bytes.length);
    if (isAscii(bytes)) return bytes.toString("latin1");
    if (!legacy && isUtf8(bytes)) {
      sawUtf8 = true;
      return bytes.toString();
    }
    // One label in two encodings would become two colors.
    if (sawUtf8 || holdsUtf8(bytes)) {
      throw new DataError("the file mixes UTF-8 with another encoding; mend it, or name one with `encoding`");
    }
    if (!legacy)
      context.notice("the file is not UTF-8 and is read as Windows-1252; `encoding` names another");
    legacy ??= namedDecoder("windows-1252");
    return legacy(bytes);
  };
}

/** Whether the bytes hold a UTF-8 mark or accented Latin letter, which Windows-1252 text hardly ever does. */
function holdsUtf8(bytes: Buffer): boolean {
  return /\xef\xbb\xbf|\xc3[\xa0-\xbf]/.test(bytes.toString("latin1"));
}

export function checkLength(length: number, place: string): void {
  if (length > limits.lineLength) {
    throw new LimitError(`${place} is longer than the limit of ${counted(limits.lineLength, "character")}`);
  }
}

/** Whole lines, a batch for each piece of text. */
export async function* readLines(text: AsyncIterable<string>): AsyncGenerator<string[]> {
  let open = "";
  let count = 0;
  for await (const piece of text) {
    const lines = piece.split("\n");
    lines[0] = open + lines[0];
    checkLength(lines[0].length, `line ${count + 1}`);
    open = lines.pop() as string;
    count += lines.length;
    yield lines;
  }
  if (open) yield [open];
}
