/** The child with all its libraries, inside the Python package, so that it runs with nothing but Node. */
import { cpSync, writeFileSync } from "node:fs";
import { defineConfig } from "tsup";
import { copyParquetWasm, plugins } from "../../tsup.config.js";

const outDir = "src/crcp/node";

export default defineConfig({
  entry: {
    main: "child/main.ts",
    options: "child/options.ts",
    worker: "node_modules/@crcp/engine/dist/worker.js",
  },
  outDir,
  format: "esm",
  clean: true,
  removeNodeProtocol: false,
  plugins,
  noExternal: [/./],
  // Some libraries are CommonJS, and require Node's own modules.
  banner: { js: 'const require = process.getBuiltinModule("node:module").createRequire(import.meta.url);' },
  async onSuccess() {
    // These are loaded by their paths. Files are read for `against` and `regions`.
    const imports = { "#crcp-worker": "./worker.js", "#parquet-wasm": "./parquet-wasm/parquet_wasm.js" };
    writeFileSync(`${outDir}/package.json`, JSON.stringify({ type: "module", imports }));
    copyParquetWasm(".", outDir);
    for (const path of ["package.json", "LICENSE.txt", "dist/node"]) {
      cpSync(`node_modules/h5wasm/${path}`, `${outDir}/node_modules/h5wasm/${path}`, { recursive: true });
    }
  },
});
