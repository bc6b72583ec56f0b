/** What every package's build shares. tsup finds this file from their folders. */
import { cpSync, readFileSync } from "node:fs";
import type { Options } from "tsup";

/** esbuild turns each top-level `const` into a `var`, which V8 then loads at every use. That slows a query by a tenth. */
export const plugins: Options["plugins"] = [
  {
    name: "keep-constants",
    renderChunk: (code) => ({ code: code.replace(/^var (?=[A-Z][A-Z\d_]* = )/gm, "const ") }),
  },
];

/**
 * Two libraries are built in, since an install of each takes over 25 MB for under 1 MB that is used. Their licenses
 * come along.
 */
export const builtIn: NonNullable<Options["esbuildPlugins"]>[number] = {
  name: "built-in",
  setup(build) {
    const filter = /(sql-wasm|flatgeobuf.lib.mjs.header-meta|flatbuffers.mjs.byte-buffer)\.js$/;
    build.onLoad({ filter }, ({ path }) => {
      const license = `/*! ${readFileSync(path.replace(/(dist|lib.mjs|mjs).[\w-]+\.js$/, "LICENSE"), "utf8")} */`;
      const source = `${license}\n${readFileSync(path, "utf8")}`;
      if (!path.endsWith("sql-wasm.js")) return { contents: source };
      const wasm = readFileSync(path.replace(/js$/, "wasm"), "base64");
      return {
        contents: `import { createRequire } from "node:module";
          let require = createRequire(import.meta.url), module = {}, exports = {}, __dirname = "", __filename = "";
          ${source}
          export default () => initSqlJs({ wasmBinary: Buffer.from("${wasm}", "base64") });`,
      };
    });
  },
};

/**
 * parquet-wasm ships three builds of 5 MB each. A bundle carries the one for Node, as `#parquet-wasm`.
 * @param user A folder in which the library is installed.
 */
export function copyParquetWasm(user: string, dist: string): void {
  const library = `${user}/node_modules/parquet-wasm`;
  cpSync(`${library}/node`, `${dist}/parquet-wasm`, {
    recursive: true,
    filter: (path) => !path.endsWith(".d.ts"),
  });
  cpSync(`${library}/LICENSE_MIT`, `${dist}/parquet-wasm/LICENSE`);
}

export default { plugins, esbuildPlugins: [builtIn] } satisfies Options;
