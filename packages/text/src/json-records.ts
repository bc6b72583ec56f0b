/**
 * Cuts a stream of JSON into records without holding the document: the items of an array, the items under
 * a key such as "features", or values one after another. One pass counts brackets; JSON.parse does the rest.
 */
import { LimitError } from "@crcp/geometry";
import { DataError, limits, quote } from "@crcp/table";
import { checkLength } from "./text.js";

const [QUOTE, BACKSLASH, NEWLINE, COMMA, SLASH, BACKTICK] = [...'"\\\n,/`'].map((c) => c.charCodeAt(0));
const [OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = [..."[]{}"].map((c) => c.charCodeAt(0));
/** 1 for the characters that matter inside a record. */
const MARKS = new Uint8Array(128).map((_, code) => +'"\\\n[]{}'.includes(String.fromCharCode(code)));

/** Strings, so as to pass over them; whole numbers too long for a double; and what Python writes for NaN. */
const LOSSY = /"[^"\\]*(?:\\.[^"\\]*){0,100000}"|(?<![\d.eE+-])-?\d{16,}(?![\d.eE])|-?Infinity|NaN/g;
const MAY_BE_LOSSY = /[:,[]\s{0,100}(-?\d{16}|-?Infinity|NaN)/;

export class RecordSplitter {
  /** The objects that held lists of records, with those lists emptied. */
  readonly envelopes: object[] = [];
  private readonly topLevelList: boolean;
  private depth = 0;
  /** The depth of the records while inside their list, else 0. */
  private listDepth = 0;
  private inString = false;
  private escaped = false;
  private inComment = false;
  private line = 1;
  private recordLine = 1;
  /** The part of the present record that came in earlier pieces. */
  private held = "";
  /** The text of the present envelope up to its list. */
  private envelope = "";

  /**
   * @param head The start of the text, from its first bracket.
   * @param listKeys The keys under which a top-level object holds records.
   */
  constructor(
    head: string,
    private readonly listKeys: readonly string[],
  ) {
    this.topLevelList = /^\[\s*[[\]{]/.test(head);
  }

  push(text: string): object[] {
    const records: object[] = [];
    let start = 0;
    for (let i = 0; i < text.length; i++) {
      if (this.depth > this.listDepth && !this.escaped) {
        while (i < text.length - 1 && MARKS[Math.min(text.charCodeAt(i), 127)] === 0) i++;
      }
      const code = text.charCodeAt(i);
      if (code === NEWLINE) {
        if (this.inString) throw new DataError(`line ${this.line}: a JSON string is never closed`);
        this.line++;
        this.inComment = false;
      } else if (this.inString) {
        if (this.escaped) this.escaped = false;
        else if (code === BACKSLASH) this.escaped = true;
        else if (code === QUOTE) this.inString = false;
      } else if (this.depth === this.listDepth) {
        this.between(code);
        start = i;
      } else if (code === QUOTE) this.inString = true;
      else if (code === OPEN_ARRAY || code === OPEN_OBJECT) {
        if (++this.depth > limits.nesting) {
          throw new LimitError(`line ${this.line}: JSON is nested deeper than ${limits.nesting} levels`);
        }
        if (this.depth === 2 && this.listDepth === 0 && code === OPEN_ARRAY)
          this.tryList(text.slice(start, i));
      } else if ((code === CLOSE_ARRAY || code === CLOSE_OBJECT) && --this.depth === this.listDepth) {
        const whole = this.held + text.slice(start, i + 1);
        this.held = "";
        if (this.depth > 0 || this.envelope === "") records.push(this.parse(whole));
        else {
          this.envelopes.push(this.parse(this.envelope + whole));
          this.envelope = "";
        }
      }
    }
    if (this.depth > this.listDepth) this.held += text.slice(start);
    checkLength(this.held.length, `the JSON record at line ${this.recordLine}`);
    return records;
  }

  end(): void {
    if (this.depth > 0) throw new DataError(`the JSON is cut short at line ${this.line}`);
  }

  /** What came before the records, if they are still arriving. */
  openEnvelope(): object | undefined {
    return this.envelope === "" ? undefined : this.parse(`${this.envelope}]}`);
  }

  /** A character outside every record. */
  private between(code: number): void {
    if (this.inComment || code <= 32 || code === COMMA) return;
    if (code === SLASH || code === BACKTICK) this.inComment = true;
    else if (code === OPEN_ARRAY && this.depth === 0 && this.topLevelList) this.listDepth = ++this.depth;
    else if (code === OPEN_ARRAY || code === OPEN_OBJECT) {
      this.depth++;
      this.recordLine = this.line;
    } else if (code === CLOSE_ARRAY && this.depth > 0) {
      this.depth--;
      this.listDepth = 0;
    } else {
      throw new DataError(
        `line ${this.line}: expected a JSON object, found ${quote(String.fromCharCode(code))}`,
      );
    }
  }

  /** An array has opened in a top-level object: it is the list of records if its key says so. */
  private tryList(before: string): void {
    if (this.envelope !== "" || this.listKeys.length === 0) return;
    const key = /"([^"]*)"\s*:\s*$/.exec((before.length < 100 ? this.held + before : before).slice(-100));
    if (!key || !this.listKeys.includes(key[1])) return;
    this.envelope = `${this.held + before}[`;
    this.held = "";
    this.listDepth = 2;
  }

  private parse(text: string): object {
    try {
      return MAY_BE_LOSSY.test(text) ? JSON.parse(text.replace(LOSSY, respell), revive) : JSON.parse(text);
    } catch (error) {
      throw new DataError(
        `the record at line ${this.recordLine} is not valid JSON: ${(error as Error).message}`,
      );
    }
  }
}

/** The key of an object that stands for a whole number on its way through `JSON.parse`, which would round it. */
const WHOLE = "\0whole";

function respell(token: string): string {
  if (token === "NaN") return "null";
  if (token.endsWith("Infinity")) return token.replace("Infinity", "1e999");
  return token[0] === '"' || Number.isSafeInteger(Number(token)) ? token : JSON.stringify({ [WHOLE]: token });
}

function revive(_: string, value: { [WHOLE]?: string } | null): unknown {
  const digits = value?.[WHOLE];
  return digits === undefined ? value : BigInt(digits);
}
