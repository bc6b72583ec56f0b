/** One input of a job: a file, bytes, a stream, or a table in memory. */
import { createReadStream, createWriteStream, fstat, type Stats } from "node:fs";
import { mkdtemp, stat } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pipeline } from "node:stream/promises";
import { promisify } from "node:util";
import type { StudyInput } from "@crcp/dataset/internal";
import { CrcpError, isSavedIndex, OptionError } from "@crcp/engine";
import { show } from "@crcp/geometry/internal";
import type { Dataset, ReadOptions, TableSource } from "@crcp/io";
import { Input as Bytes, type Opened, readColumns, readInput, withSource } from "@crcp/io/internal";
import { addTemporary, removeTemporary } from "./temporary.js";

/** A path, the bytes of a file, a stream, or an Arrow table. With `name`, messages and results call it that. */
export type Input = TableSource | { name: string; source: TableSource };
/** Several inputs are read as one table with a column `file`. */
export type Inputs = Input | readonly Input[];

/** A table of arrays may have columns called `name` and `source` too. */
function isNamed(input: Input): input is { name: string; source: TableSource } {
  return typeof input === "object" && "source" in input && typeof input.name === "string";
}

export class InputFile implements StudyInput {
  readonly name: string;
  readonly key: string | undefined;
  source: TableSource;
  /** Holds a copy of a pipe's bytes, so that they can be read again. */
  private folder: string | undefined;

  /** @param unnamed What to call it if it is no path and has no name. */
  constructor(input: Input, unnamed: string) {
    if (typeof input !== "string" && (typeof input !== "object" || input === null)) {
      throw new OptionError(`${unnamed} must be a path, bytes, a stream or a table, but is ${show(input)}`);
    }
    const { name, source } = isNamed(input) ? input : { name: undefined, source: input };
    this.name = name ?? (typeof source === "string" ? source : unnamed);
    this.key = typeof source === "string" ? resolve(source) : undefined;
    this.source = source;
  }

  static of(input: Input, unnamed: string): InputFile {
    return input instanceof InputFile ? input : new InputFile(input, unnamed);
  }

  get isStream(): boolean {
    return typeof this.source === "object" && Symbol.asyncIterator in this.source;
  }

  /** Of the file behind the path or the stream, if there is one. */
  async status(): Promise<Stats | undefined> {
    const { source } = this;
    const { fd } = source as { fd?: unknown };
    const status = typeof source === "string" ? stat(source) : typeof fd === "number" && promisify(fstat)(fd);
    return status ? status.catch(() => undefined) : undefined;
  }

  /** Lets the input be read more than once, which for a pipe takes a copy on disk. */
  async keep(): Promise<void> {
    const { source } = this;
    if (typeof source === "string") {
      // A path that cannot be read is refused when it is opened.
      const status = await this.status();
      if (!status || status.isFile() || status.isDirectory()) return;
    } else if (!this.isStream) return;
    this.folder = await mkdtemp(join(tmpdir(), "crcp-"));
    addTemporary(this.folder);
    this.source = join(this.folder, "input");
    const bytes =
      typeof source === "string" ? createReadStream(source) : (source as AsyncIterable<Uint8Array>);
    await pipeline(bytes, createWriteStream(this.source)).catch(({ message }: Error) => {
      throw new CrcpError(`cannot copy ${this.name} to ${tmpdir()}, to read it twice: ${message}`);
    });
  }

  close(): void {
    if (this.folder) removeTemporary(this.folder);
  }

  async columns(options: ReadOptions): Promise<readonly string[] | ArrayBuffer> {
    await this.keep();
    return this.unlessSaved((opened) => readColumns(opened, options));
  }

  read(options: ReadOptions): Promise<Dataset | ArrayBuffer> {
    return this.unlessSaved((opened) => readInput(opened, options));
  }

  /** A saved index gives its bytes. It is known by its name too, so that a damaged one is refused as one. */
  private unlessSaved<T>(use: (opened: Opened) => Promise<T>): Promise<T | ArrayBuffer> {
    return withSource<T | ArrayBuffer>(this.source, (opened) =>
      opened instanceof Bytes && (isSavedIndex(opened.head) || /\.crcp$/i.test(this.name))
        ? opened.whole()
        : use(opened),
    );
  }
}
