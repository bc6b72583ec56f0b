/**
 * The `crcp` package: every workspace package in one build, with the root's `dependencies` left outside.
 * Entries share chunks, so a class such as `CrcpError` exists once, whichever entry it comes from.
 */
import { cpSync, readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join, resolve } from "node:path";
import { defineConfig } from "tsup";
import { inlineAssets } from "./apps/explorer/build/inline.js";
import { builtIn, plugins } from "./tsup.config.js";

// Entries in one folder share one TypeScript program, which builds their declarations far sooner.
const libraries = Object.fromEntries(
  readdirSync("src").map((file) => [basename(file, ".ts"), `src/${file}`]),
);

/** parquet-wasm ships three builds of 5 MB each. The package carries the one for Node, as `#parquet-wasm`. */
function copyParquetWasm(dist: string): void {
  const build = dirname(createRequire(resolve("packages/columnar/package.json")).resolve("#parquet-wasm"));
  cpSync(build, join(dist, "parquet-wasm"), { recursive: true, filter: (path) => !path.endsWith(".d.ts") });
  cpSync(join(build, "../LICENSE_MIT"), join(dist, "parquet-wasm/LICENSE"));
}

export default defineConfig(({ outDir = "dist" }) => ({
  entry: { ...libraries, worker: "packages/engine/src/threads/worker.ts", cli: "apps/cli/src/main.ts" },
  dts: { entry: libraries },
  format: "esm",
  clean: true,
  removeNodeProtocol: false,
  plugins,
  esbuildPlugins: [builtIn, inlineAssets],
  onSuccess: async () => copyParquetWasm(outDir),
}));
