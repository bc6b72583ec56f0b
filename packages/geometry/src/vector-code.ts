/** Loads the WebAssembly that a package has inlined. */

declare const atob: (text: string) => string;
declare const WebAssembly: {
  Memory: new (pages: { initial: number; maximum: number }) => { buffer: ArrayBuffer };
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Record<string, unknown> };
};

/** A module's functions, its constants as numbers, and its memory. */
export type VectorCode<Constant extends string, Call extends string> = Record<Constant, number> &
  Record<Call, (...numbers: number[]) => number> & { buffer: ArrayBuffer };

/**
 * Nothing where WebAssembly or its vectors are missing, or a page's policy bars them.
 * @param pages Of 64 KiB. The system backs only those that are written. The memory never grows: that would detach
 * its buffer, after which V8 checks each use of any typed array, and all loops take an eighth longer.
 */
function load(base64: string, pages: number): object | undefined {
  try {
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    const module = new WebAssembly.Module(Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0)));
    const { exports } = new WebAssembly.Instance(module, { env: { memory } });
    const entries = Object.entries(exports).map(([name, value]) => [name, (value as object).valueOf()]);
    return { ...Object.fromEntries(entries), buffer: memory.buffer };
  } catch {
    return undefined;
  }
}

/** Gives a function that loads the module at its first call, once for each thread, and gives what `open` made of it. */
export function vectorCode<Code, Unit>(
  base64: string,
  pages: number,
  open: (code: Code) => Unit,
): () => Unit | undefined {
  let loaded: { unit: Unit | undefined } | undefined;
  return () => {
    if (!loaded) {
      const code = load(base64, pages);
      loaded = { unit: code && open(code as Code) };
    }
    return loaded.unit;
  };
}
