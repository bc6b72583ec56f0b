/** One file that a command reads: a path, or `-` for standard input. */
import { createReadStream, createWriteStream } from "node:fs";
import { mkdtemp, stat } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pipeline } from "node:stream/promises";
import { inFile } from "@crcp/dataset/internal";
import { CrcpError, isSavedIndex, OptionError } from "@crcp/engine";
import type { Dataset, ReadOptions, Source } from "@crcp/io";
import { Input, openRows, readInput } from "@crcp/io/internal";
import { addTemporary } from "./temporary.js";
import { streams } from "./terminal.js";

export class InputFile {
  readonly name: string;
  readonly key: string;
  /** Where a pipe's bytes were put, so that they can be read again. */
  private copy: string | undefined;

  constructor(readonly path: string) {
    this.name = path === "-" ? "standard input" : path;
    this.key = resolve(path);
  }

  get source(): Source {
    if (this.copy || this.path !== "-") return this.copy ?? this.path;
    const stdin = streams.stdin ?? process.stdin;
    if (stdin.isTTY) throw new OptionError("- means standard input, but nothing is piped in");
    return stdin;
  }

  /** Lets the file be read more than once, which for a pipe takes a copy on disk. */
  async keep(): Promise<void> {
    const { source } = this;
    if (typeof source === "string") {
      // A path that cannot be read is refused when it is opened.
      const status = await stat(source).catch(() => undefined);
      if (!status || status.isFile() || status.isDirectory()) return;
    }
    const folder = await mkdtemp(join(tmpdir(), "crcp-"));
    addTemporary(folder);
    const copy = join(folder, "input");
    const bytes =
      typeof source === "string" ? createReadStream(source) : (source as AsyncIterable<Uint8Array>);
    await pipeline(bytes, createWriteStream(copy)).catch(({ message }: Error) => {
      throw new CrcpError(`cannot copy ${this.name} to ${tmpdir()}, to read it twice: ${message}`);
    });
    this.copy = copy;
  }

  /** Puts the file's name before any error of ours that the work throws. */
  named<T>(work: () => Promise<T>): Promise<T> {
    return inFile(this.name, work);
  }

  /** @param use Is told whether the file is a saved index: by its name too, so that a damaged one is refused as one. */
  async open<T>(use: (input: Input, isIndex: boolean) => Promise<T>): Promise<T> {
    const input = await Input.open(this.source);
    try {
      return await use(input, isSavedIndex(input.head) || /\.crcp$/i.test(this.path));
    } finally {
      await input.close();
    }
  }

  /** The names of the columns, read ahead of the points. */
  async columns(options: ReadOptions): Promise<string[] | ArrayBuffer> {
    await this.keep();
    return this.open<string[] | ArrayBuffer>(async (input, isIndex) =>
      isIndex ? input.whole() : (await openRows(input, options)).columns,
    );
  }

  read(options: ReadOptions): Promise<Dataset | ArrayBuffer> {
    return this.open<Dataset | ArrayBuffer>((input, isIndex) =>
      isIndex ? input.whole() : readInput(input, options),
    );
  }
}
