/**
 * Everything that a structure builds is a *part*: a few typed arrays under a name, made by a recipe.
 * So one mechanism builds on demand, shares parts between structures, counts memory, saves an
 * index and spreads a build over threads. The names and layouts of parts belong to the file format.
 */
import { LimitError } from "./errors.js";

export type Part = Record<string, Float64Array | Int32Array | Uint8Array>;

export interface Recipe<Made extends Part = Part> {
  readonly name: string;
  /** The parts that `build` reads from the store. */
  readonly needs?: readonly Recipe[];
  build(): Made;
}

export class Store {
  readonly parts = new Map<string, Part>();

  /** @param byteLength The memory already held, by the points. */
  constructor(
    public byteLength: number,
    readonly maxBytes: number,
  ) {
    this.checkRoom(0, "the points");
  }

  has(recipe: Recipe): boolean {
    return this.parts.has(recipe.name);
  }

  get<Made extends Part>(recipe: Recipe<Made>): Made {
    if (!this.has(recipe)) this.put(recipe.name, recipe.build());
    return this.parts.get(recipe.name) as Made;
  }

  put(name: string, part: Part): void {
    const added = bytesOf(part) - bytesOf(this.parts.get(name));
    this.checkRoom(added, name);
    this.parts.set(name, part);
    this.byteLength += added;
  }

  delete(name: string): void {
    this.byteLength -= bytesOf(this.parts.get(name));
    this.parts.delete(name);
  }

  /** Throws unless `bytes` more would fit. A build calls this before it grows. */
  checkRoom(bytes: number, what: string): void {
    if (this.byteLength + bytes <= this.maxBytes) return;
    throw new LimitError(
      `with ${what} the index would take at least ${Math.ceil(this.byteLength + bytes)} bytes, ` +
        `but maxBytes is ${this.maxBytes}; raise maxBytes or epsilon`,
    );
  }
}

function bytesOf(part: Part = {}): number {
  return Object.values(part).reduce((sum, array) => sum + array.byteLength, 0);
}
